//! Comparison, arithmetic, rounding and floats.

use std::cmp::Ordering;

use vo_value::{Number, Rounding, Str};

use crate::error::quote;
use crate::{Context, Count, Error, Kind, Methods, Result, cost, describe, methods};

pub(super) static TABLE: Methods = Methods::new(&[METHODS]);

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

    /// The number raised to `exponent`: exact for a whole exponent, and a float for a fractional one.
    #[method("power", Library, throws(Arithmetic))]
    #[signature("Number.(Number) -> Number")]
    #[elsewhere("pow")]
    #[example("1.05.power(3)", "1.157625")]
    fn power(cx: &mut Context, number: &Number, exponent: &Number) -> Result<Number> {
        cx.compute(|digits| number.power(exponent, digits))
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
        // The digits limit bounds the text, which is charged as soon as its length is known.
        let text = cx.compute(|digits| number.to_fixed(places.get(), digits))?;
        cx.reserve(text.len())?;
        cx.charge(cost::ALLOCATION + text.len() / 8)?;
        Ok(text.into())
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
