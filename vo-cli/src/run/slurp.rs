//! All input values as one array.

use std::path::PathBuf;

use vo_value::{Array, Value, heap};

use super::Writer;
use crate::arguments::LimitOptions;
use crate::input::{BLOCK_BYTES, Files, Splitter, Visitor};
use crate::report::{Failure, Location, Result};
use crate::size::Size;

struct Gatherer<'w> {
    values: Array,
    baseline: isize,
    max_input: Size,
    writer: Option<&'w mut Writer>,
}

/// The values of `paths`. Without a `writer` to decide otherwise, the first failure ends the reading.
pub fn slurp(
    paths: &[PathBuf],
    limits: &LimitOptions,
    writer: Option<&mut Writer>,
) -> Result<Array> {
    let keeps_going = writer.as_ref().is_some_and(|writer| writer.keeps_going());
    let mut splitter = Splitter::new(limits.max_input, keeps_going);
    let (mut files, mut buffer) = (Files::new(paths), vec![0; BLOCK_BYTES]);
    let mut gatherer = Gatherer {
        values: Array::new(),
        baseline: heap::held(),
        max_input: limits.max_input,
        writer,
    };
    while let Some(block) = files.read(&mut buffer) {
        splitter.set_name(block.name);
        match block.length {
            Ok(0) => splitter.end_file(limits.reader(), None, &mut gatherer),
            Ok(length) => splitter.feed(limits.reader(), &buffer[..length], &mut gatherer),
            Err(failure) => splitter.end_file(limits.reader(), Some(failure), &mut gatherer),
        }?;
        if let Some(writer) = &mut gatherer.writer {
            writer.advance(block.consumed)?;
        }
    }
    Ok(gatherer.values)
}

impl Visitor for Gatherer<'_> {
    fn record(&mut self, value: Value, _: &str, mut place: impl FnMut() -> Location) -> Result {
        let held = heap::held().wrapping_sub(self.baseline).max(0) as usize;
        if held.saturating_add(self.values.growth(1)) > self.max_input.bytes() {
            let note = format!(
                "all values are held at once, and they fit only up to {}",
                place()
            );
            return Err(Failure::refusal("input", self.max_input).with_note(note));
        }
        self.values.push(value);
        Ok(())
    }

    fn malformed(&mut self, failure: Failure) -> Result {
        match &mut self.writer {
            Some(writer) => writer.malformed(failure),
            None => Err(failure),
        }
    }
}
