//! Finding the name that a misspelt one was meant to be.

use std::sync::OnceLock;

use vo_value::heap::Held;

/// A program can raise errors in a loop, so the search has to be bounded.
const MOST_NAMES: usize = 256;
const MOST_CANDIDATES: usize = 100;
pub(super) const LONGEST_NAME: usize = 48;

/// The one of `known` that is the fewest typing errors from `name`, if it is near enough to be meant.
///
/// ```
/// assert_eq!(vo_methods::nearest("lenght", ["first", "length"]), Some("length"));
/// ```
pub fn nearest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let edits = |candidate: &str| {
        (0..=tolerance(name)).find(|&edits| within(name.as_bytes(), candidate.as_bytes(), edits))
    };
    candidates(name, known)
        .filter_map(|candidate| Some((edits(candidate)?, candidate)))
        .min_by_key(|(edits, _)| *edits)
        .map(|(_, candidate)| candidate)
}

fn tolerance(name: &str) -> usize {
    match name.len() {
        0..=2 => 0,
        3..=5 => 1,
        _ => 2,
    }
}

/// Those of `known` whose length does not rule them out.
fn candidates<'k>(
    name: &str,
    known: impl IntoIterator<Item = &'k str>,
) -> impl Iterator<Item = &'k str> {
    let most = if name.len() <= LONGEST_NAME {
        MOST_NAMES
    } else {
        0
    };
    let fits = move |own: &&str| own.len().abs_diff(name.len()) <= tolerance(name) && *own != name;
    known
        .into_iter()
        .take(most)
        .filter(fits)
        .take(MOST_CANDIDATES)
}

/// A search for the [`nearest`] name that waits until its hint is read. Most errors are caught before that.
pub(crate) struct Suggestion {
    /// The name and then the candidates, each after one character that gives its length.
    names: String,
    hint: OnceLock<Option<String>>,
    _held: Held,
}

impl Suggestion {
    /// `None` if there is nothing to search.
    pub(crate) fn new<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<Self> {
        const { assert!(LONGEST_NAME < 100, "a length is one byte of UTF-8") };
        let mut candidates = candidates(name, known).peekable();
        candidates.peek()?;
        let mut names = String::with_capacity(512);
        let mut add = |name: &str| {
            names.push(char::from(name.len() as u8));
            names.push_str(name);
        };
        add(name);
        candidates.for_each(add);
        Some(Self {
            _held: Held::new(names.capacity()),
            names,
            hint: OnceLock::new(),
        })
    }

    pub(crate) fn hint(&self) -> Option<&str> {
        let mut rest = self.names.as_str();
        let mut names = std::iter::from_fn(|| {
            let len = usize::from(rest.bytes().next()?);
            let name;
            (name, rest) = rest[1..].split_at(len);
            Some(name)
        });
        let search = || nearest(names.next()?, names).map(|near| format!("did you mean {near:?}?"));
        self.hint.get_or_init(search).as_deref()
    }
}

/// Whether `edits` insertions, deletions, changes or swaps turn `a` into `b`. Letter case is ignored.
fn within(a: &[u8], b: &[u8], edits: usize) -> bool {
    let pairs = a.iter().zip(b);
    let shared = pairs.take_while(|(x, y)| x.eq_ignore_ascii_case(y)).count();
    let (a, b) = (&a[shared..], &b[shared..]);
    if a.is_empty() || b.is_empty() {
        return a.len().max(b.len()) <= edits;
    }
    let Some(edits) = edits.checked_sub(1) else {
        return false;
    };
    let swapped = a.get(1) == b.first() && b.get(1) == a.first();
    within(&a[1..], &b[1..], edits)
        || within(&a[1..], b, edits)
        || within(a, &b[1..], edits)
        || (swapped && within(&a[2..], &b[2..], edits))
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_a_swap_a_gap_and_a_change_of_case() {
        let known = ["length", "email", "names", "id"];
        assert_eq!(nearest("lenght", known), Some("length"));
        assert_eq!(nearest("emial", known), Some("email"));
        assert_eq!(nearest("name", known), Some("names"));
        assert_eq!(nearest("ID", known), Some("id"));
    }

    #[test]
    fn offers_nothing_for_a_distant_name() {
        assert_eq!(nearest("price", ["length", "email"]), None);
        assert_eq!(nearest("x", ["y"]), None);
    }
}
