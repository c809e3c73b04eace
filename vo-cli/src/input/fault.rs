//! Failures for text that is not JSON.

use vo_value::json;

use crate::report::{Failure, Site};
use crate::size::Size;

/// U+D800 as UTF-8 would have it, if it could. The decoder writes it for any half of a character.
pub(super) const SURROGATE: [u8; 3] = [0xed, 0xa0, 0x80];

/// The failure for `bytes`, which start with something that is not UTF-8.
pub(super) fn of_encoding(bytes: &[u8]) -> Failure {
    if let [0xed, 0xa0..0xc0, 0x80..0xc0, ..] = bytes {
        let failure = Failure::invalid("the text has a lone surrogate, half of a character");
        return failure.with_hint("write the whole character");
    }
    // With a space first, the bytes cannot be taken for the mark that starts another format.
    let sample = [b" ", &bytes[..bytes.len().min(char::MAX_LEN_UTF8)]].concat();
    match json::decode(&sample) {
        Err(error) => Failure::of_json(&error, Size(0)),
        Ok(_) => Failure::invalid("the text is not UTF-8"),
    }
}

/// The failure for an `error` in `text`, which is all of the file `name`.
pub fn of_whole_text(name: &str, text: &str, error: &json::Error, max_input: Size) -> Failure {
    let at = match error.offset() {
        end if end == text.len() => text.trim_ascii_end().len(),
        at => at,
    };
    Failure::of_json(error, max_input).at(Site::in_text(name, text.as_bytes(), at..at))
}
