//! Finding the next record after a malformed one.
//!
//! Only the layout can tell. Every answer here depends on the text alone, never on how much of it has
//! arrived: where more could change it, the answer is to wait.

use memchr::{memchr, memmem};

use super::boundary::Brackets;

/// Where the record after the one that starts `text` starts, if they are back to back on `text`, one line.
pub(super) fn next_on_line(text: &[u8], fault: usize) -> Option<usize> {
    let mut brackets = Brackets::default();
    let mut ends = std::iter::from_fn(|| brackets.next_end(text));
    matches!(text.first()?, b'{' | b'[').then_some(())?;
    ends.find_map(|end| {
        let rest = text[end..].trim_ascii_start();
        let is_start = end > fault && matches!(rest.first(), Some(b'{' | b'['));
        is_start.then(|| text.len() - rest.len())
    })
}

/// The skipping of the lines that go on with a malformed record.
#[derive(Clone, Copy)]
pub(super) struct Recovery {
    indent: usize,
    /// The last character of the record's first line.
    first_line_end: u8,
    follows_comma: bool,
    is_in_first_line: bool,
    /// No longer line is waited for.
    most_bytes: usize,
}

pub(super) enum Skipped {
    /// The next record starts after so many bytes.
    All(usize),
    /// So many bytes belong to the malformed record, and more may.
    Part(usize),
}

impl Recovery {
    /// For a record that starts `indent` characters into its line, with `first_line`.
    pub fn new(indent: usize, first_line: &[u8], most_bytes: usize) -> Self {
        Self {
            indent,
            first_line_end: first_line.trim_ascii_end().last().copied().unwrap_or(0),
            follows_comma: false,
            is_in_first_line: true,
            most_bytes,
        }
    }

    /// Goes through `text`, which starts with the record, or where the last call left off.
    pub fn skip(&mut self, text: &[u8], is_last: bool) -> Skipped {
        let line_end = |at: usize| memchr(b'\n', &text[at..]).map(|length| at + length + 1);
        let mut at = 0;
        if self.is_in_first_line {
            let end = line_end(0);
            (at, self.is_in_first_line) = (end.unwrap_or(text.len()), end.is_none());
        }
        while at < text.len() {
            let end = line_end(at);
            if end.unwrap_or(text.len()) - at > self.most_bytes {
                return Skipped::All(at);
            }
            let Some(end) = end.or(is_last.then_some(text.len())) else {
                break;
            };
            let line = text[at..end].trim_ascii();
            let indent = end - at - text[at..end].trim_ascii_start().len();
            match line {
                [] => {}
                [b'}' | b']', rest @ ..] if indent <= self.indent && !rest.starts_with(b",") => {
                    return Skipped::All(at + indent + 1);
                }
                _ if self.continues(line, indent) => self.follows_comma = line.ends_with(b","),
                _ => return Skipped::All(at),
            }
            at = end;
        }
        Skipped::Part(at)
    }

    fn continues(&self, line: &[u8], indent: usize) -> bool {
        let is_open = b"{[,:".contains(&self.first_line_end);
        let is_deeper = indent > self.indent;
        let is_element = self.first_line_end == b'['
            && (self.follows_comma || line.ends_with(b"},") || line.ends_with(b"],"));
        match line[0] {
            b'}' | b']' | b',' => true,
            b'{' | b'[' => {
                is_open && is_deeper
                    || is_element
                    || line.len() == 1 && (is_deeper || line == b"[" && self.first_line_end == b'[')
            }
            b'"' if is_open && memmem::find(line, b"\":").is_some() => true,
            _ => is_deeper || is_element || is_open && line.ends_with(b","),
        }
    }
}
