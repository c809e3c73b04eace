//! One result as text.

use vo_expr::{Context, Kind, Result};
use vo_value::Value;
use vo_value::json::Writer;

use super::Format;

/// Appends `result` and a line feed. What is not data is written as the string of its display text.
#[inline]
pub fn append_line(
    cx: &mut Context<'_>,
    format: Format,
    result: &Value,
    out: &mut Vec<u8>,
) -> Result<()> {
    let writer = Writer::new().pretty(matches!(format, Format::Pretty));
    let is_raw = matches!(format, Format::Raw);
    let is_bare = is_raw && matches!(result, Value::String(_) | Value::Opaque(_));
    match (!is_bare).then(|| cx.write_json(writer, result, out)) {
        Some(Ok(())) => {}
        Some(Err(error)) if error.kind() != Some(Kind::Type) => return Err(error),
        _ if is_raw => {
            let text = result.display_text_within(cx)?;
            cx.reserve(text.len())?;
            out.extend_from_slice(text.as_bytes());
        }
        _ => {
            let text = result.display_text_within(cx)?;
            cx.write_json(writer, &text.into(), out)?;
        }
    }
    out.push(b'\n');
    Ok(())
}

#[inline]
pub fn append_text(line: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(line.as_bytes());
    out.push(b'\n');
}
