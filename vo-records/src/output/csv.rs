//! A table as CSV that is safe to open in a spreadsheet.

use std::borrow::Cow;
use std::io::Write;

use vo_value::{Table, Value};

use super::{BUFFER_BYTES, send};
use crate::Result;

/// What starts a formula, in its usual and its full-width form.
const SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// A spreadsheet may split at any of these, whichever the file was written with.
const SEPARATORS: [char; 3] = [',', ';', '\t'];

/// The options of [`Format::Csv`](super::Format::Csv).
///
/// ```
/// use vo_records::{Csv, Format, Program, Runner};
///
/// let (program, mut text) = (Program::from_text("{a: '=1+1', b: '-5.50'}")?, Vec::new());
/// let csv = Csv::new().delimiter(';').unwrap();
/// Runner::new(&program).format(Format::Csv(csv)).run_value(&0.into(), &mut text)?;
/// assert_eq!(text, b"a;b\n'=1+1;-5.50\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Csv {
    delimiter: char,
    guards_formulas: bool,
}

impl Default for Csv {
    fn default() -> Self {
        Self::new()
    }
}

impl Csv {
    /// Commas between the fields, and the formula guard on.
    pub const fn new() -> Self {
        Self {
            delimiter: ',',
            guards_formulas: true,
        }
    }

    /// Sets what stands between the fields. It is `None` for a quote or a line break, which cannot.
    pub fn delimiter(self, delimiter: char) -> Option<Self> {
        (!matches!(delimiter, '"' | '\r' | '\n')).then_some(Self { delimiter, ..self })
    }

    /// Whether text that a spreadsheet would run as a formula gets a `'` before it.
    pub fn formula_guard(self, guards_formulas: bool) -> Self {
        Self {
            guards_formulas,
            ..self
        }
    }

    pub(super) fn write(self, table: &Table, output: &mut dyn Write) -> Result {
        if table.columns().len() == 0 {
            return Ok(());
        }
        let mut text = String::new();
        self.append_row(table.columns().map(|name| self.guarded(name)), &mut text);
        for row in table.rows() {
            self.append_row(row.map(|cell| self.field(cell)), &mut text);
            if text.len() >= BUFFER_BYTES {
                send(output, std::mem::take(&mut text).as_bytes())?;
            }
        }
        send(output, text.as_bytes())
    }

    fn append_row<'f>(self, fields: impl Iterator<Item = Cow<'f, str>>, text: &mut String) {
        let is_special =
            |c| c == self.delimiter || SEPARATORS.contains(&c) || matches!(c, '"' | '\r' | '\n');
        let start = text.len();
        for (at, field) in fields.enumerate() {
            if at > 0 {
                text.push(self.delimiter);
            }
            match field.contains(is_special) {
                true => text.extend(["\"", &field.replace('"', "\"\""), "\""]),
                false => text.push_str(&field),
            }
        }
        // Readers skip an empty line, so a row's only field is quoted if it is empty.
        let is_empty = text.len() == start;
        text.push_str(if is_empty { "\"\"\n" } else { "\n" });
    }

    fn field(self, cell: Option<&Value>) -> Cow<'_, str> {
        match cell {
            None => "".into(),
            Some(Value::String(text)) => self.guarded(text),
            Some(other @ Value::Opaque(_)) => {
                self.guarded(&other.display_text()).into_owned().into()
            }
            Some(value) => value.to_string().into(),
        }
    }

    fn guarded(self, text: &str) -> Cow<'_, str> {
        let is_plain = text.starts_with(char::is_alphanumeric) && !text.contains(SEPARATORS);
        if is_plain || !self.guards_formulas {
            return text.into();
        }
        let visible = text.trim_start_matches(|c: char| c.is_whitespace() || c.is_control());
        let mut guarded = String::with_capacity(text.len() + 1);
        if text.starts_with(['\t', '\r', '\n', '\0']) || is_formula(visible) {
            guarded.push('\'');
        }
        // A reader that splits at another separator does not see the field's quotes, unless it is the first.
        let is_other_separator = |c| c != self.delimiter && SEPARATORS.contains(&c);
        for (at, part) in text.split_inclusive(is_other_separator).enumerate() {
            let cell = part
                .trim_start_matches(['"', '\0'])
                .trim_end_matches(is_other_separator);
            if at > 0 && is_formula(cell) {
                guarded.push('\'');
            }
            guarded += part;
        }
        guarded.into()
    }
}

/// Whether `text` starts with a sign, and is more than a numeral such as `-5.50`, `+1,5` or `-1e-7`.
fn is_formula(text: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_numeral = |unsigned: &str| {
        let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        digits.split(['.', ',']).all(is_digits)
            && is_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))
    };
    text.starts_with(SIGNS) && !text.strip_prefix(['+', '-']).is_some_and(is_numeral)
}
