//! Why a text could not be read, and where.

/// What kind of fault stopped the reading of JSON text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks the grammar of JSON.
    Syntax,
    /// The text holds no value, only white space at most.
    Empty,
    /// The text ends inside a value, so more text could complete it.
    CutOff,
    /// The bytes are not UTF-8 text: they are in another encoding, or compressed.
    Encoding,
    /// Arrays and objects nest deeper than [`Reader::max_nesting`](super::Reader::max_nesting).
    Nesting,
    /// A number passes [`Reader::max_digits`](super::Reader::max_digits).
    Digits,
    /// The value passes [`Reader::max_bytes`](super::Reader::max_bytes), or the size that any
    /// string, array or object can have.
    Memory,
    /// Long numbers pass [`Reader::max_number_steps`](super::Reader::max_number_steps).
    Steps,
}

/// A fault in JSON text, with its place and what to do about it.
///
/// ```
/// use vo_value::{Value, json::ErrorKind};
///
/// let error = "[1,\n 2,]".parse::<Value>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!((error.line(), error.column()), (2, 3));
/// assert_eq!(error.cause(), "a trailing comma is not allowed in JSON; remove it");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {}, column {}: {}", .0.line, .0.column, .0.cause)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    cause: String,
    offset: usize,
    line: usize,
    column: usize,
}

impl Error {
    pub(super) fn new(
        kind: ErrorKind,
        cause: impl Into<String>,
        text: &[u8],
        offset: usize,
    ) -> Self {
        let before = &text[..offset];
        let before = before
            .strip_prefix(super::BYTE_ORDER_MARK)
            .unwrap_or(before);
        let line = before
            .rsplit(|&byte| byte == b'\n')
            .next()
            .unwrap_or(before);
        let starts_character = |byte: &&u8| !matches!(byte, 0x80..0xc0);
        Self(Box::new(Details {
            kind,
            cause: cause.into(),
            offset,
            line: 1 + before.iter().filter(|&&byte| byte == b'\n').count(),
            column: 1 + line.iter().filter(starts_character).count(),
        }))
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong and what to do, without the position.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// How many bytes of the input come before the fault.
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column of the fault in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }
}
