//! The place that a failure points at.

use std::fmt;
use std::ops::Range;

use super::escape_lines;
use crate::input::Position;

/// The most characters shown of a span, and of each side of it.
const SHOWN_CHARS: usize = 60;

/// A place in a named text.
#[derive(Clone, Debug)]
pub struct Location {
    pub name: String,
    pub position: Position,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, position } = self;
        write!(f, "{name}:{}:{}", position.line(), position.column())
    }
}

#[derive(Debug)]
pub enum Site {
    /// A span of a program's or an input's text.
    Text(Location, Excerpt),
    /// A part of a document.
    Node {
        name: String,
        pointer: String,
        excerpt: Excerpt,
    },
}

impl Site {
    /// The `span` of `text`, which is all of the file `name`.
    pub fn in_text(name: &str, text: &[u8], span: Range<usize>) -> Self {
        let location = Location {
            name: name.to_owned(),
            position: Position::after(&text[..span.start]),
        };
        Self::Text(location, Excerpt::new(text, span))
    }

    pub fn in_document(name: &str, pointer: &str, printed: &str) -> Self {
        let line = without_middle(&super::escape_all(printed), 4 * SHOWN_CHARS);
        let span = 0..line.len();
        Self::Node {
            name: name.to_owned(),
            pointer: without_middle(pointer, 2 * SHOWN_CHARS),
            excerpt: Excerpt { line, span },
        }
    }
}

/// One short, printable line, with the bytes of it to underline.
#[derive(Debug)]
pub struct Excerpt {
    pub(super) line: String,
    pub(super) span: Range<usize>,
}

impl Excerpt {
    /// How many bytes on each side of a span an excerpt depends on.
    pub const REACH: usize = (SHOWN_CHARS + 2) * char::MAX_LEN_UTF8;

    /// The line of `text` on which `span` starts.
    pub fn new(text: &[u8], span: Range<usize>) -> Self {
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let first_line = |bytes: &[u8]| {
            let near = &bytes[..bytes.len().min(Self::REACH)];
            String::from_utf8_lossy(near.split(is_break).next().unwrap_or(near)).into_owned()
        };
        let before = &text[span.start.saturating_sub(Self::REACH)..span.start];
        let before = String::from_utf8_lossy(before.rsplit(is_break).next().unwrap_or(before));
        let marked = first_line(&text[span.clone()]);
        let (marked, after) = match first_chars(&marked) {
            whole if whole.len() >= span.len() && whole == marked => {
                (whole, first_chars(&first_line(&text[span.end..])))
            }
            part => (part, String::new()),
        };
        let [before, marked, after] =
            [&last_chars(&before), &marked, &after].map(|part| escape_lines(part).into_owned());
        Self {
            span: before.len()..before.len() + marked.len(),
            line: before + &marked + &after,
        }
    }
}

fn first_chars(text: &str) -> String {
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

fn last_chars(text: &str) -> String {
    match text.char_indices().nth_back(SHOWN_CHARS) {
        Some((at, last_cut)) => format!("…{}", &text[at + last_cut.len_utf8()..]),
        None => text.to_owned(),
    }
}

fn without_middle(text: &str, most_bytes: usize) -> String {
    if text.len() <= most_bytes {
        return text.to_owned();
    }
    let head = text.floor_char_boundary(most_bytes / 2);
    let tail = text.ceil_char_boundary(text.len() - most_bytes / 2);
    format!("{}…{}", &text[..head], &text[tail..])
}
