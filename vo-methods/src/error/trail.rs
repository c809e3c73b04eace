//! Finding which part of the input a value is, so that a message can name it as `items[137].qty`.
//!
//! Values carry no paths, as every evaluation would pay for them. But an evaluation borrows from its input and shares
//! the input's arrays and objects, through `filter`, `sortBy`, variables and calls alike. So a value is known again by
//! its address. The input is alive and unchanged throughout, so nothing else can have had one of its addresses.

use std::ptr;
use std::sync::Arc;

use vo_value::{Str, Value};

use super::{Place, path_step};

/// A larger input is not searched. Parts that it shares can make it exponentially large.
const MOST_VALUES: usize = 2_000_000;
/// The most steps of a path that is shown.
const MOST_LEVELS: usize = 20;
/// The most enclosing loops that an error remembers.
const MOST_ELEMENTS: usize = 4;
/// The longest text of a loop's source that names an element.
const SOURCE_CHARS: usize = 60;

/// An address, with the length of the array or object that is there; or with 0 for a value itself.
type Mark = (usize, usize);

/// Where a value was in memory. It is only ever compared.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Identity {
    own: Mark,
    /// What a copy of it shares with it. A scalar and an empty composite share nothing.
    contents: Option<Mark>,
}

impl Identity {
    pub fn of(value: &Value) -> Self {
        let contents = match value {
            Value::Array(array) => (array.as_ptr().addr(), array.len()),
            Value::Object(object) => (object.entries().as_ptr().addr(), object.len()),
            _ => (0, 0),
        };
        Self {
            own: (ptr::from_ref(value).addr(), 0),
            contents: Some(contents).filter(|&(_, length)| length > 0),
        }
    }

    /// The identity of this array's element at `index`, of which `copy` is a copy.
    pub fn element(self, index: usize, copy: &Value) -> Self {
        let mut identity = Self::of(copy);
        if let Some((start, _)) = self.contents.filter(|&(_, length)| index < length) {
            identity.own.0 = start + index * size_of::<Value>();
        }
        identity
    }

    fn marks(self) -> impl Iterator<Item = Mark> {
        [self.own].into_iter().chain(self.contents)
    }
}

/// The paths that some values have in an input.
#[doc(hidden)]
pub struct Paths<'i> {
    input: &'i Value,
    /// Sorted, each with how often it was met and the path where it first was.
    found: Vec<(Mark, usize, Option<String>)>,
}

impl<'i> Paths<'i> {
    pub fn find(input: &'i Value, wanted: impl IntoIterator<Item = Identity>) -> Self {
        let mut marks = Vec::from_iter(wanted.into_iter().flat_map(Identity::marks));
        marks.sort_unstable();
        marks.dedup();
        let mut found = Vec::from_iter(marks.into_iter().map(|mark| (mark, 0, None)));
        // Each composite on the way down, with how many of its parts have been entered.
        let (mut open, mut left) = (vec![(input, 0)], MOST_VALUES);
        while let Some((parent, entered)) = open.last_mut().filter(|_| !found.is_empty()) {
            let part = match *parent {
                Value::Array(array) => array.get(*entered),
                Value::Object(object) => object.entries().get(*entered).map(|(_, part)| part),
                _ => None,
            };
            *entered += 1;
            let Some(part) = part else {
                open.pop();
                continue;
            };
            let identity = Identity::of(part);
            for mark in identity.marks() {
                if let Ok(at) = found.binary_search_by_key(&mark, |entry| entry.0) {
                    found[at].1 += 1;
                    if found[at].1 == 1 {
                        found[at].2 = path_of_element(&open);
                    }
                }
            }
            open.extend(identity.contents.map(|_| (part, 0)));
            left -= 1;
            if left == 0 {
                found.clear();
            }
        }
        Self { input, found }
    }

    /// The path of a value that is in an element of an array, and at no other path as well.
    pub fn get(&self, identity: Identity) -> Option<&str> {
        identity.marks().find_map(|mark| {
            let at = self.found.binary_search_by_key(&mark, |entry| entry.0);
            let (_, count, path) = &self.found[at.ok()?];
            path.as_deref().filter(|_| *count == 1)
        })
    }

    /// The element's path in the input; or else the text of the loop's source, with the index in that.
    pub fn name(&self, element: &Element) -> Option<String> {
        if let Some(path) = self.get(element.identity) {
            return Some(path.to_owned());
        }
        let (source, index) = element.position.as_ref()?;
        // The index would be taken for one into the property that the variable hides.
        let hides = |name: &Str| self.input.get(name.as_str()).is_some();
        let text = source.place.excerpt();
        (!source.variable.as_ref().is_some_and(hides) && text.chars().count() <= SOURCE_CHARS).then(
            || match text.contains(' ') && !source.is_postfix {
                true => format!("({text})[{index}]"),
                false => format!("{text}[{index}]"),
            },
        )
    }
}

