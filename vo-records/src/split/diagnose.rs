//! A record at which reading stopped: is it unfinished or malformed, and how far does it reach?

use std::sync::Arc;

use memchr::memchr;
use vo_value::json::{self, ErrorKind, Reader};

use super::recovery::{Recovery, Skipped, next_on_line};
use crate::error::EXCERPT_BYTES;
use crate::location::Position;
use crate::{Cause, Error, Location};

pub(super) struct Unread<'t> {
    /// All that has arrived, from the record's first byte.
    pub bytes: &'t [u8],
    /// As much of that as is UTF-8.
    pub text: &'t str,
    /// The reader's error, and its offset in `bytes`.
    pub error: Option<(&'t json::Error, usize)>,
    pub is_last: bool,
    pub name: &'t Arc<str>,
    pub position: Position,
    pub reader: Reader<'t>,
    pub max_input: usize,
}

pub(super) struct Malformed {
    pub error: Error,
    pub next: Next,
}

/// Where the record after a malformed one starts.
pub(super) enum Next {
    /// So many bytes after it, on the same line.
    After(usize),
    OnLaterLine(Recovery),
}

impl Unread<'_> {
    /// What is wrong with the record; `None` if more text has to arrive to tell.
    pub fn diagnose(&self, keeps_going: bool) -> Option<Malformed> {
        let is_utf8 = self.text.len() == self.bytes.len();
        let error = self.error;
        let error = error.filter(|(error, _)| is_utf8 || error.kind() != ErrorKind::CutOff);
        let at = error.map_or(self.text.len(), |(_, at)| at);
        let most = self.max_input;
        let (at, is_too_long) = (at.min(most), at > most);
        // The error keeps what follows the fault, so that much has to arrive first.
        let horizon = most.saturating_add(EXCERPT_BYTES);
        let seen = &self.bytes[..self.bytes.len().min(horizon)];
        let line_end = |from: usize| {
            let end = memchr(b'\n', &seen[from..]).map(|length| from + length + 1);
            end.or((self.is_last || seen.len() == horizon).then_some(seen.len()))
        };
        if line_end(at).is_none() && seen.len() - at < EXCERPT_BYTES {
            return None;
        }
        let first_line = &seen[..line_end(0).unwrap_or(seen.len())];
        let recovery = Recovery::new(self.position.characters, first_line, most);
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
        let error = cut_off.unwrap_or_else(|| match error {
            _ if is_too_long => self.placed(
                Cause::RecordTooLarge {
                    allowed: most as u64,
                }
                .into(),
                0,
            ),
            Some((error, _)) => self.placed(Error::of_json(error, self.max_input), at),
            None => self.placed(Error::of_encoding(&self.bytes[at..]), at),
        });
        let next = neighbour.map_or(Next::OnLaterLine(recovery), Next::After);
        Some(Malformed { error, next })
    }

    /// Whether the fault is where a line opens a value, which suggests that the record before it was cut off.
    fn opens_line(&self, fault: usize) -> bool {
        let line = self.bytes[..fault].rsplit(|&byte| byte == b'\n').next();
        line.is_some_and(|line| line.trim_ascii().is_empty())
            && matches!(self.bytes.get(fault), Some(b'{' | b'[') | None)
    }

    /// The error of a record whose own lines stop at `end`, though the reader went on into the next.
    fn cut_off(&self, end: usize) -> Option<Error> {
        let own = self.text[..end].trim_ascii_end();
        let error = self.reader.read(own).err()?;
        Some(self.placed(Error::of_json(&error, self.max_input), error.offset()))
    }

    fn placed(&self, error: Error, at: usize) -> Error {
        let at = match at == self.bytes.len() {
            true => self.bytes.trim_ascii_end().len(),
            false => at,
        };
        let mut position = self.position;
        position += Position::after(&self.bytes[..at]);
        let [fault, start] = [position, self.position].map(|at| Location::new(self.name, at));
        error.at(fault, self.bytes, at).in_record(Some(start))
    }
}
