//! The only `unsafe` code of the project: inline strings, and vector instructions for reading JSON.
//!
//! Each part is measured on the order records of the benchmarks. Making inline strings from words takes a
//! fifth off reading one whole; SSE2 takes a fifth off validating one, and AVX2 a third off the rest.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;
use std::mem;
use std::ops::Range;
use std::sync::Arc;

use super::string::Buffer;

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

    /// All the bytes of the inline form.
    #[inline(always)]
    pub(crate) fn bytes(&self) -> Option<&[u8; 24]> {
        const { assert!(size_of::<Self>() == 24) };
        // SAFETY: the size is checked above, and the inline form has no padding.
        matches!(self, Self::Inline(_)).then(|| unsafe { &*std::ptr::from_ref(self).cast() })
    }

    /// The inline form as words, which are equal just when the strings are.
    #[inline(always)]
    pub(crate) fn words(&self) -> Option<[u64; 3]> {
        let (words, _) = self.bytes()?.as_chunks();
        let word = |at: usize| u64::from_ne_bytes(words[at]);
        Some([word(0), word(1), word(2)])
    }
}

/// The first eight bytes in little-endian order, with zeros for those that are missing.
#[inline(always)]
pub(crate) fn leading_word(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let Some(word) = bytes.first_chunk() {
        u64::from_le_bytes(*word)
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(*first))
            | u64::from(u32::from_le_bytes(*last)) << (8 * (len - 4))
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
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        // Flipping this bit puts the quote just above the control characters.
        let flipped = _mm_xor_si128(bytes, _mm_set1_epi8(2));
        let low = _mm_cmpeq_epi8(_mm_min_epu8(flipped, _mm_set1_epi8(0x20)), flipped);
        let backslashes = _mm_cmpeq_epi8(bytes, _mm_set1_epi8(b'\\' as i8));
        _mm_movemask_epi8(_mm_or_si128(low, backslashes)) as u32
    };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    specials_by_words(chunk)
}

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn specials_by_words(chunk: &[u8; 16]) -> u32 {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let half = |word: [u8; 8]| {
        let word = u64::from_le_bytes(word);
        let low = word & (EACH * 0x7f);
        let plain =
            word | ((low ^ (EACH * 2)) + EACH * 0x5f) & ((low ^ (EACH * 0x5c)) + EACH * 0x7f);
        // The product gathers the top bit of each byte.
        ((!plain & (EACH * 0x80)).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32
    };
    let (words, _) = chunk.as_chunks();
    half(words[0]) | half(words[1]) << 8
}

/// A mask for each class of byte in 64 bytes of text, with the lowest bit for the first byte.
#[derive(Clone, Copy)]
pub(crate) struct Classes {
    pub quotes: u64,
    pub backslashes_and_controls: u64,
    pub spaces: u64,
    pub opens: u64,
    pub closes: u64,
    pub commas: u64,
    pub colons: u64,
    pub digits: u64,
    pub zeros: u64,
    pub points: u64,
    pub minuses: u64,
}

/// Proof that the processor has AVX2, and the bit instructions that came with it.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

#[cfg(target_arch = "x86_64")]
impl Avx2 {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        use std::arch::is_x86_feature_detected as has;
        (has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("pclmulqdq"))
            .then_some(Self(()))
    }

    /// Runs `work` compiled for these instructions, so far as it is inlined.
    #[inline(always)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,pclmulqdq")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: only `detect` makes a `self`, and it found each of these features.
        unsafe { enabled(work) }
    }

    /// Each bit is the exclusive or of `bits` up to and including that place.
    #[inline(always)]
    pub(crate) fn running_parity(self, bits: u64) -> u64 {
        // SAFETY: `self` proves the carry-less multiplication, which touches no memory.
        unsafe {
            _mm_cvtsi128_si64(_mm_clmulepi64_si128(
                _mm_cvtsi64_si128(bits as i64),
                _mm_set1_epi8(-1),
                0,
            )) as u64
        }
    }

    #[inline(always)]
    pub(crate) fn classify(self, bytes: &[u8; 64]) -> Classes {
        // Each white-space character is at the index of its low four bits, and nothing else is.
        const SPACES: &[u8; 16] = b" \0\0\0\0\0\0\0\0\t\n\0\0\r\0\0";
        // SAFETY: `self` proves AVX2. The loads need no alignment, and cover `bytes` and `SPACES` exactly.
        unsafe {
            let low = _mm256_loadu_si256(bytes.as_ptr().cast());
            let high = _mm256_loadu_si256(bytes[32..].as_ptr().cast());
            let spaces = _mm256_broadcastsi128_si256(_mm_loadu_si128(SPACES.as_ptr().cast()));
            macro_rules! all {
                ($byte:expr) => {
                    _mm256_set1_epi8($byte as i8)
                };
            }
            macro_rules! mask {
                (|$half:ident| $test:expr) => {{
                    let low = {
                        let $half = low;
                        _mm256_movemask_epi8($test) as u32
                    };
                    let high = {
                        let $half = high;
                        _mm256_movemask_epi8($test) as u32
                    };
                    u64::from(low) | u64::from(high) << 32
                }};
                ($byte:literal) => {
                    mask!(|half| _mm256_cmpeq_epi8(half, all!($byte)))
                };
            }
            Classes {
                quotes: mask!(b'"'),
                backslashes_and_controls: mask!(|half| _mm256_or_si256(
                    _mm256_cmpeq_epi8(half, all!(b'\\')),
                    _mm256_cmpeq_epi8(half, _mm256_min_epu8(half, all!(0x1f))),
                )),
                spaces: mask!(|half| _mm256_cmpeq_epi8(half, _mm256_shuffle_epi8(spaces, half))),
                opens: mask!(|half| _mm256_cmpeq_epi8(
                    _mm256_or_si256(half, all!(0x20)),
                    all!(b'{')
                )),
                closes: mask!(|half| _mm256_cmpeq_epi8(
                    _mm256_or_si256(half, all!(0x20)),
                    all!(b'}')
                )),
                commas: mask!(b','),
                colons: mask!(b':'),
                digits: mask!(|half| _mm256_cmpgt_epi8(
                    _mm256_add_epi8(half, all!(127 - b'9')),
                    all!(117)
                )),
                zeros: mask!(b'0'),
                points: mask!(b'.'),
                minuses: mask!(b'-'),
            }
        }
    }
}

/// On other processors there is no such proof, and text is validated a token at a time.
#[cfg(not(target_arch = "x86_64"))]
#[derive(Clone, Copy)]
pub(crate) enum Avx2 {}

#[cfg(not(target_arch = "x86_64"))]
impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        None
    }

    pub(crate) fn run<T>(self, _: impl FnOnce() -> T) -> T {
        match self {}
    }

    pub(crate) fn running_parity(self, _: u64) -> u64 {
        match self {}
    }

    pub(crate) fn classify(self, _: &[u8; 64]) -> Classes {
        match self {}
    }
}

#[test]
fn both_ways_find_each_special_byte() {
    for (byte, at, around) in (0..=255).flat_map(|byte| {
        (0..16).flat_map(move |at| [b'a', 0, 0xff].map(|around| (byte, at, around)))
    }) {
        let mut chunk = [around; 16];
        chunk[at] = byte;
        let expected = (0..16)
            .map(|at| u32::from(is_special(chunk[at])) << at)
            .sum();
        assert_eq!(
            (specials(&chunk), specials_by_words(&chunk)),
            (expected, expected)
        );
    }
}
