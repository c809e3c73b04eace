//! The place that a failure points at.

use std::ops::Range;

use vo_expr::{Error, Place, Program};
use vo_value::Value;

use super::{Failure, escape_controls, escape_lines};

/// The most characters shown of a span, and of each side of it.
const SHOWN_CHARS: usize = 60;

/// Points a program's errors at the user's own file.
pub struct Places {
    name: String,
    /// The `ast`, if the file holds that alone.
    pub bare_ast: Option<Value>,
}

impl Places {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            bare_ast: None,
        }
    }

    pub fn failure(&self, error: &Error) -> Failure {
        let mut failure = Failure::of_evaluation(error);
        failure.0.site = error.place().map(|place| self.site(place));
        failure.0.others = error
            .others()
            .iter()
            .map(|other| self.failure(other))
            .collect();
        failure
    }

    /// Writes the warnings of `program` to standard error.
    pub fn warn(&self, program: &Program) {
        for warning in program.warnings() {
            self.failure(warning).into_warning().report();
        }
    }

    pub fn name(&self, place: &dyn Place) -> String {
        self.site(place).name()
    }

    fn site(&self, place: &dyn Place) -> Site {
        let (pointer, span) = (place.pointer(), place.span());
        let bare_text = self.bare_ast.as_ref().and_then(Value::as_str);
        let excerpt = match (span, bare_text) {
            (Some((text, span)), _) if pointer.is_none() || bare_text == Some(text) => {
                return Site::in_text(place.file().unwrap_or(&self.name), text, span);
            }
            // The text is a string inside a document, so its lines are not those of the file.
            (Some((text, span)), _) => Excerpt::new(text.as_bytes(), span),
            (None, Some(text)) => Excerpt::whole(text.trim()),
            (None, None) => Excerpt::whole(&place.excerpt()),
        };
        let pointer = pointer.unwrap_or_default();
        let own = self.bare_ast.as_ref().and(pointer.strip_prefix("/ast"));
        let pointer = without_middle(own.unwrap_or(&pointer), 2 * SHOWN_CHARS);
        Site::Node {
            name: self.name.clone(),
            pointer,
            excerpt,
        }
    }
}

#[derive(Debug)]
pub enum Site {
    /// A span of a program's or an input's text.
    Text {
        name: String,
        line: usize,
        column: usize,
        excerpt: Excerpt,
    },
    /// A part of a document.
    Node {
        name: String,
        pointer: String,
        excerpt: Excerpt,
    },
}

impl Site {
    /// The `span` of `text`, which is all of the file `name`.
    pub fn in_text(name: &str, text: &str, span: Range<usize>) -> Self {
        let before = &text[..text.floor_char_boundary(span.start)];
        Self::Text {
            name: name.to_owned(),
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
            excerpt: Excerpt::new(text.as_bytes(), span),
        }
    }

    /// The file, with the line and column or the pointer.
    pub(super) fn name(&self) -> String {
        let name = match self {
            Self::Text {
                name, line, column, ..
            } => format!("{name}:{line}:{column}"),
            Self::Node { name, pointer, .. } if pointer.is_empty() => name.clone(),
            Self::Node { name, pointer, .. } => format!("{name} at {pointer}"),
        };
        escape_controls(&name).into_owned()
    }

    pub fn in_input(error: &vo_records::Error) -> Option<Self> {
        let (location, (line, at)) = error.location().zip(error.excerpt())?;
        Some(Self::Text {
            name: location.name().to_owned(),
            line: location.line(),
            column: location.column(),
            excerpt: Excerpt::new(line, at..at),
        })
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
    const REACH: usize = (SHOWN_CHARS + 2) * char::MAX_LEN_UTF8;

    /// All of `text`, on one line.
    fn whole(text: &str) -> Self {
        let line = without_middle(&escape_controls(text), 4 * SHOWN_CHARS);
        let span = 0..line.len();
        Self { line, span }
    }

    /// The line of `text` on which `span` starts.
    fn new(text: &[u8], span: Range<usize>) -> Self {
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
            [&last_chars(&before), &marked, &after].map(|part| escape_lines(part));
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
