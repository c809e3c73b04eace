//! Failures, and telling the user about them.

mod escape;
mod progress;
mod render;
mod site;

use std::io::{self, Write};

use vo_expr::{Cause, Error, Limit};
use vo_value::json::{self, ErrorKind};

pub use self::escape::{escape_all, escape_lines};
pub use self::progress::Progress;
pub use self::site::{Excerpt, Location, Site};
use crate::size::Size;

pub type Result<T = (), E = Failure> = std::result::Result<T, E>;

/// The exit status. Of several failures, the highest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    Exception = 1,
    /// Bad usage, program or input.
    Invalid = 2,
    Limit = 3,
}

/// Why a record, or the whole command, has no result.
#[derive(Debug)]
pub struct Failure(Box<Details>);

#[derive(Debug, Default)]
struct Details {
    status: Status,
    /// Whether it ends the run even with `--keep-going`.
    is_fatal: bool,
    kind: Option<&'static str>,
    message: String,
    site: Option<Site>,
    notes: Vec<String>,
    hint: Option<String>,
}

impl Failure {
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            status,
            message: message.into(),
            ..Details::default()
        }))
    }

    /// Bad usage, program or input.
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(Status::Invalid, message)
    }

    /// Ends the work with nothing to report.
    pub fn quiet() -> Self {
        Self::new(Status::Success, "").fatal()
    }

    pub fn of_writing(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::quiet(),
            _ => Self::invalid(format!("cannot write the results: {error}")).fatal(),
        }
    }

    /// An error of the engine, without its place.
    pub fn of_evaluation(error: &Error) -> Self {
        if let Cause::Limit { limit, allowed, .. } = *error.cause() {
            return match limit {
                Limit::Memory => Self::refusal(limit.name(), Size(allowed)),
                _ => Self::refusal(limit.name(), allowed),
            };
        }
        let mut failure = Self::new(Status::Exception, error.cause().to_string());
        failure.0.kind = error.kind().map(|kind| kind.name());
        failure.0.hint = error.hint().map(str::to_owned);
        failure
    }

    /// An error of the JSON reader, without its place.
    pub fn of_json(error: &json::Error, max_input: Size) -> Self {
        let (what, advice) = match error.cause().split_once("; ") {
            Some((what, advice)) => (what, Some(advice.to_owned())),
            None => (error.cause(), None),
        };
        let (status, hint) = match error.kind() {
            ErrorKind::Memory => return Self::refusal("input", max_input),
            ErrorKind::Nesting => (Status::Limit, Some(how_to_raise("nesting"))),
            ErrorKind::Digits => (Status::Limit, Some(how_to_raise("digits"))),
            _ => (Status::Invalid, advice),
        };
        let mut failure = Self::new(status, what);
        failure.0.hint = hint;
        failure
    }

    /// The refusal for passing the limit that `--max-{name}` sets.
    pub fn refusal(name: &str, amount: impl std::fmt::Display) -> Self {
        let message = format!("the {name} limit of {amount} was passed");
        Self::new(Status::Limit, message).with_hint(how_to_raise(name))
    }

    pub fn fatal(mut self) -> Self {
        self.0.is_fatal = true;
        self
    }

    /// Makes an exception count as a bad program.
    pub fn before_running(mut self) -> Self {
        self.0.status = self.0.status.max(Status::Invalid);
        self
    }

    pub fn at(mut self, site: Site) -> Self {
        self.0.site = Some(site);
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn is_fatal(&self) -> bool {
        self.0.is_fatal
    }

    pub fn status(&self) -> Status {
        self.0.status
    }

    /// Writes it to standard error.
    pub fn report(&self) -> Status {
        if self.status() != Status::Success {
            tell(&render::render(&self.0));
        }
        self.status()
    }
}

fn how_to_raise(limit: &str) -> String {
    format!("to allow more, raise --max-{limit}")
}

/// Writes to standard error, whose own failure there is no way to tell of.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
