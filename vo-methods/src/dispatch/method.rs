//! What a declaration says of a method, and calling one.

use std::fmt;
use std::sync::OnceLock;

use vo_value::{Type, Value};

use super::{Intrinsic, Operands, Presence, Signature};
use crate::budget::document::Scope;
use crate::error::arguments;
use crate::{Context, Error, Kind, Operand, Result};

/// The conformance level that a method belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Data, combiners and documents.
    Core,
    /// Closures and bindings.
    Functions,
    /// What rules need every day.
    Library,
    /// Order and casts.
    Order,
    /// Tuples, chains and tables.
    Tuples,
    /// Streams and paths.
    Streams,
    /// Parsing expression grammars.
    Peg,
    /// A host's own method.
    Host,
    /// Aggregates and sets of arrays and streams, and whole trees of values.
    Sequences,
    /// Numbers in text, shares, encodings, hashes, versions and networks.
    Formats,
    /// Dates as people write and count them.
    Dates,
}

impl Level {
    /// The name that the conformance suite uses, such as `"core"`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Core => "core",
            Self::Functions => "functions",
            Self::Library => "library",
            Self::Order => "order",
            Self::Tuples => "tuples",
            Self::Streams => "streams",
            Self::Peg => "PEG",
            Self::Host => "host",
            Self::Sequences => "sequences",
            Self::Formats => "formats",
            Self::Dates => "dates",
        }
    }
}

/// A calling convention: how a method takes its parameter.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub enum Convention {
    /// As evaluated arguments.
    Plain,
    /// As evaluated arguments, with the context of the combination, to evaluate documents in.
    Scoped,
    /// Where this holds of the target, the target is the result and the argument is not evaluated.
    Lazy(fn(&Value) -> bool),
    /// Unevaluated.
    Quoting,
}

/// One parameter of a [`Method`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: &'static str,
    /// The name of the type it takes.
    pub class: &'static str,
    pub(crate) presence: Presence,
}

impl Parameter {
    #[doc(hidden)]
    pub const fn new(name: &'static str, class: &'static str, presence: Presence) -> Self {
        Self {
            name,
            class,
            presence,
        }
    }
}

/// A signature, parsed when it is first asked for.
pub type Overloads = OnceLock<Vec<Signature>>;

type Body = fn(&mut Context<'_>, Operands<'_, '_>) -> Result<Value>;

/// The parts of a declaration, as [`methods!`](crate::methods) gathers them.
#[doc(hidden)]
pub struct Declaration {
    pub names: &'static [&'static str],
    pub level: Level,
    pub convention: Convention,
    pub intrinsic: Option<Intrinsic>,
    /// The text, and the place for it once it is parsed.
    pub signature: Option<(&'static str, &'static Overloads)>,
    pub elsewhere: &'static [&'static str],
    /// The name of a class, and advice for an argument of it that does not fit.
    pub hint: Option<(&'static str, &'static str)>,
    pub throws: &'static [Kind],
    pub doc: &'static str,
    pub example: Option<(&'static str, &'static str)>,
    /// The target, then the parameters.
    pub operands: &'static [Parameter],
    pub body: Body,
}

/// A method: what dispatch, argument checks and the reference all read. [`methods!`](crate::methods) declares them.
pub struct Method {
    declaration: Declaration,
    least: usize,
    most: usize,
    /// The [`name_bit`] of each name: a Bloom filter that saves most comparisons of names.
    name_bits: u64,
}

const fn name_bit(name: &str) -> u64 {
    match name.as_bytes() {
        [first, .., last] => 1 << ((name.len() + 5 * *first as usize + 11 * *last as usize) % 64),
        _ => 1,
    }
}

impl Method {
    #[doc(hidden)]
    pub const fn new(declaration: Declaration) -> Self {
        let (mut least, mut most) = (0, 0);
        let mut at = 1;
        while at < declaration.operands.len() {
            (least, most) = match declaration.operands[at].presence {
                Presence::Required => (at, at),
                Presence::Optional => (least, at),
                Presence::Repeated => (least, usize::MAX),
            };
            at += 1;
        }
        let (mut name_bits, mut at) = (0, 0);
        while at < declaration.names.len() {
            name_bits |= name_bit(declaration.names[at]);
            at += 1;
        }
        Self {
            declaration,
            least,
            most,
            name_bits,
        }
    }

