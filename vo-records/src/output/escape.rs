//! Text that is safe to send to a terminal.

use std::borrow::Cow;
use std::fmt::Write;

/// Control characters, and the marks that reorder or break a line.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with JSON's escapes for the characters that a terminal would act on, as in a table's cells.
///
/// ```
/// assert_eq!(vo_records::escape_controls("a\n\u{1b}[2J"), r"a\n\u001b[2J");
/// ```
pub fn escape_controls(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match character {
            _ if !is_unsafe(character) => escaped.push(character),
            '\n' => escaped += "\\n",
            '\r' => escaped += "\\r",
            '\t' => escaped += "\\t",
            _ => drop(write!(escaped, "\\u{:04x}", u32::from(character))),
        }
    }
    escaped.into()
}
