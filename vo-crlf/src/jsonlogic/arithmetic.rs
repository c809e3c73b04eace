//! Arithmetic, on exact numbers.

use std::cmp::Ordering;

use vo_expr::{Combiner, Context, Expr, Kind, Operand, Operator, Result};
use vo_value::{Number, NumberError, Value, types};

use super::Lowering;
use super::coercion::{invalid_arguments, not_a_number, to_number};
use super::operation::{MANY, Operation, wrong_count};
use super::term::Term;

/// An operator that folds its arguments from the left.
#[derive(Clone, Copy)]
struct Fold {
    operator: Operator,
    calculate: fn(&Number, &Number, usize) -> Result<Number, NumberError>,
    /// The fewest arguments.
    least: usize,
    /// What is put before the arguments when there are fewer than two.
    unit: i32,
}

macro_rules! folds {
    ($($name:ident: $operator:ident, least $least:literal, unit $unit:literal;)*) => {$(
        pub(super) fn $name(
            lowering: &mut Lowering,
            cx: &mut Context<'_>,
            operation: &Operation,
        ) -> Result<Term> {
            let fold = Fold {
                operator: Operator::$operator,
                calculate: Number::$name,
                least: $least,
                unit: $unit,
            };
            fold.lower(lowering, cx, operation)
        }
    )*};
}

folds! {
    plus: Plus, least 0, unit 0;
    minus: Minus, least 1, unit 0;
    times: Times, least 0, unit 1;
    divided_by: DividedBy, least 1, unit 1;
    remainder: Remainder, least 2, unit 0;
}

impl Fold {
    fn lower(
        self,
        lowering: &mut Lowering,
        cx: &mut Context<'_>,
        operation: &Operation,
    ) -> Result<Term> {
        let name = operation.name;
        let run =
            move |cx: &mut Context<'_>, operands: &mut [Operand<'_>]| self.run(cx, name, operands);
        if operation.is_computed() {
            return Ok(Term::of(
                &types::NUMBER,
                lowering.variadic(cx, operation, run)?,
            ));
        }
        if let Some(invalid) = operation.miscounted(self.least..=MANY) {
            return Ok(invalid);
        }
        let operands = lowering.exprs(cx, operation.arguments())?;
        let unit = (operands.len() < 2).then(|| Expr::constant(self.unit));
        let general = Combiner::native(name, run);
        let step = |left, right| Expr::operation(self.operator, left, right, general.clone());
        let result = unit.into_iter().chain(operands).reduce(step);
        Ok(Term::of(
            &types::NUMBER,
            result.unwrap_or_else(|| Expr::constant(self.unit)),
        ))
    }

    fn run(self, cx: &mut Context<'_>, name: &str, operands: &[Operand<'_>]) -> Result<Value> {
        let (first, rest) = match operands {
            [first, _, ..] => (to_number(cx, first)?, &operands[1..]),
            _ if operands.len() >= self.least => (Number::from(self.unit), operands),
            _ => {
                let hint = wrong_count(name, &(self.least..=MANY), operands.len());
                return Err(invalid_arguments(hint));
            }
        };
        let step = |result: Number, operand: &Operand<'_>| {
            cx.charge(2)?;
            let operand = to_number(cx, operand)?;
            let outcome = cx.calculate(&result, &operand, self.calculate);
            outcome.map_err(|error| match error.kind() {
                Some(Kind::Arithmetic) => not_a_number(error.cause().to_string()),
                _ => error,
            })
        };
        rest.iter().try_fold(first, step).map(Value::from)
    }
}

pub(super) fn min(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    extreme(lowering, cx, operation, Ordering::Less)
}

pub(super) fn max(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    extreme(lowering, cx, operation, Ordering::Greater)
}

fn extreme(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
    better: Ordering,
) -> Result<Term> {
    let name = operation.name;
    let expr = lowering.variadic(cx, operation, move |cx, operands| {
        let Some((first, rest)) = operands.split_first() else {
            return Err(invalid_arguments(wrong_count(name, &(1..=MANY), 0)));
        };
        let mut best = Value::from(to_number(cx, first)?);
        for operand in rest {
            cx.charge(2)?;
            let number = Value::from(to_number(cx, operand)?);
            if cx.order(&number, &best)? == better {
                best = number;
            }
        }
        Ok(best)
    })?;
    Ok(Term::of(&types::NUMBER, expr))
}
