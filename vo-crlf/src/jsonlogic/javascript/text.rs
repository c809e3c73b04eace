//! Joining and cutting strings, which JavaScript measures in UTF-16 units.

use std::cmp::Ordering;
use std::ops::Range;

use vo_expr::{Context, Result};
use vo_value::{Str, Value, types};

use super::argument;
use super::coercion::{Numeric, as_numeric, is_undefined, push_text, to_number, to_text};
use super::comparison::is;
use crate::cost;
use crate::jsonlogic::operation::Operation;
use crate::jsonlogic::term::{Term, call};
use crate::jsonlogic::{Lowering, collections};

pub(super) fn cat(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    collections::join(lowering, cx, operation, push_text)
}

/// The number of UTF-16 units in `text`.
pub(super) fn length(cx: &mut Context<'_>, text: &Str) -> Result<usize> {
    if text.char_count() == text.len() {
        return Ok(text.len());
    }
    cx.charge(text.len() / cost::UTF16_BYTES_PER_STEP)?;
    Ok(text.encode_utf16().count())
}

/// The units of `text` in `range`. Half of a surrogate pair becomes U+FFFD.
pub(super) fn units(cx: &mut Context<'_>, text: &Str, range: Range<usize>) -> Result<Str> {
    if length(cx, text)? == text.char_count() {
        return Ok(text.slice(range));
    }
    cx.charge(text.len())?;
    cx.reserve(6 * range.len())?;
    let units = text.encode_utf16().take(range.end).skip(range.start);
    let characters =
        char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER));
    Ok(String::from_iter(characters).into())
}

/// The nearest double. That is exact enough for a position in a string.
fn position(cx: &mut Context<'_>, value: &Value) -> Result<f64> {
    match to_number(cx, value)? {
        Numeric::Finite(number) => cx.charge(number.weight()).map(|()| number.to_f64()),
        Numeric::NonFinite(number) => Ok(number),
    }
}

pub(super) fn substr(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let arguments = lowering.exprs(cx, operation.arguments())?;
    let expr = call("substr", arguments, |cx, operands| {
        cx.charge(2 * cost::SUBSTRING)?;
        let text = to_text(cx, &argument(operands, 0))?;
        let length = length(cx, &text)?;
        // A cast cuts toward zero, and makes 0 of NaN and of what is negative, as JavaScript does here.
        let from = match position(cx, &argument(operands, 1))? {
            start if start <= -1.0 => length.saturating_sub(-start as usize),
            start => length.min(start as usize),
        };
        let (rest, count) = (length - from, argument(operands, 2));
        let count = match as_numeric(&count) {
            _ if is_undefined(&count) => rest,
            _ if !is(cx, &count, &0.into(), Ordering::is_lt)? => {
                rest.min(position(cx, &count)? as usize)
            }
            Some(_) => (rest as f64 + position(cx, &count)?) as usize,
            // json-logic-js adds a negative count to the length, which joins the two if the count is text.
            None => 0,
        };
        Ok(units(cx, &text, from..from + count)?.into())
    });
    Ok(Term::of(&types::STRING, expr))
}
