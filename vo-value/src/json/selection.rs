//! Which parts of a JSON text a program needs.

use crate::{Str, Value};

/// The parts of a value that a [`Reader`](super::Reader) must build. It only validates the rest.
///
/// | the text holds | the selection has | the reader builds |
/// |---|---|---|
/// | anything | nothing | `null` |
/// | a scalar | anything else | the scalar |
/// | an object | fields alone | the properties named, in the order of the text |
/// | an array | elements alone | each element, under that selection |
/// | an array | no fields but `length`, `isEmpty` and [properties](Self::property) | each element, under `elements` or as `null` |
/// | an object or array | anything else | all of it |
///
/// What lies more than [`MAX_DEPTH`](Self::MAX_DEPTH) levels down is selected whole.
///
/// ```
/// use vo_value::json::{Reader, Selection};
///
/// let prices = Selection::elements(Selection::field("price", Selection::whole()));
/// let needed = Selection::field("items", prices).merge(Selection::field("id", Selection::whole()));
/// assert_eq!(needed.paths(), ["id", "items[].price"]);
///
/// let order = r#"{"id": 7, "note": "ring", "items": [{"sku": "A", "price": 2.5}]}"#;
/// let order = Reader::new().select(&needed).read(order)?;
/// assert_eq!(order.to_string(), r#"{"id":7,"items":[{"price":2.5}]}"#);
/// # Ok::<(), vo_value::json::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    whole: bool,
    /// Sorted by name.
    fields: Vec<(Str, Selection)>,
    elements: Option<Box<Selection>>,
    /// Whether a field may name something that needs all of an array, such as its method `sum`.
    needs_whole_array: bool,
    /// The [`filter_bit`] of every field, a Bloom filter that rejects most other names without a search.
    filter: u64,
    depth: usize,
}

#[inline]
fn filter_bit(name: &[u8]) -> u64 {
    let last = name.last().copied().unwrap_or(0);
    1 << ((name.len() * 11 + usize::from(last)) % 64)
}

impl Selection {
    /// The deepest that a selection reaches.
    pub const MAX_DEPTH: usize = 32;

    /// No part of the value.
    pub const fn nothing() -> Self {
        Self {
            whole: false,
            fields: Vec::new(),
            elements: None,
            needs_whole_array: false,
            filter: 0,
            depth: 0,
        }
    }

    /// All of the value.
    pub const fn whole() -> Self {
        let mut all = Self::nothing();
        all.whole = true;
        all
    }

    /// The `inner` parts of the property `name`.
    pub fn field(name: impl Into<Str>, inner: Self) -> Self {
        let name = name.into();
        Self {
            needs_whole_array: name != "length" && name != "isEmpty",
            ..Self::property(name, inner)
        }
    }

    /// As [`field`](Self::field), for a name that means nothing on an array, whose elements are then not needed.
    ///
    /// ```
    /// use vo_value::json::{Reader, Selection};
    ///
    /// let id = Selection::property("id", Selection::whole());
    /// assert_eq!(Reader::new().select(&id).read(r#"[{"id": 1}]"#)?.to_string(), "[null]");
    /// # Ok::<(), vo_value::json::Error>(())
    /// ```
    pub fn property(name: impl Into<Str>, mut inner: Self) -> Self {
        let name = name.into();
        inner.cut_at(Self::MAX_DEPTH - 1);
        Self {
            depth: inner.depth + 1,
            filter: filter_bit(name.as_bytes()),
            fields: vec![(name, inner)],
            ..Self::nothing()
        }
    }

    /// The `inner` parts of every element of an array.
    pub fn elements(mut inner: Self) -> Self {
        inner.cut_at(Self::MAX_DEPTH - 1);
        Self {
            depth: inner.depth + 1,
            elements: Some(Box::new(inner)),
            ..Self::nothing()
        }
    }

    fn cut_at(&mut self, depth: usize) {
        if self.depth <= depth {
            return;
        }
        if depth == 0 {
            *self = Self::whole();
            return;
        }
        self.depth = depth;
        let fields = self.fields.iter_mut().map(|(_, inner)| inner);
        for inner in fields.chain(self.elements.as_deref_mut()) {
            inner.cut_at(depth - 1);
        }
    }

