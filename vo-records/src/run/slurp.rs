//! All records as one array.

use vo_expr::Limits;
use vo_value::{Array, Value, heap};

use super::ordered::Ordered;
use crate::input::Blocks;
use crate::split::{Splitter, Visitor};
use crate::{BLOCK_BYTES, Cause, Error, Input, Location, Result};

/// The records of `inputs`, which together may take `max_bytes`. Of `limits`, nesting and digits apply.
///
/// ```
/// use vo_records::{Input, read_all, vo_expr::{Limits, Value}};
///
/// let records = read_all([Input::reader("data", &b"1 [2]"[..])], &Limits::DEFAULT, 1 << 20)?;
/// assert_eq!(Value::from(records).to_string(), "[1,[2]]");
/// # Ok::<(), vo_records::Error>(())
/// ```
pub fn read_all<'i>(
    inputs: impl IntoIterator<Item = Input<'i>>,
    limits: &Limits,
    max_bytes: u64,
) -> Result<Array> {
    let (inputs, stop) = (inputs.into_iter().collect(), None);
    let max_input = usize::try_from(max_bytes).unwrap_or(usize::MAX);
    gather(Blocks { inputs, stop }, limits, max_input, None)
}

pub fn run(blocks: Blocks<'_>, ordered: &mut Ordered<'_>) -> Result {
    let task = ordered.task;
    let values = gather(blocks, &task.limits, task.options.max_input, Some(ordered))?;
    ordered.once(values.into())
}

struct Gatherer<'o, 'r> {
    values: Array,
    baseline: isize,
    max_input: usize,
    /// Takes errors and progress. Without it, the first error ends the reading.
    ordered: Option<&'o mut Ordered<'r>>,
}

fn gather(
    mut blocks: Blocks<'_>,
    limits: &Limits,
    max_input: usize,
    ordered: Option<&mut Ordered<'_>>,
) -> Result<Array> {
    let keeps_going = ordered.as_ref().is_some_and(|o| o.task.keeps_going());
    let mut splitter = Splitter::new(max_input, keeps_going);
    let (reader, mut buffer) = (limits.reader().max_bytes(max_input), vec![0; BLOCK_BYTES]);
    let mut gatherer = Gatherer {
        values: Array::new(),
        baseline: heap::held(),
        max_input,
        ordered,
    };
    while let Some(block) = blocks.read(&mut buffer)? {
        splitter.set_name(block.name);
        match block.length {
            Ok(length @ 1..) => splitter.feed(reader, &buffer[..length], &mut gatherer),
            end => splitter.end_input(reader, end.err(), &mut gatherer),
        }?;
        if let Some(ordered) = &mut gatherer.ordered {
            ordered.advance(block.consumed)?;
        }
    }
    Ok(gatherer.values)
}

impl Visitor for Gatherer<'_, '_> {
    fn record(&mut self, value: Value, _: &str, mut start: impl FnMut() -> Location) -> Result {
        let held = heap::held().wrapping_sub(self.baseline).max(0) as usize;
        if held.saturating_add(self.values.growth(1)) > self.max_input {
            let allowed = self.max_input as u64;
            return Err(Error::from(Cause::InputTooLarge { allowed }).in_record(Some(start())));
        }
        self.values.push(value);
        Ok(())
    }

    fn error(&mut self, error: Error) -> Result {
        match &mut self.ordered {
            Some(ordered) => ordered.error(error),
            None => Err(error),
        }
    }
}
