//! Lines and columns.

use std::fmt;
use std::ops::AddAssign;
use std::sync::Arc;

/// A place in an input. It displays as `name:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    name: Arc<str>,
    position: Position,
}

impl Location {
    pub(crate) fn new(name: &Arc<str>, position: Position) -> Self {
        let name = Arc::clone(name);
        Self { name, position }
    }

    /// The name of the input.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The line, counted from 1 by line feeds.
    pub fn line(&self) -> usize {
        self.position.line_feeds + 1
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.position.characters + 1
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.name, self.line(), self.column())
    }
}

/// A place in a text, or the distance between two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    line_feeds: usize,
    /// Characters since the last line feed.
    pub characters: usize,
}

impl Position {
    /// The place just after `text`.
    pub fn after(text: &[u8]) -> Self {
        let last_line = memchr::memrchr(b'\n', text).map_or(0, |at| at + 1);
        let starts_character = |byte: &&u8| !matches!(byte, 0x80..0xc0);
        Self {
            line_feeds: memchr::memchr_iter(b'\n', &text[..last_line]).count(),
            characters: text[last_line..].iter().filter(starts_character).count(),
        }
    }
}

impl AddAssign for Position {
    fn add_assign(&mut self, distance: Self) {
        if distance.line_feeds > 0 {
            self.characters = 0;
        }
        self.line_feeds += distance.line_feeds;
        self.characters += distance.characters;
    }
}
