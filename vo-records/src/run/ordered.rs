//! The part of a run that happens in input order: results, explanations and errors going out.

use std::io::Write;

use vo_expr::Cancel;
use vo_value::Value;

use super::task::{Record, Task};
use crate::output::Printer;
use crate::split::Visitor;
use crate::{Error, Location, Result};

pub struct Ordered<'r> {
    pub task: &'r Task<'r>,
    pub printer: Printer<'r>,
    pub cancel: Option<Cancel>,
    bytes_done: u64,
}

impl<'r> Ordered<'r> {
    pub fn new(task: &'r Task<'r>, output: &'r mut (dyn Write + Send)) -> Self {
        let mut printer = Printer::new(task.options.format, task.limits, &task.warner, output);
        if task.explainer.is_some() {
            printer.hold_back();
        }
        Self {
            task,
            printer,
            cancel: task.options.cancel.clone(),
            bytes_done: 0,
        }
    }

    /// Runs the program on a value that is no record of an input.
    pub fn once(&mut self, value: Value) -> Result {
        self.visit(&Record { value, text: None }, || None)
    }

    #[inline]
    fn visit(
        &mut self,
        record: &Record<'_>,
        mut start: impl FnMut() -> Option<Location>,
    ) -> Result {
        let task = self.task;
        let outcome = task.perform(record, self.cancel.as_ref(), &mut self.printer);
        if let Some(explainer) = &task.explainer
            && let Some(show) = &task.options.on_explanation
        {
            show(start(), explainer.take());
            self.printer.flush()?;
        }
        outcome.or_else(|error| match error.is_fatal() {
            true => Err(error),
            false => self.error(task.with_better_hint(error, record).in_record(start())),
        })
    }

    /// Notes that `bytes` more of the input are done, and writes their results.
    pub fn advance(&mut self, bytes: usize) -> Result {
        self.bytes_done += bytes as u64;
        if let Some(show) = &self.task.options.on_progress {
            show(self.bytes_done);
        }
        self.printer.flush()
    }
}

impl Visitor for Ordered<'_> {
    #[inline]
    fn record(&mut self, value: Value, text: &str, mut start: impl FnMut() -> Location) -> Result {
        let text = Some(text);
        self.visit(&Record { value, text }, || Some(start()))
    }

    fn error(&mut self, error: Error) -> Result {
        let Some(report) = &self.task.options.on_error else {
            return Err(error);
        };
        self.printer.flush()?;
        report(error);
        Ok(())
    }
}
