//! Exceptions, and the other ways an evaluation ends without a result.

mod spelling;
mod trail;
mod wording;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use vo_value::{Object, Str, Value, json};

use crate::{Limit, Limits};
use spelling::Suggestion;
pub use spelling::nearest;
pub use trail::{Element, Identity, Paths, Source, Trail};
pub(crate) use wording::with_article;
pub use wording::{arguments, describe, path_step, quote};

/// The result of anything that evaluates.
pub type Result<T, E = Error> = std::result::Result<T, E>;

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident = $name:literal,)*) => {
        /// The `kind` of a built-in exception.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $($(#[$doc])* $kind,)*
        }

        impl Kind {
            /// The name in the thrown value, such as `"type"`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }

            fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$kind),)*
                    _ => None,
                }
            }
        }
    };
}

kinds! {
    /// A value is of the wrong class.
    Type = "type",
    /// A call has the wrong number of arguments.
    Arity = "arity",
    /// An index, count or other argument is outside what is allowed.
    Range = "range",
    /// An object lacks a property.
    Missing = "missing",
    /// The context lacks a name.
    Variable = "variable",
    /// A value lacks a method.
    Method = "method",
    /// A document or a text is malformed.
    Syntax = "syntax",
    /// A document's language is unknown or not allowed.
    Language = "language",
    /// An `ensure` did not hold.
    Ensure = "ensure",
    /// A calculation has no result.
    Arithmetic = "arithmetic",
    /// A value cannot be cast to a class.
    Cast = "cast",
    /// Two values cannot be compared.
    Incomparable = "incomparable",
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Why there is no result.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// An exception, with the thrown value. It is the only cause that `try` catches.
    #[error("{}", describe_thrown(.0))]
    Thrown(Value),
    /// A limit was passed.
    #[error("the {limit} limit of {allowed} was passed")]
    #[non_exhaustive]
    Limit {
        /// Which one.
        limit: Limit,
        /// The amount that was allowed.
        allowed: u64,
    },
    /// A break to this label, which was not met on the way out.
    #[error("a break left the stream of its label")]
    Break(Value),
    /// The host cancelled the evaluation.
    #[error("the evaluation was cancelled")]
    Cancelled,
    /// The input is not JSON.
    #[error("the input is not JSON: {0}")]
    Input(json::Error),
}

fn describe_thrown(thrown: &Value) -> Cow<'_, str> {
    let text = |name| thrown.as_object()?.get(name)?.as_str();
    match (text("kind").and_then(Kind::named), text("message")) {
        (Some(_), Some(message)) => message.into(),
        _ => format!("uncaught exception: {}", thrown.abridged(500)).into(),
    }
}

/// A place in a program.
pub trait Place: Send + Sync {
    /// The JSON Pointer into the document, if the program is one.
    fn pointer(&self) -> Option<String> {
        None
    }

    /// The program's text and the bytes of it that are meant, if the program is text.
    fn span(&self) -> Option<(&str, Range<usize>)> {
        None
    }

    /// The name of the library that the [`span`](Self::span) is in; none for the text that the host compiled.
    fn file(&self) -> Option<&str> {
        None
    }

    /// The sub-expression as text, abridged.
    fn excerpt(&self) -> String;
}

/// An exception or other [`Cause`], with its place in the program and a hint where there is one.
///
/// ```
/// use vo_methods::{Error, Kind};
///
/// let error = Error::new(Kind::Range, "the rate is negative").with_hint("use 0 for no tax");
/// assert_eq!(error.kind(), Some(Kind::Range));
/// assert_eq!(error.to_string(), "the rate is negative; use 0 for no tax");
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    cause: Cause,
    hint: Option<String>,
    /// A better hint, if it finds a name.
    suggestion: Option<Arc<Suggestion>>,
    /// The name that was not found, if near ones were looked for.
    unknown_name: Option<Str>,
    place: Option<Arc<dyn Place>>,
    others: Vec<Error>,
    trail: Trail,
    /// What [`Error::locate`] has made of the trail.
    data_paths: Vec<String>,
    reworded: Option<String>,
}