    /// The one of `methods` that has the name `name`.
    pub(crate) fn named(
        mut methods: impl Iterator<Item = &'static Self>,
        name: &str,
    ) -> Option<&'static Self> {
        let bit = name_bit(name);
        methods.find(|method| method.name_bits & bit != 0 && method.names().contains(&name))
    }

    /// The name.
    pub fn name(&self) -> &'static str {
        self.declaration.names[0]
    }

    /// The name, then any other that the method has.
    pub fn names(&self) -> &'static [&'static str] {
        self.declaration.names
    }

    /// The conformance level.
    pub fn level(&self) -> Level {
        self.declaration.level
    }

    /// What the method does, as one paragraph of Markdown.
    pub fn doc(&self) -> &'static str {
        self.declaration.doc.trim()
    }

    /// An expression in the text form, and its result as JSON.
    pub fn example(&self) -> Option<(&'static str, &'static str)> {
        self.declaration.example
    }

    /// The kinds it throws, besides `arity` for a wrong count and `type` for an argument of the wrong class.
    pub fn throws(&self) -> &'static [Kind] {
        self.declaration.throws
    }

    /// The types that the method takes and gives, such as `[T].(T -> U) -> [U]`, if it declares them.
    ///
    /// A signature is the receiver, any parameters in `.( )`, and the result after `->`. A `;` separates overloads.
    ///
    /// | type | is |
    /// |---|---|
    /// | `Number`; `Value`; `Self`; `Never` | a class; anything; the receiver's class; no result |
    /// | `T`, or any other single letter | a variable: the values that come in at one `T` go out at the others |
    /// | `[T]`; `[A, B]`; `Stream<T>` | an array; an array of two; a stream |
    /// | `{T}`; `{ok: Boolean, value?: T}` | an object with any names; one with these |
    /// | `T -> U`; `(A, T) -> A` | a function |
    /// | `T \| Null` | the first of the two that fits |
    /// | `Number?`; `Value...` | a parameter that may be left out; one that may be repeated |
    ///
    /// A method only moves the values of a variable, so the reader need not build the parts of them that the program
    /// leaves alone. One that compares, prints or otherwise looks into them must say so: `[T] -> [T] reads T`.
    ///
    /// ```
    /// let first = vo_methods::find_method(&vo_value::types::ARRAY, "first").unwrap();
    /// assert_eq!(first.signature(), Some("[T] -> T"));
    /// ```
    pub fn signature(&self) -> Option<&'static str> {
        self.declaration.signature.map(|(text, _)| text)
    }

    /// Fails if the signature is malformed or at odds with the Rust parameters. Such a one counts as absent, so test yours.
    ///
    /// ```
    /// vo_methods::ORDERED.iter().try_for_each(|method| method.check_signature())?;
    /// # Ok::<(), vo_methods::Error>(())
    /// ```
    pub fn check_signature(&self) -> Result<()> {
        self.signature()
            .map_or(Ok(()), |text| self.parse_signature(text).map(drop))
    }

    fn parse_signature(&self, text: &'static str) -> Result<Vec<Signature>> {
        let fault = |what| {
            Error::new(
                Kind::Syntax,
                format!("the signature `{text}` of `{self}` {what}"),
            )
        };
        let overloads = Signature::parse(text)
            .map_err(|rest| fault(format!("is malformed before {rest:?}")))?;
        let longest = overloads.iter().map(|overload| overload.parameters.len());
        for count in 0..=longest.fold(self.parameters().len(), usize::max) + 1 {
            if self.accepts(count) != overloads.iter().any(|overload| overload.accepts(count)) {
                return Err(fault(format!(
                    "differs from it on a call with {}",
                    arguments(count)
                )));
            }
        }
        for overload in &overloads {
            let types = overload.parameters.iter().map(|(ty, _)| ty);
            for (ty, operand) in [&overload.receiver]
                .into_iter()
                .chain(types)
                .zip(self.declaration.operands)
            {
                if operand.class != "Value" && ty.class() != Some(operand.class) {
                    return Err(fault(format!(
                        "differs from it on the class of `{}`",
                        operand.name
                    )));
                }
            }
        }
        Ok(overloads)
    }

    /// The parsed signature; empty if the types are unknown.
    #[doc(hidden)]
    pub fn overloads(&self) -> &'static [Signature] {
        self.declaration.signature.map_or(&[], |(text, parsed)| {
            parsed.get_or_init(|| self.parse_signature(text).unwrap_or_default())
        })
    }

    #[doc(hidden)]
    pub fn intrinsic(&self) -> Option<Intrinsic> {
        self.declaration.intrinsic
    }

    /// The parameters, without the target.
    pub fn parameters(&self) -> &'static [Parameter] {
        &self.declaration.operands[1..]
    }

    /// Whether selecting the method gives its result, not a combiner.
    #[inline]
    pub fn is_parameterless(&self) -> bool {
        self.most == 0
    }

    /// Whether the method can be called with `count` arguments.
    #[inline]
    pub fn accepts(&self, count: usize) -> bool {
        self.least <= count && count <= self.most
    }

    #[doc(hidden)]
    #[inline]
    pub fn convention(&self) -> Convention {
        self.declaration.convention
    }

    /// Whether `target` alone decides the result of a call with one argument: it is then the result.
    #[doc(hidden)]
    #[inline]
    pub fn is_decided_by(&self, target: &Value) -> bool {
        matches!(self.convention(), Convention::Lazy(decides) if decides(target))
    }

    /// Calls the method. The first operand is the target; owned ones may be moved out.
    #[inline]
    pub fn call(&self, cx: &mut Context<'_>, operands: &mut [Operand<'_>]) -> Result<Value> {
        if !cx.is_running() {
            return cx.resume_from_host(|cx| self.call(cx, operands));
        }
        let count = operands.len().wrapping_sub(1);
        if operands.is_empty() || !self.accepts(count) {
            return Err(self.wrong_count(operands.len().saturating_sub(1)));
        }
        (self.declaration.body)(cx, Operands::new(self, operands))
    }

    /// Calls the method with the context of its combination, if it has a use for that.
    #[doc(hidden)]
    pub fn call_in(
        &self,
        cx: &mut Context<'_>,
        operands: &mut [Operand<'_>],
        scope: Scope,
    ) -> Result<Value> {
        cx.scope = matches!(self.convention(), Convention::Scoped).then(|| Box::new(scope));
        let result = self.call(cx, operands);
        cx.scope = None;
        result
    }

    /// The `arity` exception for a call with `count` arguments.
    #[doc(hidden)]
    #[cold]
    pub fn wrong_count(&self, count: usize) -> Error {
        let expected = match (self.least, self.most) {
            (least, usize::MAX) => format!("at least {}", arguments(least)),
            (least, most) if least == most => arguments(most),
            (least, most) if least + 1 == most => format!("{least} or {most} arguments"),
            (least, most) => format!("{least} to {most} arguments"),
        };
        let message = format!("`{}` takes {expected}, but got {count}", self.name());
        Error::new(Kind::Arity, message).with_hint(self.usage_hint())
    }

    /// Advice for a call with the wrong number of arguments.
    #[doc(hidden)]
    pub fn usage_hint(&self) -> String {
        match (self.is_parameterless(), self.declaration.hint) {
            (true, Some((_, hint))) => format!("`{self}` takes no arguments: {hint}"),
            (true, None) => format!("`{self}` takes no arguments"),
            (false, _) => format!("call it as `{self}`"),
        }
    }

    /// The declared advice for an argument of `class` that does not fit.
    pub(super) fn hint_for(&self, class: &Type) -> Option<&'static str> {
        let (own, hint) = self.declaration.hint?;
        class
            .ancestry()
            .any(|class| class.name() == own)
            .then_some(hint)
    }

    /// What other languages call the method.
    pub(super) fn names_elsewhere(&self) -> &'static [&'static str] {
        self.declaration.elsewhere
    }

    pub(crate) fn operand(&self, index: usize) -> Option<&'static Parameter> {
        self.declaration.operands.get(index)
    }
}

/// The name and the parameters, such as `round(places?: Number, mode?: String)`.
impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        for (at, parameter) in self.parameters().iter().enumerate() {
            let mark = match parameter.presence {
                Presence::Required => "",
                Presence::Optional => "?",
                Presence::Repeated => "...",
            };
            let lead = if at == 0 { "(" } else { ", " };
            write!(f, "{lead}{}{mark}: {}", parameter.name, parameter.class)?;
        }
        f.write_str(if self.is_parameterless() { "" } else { ")" })
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
