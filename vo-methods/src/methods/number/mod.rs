//! Comparison, arithmetic, rounding and floats.

mod allocation;
pub(crate) mod notation;
mod power;

use std::cmp::Ordering;

use vo_value::{Number, Rounding, Str};

use super::shared::positive;
use crate::error::quote;
use crate::{Context, Count, Error, Kind, Methods, Result, cost, describe, methods};

pub(super) static TABLE: Methods = Methods::new(&[METHODS, notation::METHODS, allocation::METHODS]);

methods!(
    static METHODS: &[Method];

    /// Whether the target is less than `other`. In text, `a < b`.
    #[method("lessThan", Core, intrinsic = LessThan)]
    #[signature("Number.(Number) -> Boolean")]
    #[example("2 < 10", "true")]
    fn less_than(cx: &mut Context, number: &Number, other: &Number) -> Result<bool> {
        compare(cx, number, other).map(Ordering::is_lt)
    }

    /// Whether the target is at most `other`. In text, `a <= b`.
    #[method("lessEqual", Core, intrinsic = LessEqual)]
    #[signature("Number.(Number) -> Boolean")]
    #[example("2 <= 2.0", "true")]
    fn less_equal(cx: &mut Context, number: &Number, other: &Number) -> Result<bool> {
        compare(cx, number, other).map(Ordering::is_le)
    }

    /// Whether the target is at least `other`. In text, `a >= b`.
    #[method("greaterEqual", Core, intrinsic = GreaterEqual)]
    #[signature("Number.(Number) -> Boolean")]
    #[example("2 >= 10", "false")]
    fn greater_equal(cx: &mut Context, number: &Number, other: &Number) -> Result<bool> {
        compare(cx, number, other).map(Ordering::is_ge)
    }

    /// Whether the target is more than `other`. In text, `a > b`.
    #[method("greaterThan", Core, intrinsic = GreaterThan)]
    #[signature("Number.(Number) -> Boolean")]
    #[example("0.3 > 0.1 + 0.2", "false")]
    fn greater_than(cx: &mut Context, number: &Number, other: &Number) -> Result<bool> {
        compare(cx, number, other).map(Ordering::is_gt)
    }

    /// The exact sum. In text, `a + b`.
    #[method("plus", Core, intrinsic = Plus)]
    #[signature("Number.(Number) -> Number")]
    #[example("0.1 + 0.2", "0.3")]
    fn plus(cx: &mut Context, number: &Number, other: &Number) -> Result<Number> {
        cx.calculate(number, other, Number::plus)
    }

    /// The exact product. In text, `a * b`.
    #[method("times", Core, intrinsic = Times)]
    #[signature("Number.(Number) -> Number")]
    #[example("19.99 * 3", "59.97")]
    fn times(cx: &mut Context, number: &Number, other: &Number) -> Result<Number> {
        cx.calculate(number, other, Number::times)
    }

    /// The exact difference. In text, `a - b`.
    #[method("minus", Library, intrinsic = Minus)]
    #[signature("Number.(Number) -> Number")]
    #[example("0.3 - 0.1", "0.2")]
    fn minus(cx: &mut Context, number: &Number, other: &Number) -> Result<Number> {
        cx.compute(|digits| number.minus(other, digits))
    }

    /// The number with the other sign. In text, `-a`.
    #[method("negated", Library)]
    #[signature("Number -> Number")]
    #[example("-(1 + 2)", "-3")]
    fn negated(cx: &mut Context, number: &Number) -> Result<Number> {
        cx.compute(|_| Ok(number.negated()))
    }

    /// The quotient: exact if it has a finite decimal expansion, else rounded half-even to 34 digits. In text, `a / b`.
    #[method("dividedBy", Library, throws(Arithmetic), intrinsic = DividedBy)]
    #[signature("Number.(Number) -> Number")]
    #[example("1 / 8", "0.125")]
    fn divided_by(cx: &mut Context, number: &Number, divisor: &Number) -> Result<Number> {
        cx.compute(|digits| number.divided_by(divisor, digits))
    }

    /// The quotient, cut to a whole number toward zero.
    #[method("quotient", Library, throws(Arithmetic))]
    #[signature("Number.(Number) -> Number")]
    #[example("(-7).quotient(2)", "-3")]
    fn quotient(cx: &mut Context, number: &Number, divisor: &Number) -> Result<Number> {
        cx.compute(|digits| number.quotient(divisor, digits))
    }

    /// What is left after `quotient`; it has the sign of the target. In text, `a % b`.
    #[method("remainder", Library, throws(Arithmetic), intrinsic = Remainder)]
    #[signature("Number.(Number) -> Number")]
    #[elsewhere("mod")]
    #[example("-7 % 2", "-1")]
    fn remainder(cx: &mut Context, number: &Number, divisor: &Number) -> Result<Number> {
        cx.compute(|digits| number.remainder(divisor, digits))
    }

    /// The number raised to `exponent`: exact for a whole exponent, and a float for a fractional one. With `digits`, the true power rounded half-even to that many significant digits, which is quick however long the exact one would be.
    #[method("power", Library, throws(Arithmetic, Range))]
    #[signature("Number.(Number, Number?) -> Number")]
    #[elsewhere("pow")]
    #[example("[1.05.power(3), 1.0001.power(10950, 6)]", "[1.157625, 2.98902]")]
    fn power(
        cx: &mut Context,
        number: &Number,
        exponent: &Number,
        digits: Option<Count>,
    ) -> Result<Number> {
        match digits {
            None => cx.compute(|limit| number.power(exponent, limit)),
            Some(digits) => {
                power::rounded(cx, number, exponent, positive("power", "digits", digits)?)
            }
        }
    }

    /// The number without its sign.
    #[method("abs", Library)]
    #[signature("Number -> Number")]
    #[example("(-2.5).abs", "2.5")]
    fn abs(cx: &mut Context, number: &Number) -> Result<Number> {
        cx.compute(|_| Ok(number.abs()))
    }

    /// The greatest whole number that is not above the target.
    #[method("floor", Library)]
    #[signature("Number -> Number")]
    #[example("(-2.5).floor", "-3")]
    fn floor(cx: &mut Context, number: &Number) -> Result<Number> {
        cx.compute(|_| Ok(number.floor()))
    }

    /// The least whole number that is not below the target.
    #[method("ceiling", Library)]
    #[signature("Number -> Number")]
    #[elsewhere("ceil")]
    #[example("2.1.ceiling", "3")]
    fn ceiling(cx: &mut Context, number: &Number) -> Result<Number> {
        cx.compute(|_| Ok(number.ceiling()))
    }

    /// The exact number with at most `places` decimal places: 0 by default, and negative for tens, hundreds and so on. `mode` is `"halfUp"` (the default: a tie goes away from zero), `"halfEven"`, `"down"` (toward zero) or `"up"`.
    #[method("round", Library, throws(Range))]
    #[signature("Number.(Number?, String?) -> Number")]
    #[example("[2.675.round(2), 2.5.round(0, 'halfEven')]", "[2.68, 2]")]
    fn round(
        cx: &mut Context,
        number: &Number,
        places: Option<&Number>,
        mode: Option<&Str>,
    ) -> Result<Number> {
        let places = places.map_or(Ok(0), whole_places)?;
        let mode = mode.map_or(Ok(Rounding::HalfUp), rounding)?;
        cx.compute(|digits| number.round(places, mode, digits))
    }

    /// The text of the number with exactly `places` decimal places, a tie rounded away from zero.
    #[method("toFixed", Library, throws(Range))]
    #[signature("Number.(Number) -> String")]
    #[example("5.toFixed(2)", r#""5.00""#)]
    fn to_fixed(cx: &mut Context, number: &Number, places: Count) -> Result<Str> {
        to_fixed_text(cx, number, places.get()).map(Str::from)
    }

    /// The lesser of the target and `other`.
    #[method("min", Library)]
    #[signature("Number.(Number) -> Number")]
    #[example("120.min(100)", "100")]
    fn min(cx: &mut Context, number: &Number, other: &Number) -> Result<Number> {
        cx.charge(number.comparison_steps(other))?;
        Ok(if other < number { other } else { number }.clone())
    }

    /// The greater of the target and `other`.
    #[method("max", Library)]
    #[signature("Number.(Number) -> Number")]
    #[example("(-5).max(0)", "0")]
    fn max(cx: &mut Context, number: &Number, other: &Number) -> Result<Number> {
        cx.charge(number.comparison_steps(other))?;
        Ok(if other > number { other } else { number }.clone())
    }

    /// Whether the number has no fractional part.
    #[method("isInteger", Library)]
    #[signature("Number -> Boolean")]
    #[example("2.0.isInteger", "true")]
    fn is_integer(_: &mut Context, number: &Number) -> Result<bool> {
        Ok(number.is_integer())
    }

    /// The nearest float. Arithmetic with a float is inexact, and gives a float.
    #[method("asFloat", Library, throws(Arithmetic))]
    #[signature("Number -> Number")]
    #[example("0.1.asFloat + 0.2", "0.30000000000000004")]
    fn as_float(cx: &mut Context, number: &Number) -> Result<Number> {
        cx.compute(|_| number.as_float())
    }

    /// The square root, as a float.
    #[method("sqrt", Library, throws(Arithmetic))]
    #[signature("Number -> Number")]
    #[example("2.sqrt", "1.4142135623730951")]
    fn sqrt(cx: &mut Context, number: &Number) -> Result<Number> {
        cx.compute(|_| number.sqrt())
    }

    /// The natural logarithm, as a float.
    #[method("ln", Library, throws(Arithmetic))]
    #[signature("Number -> Number")]
    #[example("10.ln", "2.302585092994046")]
    fn ln(cx: &mut Context, number: &Number) -> Result<Number> {
        cx.compute(|_| number.ln())
    }

    /// *e* to the power of the target, as a float.
    #[method("exp", Library, throws(Arithmetic))]
    #[signature("Number -> Number")]
    #[example("1.exp", "2.718281828459045")]
    fn exp(cx: &mut Context, number: &Number) -> Result<Number> {
        cx.compute(|_| number.exp())
    }
);

