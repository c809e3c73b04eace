//! The only `unsafe` code of the project: steps that the reader and evaluator take for every name.
#![allow(unsafe_code)]

use std::mem;
use std::ops::Range;
use std::sync::Arc;

use crate::string::Buffer;

/// The forms of a [`Str`](crate::Str). One that fits inline is always inline, which equality relies on.
///
/// By `repr(u8)` the inline form is a zero byte and then the 23 of [`Inline`], with no padding. So it
/// can be made and compared as three aligned words, where byte-wise code stalls on store forwarding.
#[derive(Clone)]
#[repr(u8)]
pub(crate) enum Repr {
    Inline(Inline) = 0,
    Shared {
        chars: u32,
        start: u32,
        end: u32,
        buffer: Arc<Buffer>,
    },
}

impl Repr {
    /// `text` inline, if it fits.
    #[inline]
    pub(crate) fn inline(text: &str) -> Option<Self> {
        if text.len() > Inline::CAPACITY {
            return None;
        }
        let from = |at| leading_word(text.as_bytes().get(at..).unwrap_or_default());
        // SAFETY: the words are a zero, the bytes of `text`, which fits, and then zeros.
        Some(unsafe { Self::of_words([from(0) << 8, from(7), from(15)], text.len()) })
    }

    /// `text[range]` inline and without a branch on its length, if it fits and `text` has bytes around it.
    #[inline(always)]
    pub(crate) fn inline_within(text: &str, range: Range<usize>) -> Option<Self> {
        static KEEP: [[u64; 3]; Inline::CAPACITY + 1] = {
            let (mut keep, mut len) = ([[0; 3]; Inline::CAPACITY + 1], 1);
            while len < keep.len() {
                keep[len] = keep[len - 1];
                keep[len][len / 8] |= 0xff << (len % 8 * 8);
                len += 1;
            }
            keep
        };
        let (around, _) = chunk::<24>(text.as_bytes(), range.start.checked_sub(1)?)?.as_chunks();
        let len = text.get(range)?.len();
        let keep = KEEP.get(len)?;
        let word = |at: usize| u64::from_le_bytes(around[at]) & keep[at];
        // SAFETY: `keep` clears all but bytes 1 to `len`, which are `text[range]`: a `str` that fits.
        Some(unsafe { Self::of_words([word(0), word(1), word(2)], len) })
    }

    /// # Safety
    ///
    /// In little-endian order the words hold a zero, `len` bytes of UTF-8 and zeros; `len` fits inline.
    #[inline(always)]
    unsafe fn of_words([a, b, c]: [u64; 3], len: usize) -> Self {
        let words = [a.to_le(), b.to_le(), (c | (len as u64) << 56).to_le()];
        // SAFETY: the zero is the tag of `Inline`, whose invariant the rest meets with the length last.
        unsafe { mem::transmute::<[u64; 3], Self>(words) }
    }

    /// The inline form as words, which are equal just when the strings are.
    #[inline(always)]
    pub(crate) fn words(&self) -> Option<&[u64; 3]> {
        const { assert!(size_of::<Self>() == 24 && align_of::<Self>() >= align_of::<u64>()) };
        // SAFETY: the size and alignment are checked above, and the inline form has no padding.
        matches!(self, Self::Inline(_)).then(|| unsafe { &*std::ptr::from_ref(self).cast() })
    }
}

/// The first eight bytes in little-endian order, with zeros for those that are missing.
#[inline(always)]
fn leading_word(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let Some(word) = bytes.first_chunk() {
        u64::from_le_bytes(*word)
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(*first)) | u64::from(u32::from_le_bytes(*last)) << (8 * (len - 4))
    } else if len > 0 {
        let placed = |at: usize| u64::from(bytes[at]) << (8 * at);
        placed(0) | placed(len / 2) | placed(len - 1)
    } else {
        0
    }
}

/// A string of at most [`Inline::CAPACITY`] bytes, held without an allocation.
///
/// The last byte is the length and unused bytes are zero, so equal strings have equal bytes.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Inline([u8; Inline::CAPACITY + 1]);

impl Inline {
    pub(crate) const CAPACITY: usize = 22;
    pub(crate) const EMPTY: Self = Self([0; Self::CAPACITY + 1]);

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
