//! Filters on strings, and conversions to and from them.

use jaq_core::native::Fun;
use vo_methods::{Context, Result};
use vo_value::json::NonData;
use vo_value::{Array, Str, Value};

use super::{plain, string};
use crate::jq::cost;
use crate::jq::run::Types;
use crate::jq::value::{as_text, json_text, number_of, wrong_type};

pub(super) fn natives() -> Vec<Fun<Types>> {
    plain! {
        "tostring", 0 => |cx, input, []| as_text(cx, &input).map(Value::from),
        "tojson", 0 => |cx, input, []| json_text(cx, &input, NonData::Refuse).map(Value::from),
        "fromjson", 0 => |cx, input, []| cx.read_json(string("fromjson", &input)?),
        "tonumber", 0 => |cx, input, []| match &input {
            Value::Number(_) => Ok(input),
            other => number_of(cx, string("tonumber", other)?),
        },
        "ltrimstr", 1 => |cx, input, [prefix]| strip(cx, "ltrimstr", input, &prefix, |text, prefix| {
            text.starts_with(&**prefix).then(|| text.slice(prefix.char_count()..usize::MAX))
        }),
        "rtrimstr", 1 => |cx, input, [suffix]| strip(cx, "rtrimstr", input, &suffix, |text, suffix| {
            text.ends_with(&**suffix).then(|| text.slice(0..text.char_count() - suffix.char_count()))
        }),
        "implode", 0 => |cx, input, []| {
            let mut text = Str::new();
            for code in super::array("implode", &input)? {
                let code = super::numbers::float(cx, "implode", code)? as i64;
                let character = u32::try_from(code).ok().and_then(char::from_u32);
                let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
                cx.push_text(&mut text, character.encode_utf8(&mut [0; 4]))?;
            }
            Ok(text.into())
        },
        "join", 1 => |cx, input, [separator]| {
            let values = match &input {
                Value::Object(object) => {
                    cx.reserve(Array::bytes_for(object.len()))?;
                    object.values().cloned().collect()
                }
                other => super::array("join", other)?.clone(),
            };
            let separator = if separator.is_null() || values.len() < 2 { "" } else { string("join", &separator)? };
            join(cx, "join", &values, separator, |cx, line, text| cx.push_text(line, text))
        },
    }
}

/// What `rest` leaves of `input`, if `affix` is there; else `input`.
fn strip(
    cx: &mut Context<'_>,
    filter: &str,
    input: Value,
    affix: &Value,
    rest: fn(&Str, &Str) -> Option<Str>,
) -> Result<Value> {
    let (text, affix) = (string(filter, &input)?, string(filter, affix)?);
    cx.charge_text(affix.len())?;
    Ok(rest(text, affix).map_or(input, Value::from))
}

/// Scalars with `separator` between them. `write` adds a string, and null adds nothing.
pub(super) fn join(
    cx: &mut Context<'_>,
    filter: &str,
    values: &[Value],
    separator: &str,
    write: fn(&mut Context<'_>, &mut Str, &str) -> Result<()>,
) -> Result<Value> {
    let mut line = Str::new();
    for (at, value) in values.iter().enumerate() {
        cx.charge(cost::ITEM)?;
        cx.push_text(&mut line, if at == 0 { "" } else { separator })?;
        match value {
            Value::Null => {}
            Value::String(text) => write(cx, &mut line, text)?,
            Value::Array(_) | Value::Object(_) => return Err(wrong_type(filter, "scalars", value)),
            other => as_text(cx, other).and_then(|text| cx.push_text(&mut line, &text))?,
        }
    }
    Ok(line.into())
}

/// The indexes, in code points, at which `part` occurs in `whole`. They may overlap.
pub(super) fn occurrences(cx: &mut Context<'_>, whole: &str, part: &str) -> Result<Array> {
    cx.charge((whole.len() + part.len()) / cost::SEARCHED_PER_STEP)?;
    let (mut indexes, mut rest, mut index) = (Array::new(), whole, 0);
    while let Some(first) = part.chars().next()
        && let Some(at) = rest.find(part)
    {
        cx.charge(cost::PART + part.len() / cost::SCANNED_PER_STEP)?;
        index += rest[..at].chars().count();
        cx.push(&mut indexes, index.into())?;
        (rest, index) = (&rest[at + first.len_utf8()..], index + 1);
    }
    Ok(indexes)
}
