//! Comparison, sum and product of numbers.

use std::cmp::Ordering;

use vo_value::Number;

use crate::{Context, Result, methods};

methods!(
    pub(crate) static NUMBER: &[Method];

    /// Whether the target is less than `other`. In text, `a < b`.
    #[method("lessThan", Core)]
    #[example("2 < 10", "true")]
    fn less_than(cx: &mut Context, number: &Number, other: &Number) -> Result<bool> {
        compare(cx, number, other).map(Ordering::is_lt)
    }

    /// Whether the target is at most `other`. In text, `a <= b`.
    #[method("lessEqual", Core)]
    #[example("2 <= 2.0", "true")]
    fn less_equal(cx: &mut Context, number: &Number, other: &Number) -> Result<bool> {
        compare(cx, number, other).map(Ordering::is_le)
    }

    /// Whether the target is at least `other`. In text, `a >= b`.
    #[method("greaterEqual", Core)]
    #[example("2 >= 10", "false")]
    fn greater_equal(cx: &mut Context, number: &Number, other: &Number) -> Result<bool> {
        compare(cx, number, other).map(Ordering::is_ge)
    }

    /// Whether the target is more than `other`. In text, `a > b`.
    #[method("greaterThan", Core)]
    #[example("0.3 > 0.1 + 0.2", "false")]
    fn greater_than(cx: &mut Context, number: &Number, other: &Number) -> Result<bool> {
        compare(cx, number, other).map(Ordering::is_gt)
    }

    /// The exact sum. In text, `a + b`.
    #[method("plus", Core)]
    #[example("0.1 + 0.2", "0.3")]
    fn plus(cx: &mut Context, number: &Number, other: &Number) -> Result<Number> {
        cx.calculate(number, other, Number::plus)
    }

    /// The exact product. In text, `a * b`.
    #[method("times", Core)]
    #[example("19.99 * 3", "59.97")]
    fn times(cx: &mut Context, number: &Number, other: &Number) -> Result<Number> {
        cx.calculate(number, other, Number::times)
    }
);

fn compare(cx: &mut Context<'_>, a: &Number, b: &Number) -> Result<Ordering> {
    cx.charge(a.comparison_steps(b))?;
    Ok(a.cmp(b))
}
