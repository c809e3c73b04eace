//! A part of a document that knows where it is.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use vo_methods::{Context, Error, Kind, Place, Result, stack};
use vo_value::heap::{self, Held};
use vo_value::{Object, Str, Value};

use crate::syntax::{self, Source, Spans};

/// The longest excerpt, in characters.
const EXCERPT_CHARS: usize = 100;
/// How much of a pointer a message shows. A document can have a fault at each of a million levels.
const SHOWN_SEGMENTS: usize = 8;
const SHOWN_NAME_BYTES: usize = 40;

/// The most warnings that a program keeps.
pub(crate) const MOST_WARNINGS: usize = 100;

/// A part of a document, with its place: what a [`Language`](crate::Language) lowers.
#[derive(Clone)]
pub struct Fragment(Arc<Part>);

struct Part {
    value: Value,
    parent: Option<(Fragment, Segment)>,
    origin: Origin,
    /// Weak, because a warning holds its place.
    warnings: Weak<Warnings>,
    /// Whether the value is a VO node, and so has a text form.
    is_vo: bool,
    _held: Held,
}

/// Collects what languages warn of while the host's program is loaded.
struct Warnings {
    found: Mutex<Vec<Error>>,
    /// The host's variables, unless the program is in VO, which can bind others around a document.
    variables: Option<Object>,
}

enum Segment {
    Field(Str),
    Element(usize),
}

#[derive(Clone)]
pub(crate) enum Origin {
    /// The host's document.
    Document,
    /// The host's text.
    Text(Arc<Spans>),
    /// A value that a running program used as a document. The host cannot be pointed at it.
    Computed,
}

impl Drop for Part {
    fn drop(&mut self) {
        heap::dismantle(self.parent.take());
    }
}

impl Fragment {
    pub(crate) fn root(value: Value, origin: Origin) -> Self {
        Self::new(value, None, origin, Weak::new(), false)
    }

    /// A VO node that is part of no document.
    pub(crate) fn tree(node: Value, origin: Origin) -> Self {
        Self::new(node, None, origin, Weak::new(), true)
    }

