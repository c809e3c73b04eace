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
    /// How many bytes are known to belong to the record.
    pub length: usize,
    /// How to skip the lines after them, if they may belong to it too.
    pub recovery: Option<Recovery>,
}

impl Stop<'_> {
    /// What is wrong with the record; `None` if more text has to arrive to tell.
    pub fn diagnose(&self, keeps_going: bool) -> Option<Malformed> {
        let is_utf8 = self.text.len() == self.bytes.len();
        let error = self.error;
        let error = error.filter(|(error, _)| is_utf8 || error.kind() != ErrorKind::CutOff);
        let at = error.map_or(self.text.len(), |(_, at)| at);
        // The message quotes what follows the fault.
        let fault_line_end = self.line_end(at);
        if fault_line_end.is_none() && self.bytes.len() - at <= Excerpt::REACH {
            return None;
        }
        let first_line_end = self.line_end(0);
        let first_line = &self.bytes[..first_line_end.unwrap_or(self.bytes.len())];
        let recovery = Recovery::new(self.position.column() - 1, first_line);
        let (length, goes_on) = match keeps_going {
            true => match next_on_line(first_line, at) {
                Some(next) => (next, false),
                None => fault_line_end.and(first_line_end).map(|end| (end, true))?,
            },
            false => (0, false),
        };
        let own_end = self.own_end(at, recovery, keeps_going);
        let failure = own_end.and_then(|end| self.cut_off(end));
        let failure = failure.unwrap_or_else(|| match error {
            Some((error, at)) => self.placed(Failure::of_json(error, self.max_input), at),
            None => self.placed(fault::of_encoding(&self.bytes[at..]), at),
        });
        Some(Malformed {
            failure,
            length,
            recovery: goes_on.then_some(recovery),
        })
    }

    /// Just after the end of the line that holds `at`, if that has arrived.
    fn line_end(&self, at: usize) -> Option<usize> {
        let length = memchr(b'\n', &self.bytes[at..]).map(|length| at + length + 1);
        length.or(self.is_last.then_some(self.bytes.len()))
    }

    /// Where the record's own lines end, if it was cut off there and the fault lies in a later record.
    fn own_end(&self, fault: usize, mut recovery: Recovery, keeps_going: bool) -> Option<usize> {
        let second_line = memchr(b'\n', &self.bytes[..fault])? + 1;
        let seen = match keeps_going {
            true => self.line_end(fault)?,
            false => {
                // A fault inside a line may be the only one of a record that is laid out oddly.
                let line_start = memchr::memrchr(b'\n', &self.bytes[..fault])? + 1;
                let starts_line = self.bytes[line_start..fault].trim_ascii().is_empty();
                let opens = matches!(self.bytes.get(fault), Some(b'{' | b'[') | None);
                (starts_line && opens).then_some(self.bytes.len().min(fault + 1))?
            }
        };
        match recovery.skip(&self.bytes[second_line..seen], true) {
            Skipped::All(length) => Some(second_line + length).filter(|&end| end <= fault),
            Skipped::Part(_) => None,
        }
    }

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
