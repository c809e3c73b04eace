//! JavaScript's equality and order.

use std::cmp::Ordering;

use vo_expr::{Combiner, Context, Expr, Operator, Result};
use vo_value::Value;

use super::argument;
use super::coercion::{
    Numeric, as_numeric, is_nullish, is_object, is_undefined, to_number, to_text,
};
use crate::cost;
use crate::jsonlogic::Lowering;
use crate::jsonlogic::operation::Operation;
use crate::jsonlogic::term::{Term, call};

type Test = fn(&mut Context<'_>, &Value, &Value) -> Result<bool>;

pub(super) fn compare(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let (operator, holds): (Operator, Test) = match operation.name {
        "==" | "!=" => (Operator::Equals, is_loosely_equal),
        "===" | "!==" => (Operator::Equals, is_strictly_equal),
        "<" => (Operator::LessThan, |cx, a, b| is(cx, a, b, Ordering::is_lt)),
        "<=" => (Operator::LessEqual, |cx, a, b| {
            is(cx, a, b, Ordering::is_le)
        }),
        ">" => (Operator::GreaterThan, |cx, a, b| {
            is(cx, a, b, Ordering::is_gt)
        }),
        _ => (Operator::GreaterEqual, |cx, a, b| {
            is(cx, a, b, Ordering::is_ge)
        }),
    };
    let takes_three = operation.name.starts_with('<');
    let general = Combiner::native(operation.name, move |cx, operands| {
        let first = holds(cx, &argument(operands, 0), &argument(operands, 1))?;
        Ok(Value::Bool(match &*operands {
            [_, middle, last, ..] if first && takes_three => holds(cx, middle, last)?,
            _ => first,
        }))
    });
    let test = match <[Expr; 2]>::try_from(lowering.exprs(cx, operation.arguments())?) {
        Ok([left, right]) => Expr::operation(operator, left, right, general),
        Err(operands) => Expr::call(Expr::constant(general), operands),
    };
    Ok(Term::boolean(match operation.name.starts_with('!') {
        true => Expr::invoke(test, "not", []),
        false => test,
    }))
}

/// Values have no identity here, so no array or object is the same as another.
fn is_strictly_equal(cx: &mut Context<'_>, a: &Value, b: &Value) -> Result<bool> {
    match (a, b) {
        (Value::Opaque(_), Value::Opaque(_)) => Ok(match (as_numeric(a), as_numeric(b)) {
            (Some(a), Some(b)) => a.stand_in() == b.stand_in(),
            _ => is_undefined(a) && is_undefined(b),
        }),
        _ if is_object(a) || is_object(b) => Ok(false),
        _ => cx.equal(a, b),
    }
}

fn is_loosely_equal(cx: &mut Context<'_>, a: &Value, b: &Value) -> Result<bool> {
    match (is_nullish(a), is_nullish(b)) {
        (false, false) if is_object(a) && is_object(b) => Ok(false),
        (false, false) => is(cx, a, b, Ordering::is_eq),
        (first, second) => Ok(first && second),
    }
}

/// Whether the two have an order, and it is `wanted`.
pub(super) fn is(
    cx: &mut Context<'_>,
    a: &Value,
    b: &Value,
    wanted: fn(Ordering) -> bool,
) -> Result<bool> {
    cx.charge(2)?;
    let is_text = |value: &Value| value.as_str().is_some() || is_object(value);
    if is_text(a) && is_text(b) {
        let (a, b) = (to_text(cx, a)?, to_text(cx, b)?);
        cx.charge(a.len().min(b.len()) / cost::UTF16_BYTES_PER_STEP)?;
        return Ok(wanted(a.encode_utf16().cmp(b.encode_utf16())));
    }
    let (a, b) = (to_number(cx, a)?, to_number(cx, b)?);
    Ok(numeric_order(cx, &a, &b)?.is_some_and(wanted))
}

/// NaN has no order.
pub(super) fn numeric_order(
    cx: &mut Context<'_>,
    a: &Numeric,
    b: &Numeric,
) -> Result<Option<Ordering>> {
    match (a, b) {
        (Numeric::Finite(a), Numeric::Finite(b)) => {
            cx.order(&a.clone().into(), &b.clone().into()).map(Some)
        }
        _ => Ok(a.stand_in().partial_cmp(&b.stand_in())),
    }
}

pub(super) fn contains(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let arguments = lowering.exprs(cx, operation.arguments())?;
    Ok(Term::boolean(call("in", arguments, |cx, operands| {
        is_in(cx, &argument(operands, 0), &argument(operands, 1)).map(Value::Bool)
    })))
}

fn is_in(cx: &mut Context<'_>, part: &Value, whole: &Value) -> Result<bool> {
    match whole {
        Value::Array(elements) => {
            let mut found = elements.iter().map(|element| {
                cx.charge(1)?;
                is_strictly_equal(cx, element, part)
            });
            found
                .find(|found| !matches!(found, Ok(false)))
                .unwrap_or(Ok(false))
        }
        Value::String(text) if !text.is_empty() => {
            let part = to_text(cx, part)?;
            crate::jsonlogic::collections::occurs(cx, &part, text)
        }
        _ => Ok(false),
    }
}
