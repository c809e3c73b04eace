//! Failures, and telling the user about them.

mod progress;
mod render;
mod site;

use std::io::{self, Write};
use std::path::Path;

use vo_expr::{Cause, Error, Kind, Limit};
use vo_records::escape_controls;
use vo_value::json::{self, ErrorKind};

pub use self::progress::Progress;
pub use self::site::Places;
use self::site::{Excerpt, Site};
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

/// Why a record, or the whole command, has no result. With the status of success, it is a warning.
#[derive(Debug)]
pub struct Failure(Box<Details>);

#[derive(Debug, Default)]
struct Details {
    status: Status,
    /// Whether it ends a session at the prompt.
    is_fatal: bool,
    kind: Option<&'static str>,
    message: String,
    site: Option<Site>,
    notes: Vec<String>,
    hint: Option<String>,
    /// The faults that were found together with this one.
    others: Vec<Failure>,
}

impl Failure {
    fn new(status: Status, message: impl Into<String>) -> Self {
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

    pub fn of_writing(error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::quiet(),
            _ => Self::invalid(format!("cannot write the results: {error}")).fatal(),
        }
    }

    /// An error of the engine, without its place.
    fn of_evaluation(error: &Error) -> Self {
        if let Cause::Limit { limit, allowed, .. } = *error.cause() {
            return match limit {
                Limit::Memory => Self::refusal(limit.name(), Size(allowed)),
                _ => Self::refusal(limit.name(), allowed),
            };
        }
        let mut failure = Self::new(Status::Exception, error.message());
        if let paths @ [_, ..] = error.data_paths() {
            failure = failure.with_note(format!("for {}", paths.join(" and ")));
        }
        failure.0.kind = error.kind().map(|kind| kind.name());
        failure.0.hint = error.hint().map(str::to_owned);
        failure
    }

    /// The failure for an `error` in `text`, which is all of the file `name`.
    pub fn of_json(name: &str, text: &str, error: &json::Error, max_input: Size) -> Self {
        let at = match error.offset() {
            end if end == text.len() => text.trim_ascii_end().len(),
            at => at,
        };
        let failure = match error.kind() {
            ErrorKind::Memory => Self::refusal("input", max_input),
            kind => Self::malformed(kind, error.cause()),
        };
        failure.at(Site::in_text(name, text, at..at))
    }

    /// The JSON reader's `message` has its advice after a semicolon.
    fn malformed(kind: ErrorKind, message: &str) -> Self {
        let (what, advice) = message.split_once("; ").unzip();
        let (status, hint) = match kind {
            ErrorKind::Nesting => (Status::Limit, Some(how_to_raise("nesting"))),
            ErrorKind::Digits => (Status::Limit, Some(how_to_raise("digits"))),
            _ => (Status::Invalid, advice.map(str::to_owned)),
        };
        let mut failure = Self::new(status, what.unwrap_or(message));
        failure.0.hint = hint;
        failure
    }

    fn unreadable(name: &str, error: &io::Error) -> Self {
        let message = format!("cannot read {name}: {error}");
        match (error.kind(), message.rsplit_once("; ")) {
            (io::ErrorKind::InvalidData, Some((what, advice))) => {
                Self::invalid(what).with_hint(advice)
            }
            (io::ErrorKind::IsADirectory, _) => {
                let files = Path::new(name).join("*.json");
                Self::invalid(message)
                    .with_hint(format!("name the files in it, as in {}", files.display()))
            }
            _ => Self::invalid(message),
        }
    }

    /// An error of a run, in the command's terms. `places` are those of the program.
    pub fn of_records(error: &vo_records::Error, places: &Places) -> Self {
        use vo_records::Cause;
        let failure = match error.cause() {
            Cause::Read { name, error, .. } => Self::unreadable(name, error),
            Cause::Write(error) => Self::of_writing(error),
            Cause::Malformed { kind, message, .. } => Self::malformed(*kind, message),
            Cause::RecordTooLarge { allowed, .. } | Cause::InputTooLarge { allowed, .. } => {
                Self::refusal("input", Size(*allowed))
            }
            Cause::Evaluation(error) => places.failure(error),
            Cause::NotBoolean { found, .. } => {
                let error = Error::new(
                    Kind::Type,
                    format!("--filter needs true or false, but got {found}"),
                );
                Self::of_evaluation(&error)
                    .with_hint("make the result a comparison, or leave out --filter")
            }
            Cause::TableTooLarge { allowed, .. } => Self::refusal("memory", Size(*allowed))
                .with_note("a table is held whole until the input ends"),
            Cause::TooManyCells {
                rows,
                columns,
                allowed,
                ..
            } => Self::refusal("steps", allowed)
                .with_note(format!("the table has {rows} rows and {columns} columns")),
            Cause::Cancelled => Self::invalid("interrupted"),
            cause => Self::invalid(cause.to_string()),
        };
        let note = error
            .record()
            .and_then(|start| match (error.cause(), error.location()) {
                (Cause::InputTooLarge { .. }, _) => Some(format!(
                    "all values are held at once, and they fit only up to {start}"
                )),
                (_, None) => Some(format!("in the record at {start}")),
                (_, Some(fault)) if fault.line() == start.line() => None,
                (_, Some(_)) => Some(format!("the record starts on line {}", start.line())),
            });
        let mut failure = note.into_iter().fold(failure, Self::with_note);
        failure.0.site = failure.0.site.or_else(|| Site::in_input(error));
        failure
    }

    /// The refusal for passing the limit that `--max-{name}` sets.
    fn refusal(name: &str, amount: impl std::fmt::Display) -> Self {
        let message = format!("the {name} limit of {amount} was passed");
        Self::new(Status::Limit, message).with_hint(how_to_raise(name))
    }

    fn fatal(mut self) -> Self {
        self.0.is_fatal = true;
        self
    }

    /// Makes an exception count as a bad program.
    pub fn before_running(mut self) -> Self {
        self.0.status = self.0.status.max(Status::Invalid);
        self
    }

    pub fn into_warning(mut self) -> Self {
        (self.0.status, self.0.kind) = (Status::Success, None);
        self
    }

    fn at(mut self, site: Site) -> Self {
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

    /// Passes on any failure but a [quiet](Self::quiet) one.
    pub fn unless_quiet(self) -> Result {
        (self.status() == Status::Success).then_some(()).ok_or(self)
    }

    pub fn plain_text(&self) -> String {
        render::render(&self.0, false)
    }

    /// Writes it to standard error.
    pub fn report(&self) -> Status {
        if self.status() != Status::Success || !self.0.message.is_empty() {
            tell(&render::render(&self.0, render::has_colour()));
        }
        self.0
            .others
            .iter()
            .map(Self::report)
            .fold(self.status(), Status::max)
    }
}

fn how_to_raise(limit: &str) -> String {
    format!("to allow more, raise --max-{limit}")
}

/// Writes a warning about a run's results to standard error.
pub fn warn(warning: vo_records::Warning) {
    let note = "display text is printed instead, and later results get no such warning";
    Failure::new(Status::Success, warning.to_string())
        .with_note(note)
        .report();
}

/// `text` with escapes for what a terminal would act on, except line feeds and tabs.
pub fn escape_lines(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for part in text.split_inclusive(['\n', '\t']) {
        let body = part.trim_end_matches(['\n', '\t']);
        escaped.extend([&escape_controls(body), &part[body.len()..]]);
    }
    escaped
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
