//! The place of an error within the text of a filter.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use vo_methods::{Error, Place};
use vo_value::Str;

type Find = Box<dyn FnOnce() -> Option<Range<usize>> + Send>;

struct TermPlace {
    /// An error whose place is the whole filter.
    whole: Error,
    text: Str,
    span: LazyLock<Option<Range<usize>>, Find>,
}

/// Narrows the place of `error` from the filter `text` to the bytes that `find` gives, once a host asks for them.
pub(super) fn narrowed(
    error: Error,
    text: &Str,
    find: impl FnOnce() -> Option<Range<usize>> + Send + 'static,
) -> Error {
    if error.place().is_none() {
        return error;
    }
    let place = TermPlace {
        whole: error.clone(),
        text: text.clone(),
        span: LazyLock::new(Box::new(find)),
    };
    error.at(Arc::new(place))
}

impl Place for TermPlace {
    fn pointer(&self) -> Option<String> {
        self.whole.place()?.pointer()
    }

    fn span(&self) -> Option<(&str, Range<usize>)> {
        let Some((program, around)) = self.whole.place()?.span() else {
            return Some((&self.text, self.span.clone()?));
        };
        // In a VO program the filter is a literal, whose bytes are the filter's own unless it has escapes.
        let start = program[around.clone()].find(self.text.as_str());
        let term = start.and_then(|start| {
            let (start, term) = (around.start + start, self.span.clone()?);
            Some(start + term.start..start + term.end)
        });
        Some((program, term.unwrap_or(around)))
    }

    fn excerpt(&self) -> String {
        self.whole.place().map(Place::excerpt).unwrap_or_default()
    }
}
