//! From blocks of text, cut anywhere, to records.
//!
//! The records, the errors and their places are those of the whole text, wherever it was cut.

use std::sync::Arc;

use vo_value::Value;
use vo_value::json::Reader;

use super::boundary::{Brackets, Starts};
use super::diagnose::{Next, Unread};
use super::recovery::{Recovery, Skipped};
use super::{Records, is_space};
use crate::location::Position;
use crate::{BLOCK_BYTES, Error, Location, Result};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// An unfinished record up to this length is read again whenever more arrives.
const SHORT_BYTES: usize = 16 << 10;

/// A longer one is read again when its brackets close, up to this many times.
const TRIES: u32 = 3;

/// It is also read again when it has grown by this factor, in case its brackets never close.
const GROWTH: usize = 8;

/// Takes the records, and the errors among them.
pub trait Visitor {
    /// `start` works out where the record starts, which is too slow to do for every one.
    fn record(&mut self, value: Value, text: &str, start: impl FnMut() -> Location) -> Result;

    /// Giving the error back ends the run.
    fn error(&mut self, error: Error) -> Result;
}

/// Splits one input after another.
pub struct Splitter {
    max_input: usize,
    keeps_going: bool,
    name: Arc<str>,
    /// Where the text that is not dealt with starts.
    position: Position,
    /// That text, as far as it has arrived.
    unfinished: Vec<u8>,
    /// How long it was when it was last read.
    tried_length: usize,
    tries: u32,
    brackets: Brackets,
    recovery: Option<Recovery>,
}

/// A text being scanned, whose lines are counted only as far as a place is asked for.
struct Scan<'t> {
    bytes: &'t [u8],
    counted: usize,
}

impl Splitter {
    pub fn new(max_input: usize, keeps_going: bool) -> Self {
        Self {
            max_input,
            keeps_going,
            name: "".into(),
            position: Position::default(),
            unfinished: Vec::new(),
            tried_length: 0,
            tries: 0,
            brackets: Brackets::default(),
            recovery: None,
        }
    }

    /// Names the input that the next bytes are from.
    pub fn set_name(&mut self, name: Arc<str>) {
        self.name = name;
    }

    /// Deals with what is left of the input, or with the `error` that kept it from being read to its end.
    pub fn end_input(
        &mut self,
        reader: Reader<'_>,
        error: Option<Error>,
        visitor: &mut impl Visitor,
    ) -> Result {
        let outcome = match error {
            Some(error) => visitor.error(error),
            None => self.take(reader, &[], true, visitor),
        };
        *self = Self::new(self.max_input, self.keeps_going);
        outcome
    }

    /// Whether the next byte would be read as the start of a record.
    pub fn is_between_records(&self) -> bool {
        self.unfinished.is_empty() && self.recovery.is_none()
    }

    /// Passes over whole records that were dealt with elsewhere.
    pub fn pass(&mut self, distance: Position) {
        self.position += distance;
    }

    /// Takes the next `bytes` of the input, and hands on each record that they complete.
    pub fn feed(&mut self, reader: Reader<'_>, bytes: &[u8], visitor: &mut impl Visitor) -> Result {
        // What is joined to an unfinished record is copied, so that is kept short.
        let cut = match self.unfinished.len() {
            1..=SHORT_BYTES => Starts::new(bytes).after(0).unwrap_or(0),
            _ => 0,
        };
        self.take(reader, &bytes[..cut], false, visitor)?;
        self.take(reader, &bytes[cut..], false, visitor)
    }

    fn take(
        &mut self,
        reader: Reader<'_>,
        bytes: &[u8],
        is_last: bool,
        visitor: &mut impl Visitor,
    ) -> Result {
        if bytes.is_empty() && !is_last {
            return Ok(());
        }
        let mut text = std::mem::take(&mut self.unfinished);
        let used = if text.is_empty() {
            let used = self.scan(reader, bytes, is_last, visitor)?;
            text.extend_from_slice(&bytes[used..]);
            used
        } else {
            text.extend_from_slice(bytes);
            if !is_last && !self.is_worth_reading(&text) {
                self.unfinished = text;
                return Ok(());
            }
            let used = self.scan(reader, &text, is_last, visitor)?;
            text.drain(..used);
            used
        };
        if used > 0 {
            (self.brackets, self.tries) = Default::default();
            text.shrink_to(BLOCK_BYTES);
        }
        self.tried_length = text.len();
        self.unfinished = text;
        Ok(())
    }

    fn is_worth_reading(&mut self, text: &[u8]) -> bool {
        if self.tried_length <= SHORT_BYTES
            || text.len() / GROWTH >= self.tried_length
            || text.len() > self.max_input
        {
            return true;
        }
        let may_be_over = self.tries < TRIES && self.brackets.next_end(text).is_some();
        self.tries += u32::from(may_be_over);
        may_be_over
    }

    fn move_to(&mut self, scan: &mut Scan<'_>, offset: usize) -> Position {
        self.position += Position::after(&scan.bytes[scan.counted..offset]);
        scan.counted = offset;
        self.position
    }

    /// Deals with as much of `bytes` as can be, and gives its length.
    fn scan(
        &mut self,
        reader: Reader<'_>,
        bytes: &[u8],
        is_last: bool,
        visitor: &mut impl Visitor,
    ) -> Result<usize> {
        let scan = &mut Scan { bytes, counted: 0 };
        let max_input = self.max_input;
        let records_from = |at| Records::new(reader, max_input, &bytes[at..], is_last);
        let (mut base, mut records) = (0, records_from(0));
        let mut at = 0;
        loop {
            match self
                .recovery
                .as_mut()
                .map(|r| r.skip(&bytes[at..], is_last))
            {
                Some(Skipped::Part(length)) => {
                    at += length;
                    break;
                }
                Some(Skipped::All(length)) => (at, self.recovery) = (at + length, None),
                None => {}
            }
            if !records.resume(at - base) {
                (base, records) = (at, records_from(at));
            }
            while let Some((value, text, place)) = records.read() {
                let start = base + place.start;
                visitor.record(value, text, || {
                    let position = self.move_to(scan, start);
                    Location::new(&self.name, position)
                })?;
            }
            let end = base + records.end;
            at = end + bytes[end..].iter().take_while(|&&b| is_space(b)).count();
            if at == bytes.len() {
                break;
            }
            self.move_to(scan, at);
            // Where files were joined, each may have brought its byte-order mark.
            if bytes[at..].starts_with(BYTE_ORDER_MARK) {
                at += BYTE_ORDER_MARK.len();
                scan.counted = at;
                continue;
            }
            let unread = Unread {
                bytes: &bytes[at..],
                text: records.text.get(at - base..).unwrap_or_default(),
                error: (records.error.as_ref()).map(|error| (error, end + error.offset() - at)),
                is_last,
                name: &self.name,
                position: self.position,
                reader,
                max_input: self.max_input,
            };
            let Some(malformed) = unread.diagnose(self.keeps_going) else {
                break;
            };
            visitor.error(malformed.error)?;
            match malformed.next {
                Next::After(length) => at += length,
                Next::OnLaterLine(recovery) => self.recovery = Some(recovery),
            }
        }
        self.move_to(scan, at);
        Ok(at)
    }
}

#[cfg(test)]
mod tests;
