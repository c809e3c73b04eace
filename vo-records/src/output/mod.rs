//! From results to text.

mod csv;
mod escape;
mod lines;
mod printer;
mod table;
mod warning;

use std::io::Write;

use vo_expr::Context;
use vo_value::Value;

pub use self::csv::Csv;
pub use self::escape::escape_controls;
pub(crate) use self::lines::{append_line, append_text};
pub(crate) use self::printer::Printer;
pub use self::warning::Warning;
pub(crate) use self::warning::{OnWarning, Warner};
use crate::{Cause, Result};

/// How much text is gathered for one write.
const BUFFER_BYTES: usize = 128 << 10;

/// How results are written.
///
/// The rows of a table are the results, or the elements of the only result if that is an array. It is written
/// when the input ends, as only then are its columns known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Compact JSON, one result a line.
    #[default]
    Json,
    /// JSON indented by two spaces.
    Pretty,
    /// As `Json`, but a string has no quotes or escapes.
    Raw,
    /// A table with aligned columns, for people.
    Table,
    /// A table as CSV.
    Csv(Csv),
}

impl Format {
    pub(crate) fn is_tabular(self) -> bool {
        matches!(self, Self::Table | Self::Csv(_))
    }
}

/// Takes results. Printing one is charged to the evaluation that made it.
pub(crate) trait Sink {
    fn put(&mut self, cx: &mut Context<'_>, result: &Value) -> Result;

    /// Takes a record as it was written.
    fn put_text(&mut self, line: &str) -> Result;

    /// Is told of `steps` of work, so that it can flush results that have waited long.
    fn worked(&mut self, _steps: u64) -> Result {
        Ok(())
    }
}

/// Writes and flushes whole lines.
fn send(output: &mut dyn Write, lines: &[u8]) -> Result {
    let sent = output.write_all(lines).and_then(|()| output.flush());
    sent.map_err(|error| Cause::Write(error).into())
}
