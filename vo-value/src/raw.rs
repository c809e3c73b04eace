//! The only `unsafe` code of the project: steps that the reader and evaluator take for every name.
#![allow(unsafe_code)]

use std::ops::Range;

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

    /// The same as `new(&text[range])`, but by whole words where the text goes on far enough.
    #[inline(always)]
    pub(crate) fn of_range(text: &str, range: Range<usize>) -> Option<Self> {
        const KEEP: [u8; 48] = {
            let mut keep = [0; 48];
            let mut at = 0;
            while at < 24 {
                keep[at] = 0xff;
                at += 1;
            }
            keep
        };
        let (source, text) = (chunk::<23>(text.as_bytes(), range.start), text.get(range)?);
        if text.len() > Self::CAPACITY {
            return None;
        }
        let source = source?;
        let keep = chunk::<23>(&KEEP, 24 - text.len())?;
        let mut bytes: [u8; 23] = std::array::from_fn(|at| source[at] & keep[at]);
        bytes[Self::CAPACITY] = text.len() as u8;
        Some(Self(bytes))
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

/// The `N` bytes from `at` on, if there are so many.
#[inline(always)]
pub(crate) fn chunk<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..)?.first_chunk()
}

/// Whether a JSON string cannot hold `byte` as it is.
#[inline(always)]
pub(crate) fn is_special(byte: u8) -> bool {
    byte < b' ' || byte == b'"' || byte == b'\\'
}

/// A bit for each byte that [`is_special`], the lowest for the first.
#[inline(always)]
pub(crate) fn specials(chunk: &[u8; 16]) -> u32 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the build has SSE2, and the load, which needs no alignment, covers `chunk` exactly.
    return unsafe {
        use std::arch::x86_64::*;
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        // Flipping this bit puts the quote just above the control characters.
        let flipped = _mm_xor_si128(bytes, _mm_set1_epi8(2));
        let low = _mm_cmpeq_epi8(_mm_min_epu8(flipped, _mm_set1_epi8(0x20)), flipped);
        let backslashes = _mm_cmpeq_epi8(bytes, _mm_set1_epi8(b'\\' as i8));
        _mm_movemask_epi8(_mm_or_si128(low, backslashes)) as u32
    };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    chunk
        .iter()
        .rev()
        .fold(0, |found, &byte| found << 1 | u32::from(is_special(byte)))
}
