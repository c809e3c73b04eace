//! Why a record, or a whole run, has no result.

use std::{fmt, io};

use vo_value::json;

use crate::Location;

/// The result of reading or running.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// The most bytes that an error keeps on each side of a fault.
pub(crate) const EXCERPT_BYTES: usize = 248;

/// What went wrong. A limit that was passed comes with the amount that was `allowed`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message explains its fields")]
pub enum Cause {
    /// An input cannot be opened or read, or is compressed.
    #[error("cannot read {name}: {error}")]
    #[non_exhaustive]
    Read { name: String, error: io::Error },
    /// The output failed, or was closed.
    #[error("cannot write the results: {0}")]
    Write(io::Error),
    /// The text is not JSON, or passes the limit on nesting or digits.
    #[error("{message}")]
    #[non_exhaustive]
    Malformed {
        kind: json::ErrorKind,
        message: String,
    },
    /// One record or text passes [`max_input`](crate::Runner::max_input).
    #[error("the input limit of {allowed} bytes was passed")]
    #[non_exhaustive]
    RecordTooLarge { allowed: u64 },
    /// The records that are held at once pass [`max_input`](crate::Runner::max_input).
    #[error("all records together pass the input limit of {allowed} bytes")]
    #[non_exhaustive]
    InputTooLarge { allowed: u64 },
    /// The program threw an exception, or passed one of its limits.
    #[error("{0}")]
    Evaluation(vo_expr::Error),
    /// The result of a filter is no boolean.
    #[error("a filter needs true or false, but got {found}")]
    #[non_exhaustive]
    NotBoolean { found: String },
    /// The rows of a table together pass the program's limit on memory.
    #[error("the table passes the memory limit of {allowed} bytes")]
    #[non_exhaustive]
    TableTooLarge { allowed: u64 },
    /// A table has more cells than the program's limit on steps.
    #[error("a table of {rows} rows and {columns} columns passes the steps limit of {allowed}")]
    #[non_exhaustive]
    TooManyCells {
        rows: usize,
        columns: usize,
        allowed: u64,
    },
    /// The host cancelled the run.
    #[error("the run was cancelled")]
    Cancelled,
}

/// A [`Cause`], with its place in the input.
///
/// ```
/// use vo_records::{Cause, Input, Program, Runner};
///
/// let input = Input::reader("data", "[1]\n[2, NaN]".as_bytes());
/// let error = Runner::new(&Program::from_text("$.sum")?).run([input], Vec::new()).unwrap_err();
/// assert!(matches!(error.cause(), Cause::Malformed { .. }));
/// assert_eq!(error.location().unwrap().to_string(), "data:2:5");
/// assert_eq!(error.record().unwrap().to_string(), "data:2:1");
/// assert_eq!(error.excerpt(), Some((&b"[2, NaN]"[..], 4)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    cause: Cause,
    location: Option<Location>,
    excerpt: Option<(Vec<u8>, usize)>,
    record: Option<Location>,
    output_error: Option<Error>,
}

impl Error {
    /// What went wrong.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// Where the fault is, if it is in the text of the input.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The part of the line around that fault, which may not be UTF-8, and the fault's offset in it.
    pub fn excerpt(&self) -> Option<(&[u8], usize)> {
        self.0.excerpt.as_ref().map(|(line, at)| (&line[..], *at))
    }

    /// Where the record starts that this is about.
    pub fn record(&self) -> Option<&Location> {
        self.0.record.as_ref()
    }

    /// Why the results before this error could not be written, if that failed too.
    pub fn output_error(&self) -> Option<&Error> {
        self.0.output_error.as_ref()
    }

    /// Whether no later record could succeed.
    pub(crate) fn is_fatal(&self) -> bool {
        matches!(
            self.cause(),
            Cause::Write(_) | Cause::TableTooLarge { .. } | Cause::Cancelled
        )
    }

    pub(crate) fn of_json(error: &json::Error, max_input: usize) -> Self {
        Self::from(match error.kind() {
            json::ErrorKind::Memory => Cause::RecordTooLarge {
                allowed: max_input as u64,
            },
            kind => Cause::Malformed {
                kind,
                message: error.cause().to_owned(),
            },
        })
    }

    /// The error for `bytes`, which start with something that is not UTF-8.
    pub(crate) fn of_encoding(bytes: &[u8]) -> Self {
        // With a space first, the bytes cannot be taken for the mark that starts another format.
        let sample = [b" ", &bytes[..bytes.len().min(char::MAX_LEN_UTF8)]].concat();
        let message = match (bytes, json::decode(&sample)) {
            ([0xed, 0xa0..0xc0, 0x80..0xc0, ..], _) => {
                "the text has a lone surrogate, half of a character; write the whole character"
                    .into()
            }
            (_, Err(error)) => error.cause().into(),
            (_, Ok(_)) => "the text is not UTF-8".into(),
        };
        let kind = json::ErrorKind::Encoding;
        Cause::Malformed { kind, message }.into()
    }

    /// Places the fault at `location`, which is `offset` bytes into `text`.
    pub(crate) fn at(mut self, location: Location, text: &[u8], offset: usize) -> Self {
        let (before, after) = text.split_at(offset);
        let length = |side: &mut dyn Iterator<Item = &u8>| {
            side.take(EXCERPT_BYTES)
                .take_while(|byte| !matches!(byte, b'\n' | b'\r'))
                .count()
        };
        let (before, after) = (length(&mut before.iter().rev()), length(&mut after.iter()));
        self.0.excerpt = Some((text[offset - before..offset + after].to_vec(), before));
        self.0.location = Some(location);
        self
    }

    pub(crate) fn in_record(mut self, start: Option<Location>) -> Self {
        self.0.record = start;
        self
    }

    pub(crate) fn with_output_error(mut self, error: Option<Self>) -> Self {
        self.0.output_error = error;
        self
    }
}

impl From<Cause> for Error {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self(Box::new(Details {
            cause,
            location: None,
            excerpt: None,
            record: None,
            output_error: None,
        }))
    }
}

impl From<vo_expr::Error> for Error {
    #[cold]
    fn from(error: vo_expr::Error) -> Self {
        match error.cause() {
            vo_expr::Cause::Cancelled => Cause::Cancelled.into(),
            _ => Cause::Evaluation(error).into(),
        }
    }
}

/// The place in the input, and the cause, on one line.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.location().or(self.record()) {
            write!(f, "{place}: ")?;
        }
        self.cause().fmt(f)
    }
}

impl std::error::Error for Error {}