impl Error {
    /// A built-in exception, which throws `{"kind": ..., "message": ...}`.
    #[cold]
    pub fn new(kind: Kind, message: impl Into<String>) -> Self {
        let properties = [
            ("kind", Value::from(kind.name())),
            ("message", Value::from(message.into())),
        ];
        Self::throw(Object::from_iter(properties).into())
    }

    /// An exception that throws `value` as it is.
    #[cold]
    pub fn throw(value: Value) -> Self {
        Cause::Thrown(value).into()
    }

    /// The refusal for passing one of `limits`.
    #[cold]
    pub fn exceeded(limit: Limit, limits: &Limits) -> Self {
        let hint = format!("to allow more, use `Limits::with(Limit::{limit:?}, ...)`");
        let allowed = limits.get(limit);
        Self::from(Cause::Limit { limit, allowed }).with_hint(hint)
    }

    #[cold]
    pub(crate) fn cancelled() -> Self {
        Cause::Cancelled.into()
    }

    /// The refusal that `error` stands for if it is about a limit, else what `otherwise` makes of it.
    #[cold]
    pub fn from_json(
        error: json::Error,
        limits: &Limits,
        otherwise: impl FnOnce(json::Error) -> Self,
    ) -> Self {
        match error.kind() {
            json::ErrorKind::Steps => Self::exceeded(Limit::Steps, limits),
            json::ErrorKind::Nesting => Self::exceeded(Limit::Nesting, limits),
            json::ErrorKind::Digits => Self::exceeded(Limit::Digits, limits),
            json::ErrorKind::Memory => Self::exceeded(Limit::Memory, limits),
            _ => otherwise(error),
        }
    }

