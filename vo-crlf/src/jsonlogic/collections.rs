//! The operators that join, cut and search strings and arrays.

use std::mem;

use vo_expr::{Context, Operand, Result};
use vo_value::{Array, Number, Rounding, Str, Value, types};

use super::Lowering;
use super::coercion::{push_text, to_number, to_text};
use super::operation::Operation;
use super::term::{Term, call};
use crate::cost;

/// The first operand, moved out, so that a `reduce` that appends to it does so in place.
fn take_first(operands: &mut [Operand<'_>]) -> Option<Value> {
    Some(mem::take(operands.first_mut()?).into_owned())
}

pub(super) fn cat(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    join(lowering, cx, operation, push_text)
}

/// `cat`, where `push_text` says what the text of a value is.
pub(super) fn join(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
    push_text: impl Fn(&mut Context<'_>, &mut Str, &Value) -> Result<()> + Send + Sync + 'static,
) -> Result<Term> {
    let expr = lowering.variadic(cx, operation, move |cx, operands| {
        let mut text = Str::new();
        match take_first(operands) {
            Some(Value::String(first)) => text = first,
            Some(first) => push_text(cx, &mut text, &first)?,
            None => {}
        }
        for operand in operands.iter().skip(1) {
            push_text(cx, &mut text, operand)?;
        }
        Ok(text.into())
    })?;
    Ok(Term::of(&types::STRING, expr))
}

pub(super) fn merge(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let expr = lowering.variadic(cx, operation, |cx, operands| {
        cx.charge(operands.len())?;
        let mut merged = match take_first(operands) {
            Some(Value::Array(first)) => first,
            first => Array::from_iter(first),
        };
        for operand in operands.iter().skip(1) {
            match &**operand {
                Value::Array(elements) => cx.extend(&mut merged, elements)?,
                other => cx.push(&mut merged, other.clone())?,
            }
        }
        Ok(merged.into())
    })?;
    Ok(Term::of(&types::ARRAY, expr))
}

pub(super) fn substr(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    if let Some(invalid) = operation.miscounted(1..=3) {
        return Ok(invalid);
    }
    let arguments = lowering.exprs(cx, operation.arguments())?;
    let expr = call("substr", arguments, |cx, operands| {
        cx.charge(cost::SUBSTRING)?;
        let text = to_text(cx, &operands[0])?;
        let length = text.char_count();
        let from = operands
            .get(1)
            .map_or(Ok(0), |start| position(cx, start, length))?;
        let rest = length - from;
        let count = operands
            .get(2)
            .map_or(Ok(rest), |count| position(cx, count, rest))?;
        Ok(text.slice(from..from + count).into())
    });
    Ok(Term::of(&types::STRING, expr))
}

/// The position among `length` that `index` stands for, which is from the end if it is negative.
fn position(cx: &mut Context<'_>, index: &Value, length: usize) -> Result<usize> {
    let index = to_number(cx, index)?;
    let truncate = |index: &Number, _: &Number, digits| index.round(0, Rounding::Down, digits);
    let index = cx.calculate(&index, &index, truncate)?;
    let distance = index
        .abs()
        .as_usize()
        .map_or(length, |distance| distance.min(length));
    Ok(if index.is_negative() {
        length - distance
    } else {
        distance
    })
}

pub(super) fn contains(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    if let Some(invalid) = operation.miscounted(2..=2) {
        return Ok(invalid);
    }
    let arguments = lowering.exprs(cx, operation.arguments())?;
    Ok(Term::boolean(call("in", arguments, |cx, pair| {
        is_in(cx, &pair[0], &pair[1]).map(Value::Bool)
    })))
}

fn is_in(cx: &mut Context<'_>, part: &Value, whole: &Value) -> Result<bool> {
    match (part, whole) {
        (_, Value::Array(elements)) => {
            for element in elements {
                cx.charge(1)?;
                if cx.equal(element, part)? {
                    return Ok(true);
                }
            }
            Ok(false)
        }
        (Value::String(_) | Value::Number(_) | Value::Bool(_), Value::String(text)) => {
            let part = to_text(cx, part)?;
            occurs(cx, &part, text)
        }
        _ => Ok(false),
    }
}

pub(super) fn occurs(cx: &mut Context<'_>, part: &str, text: &str) -> Result<bool> {
    cx.charge(2 + text.len() / cost::SEARCH_BYTES_PER_STEP + part.len())?;
    Ok(text.contains(part))
}
