//! `lessThan` and its siblings, for any class that has an order.

use std::cmp::Ordering;

use vo_value::{Comparison, Value};

use crate::budget::incomparable;
use crate::{Context, Error, Kind, Result, describe, methods};

methods!(
    /// `lessThan`, `lessEqual`, `greaterEqual` and `greaterThan`, by the per-class order.
    ///
    /// A custom class gets `<`, `<=`, `>=` and `>` by listing this group in its [`Methods`](crate::Methods).
    pub static ORDERED: &[Method];

    /// Whether the target comes before `other`, which must be of its class. In text, `a < b`.
    #[method("lessThan", Library, throws(Type, Incomparable), intrinsic = LessThan)]
    #[signature("Self.(Self) -> Boolean")]
    #[example("'apple' < 'banana'", "true")]
    fn less_than(cx: &mut Context, target: &Value, other: &Value) -> Result<bool> {
        compare(cx, target, other).map(Ordering::is_lt)
    }

    /// Whether the target does not come after `other`, which must be of its class. In text, `a <= b`.
    #[method("lessEqual", Library, throws(Type, Incomparable), intrinsic = LessEqual)]
    #[signature("Self.(Self) -> Boolean")]
    #[example("[1, 2] <= [1, 2, 0]", "true")]
    fn less_equal(cx: &mut Context, target: &Value, other: &Value) -> Result<bool> {
        compare(cx, target, other).map(Ordering::is_le)
    }

    /// Whether the target does not come before `other`, which must be of its class. In text, `a >= b`.
    #[method("greaterEqual", Library, throws(Type, Incomparable), intrinsic = GreaterEqual)]
    #[signature("Self.(Self) -> Boolean")]
    #[example("'a' >= 'B'", "true")]
    fn greater_equal(cx: &mut Context, target: &Value, other: &Value) -> Result<bool> {
        compare(cx, target, other).map(Ordering::is_ge)
    }

    /// Whether the target comes after `other`, which must be of its class. In text, `a > b`.
    #[method("greaterThan", Library, throws(Type, Incomparable), intrinsic = GreaterThan)]
    #[signature("Self.(Self) -> Boolean")]
    #[example("[2] > [1, 9]", "true")]
    fn greater_than(cx: &mut Context, target: &Value, other: &Value) -> Result<bool> {
        compare(cx, target, other).map(Ordering::is_gt)
    }
);

fn compare(cx: &mut Context<'_>, target: &Value, other: &Value) -> Result<Ordering> {
    if target.class() != other.class() {
        let message = format!(
            "cannot order {} against {}",
            describe(target),
            describe(other)
        );
        let hint = "convert one of them, or use `VO.order` for the total order";
        return Err(Error::new(Kind::Type, message).with_hint(hint));
    }
    let own = match target {
        Value::Opaque(opaque) => opaque.custom().per_order(other),
        _ => None,
    };
    match own {
        None => cx.order(target, other),
        Some(Comparison::Ordered(order)) => Ok(order),
        Some(_) if target.class().name() == "Duration" => Err(incomparable(target, other).with_hint(
            "months and years differ in length: count them with `start.until(end, \"years\")`, or add the duration to the date, as in `start + duration <= end`",
        )),
        Some(_) => Err(incomparable(target, other)),
    }
}
