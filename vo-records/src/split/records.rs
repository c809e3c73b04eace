//! The quick way through well-formed records.

use std::ops::Range;

use vo_value::Value;
use vo_value::json::{self, Reader};

/// The records at the start of some bytes, up to the first that is malformed, too long or maybe unfinished.
pub struct Records<'t> {
    reader: Reader<'t>,
    /// As much of the bytes as is UTF-8.
    pub(super) text: &'t str,
    ends_input: bool,
    most_bytes: usize,
    /// Where the last record ended.
    pub end: usize,
    /// Why reading stopped, with an offset that counts from `end`.
    pub(super) error: Option<json::Error>,
}

impl<'t> Records<'t> {
    pub fn new(reader: Reader<'t>, most_bytes: usize, bytes: &'t [u8], is_last: bool) -> Self {
        let text = simdutf8::compat::from_utf8(bytes)
            .or_else(|error| simdutf8::compat::from_utf8(&bytes[..error.valid_up_to()]))
            .unwrap_or_default();
        Self {
            reader,
            text,
            ends_input: is_last && text.len() == bytes.len(),
            most_bytes,
            end: 0,
            error: None,
        }
    }

    /// Goes on from `offset`, if the text reaches that far.
    pub fn resume(&mut self, offset: usize) -> bool {
        (self.end, self.error) = (offset, None);
        self.text.is_char_boundary(offset)
    }

    /// The next record, with its text and its place.
    #[inline]
    pub fn read(&mut self) -> Option<(Value, &'t str, Range<usize>)> {
        // The reader counts an error's lines from the start of what it is given.
        let rest = &self.text[self.end..];
        let read = self.reader.read_next(rest, 0);
        let (value, range) = read.map_err(|error| self.error = Some(error)).ok()??;
        // More digits may follow a number.
        let may_go_on =
            range.end == rest.len() && !self.ends_input && !rest.ends_with(['}', ']', '"']);
        if may_go_on || range.len() > self.most_bytes {
            return None;
        }
        let place = self.end + range.start..self.end + range.end;
        self.end = place.end;
        Some((value, &rest[range], place))
    }
}
