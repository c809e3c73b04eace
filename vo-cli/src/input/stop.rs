//! A record at which reading stopped: is it unfinished or malformed, and how far does it reach?

use memchr::memchr;
use vo_value::json::{self, ErrorKind, Reader};

use super::recovery::{Recovery, Skipped, next_on_line};
use super::{Position, fault};
use crate::report::{Excerpt, Failure, Location, Site};
use crate::size::Size;

pub(super) struct Stop<'t> {
    /// All that has arrived, from the record's first byte.
    pub bytes: &'t [u8],
    /// As much of that as is UTF-8.
    pub text: &'t str,
    /// The reader's error, and its offset in `bytes`.
    pub error: Option<(&'t json::Error, usize)>,
    pub is_last: bool,
    pub name: &'t str,
    pub position: Position,
    pub reader: Reader<'t>,
    pub max_input: Size,
}

pub(super) struct Malformed {
    pub failure: Failure,
    pub next: Next,
}

/// Where the record after a malformed one starts.
pub(super) enum Next {
    /// So many bytes after it, on the same line.
    After(usize),
    OnLaterLine(Recovery),
}

impl Stop<'_> {
    /// What is wrong with the record; `None` if more text has to arrive to tell.
    pub fn diagnose(&self, keeps_going: bool) -> Option<Malformed> {
        let is_utf8 = self.text.len() == self.bytes.len();
        let error = self.error;
        let error = error.filter(|(error, _)| is_utf8 || error.kind() != ErrorKind::CutOff);
        let at = error.map_or(self.text.len(), |(_, at)| at);
        let most = self.max_input.bytes();
        let (at, is_too_long) = (at.min(most), at > most);
        // The message quotes what follows the fault.
        let horizon = most.saturating_add(Excerpt::REACH);
        let seen = &self.bytes[..self.bytes.len().min(horizon)];
        let line_end = |from: usize| {
            let end = memchr(b'\n', &seen[from..]).map(|length| from + length + 1);
            end.or((self.is_last || seen.len() == horizon).then_some(seen.len()))
        };
        if line_end(at).is_none() && seen.len() - at < Excerpt::REACH {
            return None;
        }
        let first_line = &seen[..line_end(0).unwrap_or(seen.len())];
        let recovery = Recovery::new(self.position.column() - 1, first_line, most);
        let neighbour = keeps_going.then(|| next_on_line(first_line, at)).flatten();
        let lines_end = match (keeps_going, neighbour) {
            (true, None) => Some(line_end(at)?),
            (true, Some(_)) => None,
            (false, _) => self.opens_line(at).then_some(seen.len().min(at + 1)),
        };
        let is_deep = error.is_some_and(|(error, _)| error.kind() == ErrorKind::Nesting);
        let lines = lines_end.filter(|_| !is_deep).map(|end| &seen[..end]);
        let cut_off = lines.and_then(|lines| match { recovery }.skip(lines, true) {
            Skipped::All(end) if end <= at => self.cut_off(end),
            _ => None,
        });
        let failure = cut_off.unwrap_or_else(|| match error {
            _ if is_too_long => self.placed(Failure::refusal("input", self.max_input), 0),
            Some((error, _)) => self.placed(Failure::of_json(error, self.max_input), at),
            None => self.placed(fault::of_encoding(&self.bytes[at..]), at),
        });
        let next = neighbour.map_or(Next::OnLaterLine(recovery), Next::After);
        Some(Malformed { failure, next })
    }

    /// Whether a record may start at the fault. Any other may be the one fault of a record laid out oddly.
    fn opens_line(&self, fault: usize) -> bool {
        let line = self.bytes[..fault].rsplit(|&byte| byte == b'\n').next();
        line.is_some_and(|line| line.trim_ascii().is_empty())
            && matches!(self.bytes.get(fault), Some(b'{' | b'[') | None)
    }

    /// The failure of a record whose own lines stop at `end`, though the reader went on into the next.
    fn cut_off(&self, end: usize) -> Option<Failure> {
        let own = self.text[..end].trim_ascii_end();
        let error = self.reader.read(own).err()?;
        Some(self.placed(Failure::of_json(&error, self.max_input), error.offset()))
    }

    fn placed(&self, failure: Failure, at: usize) -> Failure {
        let at = match at == self.bytes.len() {
            true => self.bytes.trim_ascii_end().len(),
            false => at,
        };
        let mut position = self.position;
        position += Position::after(&self.bytes[..at]);
        let name = self.name.to_owned();
        let excerpt = Excerpt::new(self.bytes, at..at);
        let failure = failure.at(Site::Text(Location { name, position }, excerpt));
        match self.position.line() {
            first if first == position.line() => failure,
            first => failure.with_note(format!("the record starts on line {first}")),
        }
    }
}