    /// What `load` makes of the host's `document`, and the warnings that were given meanwhile.
    pub(crate) fn load_root<T>(
        document: Value,
        origin: Origin,
        variables: &Object,
        load: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<(T, Vec<Error>)> {
        let warnings = Arc::new(Warnings {
            found: Mutex::default(),
            variables: (document["lang"] != "VO").then(|| variables.clone()),
        });
        let root = Self::new(document, None, origin, Arc::downgrade(&warnings), false);
        let loaded = load(&root)?;
        let mut found = warnings
            .found
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        Ok((loaded, std::mem::take(&mut found)))
    }

    fn new(
        value: Value,
        parent: Option<(Self, Segment)>,
        origin: Origin,
        warnings: Weak<Warnings>,
        is_vo: bool,
    ) -> Self {
        Self(Arc::new(Part {
            value,
            parent,
            origin,
            warnings,
            is_vo,
            _held: Held::new(size_of::<Part>() + 4 * size_of::<usize>()),
        }))
    }

    fn child(&self, value: &Value, segment: Segment, is_vo: bool) -> Self {
        let parent = Some((self.clone(), segment));
        let (origin, warnings) = (self.0.origin.clone(), self.0.warnings.clone());
        Self::new(value.clone(), parent, origin, warnings, is_vo)
    }

    /// The value.
    pub fn value(&self) -> &Value {
        &self.0.value
    }

    /// What this is a property or an element of. That of an `ast` is its document.
    ///
    /// ```
    /// fn version(ast: &vo_expr::Fragment) -> Option<vo_expr::Fragment> {
    ///     ast.parent()?.field("version")
    /// }
    /// ```
    pub fn parent(&self) -> Option<&Self> {
        self.0.parent.as_ref().map(|(parent, _)| parent)
    }

    /// The property `name`, if this is an object that has it.
    pub fn field(&self, name: &str) -> Option<Self> {
        self.field_in(name, self.0.is_vo)
    }

    pub(crate) fn field_in(&self, name: &str, is_vo: bool) -> Option<Self> {
        let object = self.value().as_object()?;
        let (name, value) = &object.entries()[object.position(&name.into())?];
        Some(self.child(value, Segment::Field(name.clone()), is_vo))
    }

    /// The elements, if this is an array.
    pub fn elements(&self) -> Option<impl ExactSizeIterator<Item = Self> + DoubleEndedIterator> {
        let elements = self.value().as_array()?.iter().enumerate();
        Some(elements.map(|(at, value)| self.child(value, Segment::Element(at), self.0.is_vo)))
    }

    /// Runs `lower`, charged as one node and with stack to spare. Wrap each level of a recursive lowering in it.
    ///
    /// A document can be built to nest without end, or to share parts so that it is exponentially large.
    pub fn visit<T>(
        &self,
        cx: &mut Context<'_>,
        lower: impl FnOnce(&mut Context<'_>) -> Result<T>,
    ) -> Result<T> {
        cx.charge(crate::cost::LOAD_NODE)?;
        stack::guard(|| lower(cx))
    }

    /// An exception about this part of the document.
    pub fn error(&self, kind: Kind, message: impl Into<String>) -> Error {
        let mut message = message.into();
        match self.place() {
            Some(place) => return Error::new(kind, message).at(place),
            None if self.0.parent.is_none() => {}
            None => {
                let pointer = Value::from(self.0.pointer_text(SHOWN_SEGMENTS, SHOWN_NAME_BYTES));
                let pointer = pointer.abridged(EXCERPT_CHARS);
                message += &format!(", at {pointer} of the document");
            }
        }
        Error::new(kind, message)
    }

    /// Adds a warning about this part to [`Program::warnings`](crate::Program::warnings). The program runs as it
    /// would without it. A document that is loaded while a program runs has no warnings.
    ///
    /// ```
    /// use vo_expr::{Compiler, Context, Expr, Fragment, Language, Result, value};
    ///
    /// struct Echo;
    ///
    /// impl Language for Echo {
    ///     fn name(&self) -> &str {
    ///         "Echo"
    ///     }
    ///
    ///     fn lower(&self, _: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
    ///         ast.warn("the ast is ignored", "leave it null");
    ///         ast.warn_unless_given("sound", "there is no sound", "give one");
    ///         Ok(Expr::variable("sound"))
    ///     }
    /// }
    ///
    /// let (compiler, document) = (Compiler::new().language(Echo), value!({"lang": "Echo", "ast": 1}));
    /// let program = compiler.compile(&document)?;
    /// assert_eq!(program.warnings().len(), 2);
    /// assert_eq!(program.warnings()[0].to_string(), r#"the ast is ignored (at "/ast"); leave it null"#);
    /// assert_eq!(compiler.variable("sound", "hi").compile(&document)?.warnings().len(), 1);
    /// # Ok::<(), vo_expr::Error>(())
    /// ```
    pub fn warn(&self, message: impl Into<String>, hint: impl Into<String>) {
        let Some(warnings) = self.0.warnings.upgrade() else {
            return;
        };
        let mut found = warnings
            .found
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if found.len() < MOST_WARNINGS {
            found.push(self.error(Kind::Syntax, message).with_hint(hint));
        }
    }

    /// As [`warn`](Self::warn), if the host gives no variable `name` and no VO program around this part could bind one.
    pub fn warn_unless_given(
        &self,
        name: &str,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        if let Some(warnings) = self.0.warnings.upgrade()
            && warnings
                .variables
                .as_ref()
                .is_some_and(|given| !given.contains(name))
        {
            self.warn(message, hint);
        }
    }

    /// `error`, as having happened in this part of the document unless it has a place already.
    pub fn blame(&self, error: Error) -> Error {
        super::placed(error, &self.place())
    }

    pub(crate) fn place(&self) -> Option<Arc<dyn Place>> {
        match self.0.origin {
            Origin::Computed => None,
            _ => Some(self.0.clone()),
        }
    }
}

impl fmt::Debug for Fragment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Fragment").field(&self.0.excerpt()).finish()
    }
}

impl Part {
    fn ancestry(&self) -> impl Iterator<Item = &Part> {
        std::iter::successors(Some(self), |part| Some(&part.parent.as_ref()?.0.0))
    }

    fn source(&self) -> Option<(&Source, Range<usize>)> {
        let Origin::Text(spans) = &self.origin else {
            return None;
        };
        let span = self.ancestry().find_map(|part| spans.of(&part.value));
        span.or_else(|| spans.whole())
    }

    /// The JSON Pointer, with `…` for all but its last `segments`, and for a name of more than `name_bytes`.
    fn pointer_text(&self, segments: usize, name_bytes: usize) -> String {
        let mut all = self.ancestry().filter_map(|part| part.parent.as_ref());
        let shown = Vec::from_iter(all.by_ref().take(segments));
        let mut pointer = all.next().map_or("", |_| "…").to_owned();
        for (_, segment) in shown.into_iter().rev() {
            pointer.push('/');
            match segment {
                Segment::Field(name) if name.len() > name_bytes => pointer.push('…'),
                Segment::Field(name) if !name.contains(['~', '/']) => pointer += name,
                Segment::Field(name) => pointer += &name.replace('~', "~0").replace('/', "~1"),
                Segment::Element(at) => pointer += &at.to_string(),
            }
        }
        pointer
    }
}

impl Place for Part {
    fn pointer(&self) -> Option<String> {
        matches!(self.origin, Origin::Document).then(|| self.pointer_text(usize::MAX, usize::MAX))
    }

    fn span(&self) -> Option<(&str, Range<usize>)> {
        self.source().map(|(source, span)| (&*source.text, span))
    }

    fn file(&self) -> Option<&str> {
        self.source()?.0.name.as_deref()
    }

    fn excerpt(&self) -> String {
        let is_node = self
            .value
            .as_object()
            .is_some_and(|node| node.contains("kind"));
        match self.is_vo && is_node {
            true => syntax::excerpt(&self.value, EXCERPT_CHARS),
            false => self.value.abridged(EXCERPT_CHARS),
        }
    }
}
