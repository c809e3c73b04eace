//! From results to standard output.

mod csv;
mod lines;
mod printer;
mod stdout;
mod table;

use vo_expr::{Context, Error};
use vo_value::Value;

pub use self::lines::{append_line, append_text};
pub use self::printer::Printer;
pub use self::stdout::{Stdout, print};
use crate::report::Failure;

/// Why a record's results end early.
pub enum Halt {
    Evaluation(Error),
    Output(Failure),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Evaluation(error)
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Output(failure)
    }
}

/// Takes results. Printing one is charged to the evaluation that made it.
pub trait Sink {
    fn put(&mut self, cx: &mut Context<'_>, result: &Value) -> Result<(), Halt>;

    /// Takes a record as it was written.
    fn put_text(&mut self, line: &str) -> Result<(), Halt>;

    /// Hears of `steps` of work, after which the reader may be waiting for what was put.
    fn worked(&mut self, _steps: u64) -> Result<(), Halt> {
        Ok(())
    }
}

/// Takes results and prints nothing.
pub struct Discard;

impl Sink for Discard {
    fn put(&mut self, _: &mut Context<'_>, _: &Value) -> Result<(), Halt> {
        Ok(())
    }

    fn put_text(&mut self, _: &str) -> Result<(), Halt> {
        Ok(())
    }
}
