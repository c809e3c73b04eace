//! Splitting an amount into shares that add up to it.

use vo_value::{Array, Number, Value};

use super::{exact, ten_to};
use crate::methods::array::conversion::as_term;
use crate::methods::array::ranking::Ranking;
use crate::{Context, Count, Error, Kind, Limit, Result, describe, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// Shares in proportion to `weights`, with at most `places` decimal places, that add up to the number exactly. Each is cut toward zero, and the units left over go to those that lost most, the earlier first.
    #[method("allocate", Formats, throws(Type, Range))]
    #[signature("Number.([Number], Number) -> [Number]")]
    #[hint(
        Number,
        "give a weight for each share, such as `[1, 1, 1]` for three equal ones"
    )]
    #[example("100.allocate([1, 1, 1], 2)", "[33.34, 33.33, 33.33]")]
    fn allocate(
        cx: &mut Context,
        amount: &Number,
        weights: &Array,
        places: Count,
    ) -> Result<Array> {
        let (weights, total) = checked_weights(cx, weights)?;
        if places.get() > cx.max_digits() {
            return Err(cx.exceeded(Limit::Digits));
        }
        // The unit has the amount's sign, so that a refund mirrors its charge.
        let unit = ten_to(cx, -(places.get() as i64))?;
        let unit = if amount.is_negative() {
            unit.negated()
        } else {
            unit
        };
        let amount = exact(cx, amount)?;
        let units = cx.calculate(&amount, &unit, Number::divided_by)?;
        if !units.is_integer() {
            let (amount, places) = (describe(&amount.into()), places.get());
            let message = format!("shares with {places} decimal places cannot add up to {amount}");
            return Err(Error::new(Kind::Range, message)
                .with_hint(format!("round it first, with `.round({places})`")));
        }

        let (mut shares, mut losses, mut left) = (Array::new(), Array::new(), units.clone());
        for weight in weights.iter().filter_map(Value::as_number) {
            let due = cx.calculate(&units, weight, Number::times)?;
            let whole = cx.calculate(&due, &total, Number::quotient)?;
            let given = cx.calculate(&whole, &total, Number::times)?;
            // The loss is negative, so the largest ranks first.
            let loss = cx.calculate(&given, &due, Number::minus)?;
            let share = cx.calculate(&whole, &unit, Number::times)?;
            left = cx.calculate(&left, &whole, Number::minus)?;
            cx.charge(6)?;
            cx.push(&mut losses, loss.into())?;
            cx.push(&mut shares, share.into())?;
        }
        for &at in Ranking::of(cx, &losses)?
            .iter()
            .take(left.as_usize().unwrap_or(0))
        {
            if let Value::Number(share) = &mut shares.make_mut()[at as usize] {
                *share = cx.calculate(share, &unit, Number::plus)?;
            }
        }
        Ok(shares)
    }
);

/// The weights as exact numbers, and their sum, which is above zero.
fn checked_weights(cx: &mut Context<'_>, weights: &Array) -> Result<(Array, Number)> {
    let (mut checked, mut total) = (Array::new(), Number::ZERO);
    for given in weights {
        let weight = exact(cx, as_term("allocate", given)?)?;
        if weight.is_negative() {
            let message = format!(
                "`allocate` needs weights of 0 or more, but got {}",
                describe(given)
            );
            return Err(Error::new(Kind::Range, message));
        }
        total = cx.calculate(&total, &weight, Number::plus)?;
        cx.charge(2)?;
        cx.push(&mut checked, weight.into())?;
    }
    if total.is_zero() {
        return Err(Error::new(
            Kind::Range,
            "`allocate` needs a weight that is above 0",
        ));
    }
    Ok((checked, total))
}
