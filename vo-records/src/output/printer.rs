//! The sink that writes to the output.

use std::io::Write;

use vo_expr::{Context, Limits};
use vo_value::Value;

use super::table::Rows;
use super::{BUFFER_BYTES, Format, Sink, Warner, append_line, append_text, send};
use crate::Result;

/// Results wait for no more than this much further work, some milliseconds.
const FLUSH_STEPS: u64 = 500_000;

/// So many first results are written at once, as the next may take long or never come.
const UNBUFFERED_RESULTS: u32 = 256;

pub struct Printer<'w> {
    format: Format,
    output: &'w mut (dyn Write + Send),
    warner: &'w Warner<'w>,
    buffer: Vec<u8>,
    /// A table's columns are known only at the end.
    rows: Option<Rows>,
    steps: u64,
    flush_steps: u64,
    unbuffered_results: u32,
}

impl<'w> Printer<'w> {
    pub fn new(
        format: Format,
        limits: Limits,
        warner: &'w Warner<'w>,
        output: &'w mut (dyn Write + Send),
    ) -> Self {
        Self {
            format,
            output,
            warner,
            buffer: Vec::new(),
            rows: format.is_tabular().then(|| Rows::new(limits)),
            steps: 0,
            flush_steps: FLUSH_STEPS,
            unbuffered_results: UNBUFFERED_RESULTS,
        }
    }

    /// Makes results wait until they are flushed or fill the buffer.
    pub fn hold_back(&mut self) {
        (self.flush_steps, self.unbuffered_results) = (u64::MAX, 0);
    }

    /// Writes results that were made into text elsewhere.
    pub fn put_lines(&mut self, lines: &[u8]) -> Result {
        self.flush()?;
        send(self.output, lines)
    }

    pub fn flush(&mut self) -> Result {
        self.steps = 0;
        if self.buffer.is_empty() {
            return Ok(());
        }
        let sent = send(self.output, &self.buffer);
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
        self.warner.check_table(&table);
        match self.format {
            Format::Csv(csv) => csv.write(&table, self.output),
            _ => super::table::write(&table, self.output),
        }
    }

    #[inline]
    fn appended(&mut self) -> Result {
        if self.buffer.len() >= BUFFER_BYTES || self.unbuffered_results > 0 {
            self.unbuffered_results = self.unbuffered_results.saturating_sub(1);
            self.flush()?;
        }
        Ok(())
    }
}

impl Sink for Printer<'_> {
    #[inline]
    fn put(&mut self, cx: &mut Context<'_>, result: &Value) -> Result {
        if let Some(rows) = &mut self.rows {
            return rows.push(cx, result);
        }
        append_line(cx, self.format, result, &mut self.buffer, |result| {
            self.warner.check_result(result);
            Ok(())
        })?;
        self.appended()
    }

    #[inline]
    fn put_text(&mut self, line: &str) -> Result {
        append_text(line, &mut self.buffer);
        self.appended()
    }

    #[inline]
    fn worked(&mut self, steps: u64) -> Result {
        self.steps += steps;
        if self.steps > self.flush_steps {
            self.flush()?;
        }
        Ok(())
    }
}