fn compare(cx: &mut Context<'_>, a: &Number, b: &Number) -> Result<Ordering> {
    cx.charge(a.comparison_steps(b))?;
    Ok(a.cmp(b))
}

fn to_fixed_text(cx: &mut Context<'_>, number: &Number, places: usize) -> Result<String> {
    // The digits limit bounds the text, which is charged as soon as its length is known.
    let text = cx.compute(|digits| number.to_fixed(places, digits))?;
    cx.reserve(text.len())?;
    cx.charge(cost::ALLOCATION + text.len() / 8)?;
    Ok(text)
}

/// The decimal that a float stands for, or any other number as it is.
pub(super) fn exact(cx: &mut Context<'_>, number: &Number) -> Result<Number> {
    cx.compute(|_| number.round(i64::MAX, Rounding::Down, usize::MAX))
}

/// Ten to the power of `exponent`, whatever the `Digits` limit.
fn ten_to(cx: &mut Context<'_>, exponent: i64) -> Result<Number> {
    cx.charge(cost::ALLOCATION)?;
    cx.compute(|_| Number::parse_within(&format!("1e{exponent}"), usize::MAX))
}

/// The exponents of ten of a number's first and last significant digits. For zero, both are 0.
fn digit_span(cx: &mut Context<'_>, number: &Number) -> Result<(i64, i64)> {
    let text = cx.compute(|_| Ok(number.to_string()))?;
    cx.charge(cost::ALLOCATION + text.len() / cost::SEARCHED_PER_STEP)?;
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let point = digits.find('.').unwrap_or(digits.len()) as i64;
    let exponent = exponent.parse::<i64>().unwrap_or(0);
    let place = |at: usize| exponent + point - at as i64 - i64::from((at as i64) < point);
    let is_significant = |c| matches!(c, '1'..='9');
    let (first, last) = (digits.find(is_significant), digits.rfind(is_significant));
    Ok((first.map_or(0, place), last.map_or(0, place)))
}

fn whole_places(places: &Number) -> Result<i64> {
    if !places.is_integer() {
        let message = format!(
            "`round` needs a whole number for `places`, but got {}",
            describe(&places.into())
        );
        return Err(Error::new(Kind::Range, message));
    }
    Ok(places.as_i64().unwrap_or(if places.is_negative() {
        i64::MIN
    } else {
        i64::MAX
    }))
}

fn rounding(name: &Str) -> Result<Rounding> {
    match name.as_str() {
        "halfUp" => Ok(Rounding::HalfUp),
        "halfEven" => Ok(Rounding::HalfEven),
        "down" => Ok(Rounding::Down),
        "up" => Ok(Rounding::Up),
        _ => Err(
            Error::new(Kind::Range, format!("{} is no rounding mode", quote(name)))
                .with_hint(r#"use "halfUp", "halfEven", "down" or "up""#),
        ),
    }
}
