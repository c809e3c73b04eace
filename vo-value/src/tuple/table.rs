//! Uneven, nested values as rows and columns.

use super::chain::{WHOLE, for_each_chain};
use crate::data::traversal::Component;
use crate::memory::scratch::List;
use crate::{Array, Meter, Object, Str, Unmetered, Value, cost};

/// What a table displays where a row lacks a column.
const UNDEFINED: &str = "#";

/// Values as rows, with a column for each chain that leads to a cell in any of them.
///
/// A cell is an atomic component, or an empty array or object. A row that is itself atomic has its cell
/// in the column `*`. Columns are in order of first appearance, and only defined cells take memory.
///
/// ```
/// use vo_value::{Table, Value};
///
/// let mut table = Table::new();
/// table.push(&r#"{"id": 1, "to": {"city": "Oslo"}}"#.parse()?);
/// table.push(&r#"{"id": 2, "paid": true}"#.parse()?);
///
/// assert_eq!(table.columns().collect::<Vec<_>>(), ["id", "to.city", "paid"]);
/// assert_eq!(table.cell(0, 1), Some(&Value::from("Oslo")));
/// let defined: Vec<_> = table.rows().map(|row| row.flatten().count()).collect();
/// assert_eq!(defined, [2, 2]);
/// # Ok::<(), vo_value::json::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Table {
    /// The index of each column, by its chain.
    columns: Object,
    /// Row after row, each in the order of its columns.
    cells: List<Cell>,
    /// Where each row ends in `cells`.
    ends: List<usize>,
}

#[derive(Debug)]
struct Cell {
    column: usize,
    value: Value,
}

impl Table {
    /// A table with no rows and no columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a row, and the columns that no row has had before.
    pub fn push(&mut self, row: &Value) {
        let Ok(()) = self.push_within(row, &mut Unmetered);
    }

    /// [`push`](Self::push), with `meter` bounding the work. A refusal leaves the table as it was.
    pub fn push_within<M: Meter>(&mut self, row: &Value, meter: &mut M) -> Result<(), M::Error> {
        let (cells, columns) = (self.cells.len(), self.columns.len());
        self.add_row(row, meter).inspect_err(|_| {
            self.cells.truncate(cells);
            let is_old = |index: &Value| index.as_u64() < Some(columns as u64);
            self.columns.retain(|_, index| is_old(index));
        })
    }

    fn add_row<M: Meter>(&mut self, row: &Value, meter: &mut M) -> Result<(), M::Error> {
        let start = self.cells.len();
        if row.is_atomic() {
            self.add_cell(WHOLE, row, meter)?;
        }
        for_each_chain(row, meter, |chain, value, meter| {
            match Component::of(value, 0) {
                None => self.add_cell(chain, value, meter),
                Some(_) => Ok(()),
            }
        })?;
        let added = &mut self.cells[start..];
        if !added.is_sorted_by_key(|cell| cell.column) {
            meter.charge(added.len() * added.len().ilog2() as usize)?;
            added.sort_unstable_by_key(|cell| cell.column);
        }
        self.ends.push(self.cells.len(), meter)
    }

    fn add_cell<M: Meter>(
        &mut self,
        chain: &str,
        value: &Value,
        meter: &mut M,
    ) -> Result<(), M::Error> {
        meter.charge(cost::TABLE_CELL + chain.len() / cost::BYTES_LOOKED_UP)?;
        let known = self.columns.get(chain).and_then(Value::as_u64);
        let column = known.map_or(self.columns.len(), |index| index as usize);
        if known.is_none() {
            meter.reserve(self.columns.growth(1) + Str::new().growth(chain.len()))?;
            self.columns.insert(chain, column.into());
        }
        let value = value.clone();
        self.cells.push(Cell { column, value }, meter)
    }

    /// The chains that head the columns.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = &Str> {
        self.columns.names()
    }

    /// The rows, each with an item for every column: `None` where it is undefined.
    pub fn rows(
        &self,
    ) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = Option<&Value>>> {
        (0..self.ends.len()).map(|row| {
            let mut defined = self.defined(row).unwrap_or_default().iter().peekable();
            (0..self.columns.len())
                .map(move |column| Some(&defined.next_if(|cell| cell.column == column)?.value))
        })
    }

    /// The value at `row` and `column`, if the table has both and it is defined.
    pub fn cell(&self, row: usize, column: usize) -> Option<&Value> {
        let defined = self.defined(row)?;
        let at = defined.binary_search_by_key(&column, |cell| cell.column);
        Some(&defined[at.ok()?].value)
    }

    fn defined(&self, row: usize) -> Option<&[Cell]> {
        let end = *self.ends.get(row)?;
        let start = row.checked_sub(1).map_or(0, |above| self.ends[above]);
        Some(&self.cells[start..end])
    }

    /// `{"columns": [...], "rows": [[...]]}`, with the display text of each cell, or `#` where undefined.
    pub fn to_value(&self) -> Value {
        let Ok(value) = self.to_value_within(&mut Unmetered);
        value
    }

    /// [`to_value`](Self::to_value), with `meter` bounding the work.
    pub fn to_value_within<M: Meter>(&self, meter: &mut M) -> Result<Value, M::Error> {
        let (height, width) = (self.ends.len(), self.columns.len());
        // Reserved first: rows that share no column make a grid quadratic in their size.
        let grid = Array::bytes_for(width).saturating_mul(height + 1);
        meter.reserve(grid.saturating_add(Array::bytes_for(height)))?;
        let mut rows = Array::with_capacity(height);
        for row in self.rows() {
            let mut texts = Array::with_capacity(width);
            for cell in row {
                let text = cell.map(|value| value.display_text_within(meter));
                texts.push(text.unwrap_or_else(|| Ok(UNDEFINED.into()))?.into());
            }
            rows.push(texts.into());
        }
        let columns = Array::from_iter(self.columns().cloned().map(Value::String));
        Ok(Object::from_iter([("columns", columns.into()), ("rows", rows.into())]).into())
    }
}

impl<'v> FromIterator<&'v Value> for Table {
    fn from_iter<I: IntoIterator<Item = &'v Value>>(rows: I) -> Self {
        let mut table = Self::new();
        rows.into_iter().for_each(|row| table.push(row));
        table
    }
}
