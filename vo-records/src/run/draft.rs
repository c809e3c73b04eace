//! The results of a block, made while the blocks before it are still under way.
//!
//! A draft guesses where the block's first record starts, and leaves out each record that fails. When the block
//! is next in order, those gaps go through the splitter, which confirms each guess or reads that part again.

use std::ops::Range;

use vo_expr::{Cancel, Context};
use vo_value::Value;

use super::ordered::Ordered;
use super::task::{Record, Task};
use crate::location::Position;
use crate::output::{Sink, Warner, append_line, append_text};
use crate::split::{Records, Splitter, Starts};
use crate::{BLOCK_BYTES, Cause, Format, Result};

/// The most text that a draft holds. The rest of its block is left to the splitter, and written as it comes.
const MOST_BYTES: usize = 4 * BLOCK_BYTES;

/// How many records after a bad one are left to the splitter, which needs them to tell where the bad one ends.
const RECOVERY_RECORDS: usize = 3;

pub struct Draft<'r> {
    format: Format,
    warner: &'r Warner<'r>,
    text: Vec<u8>,
    stretches: Vec<Stretch>,
}

/// Records in a row, which all have their results.
struct Stretch {
    input: Range<usize>,
    output: Range<usize>,
    distance: Position,
}

impl<'r> Draft<'r> {
    pub fn new(task: &'r Task<'r>) -> Self {
        Self {
            format: task.options.format,
            warner: &task.warner,
            text: Vec::new(),
            stretches: Vec::new(),
        }
    }

    pub fn prepare(&mut self, task: &Task<'_>, block: &[u8], stop: &Cancel) {
        let starts = Starts::new(block);
        let Some(base) = starts.after(0) else { return };
        let mut records =
            Records::new(task.reader(), task.options.max_input, &block[base..], false);
        let mut start = Some(base);
        while let Some(first) = start.filter(|first| records.resume(first - base)) {
            let (mut end, mut output) = (first, self.text.len()..self.text.len());
            while let Some((value, text, place)) = records.read() {
                let text = Some(text);
                if task
                    .perform(&Record { value, text }, Some(stop), self)
                    .is_err()
                {
                    break;
                }
                (end, output.end) = (base + place.end, self.text.len());
            }
            self.stretches.push(Stretch {
                input: first..end,
                output,
                distance: Position::after(&block[first..end]),
            });
            let goes_on = task.keeps_going() && self.text.len() <= MOST_BYTES;
            start =
                (0..RECOVERY_RECORDS).try_fold(end, |at, _| starts.after(at).filter(|_| goes_on));
        }
    }

    /// Deals with all of `block` in order, using what was prepared of it.
    pub fn commit(
        &mut self,
        block: &[u8],
        splitter: &mut Splitter,
        ordered: &mut Ordered<'_>,
    ) -> Result {
        let (reader, mut done) = (ordered.task.reader(), 0);
        for stretch in self.stretches.drain(..) {
            splitter.feed(reader, &block[done..stretch.input.start], ordered)?;
            done = stretch.input.start;
            if splitter.is_between_records() {
                ordered.printer.put_lines(&self.text[stretch.output])?;
                splitter.pass(stretch.distance);
                done = stretch.input.end;
            }
        }
        self.text.clear();
        self.text.shrink_to(2 * MOST_BYTES);
        splitter.feed(reader, &block[done..], ordered)
    }

    /// The error only ends the drafting; it is never reported.
    #[inline]
    fn has_room(&self) -> Result {
        match self.text.len() <= MOST_BYTES {
            true => Ok(()),
            false => Err(Cause::Cancelled.into()),
        }
    }
}

impl Sink for Draft<'_> {
    #[inline]
    fn put(&mut self, cx: &mut Context<'_>, result: &Value) -> Result {
        // A warning has to be given in input order, so its record is left to the splitter.
        let not_data = |_: &Value| match self.warner.is_due() {
            true => Err(Cause::Cancelled.into()),
            false => Ok(()),
        };
        append_line(cx, self.format, result, &mut self.text, not_data)?;
        self.has_room()
    }

    #[inline]
    fn put_text(&mut self, line: &str) -> Result {
        append_text(line, &mut self.text);
        self.has_room()
    }
}
