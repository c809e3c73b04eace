//! Results as a table, and that table aligned for reading.

use std::iter::repeat_n;

use unicode_width::UnicodeWidthStr;
use vo_expr::{Context, Error, Limit, Limits};
use vo_value::{Array, Table, Value, heap};

use super::printer::BUFFER_BYTES;
use super::{Halt, Stdout};
use crate::report::{Failure, Result, escape_all};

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

    pub fn push(&mut self, cx: &mut Context<'_>, result: &Value) -> Result<(), Halt> {
        if std::mem::take(&mut self.is_empty) {
            self.baseline = heap::held();
            if let Value::Array(elements) = result {
                self.lone = Some(elements.clone());
                return Ok(());
            }
        }
        let held = heap::held().wrapping_sub(self.baseline).max(0) as u64;
        let pushed = match held > self.limits.get(Limit::Memory) {
            true => Err(Error::exceeded(Limit::Memory, &self.limits)),
            false => (self.lone.take().map(Value::from).iter().chain([result]))
                .try_for_each(|row| self.table.push_within(row, cx)),
        };
        pushed.map_err(|error| match error.limit() {
            Some(Limit::Memory) => {
                let note = "a table is held whole until the input ends";
                Failure::of_evaluation(&error)
                    .with_note(note)
                    .fatal()
                    .into()
            }
            _ => error.into(),
        })
    }

    pub fn into_table(mut self) -> Result<Table> {
        let cx = &mut Context::new(&self.limits);
        let mut elements = self.lone.iter().flat_map(|elements| elements.iter());
        let pushed = elements.try_for_each(|row| self.table.push_within(row, cx));
        pushed.map_err(|error| Failure::of_evaluation(&error))?;
        // Rows that share no column make a grid quadratic in their size.
        let (height, width) = (self.table.rows().len(), self.table.columns().len());
        let steps = self
            .limits
            .get(Limit::Steps)
            .max(Limits::DEFAULT.get(Limit::Steps));
        if (height as u64).saturating_mul(width as u64) > steps {
            let note = format!("the table has {height} rows and {width} columns");
            return Err(Failure::refusal("steps", steps).with_note(note));
        }
        Ok(self.table)
    }
}

fn cell_text(cell: Option<&Value>) -> String {
    cell.map_or(UNDEFINED.into(), |value| {
        escape_all(&value.display_text()).into_owned()
    })
}

/// A header, a rule, and the rows. Columns of numbers are aligned on the right.
pub(super) fn write(table: &Table, stdout: &Stdout) -> Result {
    let header = Vec::from_iter(table.columns().map(|name| escape_all(name).into_owned()));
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
            stdout.send(std::mem::take(&mut text).as_bytes())?;
        }
    }
    stdout.send(text.as_bytes())
}
