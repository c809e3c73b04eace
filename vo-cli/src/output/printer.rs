//! The sink that writes to standard output.

use vo_expr::{Context, Limits};
use vo_value::Value;

use super::table::Rows;
use super::{Halt, Sink, Stdout, append_line, append_text};
use crate::arguments::Format;
use crate::report::Result;

/// How much text is gathered for one write.
pub(super) const BUFFER_BYTES: usize = 128 << 10;

/// Results wait for no more than this much further work, some milliseconds.
const PATIENCE_STEPS: u64 = 500_000;

/// So many first results are written at once, as the next may take long or never come.
const PROMPT_RESULTS: u32 = 256;

pub struct Printer {
    format: Format,
    stdout: Stdout,
    buffer: Vec<u8>,
    /// A table's columns are known only at the end.
    rows: Option<Rows>,
    steps: u64,
    patience: u64,
    prompt_results: u32,
}

impl Printer {
    pub fn new(format: Format, limits: Limits) -> Self {
        Self {
            format,
            stdout: Stdout::new(),
            buffer: Vec::new(),
            rows: matches!(format, Format::Table | Format::Csv).then(|| Rows::new(limits)),
            steps: 0,
            patience: PATIENCE_STEPS,
            prompt_results: PROMPT_RESULTS,
        }
    }

    /// Makes results wait until they are flushed or fill the buffer.
    pub fn hold_back(&mut self) {
        (self.patience, self.prompt_results) = (u64::MAX, 0);
    }

    /// Writes results that were made into text elsewhere.
    pub fn put_lines(&mut self, lines: &[u8]) -> Result {
        self.flush()?;
        self.stdout.send(lines)
    }

    pub fn flush(&mut self) -> Result {
        self.steps = 0;
        if self.buffer.is_empty() {
            return Ok(());
        }
        let sent = self.stdout.send(&self.buffer);
        self.buffer.clear();
        self.buffer.shrink_to(2 * BUFFER_BYTES);
        sent
    }

    /// Writes all that is left.
    pub fn finish(&mut self) -> Result {
        let Some(rows) = self.rows.take() else {
            return self.flush();
        };
        let table = rows.into_table()?;
        match self.format {
            Format::Csv => super::csv::write(&table, &self.stdout),
            _ => super::table::write(&table, &self.stdout),
        }
    }

    #[inline]
    fn appended(&mut self) -> Result<(), Halt> {
        if self.buffer.len() >= BUFFER_BYTES || self.prompt_results > 0 {
            self.prompt_results = self.prompt_results.saturating_sub(1);
            self.flush()?;
        }
        Ok(())
    }
}

impl Sink for Printer {
    #[inline]
    fn put(&mut self, cx: &mut Context<'_>, result: &Value) -> Result<(), Halt> {
        if let Some(rows) = &mut self.rows {
            return rows.push(cx, result);
        }
        append_line(cx, self.format, result, &mut self.buffer)?;
        self.appended()
    }

    #[inline]
    fn put_text(&mut self, line: &str) -> Result<(), Halt> {
        append_text(line, &mut self.buffer);
        self.appended()
    }

    #[inline]
    fn worked(&mut self, steps: u64) -> Result<(), Halt> {
        self.steps += steps;
        if self.steps > self.patience {
            self.flush()?;
        }
        Ok(())
    }
}
