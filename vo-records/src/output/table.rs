//! Results as a table, and that table aligned for reading.

use std::io::Write;
use std::iter::repeat_n;

use unicode_width::UnicodeWidthStr;
use vo_expr::{Context, Limit, Limits};
use vo_value::{Array, Table, Value, heap};

use super::{BUFFER_BYTES, escape_controls, send};
use crate::{Cause, Result};

const UNDEFINED: &str = "#";
const GAP: usize = 2;

/// The results so far. They are one printed result, so together they are held to the memory limit.
pub(super) struct Rows {
    table: Table,
    /// The first result, if it is an array: its elements are the rows unless another result follows.
    lone: Option<Array>,
    is_empty: bool,
    limits: Limits,
    baseline: isize,
}

impl Rows {
    pub fn new(limits: Limits) -> Self {
        Self {
            table: Table::new(),
            lone: None,
            is_empty: true,
            limits,
            baseline: 0,
        }
    }

    pub fn push(&mut self, cx: &mut Context<'_>, result: &Value) -> Result {
        let is_first = self.is_empty;
        if is_first {
            self.baseline = heap::held();
        }
        let result = &cx.collect_streams(result.clone())?;
        self.is_empty = false;
        if is_first && let Value::Array(elements) = result {
            self.lone = Some(elements.clone());
            return Ok(());
        }
        let held = heap::held().wrapping_sub(self.baseline).max(0) as u64;
        let allowed = self.limits.get(Limit::Memory);
        if held > allowed {
            return Err(Cause::TableTooLarge { allowed }.into());
        }
        let first = self.lone.take().map(Value::from);
        let pushed =
            (first.iter().chain([result])).try_for_each(|row| self.table.push_within(row, cx));
        pushed.map_err(|error| match error.limit() {
            Some(Limit::Memory) => Cause::TableTooLarge { allowed }.into(),
            _ => error.into(),
        })
    }

    pub fn into_table(mut self) -> Result<Table> {
        let mut elements = self.lone.iter().flat_map(|elements| elements.iter());
        Context::new(&self.limits)
            .run(|cx| elements.try_for_each(|row| self.table.push_within(row, cx)))?;
        // Rows that share no column make a grid quadratic in their size.
        let (rows, columns) = (self.table.rows().len(), self.table.columns().len());
        let allowed = (self.limits.get(Limit::Steps)).max(Limits::DEFAULT.get(Limit::Steps));
        if (rows as u64).saturating_mul(columns as u64) > allowed {
            return Err(Cause::TooManyCells {
                rows,
                columns,
                allowed,
            }
            .into());
        }
        Ok(self.table)
    }
}

fn cell_text(cell: Option<&Value>) -> String {
    cell.map_or(UNDEFINED.into(), |value| {
        escape_controls(&value.display_text()).into_owned()
    })
}

/// A header, a rule, and the rows. Columns of numbers are aligned on the right.
pub(super) fn write(table: &Table, output: &mut dyn Write) -> Result {
    let header = Vec::from_iter(
        table
            .columns()
            .map(|name| escape_controls(name).into_owned()),
    );
    if header.is_empty() {
        return Ok(());
    }
    let mut columns = Vec::from_iter(header.iter().map(|name| (name.width().max(1), true)));
    for row in table.rows() {
        for ((width, is_numeric), cell) in columns.iter_mut().zip(row) {
            *width = cell_text(cell).width().max(*width);
            *is_numeric &= matches!(cell, None | Some(Value::Number(_)));
        }
    }
    let rule = Vec::from_iter(columns.iter().map(|(width, _)| "-".repeat(*width)));
    let body = table.rows().map(|row| row.map(cell_text).collect());
    let mut text = String::new();
    for row in [header, rule].into_iter().chain(body) {
        // Spaces are written only once something follows them.
        let mut owed = 0;
        for (cell, &(width, is_numeric)) in row.iter().zip(&columns) {
            let padding = width - cell.width();
            owed += if is_numeric { padding } else { 0 };
            if !cell.is_empty() {
                text.extend(repeat_n(' ', std::mem::take(&mut owed)));
                text += cell;
            }
            owed += GAP + if is_numeric { 0 } else { padding };
        }
        text.push('\n');
        if text.len() >= BUFFER_BYTES {
            send(output, std::mem::take(&mut text).as_bytes())?;
        }
    }
    send(output, text.as_bytes())
}
