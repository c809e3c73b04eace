//! How JSONLogic takes a value as a truth, a number or a text, and what it throws when it cannot.

use vo_expr::{Context, Error, Result};
use vo_methods::{describe, stack};
use vo_value::json::NonData;
use vo_value::{Number, Str, Value, value};

use super::javascript::Special;
use crate::cost;

pub(super) fn not_a_number(hint: impl Into<String>) -> Error {
    Error::throw(value!({"type": "NaN"})).with_hint(hint)
}

pub(super) fn invalid_arguments(hint: impl Into<String>) -> Error {
    Error::throw(value!({"type": "Invalid Arguments"})).with_hint(hint)
}

pub(super) fn is_truthy(value: &Value) -> bool {
    match value {
        Value::Null => false,
        Value::Bool(truth) => *truth,
        Value::Number(number) => !number.is_zero(),
        Value::String(text) => !text.is_empty(),
        Value::Array(array) => !array.is_empty(),
        other => other.downcast_ref().is_none_or(Special::is_truthy),
    }
}

/// The value as a number; `NaN` if it stands for none.
pub(super) fn to_number(cx: &mut Context<'_>, value: &Value) -> Result<Number> {
    let number = as_number(cx, value)?;
    number.ok_or_else(|| not_a_number(format!("{} is no number", describe(value))))
}

/// The number that the value stands for, if any.
pub(super) fn as_number(cx: &mut Context<'_>, value: &Value) -> Result<Option<Number>> {
    Ok(match value {
        Value::Null => Some(Number::from(0)),
        Value::Bool(truth) => Some(Number::from(i32::from(*truth))),
        Value::Number(number) => Some(number.clone()),
        Value::String(text) => {
            cx.charge(cost::NUMERAL + text.len() / cost::NUMERAL_BYTES_PER_STEP)?;
            let json = json_numeral(text.trim_matches([' ', '\t', '\n', '\r']));
            let read = json.map(|json| cx.read_json(&json)).transpose()?;
            read.and_then(|value| value.as_number().cloned())
        }
        _ => None,
    })
}

/// JSON's spelling of a decimal numeral, which may also be empty, or like `+1`, `007`, `.5` or `5.`.
pub(super) fn json_numeral(text: &str) -> Option<String> {
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
    let (mantissa, exponent) = unsigned(text)
        .split_once(['e', 'E'])
        .unwrap_or((unsigned(text), "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let parts = [whole, fraction, unsigned(exponent)];
    let is_digits = parts
        .iter()
        .all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
    let has_digits = whole.len() + fraction.len() > 0 && !unsigned(exponent).is_empty();
    if !(text.is_empty() || is_digits && has_digits) {
        return None;
    }
    let sign = if text.starts_with('-') { "-" } else { "" };
    let whole = match whole.trim_start_matches('0') {
        "" => "0",
        digits => digits,
    };
    let point = if fraction.is_empty() { "" } else { "." };
    Some([sign, whole, point, fraction, "e", exponent].concat())
}

pub(super) fn to_text(cx: &mut Context<'_>, value: &Value) -> Result<Str> {
    match value {
        Value::String(text) => Ok(text.clone()),
        other => {
            let mut text = Str::new();
            push_text(cx, &mut text, other).map(|()| text)
        }
    }
}

/// Appends the value as text. As in JavaScript, an array is its elements with commas between them.
pub(super) fn push_text(cx: &mut Context<'_>, text: &mut Str, value: &Value) -> Result<()> {
    cx.charge(2)?;
    match value {
        Value::Null => Ok(()),
        Value::String(tail) => cx.push_text(text, tail),
        Value::Bool(_) | Value::Number(_) => {
            let tail = cx.json_text(value, NonData::Refuse)?;
            cx.push_text(text, &tail)
        }
        Value::Array(elements) => stack::guard(|| {
            elements.iter().enumerate().try_for_each(|(at, element)| {
                cx.push_text(text, if at == 0 { "" } else { "," })?;
                push_text(cx, text, element)
            })
        }),
        other => Err(invalid_arguments(format!(
            "{} has no text",
            describe(other)
        ))),
    }
}
