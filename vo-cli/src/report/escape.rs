//! Text that is safe to send to a terminal.

use std::borrow::Cow;
use std::fmt::Write;

/// Control characters, and the marks that reorder or break a line.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with JSON's escapes for what a terminal would act on.
pub fn escape_all(text: &str) -> Cow<'_, str> {
    escape(text, is_unsafe)
}

/// As [`escape_all`], but line feeds and tabs stay.
pub fn escape_lines(text: &str) -> Cow<'_, str> {
    escape(text, |c| is_unsafe(c) && !matches!(c, '\n' | '\t'))
}

fn escape(text: &str, needs_escape: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&needs_escape) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match character {
            _ if !needs_escape(character) => escaped.push(character),
            '\n' => escaped += "\\n",
            '\r' => escaped += "\\r",
            '\t' => escaped += "\\t",
            _ => drop(write!(escaped, "\\u{:04x}", u32::from(character))),
        }
    }
    escaped.into()
}
