//! The only `unsafe` code of the project: steps that the reader and evaluator take for every name.
#![allow(unsafe_code)]

/// A string of at most [`Inline::CAPACITY`] bytes, held without an allocation.
///
/// The last byte is the length and unused bytes are zero, so equal strings have equal bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Inline([u8; Inline::CAPACITY + 1]);

impl Inline {
    pub(crate) const CAPACITY: usize = 22;
    pub(crate) const EMPTY: Self = Self([0; Self::CAPACITY + 1]);

    #[inline]
    pub(crate) fn new(text: &str) -> Option<Self> {
        Self::EMPTY.followed_by(text)
    }

    #[inline]
    pub(crate) fn followed_by(mut self, text: &str) -> Option<Self> {
        let (start, end) = (self.len(), self.len() + text.len());
        if end > Self::CAPACITY {
            return None;
        }
        self.0[start..end].copy_from_slice(text.as_bytes());
        self.0[Self::CAPACITY] = end as u8;
        Some(self)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        usize::from(self.0[Self::CAPACITY])
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        // SAFETY: the bytes are private to this module, which only ever copies whole `str`s into
        // them, end to end, and records their length, at most `CAPACITY`, in the last byte.
        unsafe { std::str::from_utf8_unchecked(self.0.get_unchecked(..self.len())) }
    }
}
