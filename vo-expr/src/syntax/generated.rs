//! The names that `?.`, patterns and imports bind for their own use.
//!
//! Backquotes can spell any name, so none is reserved. A generated name starts with more tildes than any name of its
//! text does, and that of a library is chosen once all names are known.

use vo_value::Str;

const TILDE: char = '~';

/// How the name that holds a library starts. The path follows, as a string.
pub(super) const LIBRARY: &str = "import ";

/// How many tildes `name` starts with.
pub(super) fn tildes(name: &str) -> usize {
    name.len() - name.trim_start_matches(TILDE).len()
}

/// The name for a value that `pattern` takes apart; with no pattern, for the target of `?.`.
pub(super) fn name(tildes: usize, pattern: &str) -> Str {
    let prefix = std::iter::repeat_n(TILDE, tildes);
    String::from_iter(prefix.chain(pattern.chars())).into()
}

/// The pattern in a name that [`name`] may have made.
pub(crate) fn pattern_of(name: &str) -> Option<&str> {
    let rest = name.strip_prefix(TILDE)?.trim_start_matches(TILDE);
    (rest.is_empty() || rest.starts_with(['[', '{'])).then_some(rest)
}

/// The quoted path in a name that holds a library.
pub(crate) fn library_of(name: &str) -> Option<&str> {
    let rest = name.strip_prefix(LIBRARY)?;
    rest.starts_with('"')
        .then(|| rest.trim_end_matches(|c: char| c == ' ' || c.is_ascii_digit()))
}

/// Whether `name` looks generated. Only what is shown to the user may depend on this, never a result.
pub(crate) fn is_generated(name: &str) -> bool {
    pattern_of(name).is_some() || library_of(name).is_some()
}

/// The tildes of one text, as it is parsed or printed.
#[derive(Clone, Copy, Default)]
pub(super) struct Tildes {
    /// How many its generated names start with. With 0, a printer writes every name out.
    pub generated: usize,
    /// Whether it has a generated name.
    pub is_used: bool,
    /// The most that one of its own names starts with.
    pub written: usize,
}

impl Tildes {
    pub fn new(generated: usize) -> Self {
        Self {
            generated,
            ..Self::default()
        }
    }

    pub fn note_written(&mut self, name: &str) {
        self.written = self.written.max(tildes(name));
    }

    /// Whether the generated names are those that this text calls for.
    pub fn is_right(self) -> bool {
        !self.is_used || self.generated == self.written + 1
    }
}
