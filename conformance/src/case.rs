//! One case: what it runs, what it expects, and its request in the line protocol.

use crate::json::quote;

/// How much of an implementation a case needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Layer {
    /// Values alone: reading, writing, equality and order.
    Value,
    /// One method call on plain data.
    Call,
    /// A VO expression, as a tree or as text.
    Expression,
    /// A document in any language.
    Document,
    /// The line protocol itself.
    Protocol,
}

/// What a case runs. Every value in it is one line of JSON text, with its numbers as written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// Reads this text as JSON.
    Read(String),
    /// Writes this value as canonical JSON text, giving a string.
    Write(String),
    /// Tells whether two values are equal, giving a boolean.
    Equal(String, String),
    /// Orders two values, giving `"less"`, `"same"` or `"more"`.
    Order(String, String),
    /// Calls one method.
    #[non_exhaustive]
    Call {
        /// The target, or nothing for the ambient `VO`.
        target: Option<String>,
        /// The method's name, without quotes.
        method: String,
        /// The arguments, as plain data.
        arguments: Vec<String>,
    },
    /// Evaluates this VO tree.
    Ast(String),
    /// Evaluates this program in the text form.
    Source(String),
    /// Evaluates this document.
    Document(String),
    /// Sends this text as it stands, which need not be JSON.
    #[non_exhaustive]
    Request {
        /// One request, perhaps after blank lines.
        text: String,
        /// The `id` that the response must have.
        id: String,
    },
}

/// The outcome that a case asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expected {
    /// This result, as JSON text.
    Value(String),
    /// A built-in fault of this kind.
    Error(String),
    /// Exactly this thrown value, as JSON text.
    Thrown(String),
    /// A result that is not data, with this display text.
    Opaque(String),
    /// The passing of the limit of this name.
    Limit(String),
    /// The refusal of a malformed request, with any message.
    Invalid,
}

/// One conformance case.
#[derive(Clone, Debug)]
pub struct Case {
    pub(crate) name: String,
    pub(crate) level: String,
    pub(crate) pins: String,
    pub(crate) subject: Subject,
    pub(crate) context: Option<String>,
    pub(crate) limits: Vec<(String, u64)>,
    pub(crate) expected: Expected,
    pub(crate) any_order: bool,
    pub(crate) first: bool,
}

impl Case {
    /// The stable, unique name: `level/topic/name`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The level, spelt as its folder is.
    pub fn level(&self) -> &str {
        &self.level
    }

    /// The behaviour that the case pins, in words.
    pub fn pins(&self) -> &str {
        &self.pins
    }

    /// How much of an implementation the case needs.
    pub fn layer(&self) -> Layer {
        match self.subject {
            Subject::Read(_) | Subject::Write(_) => Layer::Value,
            Subject::Equal(..) | Subject::Order(..) => Layer::Value,
            Subject::Call { .. } => Layer::Call,
            Subject::Ast(_) | Subject::Source(_) => Layer::Expression,
            Subject::Document(_) => Layer::Document,
            Subject::Request { .. } => Layer::Protocol,
        }
    }

    /// What the case runs.
    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    /// The input, as JSON text: `{}` unless the case gives one.
    pub fn context(&self) -> &str {
        self.context.as_deref().unwrap_or("{}")
    }

    /// The value to which the case lowers the limit `name`, if it does.
    pub fn limit(&self, name: &str) -> Option<u64> {
        let found = self.limits.iter().find(|(limit, _)| limit == name);
        found.map(|&(_, value)| value)
    }

    /// The outcome that the case asks for.
    pub fn expected(&self) -> &Expected {
        &self.expected
    }

    /// Whether the request must be the first input of a server that has just started.
    pub fn must_be_first(&self) -> bool {
        self.first
    }

    /// The case as a request of the line protocol, without a line end.
    ///
    /// Its `id` is the case's name, but for a case of [`Layer::Protocol`], which spells out its own request.
    pub fn request(&self) -> String {
        let in_vo = |ast: &str| format!(r#""document":{{"lang":"VO","ast":{ast}}}"#);
        let program = match &self.subject {
            Subject::Request { text, .. } => return text.clone(),
            Subject::Source(source) => format!(r#""source":{}"#, quote(source)),
            Subject::Document(document) => format!(r#""document":{document}"#),
            Subject::Read(text) => format!(r#""document":{{"lang":"JSON","ast":{}}}"#, quote(text)),
            Subject::Ast(ast) => in_vo(ast),
            Subject::Write(value) => in_vo(&call(Some(value), "asJSON", [])),
            Subject::Equal(left, right) => in_vo(&call(Some(left), "equals", [right])),
            Subject::Order(left, right) => in_vo(&call(None, "order", [left, right])),
            Subject::Call {
                target,
                method,
                arguments,
            } => in_vo(&call(target.as_deref(), method, arguments)),
        };
        let mut request = format!(r#"{{"id":{},{program}"#, quote(&self.name));
        if let Some(context) = &self.context {
            request += &format!(r#","context":{context}"#);
        }
        if !self.limits.is_empty() {
            let limits = self.limits.iter();
            let limits: Vec<_> = limits.map(|(name, n)| format!(r#""{name}":{n}"#)).collect();
            request += &format!(r#","limits":{{{}}}"#, limits.join(","));
        }
        request + "}"
    }
}

fn call<'a>(
    target: Option<&str>,
    method: &str,
    arguments: impl IntoIterator<Item = &'a String>,
) -> String {
    let constant = |value: &str| format!(r#"{{"kind":"value","value":{value}}}"#);
    let ambient = || r#"{"kind":"variable","name":"VO"}"#.to_owned();
    let (target, selector) = (
        target.map_or_else(ambient, constant),
        constant(&quote(method)),
    );
    let operative = format!(r#"{{"kind":"method","target":{target},"selector":{selector}}}"#);
    let arguments: Vec<_> = arguments.into_iter().map(|a| constant(a)).collect();
    let parameter = arguments.join(",");
    format!(r#"{{"kind":"combination","operative":{operative},"parameter":[{parameter}]}}"#)
}
