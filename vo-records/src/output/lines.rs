//! One result as text.

use vo_expr::{Context, Kind, Result};
use vo_value::Value;
use vo_value::json::Writer;

use super::Format;
use super::warning::has_json_form;

/// Appends `result`, with the streams in it collected, and a line feed.
///
/// A result that is still not data is written as the string of its display text, and then handed to `not_data`.
#[inline]
pub fn append_line(
    cx: &mut Context<'_>,
    format: Format,
    result: &Value,
    out: &mut Vec<u8>,
    not_data: impl FnOnce(&Value) -> crate::Result,
) -> crate::Result {
    // Streams are looked for only when writing has failed, so that plain data pays nothing for them.
    if !append_data(cx, format, result, out)?
        && let Some(collected) = append_other(cx, format, result, out)?
    {
        not_data(&collected)?;
    }
    out.push(b'\n');
    Ok(())
}

/// Appends `value` if it is data, and tells whether it was.
#[inline]
fn append_data(
    cx: &mut Context<'_>,
    format: Format,
    value: &Value,
    out: &mut Vec<u8>,
) -> Result<bool> {
    let is_raw = matches!(format, Format::Raw);
    if is_raw && matches!(value, Value::String(_) | Value::Opaque(_)) && has_json_form(value) {
        let text = value.display_text_within(cx)?;
        cx.reserve(text.len())?;
        out.extend_from_slice(text.as_bytes());
        return Ok(true);
    }
    let writer = Writer::new().pretty(matches!(format, Format::Pretty));
    match cx.write_json(writer, value, out) {
        Err(error) if error.kind() == Some(Kind::Type) => Ok(false),
        written => written.map(|()| true),
    }
}

/// Appends a result that holds a stream or other non-data. It gives the collected result if that is not data.
#[cold]
fn append_other(
    cx: &mut Context<'_>,
    format: Format,
    result: &Value,
    out: &mut Vec<u8>,
) -> Result<Option<Value>> {
    let collected = cx.collect_streams(result.clone())?;
    if append_data(cx, format, &collected, out)? {
        return Ok(None);
    }
    let text = collected.display_text_within(cx)?;
    append_data(cx, format, &text.into(), out).map(|_| Some(collected))
}

#[inline]
pub fn append_text(line: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(line.as_bytes());
    out.push(b'\n');
}
