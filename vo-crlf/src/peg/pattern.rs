//! Grammars, as flat tables of patterns.

use std::collections::HashMap;

use vo_value::heap::Held;
use vo_value::{Str, Value};

/// The position of a pattern in its grammar.
pub(super) type Id = usize;

pub(super) enum Pattern {
    Anything,
    Terminal(Value),
    /// Two numbers or two strings.
    Range(Value, Value),
    /// A use of the rule that has this body.
    Rule(Id),
    Sequence(Vec<Id>),
    Alternative(Vec<Id>),
    Star(Id),
    Plus(Id),
    Optional(Id),
    Negation(Id),
    Suffix(Id),
}

impl Pattern {
    pub(super) const NOTHING: Self = Self::Sequence(Vec::new());
    pub(super) const FAIL: Self = Self::Alternative(Vec::new());

    /// The patterns that this one tries.
    pub(super) fn parts(&self) -> &[Id] {
        match self {
            Self::Anything | Self::Terminal(_) | Self::Range(..) => &[],
            Self::Sequence(parts) | Self::Alternative(parts) => parts,
            Self::Rule(part)
            | Self::Star(part)
            | Self::Plus(part)
            | Self::Optional(part)
            | Self::Negation(part)
            | Self::Suffix(part) => std::slice::from_ref(part),
        }
    }
}

/// The bytes of one pattern or rule, allowing for spare capacity and for the tables of the analysis.
const ENTRY_BYTES: usize = 4 * size_of::<Pattern>();

/// The most names that a hint is chosen from, so that a fault costs little in a huge grammar.
const HINT_NAMES: usize = 64;

#[derive(Default)]
pub(super) struct Grammar {
    pub(super) patterns: Vec<Pattern>,
    bodies: HashMap<Str, Id>,
    /// The names of `bodies`, in the order they were defined.
    names: Vec<Str>,
    held: Held,
}

impl Grammar {
    pub(super) fn add(&mut self, pattern: Pattern) -> Id {
        self.held.set(self.held.bytes() + ENTRY_BYTES);
        self.patterns.push(pattern);
        self.patterns.len() - 1
    }

    /// Makes `body` the rule `name`, unless there is one of that name.
    pub(super) fn define(&mut self, name: Str, body: Id) {
        self.held.set(self.held.bytes() + ENTRY_BYTES);
        self.bodies.entry(name.clone()).or_insert(body);
        self.names.push(name);
    }

    /// The body of the rule `name`.
    pub(super) fn rule(&self, name: &Str) -> Option<Id> {
        self.bodies.get(name).copied()
    }

    /// Names of rules to choose a hint from.
    pub(super) fn some_names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().take(HINT_NAMES).map(Str::as_str)
    }
}
