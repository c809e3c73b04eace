//! Looking at many bytes of text at once.

use crate::raw;

/// The `N` bytes from `at` on, with zeros for those past the end.
#[inline(always)]
pub(super) fn padded<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    #[cold]
    fn tail<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
        let (mut padded, rest) = ([0; N], bytes.get(at..).unwrap_or_default());
        padded[..rest.len()].copy_from_slice(rest);
        padded
    }
    match raw::chunk(bytes, at) {
        Some(chunk) => *chunk,
        None => tail(bytes, at),
    }
}

/// The offset of the first quote, backslash or control character from `at` on, or else the length.
#[inline(always)]
pub(super) fn plain_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(chunk) = raw::chunk(bytes, at) {
        match raw::specials(chunk) {
            0 => at += chunk.len(),
            found => return at + found.trailing_zeros() as usize,
        }
    }
    plain_end_in_tail(bytes, at)
}

#[inline(never)]
fn plain_end_in_tail(bytes: &[u8], at: usize) -> usize {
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
