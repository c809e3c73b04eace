//! Looking at many bytes of text at once.

use crate::data::raw;

/// The eight bytes from `at` on in little-endian order, with zeros for those past the end.
#[inline(always)]
pub(super) fn word(bytes: &[u8], at: usize) -> u64 {
    #[cold]
    fn tail(bytes: &[u8], at: usize) -> u64 {
        raw::leading_word(bytes.get(at..).unwrap_or_default())
    }
    raw::chunk(bytes, at).map_or_else(|| tail(bytes, at), |word| u64::from_le_bytes(*word))
}

/// The offset of the first quote, backslash or control character from `at` on, or else the length.
#[inline(always)]
pub(super) fn plain_end(bytes: &[u8], at: usize) -> usize {
    match raw::chunk(bytes, at).map(raw::specials) {
        Some(0) => long_plain_end(bytes, at + 16),
        Some(found) => at + found.trailing_zeros() as usize,
        None => long_plain_end(bytes, at),
    }
}

/// How many bytes of an inline string come before a special one, as each of its padding zeros is.
#[inline(always)]
pub(super) fn plain_inline_len(inline: &[u8; 24]) -> usize {
    let from = |at| raw::chunk(inline, at).map_or(0, raw::specials) << at;
    ((from(0) | from(8)) >> 1).trailing_zeros() as usize
}

#[inline(never)]
fn long_plain_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = raw::chunk::<64>(bytes, at) {
        let chunks = block.as_chunks().0.iter().rev();
        match chunks.fold(0, |found, chunk| {
            found << 16 | u64::from(raw::specials(chunk))
        }) {
            0 => at += block.len(),
            found => return at + found.trailing_zeros() as usize,
        }
    }
    while let Some(chunk) = raw::chunk(bytes, at) {
        match raw::specials(chunk) {
            0 => at += chunk.len(),
            found => return at + found.trailing_zeros() as usize,
        }
    }
    let left = bytes.len() - at;
    match bytes.last_chunk() {
        Some(last) => {
            at + ((raw::specials(last) | 1 << last.len()) >> (last.len() - left)).trailing_zeros()
                as usize
        }
        None => {
            at + bytes[at..]
                .iter()
                .position(|&byte| raw::is_special(byte))
                .unwrap_or(left)
        }
    }
}