    /// Says what to do about it. The host sees a hint; the program does not.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        (self.0.hint, self.0.suggestion) = (Some(hint.into()), None);
        self
    }

    /// Hints at the one of `known` that `name` may be a slip for, if any is near enough.
    #[must_use]
    pub fn suggesting<'k>(mut self, name: &str, known: impl IntoIterator<Item = &'k str>) -> Self {
        self.0.unknown_name = (name.len() <= spelling::LONGEST_NAME).then(|| name.into());
        if let Some(suggestion) = Suggestion::new(name, known) {
            let earlier = self.0.suggestion.replace(Arc::new(suggestion));
            if let Some(hint) = earlier.as_deref().and_then(Suggestion::hint) {
                self.0.hint = Some(hint.to_owned());
            }
        }
        self
    }

    /// The name that [`suggesting`](Self::suggesting) was last given.
    #[doc(hidden)]
    pub fn unknown_name(&self) -> Option<&Str> {
        self.0.unknown_name.as_ref()
    }

    /// Says where it happened, in place of what was said before.
    #[must_use]
    pub fn at(mut self, place: Arc<dyn Place>) -> Self {
        self.0.place = Some(place);
        self
    }

    /// Forgets the place, so that an enclosing expression gives its own.
    #[must_use]
    pub fn without_place(mut self) -> Self {
        self.0.place = None;
        self
    }

    /// Adds further faults of the same program, so that a host can show them all at once.
    ///
    /// ```
    /// use vo_methods::{Error, Kind};
    ///
    /// let error = Error::new(Kind::Syntax, "first").with_others([Error::new(Kind::Syntax, "second")]);
    /// assert_eq!(error.others()[0].to_string(), "second");
    /// ```
    #[must_use]
    pub fn with_others(mut self, others: impl IntoIterator<Item = Self>) -> Self {
        self.0.others.extend(others);
        self
    }

    /// The faults that were found [with](Self::with_others) this one.
    pub fn others(&self) -> &[Self] {
        &self.0.others
    }

    /// Finds the [`data_paths`](Self::data_paths). `input` must be the very value that was evaluated, or a clone of it.
    ///
    /// A program does this itself, but for an exception of a stream that the host reads afterwards.
    #[cold]
    #[must_use]
    pub fn locate(mut self, input: &Value) -> Self {
        let trail = std::mem::take(&mut self.0.trail);
        if let Some(thrown) = self.thrown().filter(|_| !trail.is_empty()) {
            let paths = Paths::find(input, trail.identities());
            let message = thrown["message"].as_str();
            self.0.reworded = message.and_then(|message| trail.reworded(&paths, message));
            self.0.data_paths = trail.names(&paths);
        }
        self
    }

    /// The elements of arrays, or parts of them, that the program was working on when it threw: `items[137].qty`.
    ///
    /// An index is one into the input, even after `filter` or `sortBy`. An element that cannot be traced back to the
    /// input is named by the expression that gave its array, as in `sizes.sort[2]`, or not at all.
    ///
    /// ```
    /// assert!(vo_methods::Error::throw("no stock".into()).data_paths().is_empty());
    /// ```
    pub fn data_paths(&self) -> &[String] {
        &self.0.data_paths
    }

    /// The message, without place or hint. Unlike the thrown one, it calls an element by its path: `items[137]`, not `i`.
    ///
    /// ```
    /// assert_eq!(vo_methods::Error::throw(402.into()).message(), "uncaught exception: 402");
    /// ```
    pub fn message(&self) -> String {
        (self.0.reworded.clone()).unwrap_or_else(|| self.cause().to_string())
    }

    #[doc(hidden)]
    pub fn trail(&self) -> &Trail {
        &self.0.trail
    }

    #[doc(hidden)]
    pub fn trail_mut(&mut self) -> &mut Trail {
        &mut self.0.trail
    }

    /// Why there is no result. Its `Display` is the message alone, without place or hint.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// The thrown value, if this is an exception.
    pub fn thrown(&self) -> Option<&Value> {
        match self.cause() {
            Cause::Thrown(value) => Some(value),
            _ => None,
        }
    }

    /// The thrown value if this is an exception; anything else passes on, as nothing may catch it.
    pub fn caught(self) -> Result<Value> {
        match self.0.cause {
            Cause::Thrown(value) => Ok(value),
            _ => Err(self),
        }
    }

    /// The kind, if this is a built-in exception or looks like one.
    pub fn kind(&self) -> Option<Kind> {
        Kind::named(self.thrown()?.as_object()?.get("kind")?.as_str()?)
    }

    /// The limit that was passed, if that is the cause.
    pub fn limit(&self) -> Option<Limit> {
        match self.cause() {
            Cause::Limit { limit, .. } => Some(*limit),
            _ => None,
        }
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        let suggested = self.0.suggestion.as_deref().and_then(Suggestion::hint);
        suggested.or(self.0.hint.as_deref())
    }

    /// Where in the program it happened.
    pub fn place(&self) -> Option<&dyn Place> {
        self.0.place.as_deref()
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self(Box::new(Details {
            cause,
            hint: None,
            suggestion: None,
            unknown_name: None,
            place: None,
            others: Vec::new(),
            trail: Trail::default(),
            data_paths: Vec::new(),
            reworded: None,
        }))
    }
}

/// The message, the place and the hint, on one line.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message())?;
        // A reworded message has named the first.
        let paths = self.data_paths().iter();
        let paths = paths.skip(usize::from(self.0.reworded.is_some()));
        for (at, path) in paths.enumerate() {
            write!(f, "{} {path}", if at == 0 { ", for" } else { " and" })?;
        }
        if let Some((text, span)) = self.place().and_then(Place::span) {
            let before = text.get(..span.start).unwrap_or(text);
            let line = before.matches('\n').count() + 1;
            let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
            match self.place().and_then(Place::file) {
                Some(file) => write!(f, " (at line {line}, column {column} of {file})")?,
                None => write!(f, " (at line {line}, column {column})")?,
            }
        } else if let Some(pointer) = self.place().and_then(Place::pointer) {
            write!(f, " (at {pointer:?})")?;
        }
        self.hint().map_or(Ok(()), |hint| write!(f, "; {hint}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self})")
    }
}

impl std::error::Error for Error {}
