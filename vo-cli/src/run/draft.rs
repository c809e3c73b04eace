//! The results of a block, made ahead of its turn.
//!
//! A draft guesses where the block's first record starts, and leaves out whatever needs a message. In its
//! turn the gaps go through the splitter, which thereby confirms each guess, or reads that part again.

use std::ops::Range;

use vo_expr::Context;
use vo_value::Value;

use super::task::{Record, Task};
use super::writer::Writer;
use crate::arguments::Format;
use crate::input::{BLOCK_BYTES, Position, Records, Splitter, Starts};
use crate::output::{Halt, Sink, append_line, append_text};
use crate::report::{Failure, Result};

/// The most text that waits for its turn. The records after it are done in turn, and written as they come.
const MOST_BYTES: usize = 4 * BLOCK_BYTES;

/// How many records after a bad one are left to the splitter, which needs them to find its footing.
const FOOTING: usize = 3;

pub struct Draft {
    format: Format,
    text: Vec<u8>,
    runs: Vec<Run>,
}

/// Records in a row, which all have their results.
struct Run {
    input: Range<usize>,
    output: Range<usize>,
    distance: Position,
}

impl Draft {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            text: Vec::new(),
            runs: Vec::new(),
        }
    }

    pub fn prepare(&mut self, task: &Task, block: &[u8]) {
        let starts = Starts::new(block);
        let Some(base) = starts.after(0) else { return };
        let mut records = Records::new(task.reader(), task.limits.max_input, &block[base..], false);
        let mut start = Some(base);
        while let Some(first) = start.filter(|first| records.resume(first - base)) {
            let (mut end, mut output) = (first, self.text.len()..self.text.len());
            while let Some((value, text, place)) = records.read() {
                let text = Some(text);
                if task.perform(&Record { value, text }, self).is_err() {
                    break;
                }
                (end, output.end) = (base + place.end, self.text.len());
            }
            self.runs.push(Run {
                input: first..end,
                output,
                distance: Position::after(&block[first..end]),
            });
            let goes_on = task.keeps_going && self.text.len() <= MOST_BYTES;
            start = (0..FOOTING).try_fold(end, |at, _| starts.after(at).filter(|_| goes_on));
        }
    }

    /// Deals with all of `block` in order, using what was prepared of it.
    pub fn commit(
        &mut self,
        task: &Task,
        block: &[u8],
        splitter: &mut Splitter,
        writer: &mut Writer,
    ) -> Result {
        let mut done = 0;
        for run in self.runs.drain(..) {
            splitter.feed(task.reader(), &block[done..run.input.start], writer)?;
            done = run.input.start;
            if splitter.is_between_records() {
                writer.printer.put_lines(&self.text[run.output])?;
                splitter.pass(run.distance);
                done = run.input.end;
            }
        }
        self.text.clear();
        self.text.shrink_to(2 * MOST_BYTES);
        splitter.feed(task.reader(), &block[done..], writer)
    }

    #[inline]
    fn has_room(&self) -> Result<(), Halt> {
        match self.text.len() <= MOST_BYTES {
            true => Ok(()),
            false => Err(Failure::quiet().into()),
        }
    }
}

impl Sink for Draft {
    #[inline]
    fn put(&mut self, cx: &mut Context<'_>, result: &Value) -> Result<(), Halt> {
        append_line(cx, self.format, result, &mut self.text)?;
        self.has_room()
    }

    #[inline]
    fn put_text(&mut self, line: &str) -> Result<(), Halt> {
        append_text(line, &mut self.text);
        self.has_room()
    }
}
