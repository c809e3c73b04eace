//! The part of a run that happens in order: results, explanations and failures going out.

use std::sync::Arc;

use vo_value::Value;

use super::task::{Record, Task};
use crate::arguments::RunOptions;
use crate::input::Visitor;
use crate::output::Printer;
use crate::report::{Failure, Location, Progress, Result, Status, escape_lines, tell};

pub struct Writer {
    task: Arc<Task>,
    pub printer: Printer,
    progress: Option<Progress>,
    /// The worst of the failures that the run went on after.
    status: Status,
}

impl Writer {
    pub fn new(task: Arc<Task>, options: &RunOptions) -> Self {
        let mut printer = Printer::new(options.output, options.limits.limits());
        if options.explain {
            printer.hold_back();
        }
        Self {
            task,
            printer,
            progress: Progress::through(&options.files),
            status: Status::Success,
        }
    }

    pub fn keeps_going(&self) -> bool {
        self.task.keeps_going
    }

    /// Runs the program on a value that is no record of a file.
    pub fn once(&mut self, value: Value) -> Result {
        self.visit(&Record { value, text: None }, || None)
    }

    #[inline]
    fn visit(
        &mut self,
        record: &Record<'_>,
        mut place: impl FnMut() -> Option<Location>,
    ) -> Result {
        let outcome = self.task.perform(record, &mut self.printer);
        if let Some(explanation) = self.task.explanation() {
            self.clear_progress();
            let heading = place().map(|place| format!("{place}\n"));
            let text = heading.unwrap_or_default() + &explanation.to_string();
            tell(&escape_lines(&text));
            self.printer.flush()?;
        }
        outcome.or_else(|halt| {
            let failure = self.task.failure(halt, record);
            self.malformed(match place().filter(|_| !failure.is_fatal()) {
                Some(place) => failure.with_note(format!("in the record at {place}")),
                None => failure,
            })
        })
    }

    fn clear_progress(&mut self) {
        self.progress.iter_mut().for_each(Progress::clear);
    }

    /// Notes that `bytes` more of the input are dealt with, and writes their results.
    pub fn advance(&mut self, bytes: usize) -> Result {
        self.progress.iter_mut().for_each(|p| p.advance(bytes));
        self.printer.flush()
    }

    /// Writes the last results, then the failure that ended the run, if any did.
    pub fn finish(&mut self, outcome: Result) -> Status {
        self.clear_progress();
        let failures = [self.printer.finish().err(), outcome.err()];
        let statuses = failures.iter().flatten().map(Failure::report);
        statuses.fold(self.status, Status::max)
    }
}

impl Visitor for Writer {
    #[inline]
    fn record(&mut self, value: Value, text: &str, mut place: impl FnMut() -> Location) -> Result {
        let text = Some(text);
        self.visit(&Record { value, text }, || Some(place()))
    }

    fn malformed(&mut self, failure: Failure) -> Result {
        if failure.is_fatal() || !self.task.keeps_going {
            return Err(failure);
        }
        self.clear_progress();
        self.printer.flush()?;
        self.status = self.status.max(failure.report());
        Ok(())
    }
}