    /// The parts that either selection has.
    #[must_use]
    pub fn merge(mut self, mut other: Self) -> Self {
        if self.whole || other.whole {
            return Self::whole();
        }
        if self.fields.len() < other.fields.len() {
            std::mem::swap(&mut self, &mut other);
        }
        // Only a part that becomes whole can make the result shallower than its sources.
        let mut may_shrink = false;
        let mut merge_into = |own: &mut Self, inner: Self| {
            let depth = own.depth.max(inner.depth);
            *own = std::mem::take(own).merge(inner);
            may_shrink |= own.depth < depth;
        };
        for (name, inner) in other.fields {
            match self.fields.binary_search_by(|(own, _)| own.cmp(&name)) {
                Ok(at) => merge_into(&mut self.fields[at].1, inner),
                Err(at) => self.fields.insert(at, (name, inner)),
            }
        }
        if let Some(inner) = other.elements {
            merge_into(self.elements.get_or_insert_default(), *inner);
        }
        self.filter |= other.filter;
        self.needs_whole_array |= other.needs_whole_array;
        self.depth = self.depth.max(other.depth);
        if may_shrink {
            let parts = self
                .fields()
                .map(|(_, inner)| inner)
                .chain(self.of_elements());
            self.depth = parts.map(|inner| inner.depth + 1).max().unwrap_or(0);
        }
        self
    }

    /// Whether no part is selected.
    #[inline]
    pub fn is_nothing(&self) -> bool {
        !self.whole && self.depth == 0
    }

    /// Whether all of the value is selected.
    #[inline]
    pub fn is_whole(&self) -> bool {
        self.whole
    }

    /// The properties that are selected by name, sorted by it.
    pub fn fields(&self) -> impl ExactSizeIterator<Item = (&Str, &Self)> {
        self.fields.iter().map(|(name, inner)| (name, inner))
    }

    /// What is selected of the property `name`, if it is one of the [`fields`](Self::fields).
    pub fn of_field(&self, name: &str) -> Option<&Self> {
        self.find(&name.into()).map(|(_, inner)| inner)
    }

    /// What is selected of every element, if [`elements`](Self::elements) selected any.
    #[inline]
    pub fn of_elements(&self) -> Option<&Self> {
        self.elements.as_deref()
    }

    /// False for most names that are not among the fields, and for none that is.
    #[inline(always)]
    pub(super) fn may_have(&self, name: &[u8]) -> bool {
        self.filter & filter_bit(name) != 0
    }

    #[inline(always)]
    pub(super) fn find(&self, name: &Str) -> Option<&(Str, Self)> {
        if self.fields.len() <= 16 {
            let at = self.fields.iter().position(|(own, _)| own == name)?;
            return Some(&self.fields[at]);
        }
        let found = self.fields.binary_search_by(|(own, _)| own.cmp(name));
        found.ok().map(|at| &self.fields[at])
    }

    /// Whether an object can be built in part.
    #[inline]
    pub(super) fn narrows_object(&self) -> bool {
        !self.whole && self.elements.is_none()
    }

    /// Whether an array's elements can be built in part.
    #[inline]
    pub(super) fn narrows_array(&self) -> bool {
        !self.whole && !self.needs_whole_array
    }

    /// The selected parts as text: `customer.age`, `items[].price`, or `$` for the whole value.
    pub fn paths(&self) -> Vec<String> {
        let mut paths = Vec::new();
        if !self.is_nothing() {
            self.add_paths("$", &mut paths);
        }
        paths
    }

    fn add_paths(&self, path: &str, paths: &mut Vec<String>) {
        if self.depth == 0 {
            paths.push(path.to_owned());
        }
        for (name, inner) in &self.fields {
            let is_plain = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            let path = match path {
                _ if !is_plain => format!("{path}[{}]", Value::from(name.clone())),
                "$" => name.to_string(),
                _ => format!("{path}.{name}"),
            };
            inner.add_paths(&path, paths);
        }
        if let Some(inner) = &self.elements {
            inner.add_paths(&format!("{path}[]"), paths);
        }
    }
}
