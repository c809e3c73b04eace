//! The choices that a host makes for a run.

use std::fmt;
use std::io::Write;

use vo_expr::{Cancel, Explanation, Program};
use vo_value::{Object, Value};

use super::ordered::Ordered;
use super::task::{Options, Task};
use super::{slurp, threads};
use crate::input::Blocks;
use crate::{Error, Format, Input, Location, Result, Warning};

/// Runs a program once for each record, with a fresh budget, and writes the results in input order.
///
/// A result that is a stream is written one element a line, as it is produced; a stream inside a result is
/// collected into an array. The callbacks are called one at a time and in input order, but from any of the run's threads.
///
/// ```
/// use std::sync::Mutex;
/// use vo_records::{Input, Program, Runner};
///
/// let people = Input::reader("people", &br#"{"age": 17} {"name": "Ada"} {"age": 21}"#[..]);
/// let (mut adults, skipped) = (Vec::new(), Mutex::new(Vec::new()));
/// Runner::new(&Program::from_text("age >= 18")?)
///     .filter(true)
///     .keep_going(|error| skipped.lock().unwrap().push(error))
///     .run([people], &mut adults)?;
/// assert_eq!(adults, b"{\"age\": 21}\n");
/// assert_eq!(skipped.lock().unwrap()[0].record().unwrap().column(), 13);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Runner<'a> {
    program: Program,
    options: Options<'a>,
}

impl<'a> Runner<'a> {
    /// The default of [`max_input`](Self::max_input): 2 GiB.
    pub const DEFAULT_MAX_INPUT: u64 = 2 << 30;

    /// A runner that writes JSON Lines, uses every core, and stops at the first error.
    pub fn new(program: &Program) -> Self {
        let (program, options) = (program.clone(), Options::default());
        Self { program, options }.max_input(Self::DEFAULT_MAX_INPUT)
    }

    /// Sets how results are written.
    pub fn format(mut self, format: Format) -> Self {
        self.options.format = format;
        self
    }

    /// Writes the records for which the result is true, in place of the results.
    ///
    /// If the result is a stream, each element must be a boolean, and one `true` accepts the record.
    pub fn filter(mut self, filters: bool) -> Self {
        self.options.filters = filters;
        self
    }

    /// Runs the program once, on the array of all records.
    pub fn slurp(mut self, slurps: bool) -> Self {
        self.options.slurps = slurps;
        self
    }

    /// Sets the most threads that evaluate; 0, the default, is one for each core.
    ///
    /// Only the calling thread does for a table, with [`slurp`](Self::slurp) or [`explain`](Self::explain), and
    /// for a program that is not [pure](Program::is_pure).
    pub fn threads(mut self, count: usize) -> Self {
        self.options.threads = count;
        self
    }

    /// Bounds one record, as text and again once read; with [`slurp`](Self::slurp), all of them together.
    pub fn max_input(mut self, bytes: u64) -> Self {
        self.options.max_input = usize::try_from(bytes).unwrap_or(usize::MAX);
        self
    }

    /// Lets the program see `properties` in each record that is an object, in place of any of the same name.
    ///
    /// This gives variables to a language that [sees none](vo_expr::Language::sees_variables).
    pub fn merge(mut self, properties: Object) -> Self {
        self.options.merged = properties;
        self
    }

    /// Ends a run with [`Cause::Cancelled`](crate::Cause::Cancelled) when `cancel` is switched on.
    ///
    /// One that [polls](Cancel::polling) is asked only on the calling thread.
    pub fn cancel(mut self, cancel: &Cancel) -> Self {
        self.options.cancel = Some(cancel.clone());
        self
    }

    /// Hands `report` the error of each failing or malformed record and each unreadable input, and goes on.
    pub fn keep_going(mut self, report: impl Fn(Error) + Send + Sync + 'a) -> Self {
        self.options.on_error = Some(Box::new(report));
        self
    }

    /// Hands `show` where each record starts, and why it got its result.
    pub fn explain(
        mut self,
        show: impl Fn(Option<Location>, Explanation) + Send + Sync + 'a,
    ) -> Self {
        self.options.on_explanation = Some(Box::new(show));
        self
    }

    /// Hands `report` each [`Warning`].
    pub fn on_warning(mut self, report: impl Fn(Warning) + Send + Sync + 'a) -> Self {
        self.options.on_warning = Some(Box::new(report));
        self
    }

    /// Tells `show`, after each block, how many bytes of the inputs are done.
    pub fn on_progress(mut self, show: impl Fn(u64) + Send + Sync + 'a) -> Self {
        self.options.on_progress = Some(Box::new(show));
        self
    }

    /// Runs over the records of `inputs`. All results before an error are written, and none after it.
    ///
    /// `output` needs no buffer: it is given whole lines, many at a time, and is flushed after each write.
    pub fn run<'i>(
        &self,
        inputs: impl IntoIterator<Item = Input<'i>>,
        mut output: impl Write + Send,
    ) -> Result {
        let (inputs, stop) = (inputs.into_iter().collect(), self.options.cancel.clone());
        let blocks = Blocks { inputs, stop };
        self.writing(&mut output, |ordered| match self.options.slurps {
            true => slurp::run(blocks, ordered),
            false => threads::run(blocks, ordered),
        })
    }

    /// Runs once, on `value`.
    pub fn run_value(&self, value: &Value, mut output: impl Write + Send) -> Result {
        self.writing(&mut output, |ordered| ordered.once(value.clone()))
    }

    fn writing(
        &self,
        output: &mut (dyn Write + Send),
        work: impl FnOnce(&mut Ordered<'_>) -> Result,
    ) -> Result {
        let task = Task::new(&self.program, &self.options)?;
        let mut ordered = Ordered::new(&task, output);
        match (work(&mut ordered), ordered.printer.finish()) {
            (Ok(()), written) => written,
            (Err(error), written) => Err(error.with_output_error(written.err())),
        }
    }
}

impl fmt::Debug for Runner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner")
            .field("program", &self.program)
            .finish_non_exhaustive()
    }
}
