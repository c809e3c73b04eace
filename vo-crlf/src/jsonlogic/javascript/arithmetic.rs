//! Arithmetic on exact numbers, with JavaScript's NaN and infinities.

use std::cmp::Ordering;

use vo_expr::{Combiner, Context, Expr, Operator, Result};
use vo_value::{Number, NumberError, Value};

use super::argument;
use super::coercion::{NAN, Numeric, parse_float, to_number};
use super::comparison::numeric_order;
use crate::jsonlogic::Lowering;
use crate::jsonlogic::operation::{MANY, Operation, wrong_count};
use crate::jsonlogic::term::{Term, call};

type Exact = fn(&Number, &Number, usize) -> Result<Number, NumberError>;

fn calculate(cx: &mut Context<'_>, operator: Operator, a: &Value, b: &Value) -> Result<Value> {
    cx.charge(4)?;
    let (a, b) = match operator {
        Operator::Plus | Operator::Times => (parse_float(cx, a)?, parse_float(cx, b)?),
        _ => (to_number(cx, a)?, to_number(cx, b)?),
    };
    let (x, y) = (a.stand_in(), b.stand_in());
    let (exact, rough): (Exact, f64) = match operator {
        Operator::Plus => (Number::plus, x + y),
        Operator::Minus => (Number::minus, x - y),
        Operator::Times => (Number::times, x * y),
        Operator::DividedBy => (Number::divided_by, x / y),
        _ => (Number::remainder, x % y),
    };
    Ok(match (a, b) {
        _ if !rough.is_finite() => Numeric::NonFinite(rough).into(),
        (Numeric::Finite(a), Numeric::Finite(b)) => cx.calculate(&a, &b, exact)?.into(),
        // What is left is a finite number with an infinite divisor.
        (a, _) if operator == Operator::Remainder => a.into(),
        _ => 0.into(),
    })
}

fn general(name: &str, operator: Operator) -> Combiner {
    Combiner::native(name, move |cx, operands| {
        calculate(cx, operator, &argument(operands, 0), &argument(operands, 1))
    })
}

fn operands(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Vec<Expr>> {
    lowering.may_have_specials = true;
    lowering.exprs(cx, operation.arguments())
}

fn fold(name: &str, operator: Operator, operands: impl IntoIterator<Item = Expr>) -> Option<Term> {
    let general = general(name, operator);
    let step = |left, right| Expr::operation(operator, left, right, general.clone());
    operands.into_iter().reduce(step).map(Term::from)
}

pub(super) fn plus(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let operands = operands(lowering, cx, operation)?;
    let zero = (operands.len() == 1).then(|| Expr::constant(0));
    let sum = fold("+", Operator::Plus, zero.into_iter().chain(operands));
    Ok(sum.unwrap_or_else(|| Term::constant(0)))
}

/// A product of one argument is that argument, whatever its class.
pub(super) fn times(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    Ok(
        match fold("*", Operator::Times, operands(lowering, cx, operation)?) {
            Some(only) if operation.values().len() == 1 => only.enclosed(),
            Some(product) => product,
            None => Term::invalid(wrong_count("*", &(1..=MANY), 0)),
        },
    )
}

/// `-`, `/` and `%`, which look at two arguments.
pub(super) fn binary(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let operator = match operation.name {
        "-" => Operator::Minus,
        "/" => Operator::DividedBy,
        _ => Operator::Remainder,
    };
    let mut operands = operands(lowering, cx, operation)?;
    if operator == Operator::Minus && operands.len() == 1 {
        operands.insert(0, Expr::constant(0));
    }
    let general = general(operation.name, operator);
    Ok(Term::from(match <[Expr; 2]>::try_from(operands) {
        Ok([left, right]) => Expr::operation(operator, left, right, general),
        Err(operands) => Expr::call(Expr::constant(general), operands),
    }))
}

/// `min` and `max`.
pub(super) fn extreme(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let (better, worst) = match operation.name {
        "min" => (Ordering::Less, f64::INFINITY),
        _ => (Ordering::Greater, f64::NEG_INFINITY),
    };
    let operands = operands(lowering, cx, operation)?;
    Ok(Term::from(call(
        operation.name,
        operands,
        move |cx, operands| {
            let mut best = Numeric::NonFinite(worst);
            for operand in operands.iter() {
                cx.charge(2)?;
                let number = to_number(cx, operand)?;
                match numeric_order(cx, &number, &best)? {
                    None => return Ok(NAN.into()),
                    Some(order) if order == better => best = number,
                    Some(_) => {}
                }
            }
            Ok(best.into())
        },
    )))
}
