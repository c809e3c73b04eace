//! Matches with their places, for the languages that show them.

use std::ops::Range;

use regex_automata::PatternID;

use super::cache;
use super::search::Search;
use crate::{Context, Result};

/// A group's name, and its bytes if it took part.
type Group<'p> = (Option<&'p str>, Option<Range<usize>>);

impl Context<'_> {
    /// Hands `visit` the bytes of each match of `pattern`, and each group's name and bytes, for as long as it gives `true`.
    ///
    /// ```
    /// let mut cx = vo_methods::Context::new(&vo_methods::Limits::DEFAULT);
    /// let mut found = Vec::new();
    /// cx.each_match("a1b22", "[0-9]+", |_, bytes, _groups| {
    ///     found.push(bytes);
    ///     Ok(true)
    /// })?;
    /// assert_eq!(found, [1..2, 3..5]);
    /// # Ok::<(), vo_methods::Error>(())
    /// ```
    pub fn each_match(
        &mut self,
        text: &str,
        pattern: &str,
        mut visit: impl FnMut(
            &mut Self,
            Range<usize>,
            &mut dyn Iterator<Item = Group<'_>>,
        ) -> Result<bool>,
    ) -> Result<()> {
        let pattern = cache::compiled(self, pattern)?;
        let haystack = pattern.haystack(self, text)?;
        let (mut groups, mut search, mut from) =
            (pattern.groups(true), Search::new(&pattern, &haystack), 0);
        while let Some(found) = search.find(self, from, &mut groups)? {
            let names = groups.group_info().pattern_names(PatternID::ZERO);
            let spans = groups.iter().map(|span| span.map(|span| span.range()));
            let goes_on = visit(self, found.clone(), &mut names.zip(spans).skip(1))?;
            from = match text[found.end..].chars().next() {
                _ if !goes_on => break,
                _ if !found.is_empty() => found.end,
                Some(next) => found.end + next.len_utf8(),
                None => break,
            };
        }
        Ok(())
    }
}
