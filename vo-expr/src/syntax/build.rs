//! Making nodes, and remembering where in the text each came from.

use std::ops::Range;

use vo_value::heap::Held;
use vo_value::{Array, Object, Str, Value};

use super::source::Source;

pub(super) type Span = Range<usize>;

/// A name, and the node of its value.
pub(super) type Binding = (Str, Value);

/// The texts of a program, and the part of them that each node stands for.
#[derive(Debug, Default)]
pub(crate) struct Spans {
    /// A file comes after those that it imports.
    files: Vec<Source>,
    /// The address of a node's entries, with the number of its file. Once all are added, they are sorted by address.
    spans: Vec<(usize, usize, Span)>,
    held: Held,
}

impl Spans {
    pub(super) fn add(&mut self, source: &Source, build: Builder) {
        let file = self.files.len();
        self.files.push(source.clone());
        let spans = build.spans.into_iter();
        self.spans
            .extend(spans.map(|(address, span)| (address, file, span)));
        self.held
            .set(self.spans.capacity() * size_of::<(usize, usize, Span)>());
    }

    pub(super) fn sorted(mut self) -> Self {
        self.spans.sort_unstable_by_key(|(address, ..)| *address);
        self
    }

    /// All of the outermost file.
    pub fn whole(&self) -> Option<(&Source, Span)> {
        self.files.last().map(|file| (file, 0..file.text.len()))
    }

    /// The file and the bytes of a node of the parsed tree: for a `method` node its name or operator, else all of it.
    pub fn of(&self, node: &Value) -> Option<(&Source, Span)> {
        let address = address(node.as_object()?);
        let at = self.spans.binary_search_by_key(&address, |(own, ..)| *own);
        let (_, file, span) = &self.spans[at.ok()?];
        Some((&self.files[*file], span.clone()))
    }
}

fn address(node: &Object) -> usize {
    node.entries().as_ptr().addr()
}

/// A parsed expression.
pub(super) enum Term {
    /// It gets a node only once it is known to be no part of a larger constant. So no node is ever
    /// freed, and no address is used twice.
    Constant(Value, Span),
    Node(Value),
}

impl Term {
    pub fn constant(&self) -> Option<&Value> {
        match self {
            Self::Constant(value, _) => Some(value),
            Self::Node(_) => None,
        }
    }

    pub fn is_ambient(&self) -> bool {
        let Self::Node(Value::Object(node)) = self else {
            return false;
        };
        node.get("name").and_then(Value::as_str) == Some("VO")
    }
}

#[derive(Default)]
pub(super) struct Builder {
    spans: Vec<(usize, Span)>,
    held: Held,
}

impl Builder {
    /// The bytes of a node that was made here. It is a search through all, for one error.
    pub fn span_of(&self, node: &Value) -> Option<Span> {
        let address = address(node.as_object()?);
        let found = self.spans.iter().find(|(own, _)| *own == address);
        found.map(|(_, span)| span.clone())
    }

    fn record(&mut self, node: Object, span: Span) -> Value {
        self.spans.push((address(&node), span));
        self.held
            .set(self.spans.capacity() * size_of::<(usize, Span)>());
        node.into()
    }

    pub fn node(&mut self, term: Term) -> Value {
        match term {
            Term::Constant(value, span) => {
                self.record(object([("kind", "value".into()), ("value", value)]), span)
            }
            Term::Node(node) => node,
        }
    }

    pub fn variable(&mut self, name: Str, span: Span) -> Term {
        let node = object([("kind", "variable".into()), ("name", name.into())]);
        Term::Node(self.record(node, span))
    }

    pub fn computed_method(&mut self, target: Term, selector: Term, span: Span) -> Term {
        let node = object([
            ("kind", "method".into()),
            ("target", self.node(target)),
            ("selector", self.node(selector)),
        ]);
        Term::Node(self.record(node, span))
    }

    pub fn method(&mut self, target: Term, name: impl Into<Value>, span: Span) -> Term {
        self.computed_method(target, Term::Constant(name.into(), span.clone()), span)
    }

    /// The method `name` of `VO`.
    pub fn ambient(&mut self, name: &str, span: Span) -> Term {
        let ambient = self.variable("VO".into(), span.clone());
        self.method(ambient, name, span)
    }

    pub fn combination(
        &mut self,
        operative: Term,
        parameter: impl Into<Value>,
        span: Span,
    ) -> Term {
        let node = object([
            ("kind", "combination".into()),
            ("operative", self.node(operative)),
            ("parameter", parameter.into()),
        ]);
        Term::Node(self.record(node, span))
    }

    pub fn call(&mut self, operative: Term, arguments: Vec<Term>, span: Span) -> Term {
        let arguments: Array = arguments.into_iter().map(|term| self.node(term)).collect();
        self.combination(operative, arguments, span)
    }

    pub fn document(&mut self, term: Term) -> Value {
        document(self.node(term))
    }

    /// `if c then a else b`, whose method is at `mark`.
    pub fn choice(&mut self, [c, a, b]: [Term; 3], mark: Span, span: Span) -> Term {
        let branches = object([("then", self.document(a)), ("else", self.document(b))]);
        let method = self.method(c, "if", mark);
        self.combination(method, branches, span)
    }

    /// A `let` of these names and nodes, whose method is at `mark`.
    pub fn bindings(
        &mut self,
        bindings: impl IntoIterator<Item = Binding>,
        body: Term,
        mark: Span,
        span: Span,
    ) -> Term {
        let binding = |(name, value): Binding| object([("name", name.into()), ("value", value)]);
        let bindings = Array::from_iter(bindings.into_iter().map(binding).map(Value::from));
        let parameter = object([("bindings", bindings.into()), ("body", self.node(body))]);
        let method = self.ambient("let", mark);
        self.combination(method, parameter, span)
    }

    pub fn array(&mut self, elements: Vec<Term>, span: Span) -> Term {
        let constants = elements.iter().map(|element| element.constant().cloned());
        if let Some(constants) = constants.collect::<Option<Array>>() {
            return Term::Constant(constants.into(), span);
        }
        let operative = self.ambient("arrayOf", span.start..span.start + 1);
        self.call(operative, elements, span)
    }

    pub fn object(&mut self, properties: Vec<[Term; 2]>, span: Span) -> Term {
        let constants = properties.iter().map(|[name, value]| {
            Some((
                name.constant()?.as_string()?.clone(),
                value.constant()?.clone(),
            ))
        });
        if let Some(constants) = constants.collect::<Option<Object>>() {
            return Term::Constant(constants.into(), span);
        }
        let operative = self.ambient("objectOf", span.start..span.start + 1);
        self.call(operative, properties.into_flattened(), span)
    }
}

pub(super) fn object<const N: usize>(properties: [(&str, Value); N]) -> Object {
    Object::from_distinct(properties.map(|(name, value)| (name.into(), value)).into())
}

pub(super) fn document(ast: Value) -> Value {
    object([("lang", "VO".into()), ("ast", ast)]).into()
}