/// The path through the part that was last entered of each of `parents`, if an array is among them.
fn path_of_element(parents: &[(&Value, usize)]) -> Option<String> {
    if parents.len() > MOST_LEVELS || parents.iter().all(|(one, _)| one.as_array().is_none()) {
        return None;
    }
    let step = |&(parent, entered): &(&Value, usize)| match parent.as_object() {
        Some(object) => path_step(&object.entries()[entered - 1].0),
        None => format!("[{}]", entered - 1),
    };
    let path = String::from_iter(parents.iter().map(step));
    Some(match path.strip_prefix('.') {
        Some(variable) => variable.to_owned(),
        None => format!("${path}"),
    })
}

/// The expression that a loop takes its elements from.
#[doc(hidden)]
pub struct Source {
    pub place: Arc<dyn Place>,
    /// The variable that it starts with, unless that is the input's.
    pub variable: Option<Str>,
    /// Whether an index can follow its text with no parentheses.
    pub is_postfix: bool,
}

/// What a callback was working on.
#[doc(hidden)]
#[derive(Clone)]
pub struct Element {
    pub identity: Identity,
    /// The value in the callback's parameter, which may be a copy.
    pub parameter: Identity,
    pub position: Option<(Arc<Source>, usize)>,
}

/// What an exception was about, gathered as it passes outwards.
#[doc(hidden)]
#[derive(Clone, Default)]
pub struct Trail {
    /// The operands of the operation that threw.
    operands: Vec<Identity>,
    /// The property that the only operand lacks, and what the message calls that operand.
    missing: Option<(Str, Str)>,
    /// Innermost first.
    elements: Vec<Element>,
}

impl Trail {
    pub fn is_empty(&self) -> bool {
        self.operands.is_empty() && self.elements.is_empty()
    }

    /// Notes the operands that failed, unless the exception comes from further in.
    pub fn note_operands<'v>(&mut self, operands: impl IntoIterator<Item = &'v Value>) {
        if self.is_empty() {
            (self.operands).extend(operands.into_iter().map(Identity::of));
        }
    }

    pub fn note_missing(&mut self, object: &Value, name: &Str, owner: &Str) {
        if self.is_empty() {
            self.operands.push(Identity::of(object));
            self.missing = Some((name.clone(), owner.clone()));
        }
    }

    pub fn note_element(&mut self, element: Element) {
        if self.elements.len() < MOST_ELEMENTS {
            self.elements.push(element);
        }
    }

    pub fn identities(&self) -> impl Iterator<Item = Identity> {
        let elements = self.elements.iter().map(|element| element.identity);
        self.operands.iter().copied().chain(elements)
    }

    fn operand(&self, paths: &Paths<'_>, operand: Identity) -> Option<String> {
        paths.get(operand).map(str::to_owned).or_else(|| {
            let mut elements = self.elements.iter();
            paths.name(elements.find(|element| element.parameter.own == operand.own)?)
        })
    }

    /// The `message` about a missing property, with the object's path in place of the program's name for it.
    pub fn reworded(&self, paths: &Paths<'_>, message: &str) -> Option<String> {
        let start = match self.missing.as_ref()?.1.as_str() {
            "" => message,
            owner => message.strip_suffix(owner)?.strip_suffix(" in ")?,
        };
        let path = self.operand(paths, self.operands[0])?;
        Some(format!("{start} in {path}"))
    }

    /// The names of the operands, and of each element that none of those before it is a part of.
    pub(super) fn names(&self, paths: &Paths<'_>) -> Vec<String> {
        let step = (self.missing.as_ref()).map_or(String::new(), |(name, _)| path_step(name));
        let operands = self.operands.iter();
        let operands = operands.filter_map(|&operand| Some(self.operand(paths, operand)? + &step));
        let mut names = Vec::<String>::new();
        let mut elements = self.elements.iter();
        // A name that is no path of the input may be a second one for what is named already.
        let innermost = match operands.clone().next() {
            None => elements.find_map(|element| paths.name(element)),
            Some(_) => None,
        };
        let outer = elements.filter_map(|element| paths.get(element.identity).map(str::to_owned));
        for name in operands.chain(innermost).chain(outer) {
            let is_part = |earlier: &String| {
                let rest = earlier.strip_prefix(&name);
                rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
            };
            if !names.iter().any(is_part) {
                names.push(name);
            }
        }
        names
    }
}
