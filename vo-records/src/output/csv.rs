//! A table as CSV that is safe to open in a spreadsheet.

use std::io::{self, Write};

use vo_value::{Table, Value};

use super::send;
use crate::{Cause, Result};

/// How many rows are gathered for one write.
const ROWS_PER_WRITE: usize = 256;

pub(super) fn write(table: &Table, output: &mut dyn Write) -> Result {
    if table.columns().len() == 0 {
        return Ok(());
    }
    let header = Vec::from_iter(table.columns().map(|name| guarded(name)));
    let body = table.rows().map(|row| row.map(field).collect());
    let mut rows = std::iter::once(header).chain(body).peekable();
    while rows.peek().is_some() {
        let text = encode(rows.by_ref().take(ROWS_PER_WRITE));
        send(output, &text.map_err(Cause::Write)?)?;
    }
    Ok(())
}

fn encode(rows: impl Iterator<Item = Vec<String>>) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row)?;
    }
    writer.into_inner().map_err(|error| error.into_error())
}

fn field(cell: Option<&Value>) -> String {
    match cell {
        None => String::new(),
        Some(text @ (Value::String(_) | Value::Opaque(_))) => guarded(&text.display_text()),
        Some(value) => value.to_string(),
    }
}

/// `text`, with a leading `'` if a spreadsheet would run it as a formula.
fn guarded(text: &str) -> String {
    let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    match text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(signs) {
        true => format!("'{text}"),
        false => text.to_owned(),
    }
}
