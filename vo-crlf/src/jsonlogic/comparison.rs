//! Equality and order. With more than two arguments, each is compared with the next.

use std::cmp::Ordering;

use vo_expr::{Combiner, Context, Expr, Operator, Result};
use vo_value::Value;

use super::coercion::{as_number, to_number};
use super::operation::{MANY, Operation};
use super::term::Term;
use super::{Lowering, is_scalar};

#[derive(Clone, Copy)]
struct Comparison {
    operator: Operator,
    /// The operator, on any two values.
    holds: fn(&mut Context<'_>, &Value, &Value) -> Result<bool>,
    is_negated: bool,
}

macro_rules! comparisons {
    ($($name:ident: $operator:ident, negated $is_negated:literal, $holds:expr;)*) => {$(
        pub(super) fn $name(
            lowering: &mut Lowering,
            cx: &mut Context<'_>,
            operation: &Operation,
        ) -> Result<Term> {
            let comparison = Comparison {
                operator: Operator::$operator,
                holds: $holds,
                is_negated: $is_negated,
            };
            comparison.lower(lowering, cx, operation)
        }
    )*};
}

comparisons! {
    loosely_equal: Equals, negated false, is_loosely_equal;
    loosely_unequal: Equals, negated true, is_loosely_equal;
    strictly_equal: Equals, negated false, |cx, a, b| cx.equal(a, b);
    strictly_unequal: Equals, negated true, |cx, a, b| cx.equal(a, b);
    less: LessThan, negated false, |cx, a, b| Ok(order(cx, a, b)?.is_some_and(Ordering::is_lt));
    at_most: LessEqual, negated false, |cx, a, b| Ok(order(cx, a, b)?.is_some_and(Ordering::is_le));
    greater: GreaterThan, negated false, |cx, a, b| Ok(order(cx, a, b)?.is_some_and(Ordering::is_gt));
    at_least: GreaterEqual, negated false, |cx, a, b| Ok(order(cx, a, b)?.is_some_and(Ordering::is_ge));
}

impl Comparison {
    fn lower(
        self,
        lowering: &mut Lowering,
        cx: &mut Context<'_>,
        operation: &Operation,
    ) -> Result<Term> {
        if let Some(invalid) = operation.unlisted(2..=MANY) {
            return Ok(invalid);
        }
        let general = Combiner::native(operation.name, move |cx, pair| {
            (self.holds)(cx, &pair[0], &pair[1]).map(Value::Bool)
        });
        let link = |left, right| {
            let test = Expr::operation(self.operator, left, right, general.clone());
            match self.is_negated {
                true => Expr::invoke(test, "not", []),
                false => test,
            }
        };
        let operands = match <[Expr; 2]>::try_from(lowering.exprs(cx, operation.arguments())?) {
            Ok([left, right]) => return Ok(Term::boolean(link(left, right))),
            Err(operands) => operands,
        };

        // A middle operand is in two comparisons, so it is bound to a name just before the first.
        let written = operation.values();
        let names = Vec::from_iter(written.iter().map(|_| lowering.fresh_name()));
        let operand = |at: usize| match is_scalar(&written[at]) {
            true => Expr::constant(written[at].clone()),
            false => Expr::variable(names[at].clone()),
        };
        let mut rest = None;
        for (at, value) in operands.into_iter().enumerate().rev() {
            let test = (at > 0).then(|| link(operand(at - 1), operand(at)));
            let both = test.into_iter().chain(rest);
            let both = both.reduce(|test, rest| Expr::invoke(test, "and", [rest]));
            rest = both.map(|body| match is_scalar(&written[at]) {
                true => body,
                false => Expr::bind(names[at].clone(), value, body),
            });
        }
        Ok(rest.map_or_else(|| Term::constant(true), Term::boolean))
    }
}

fn is_loosely_equal(cx: &mut Context<'_>, a: &Value, b: &Value) -> Result<bool> {
    match (a, b) {
        // Rules compare null with strings and composites to test for absence, so that must not throw NaN.
        (Value::Null, other) | (other, Value::Null)
            if !matches!(other, Value::Null | Value::Bool(_) | Value::Number(_)) =>
        {
            Ok(false)
        }
        (Value::String(_), Value::String(_)) => cx.equal(a, b),
        _ => Ok(order(cx, a, b)? == Some(Ordering::Equal)),
    }
}

/// The order of two values. Null has none with a string that is no numeral.
fn order(cx: &mut Context<'_>, a: &Value, b: &Value) -> Result<Option<Ordering>> {
    let numbers = match (a, b) {
        (Value::String(_), Value::String(_)) => return cx.order(a, b).map(Some),
        (Value::Null, Value::String(_)) | (Value::String(_), Value::Null) => {
            as_number(cx, a)?.zip(as_number(cx, b)?)
        }
        _ => Some((to_number(cx, a)?, to_number(cx, b)?)),
    };
    numbers
        .map(|(a, b)| cx.order(&a.into(), &b.into()))
        .transpose()
}
