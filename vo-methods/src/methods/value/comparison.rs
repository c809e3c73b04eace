//! The comparisons whose results may be void, in three families: across classes, per class and within one.

use std::cmp::Ordering;

use vo_value::{Array, Comparison, Value};

use crate::budget::incomparable;
use crate::methods::shared::optional;
use crate::{Context, Error, Kind, Result, describe, methods};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Family {
    /// The total order, on any two values.
    Across,
    /// The order that the first value's class prefers.
    Per,
    /// The total order, on two values of one class.
    Total,
}

use Family::{Across, Per, Total};

impl Family {
    fn equal(self, cx: &mut Context<'_>, a: &Value, b: &Value) -> Result<bool> {
        let equal = match self {
            Across => a.equals_within(b, cx),
            Per => a.per_eq_within(b, cx),
            Total => a.total_eq_within(b, cx),
        };
        equal?.ok_or_else(|| self.error(a, b))
    }

    fn order(self, cx: &mut Context<'_>, a: &Value, b: &Value) -> Result<Option<Ordering>> {
        let comparison = match self {
            Across => a.compare_within(b, cx),
            Per => a.per_order_within(b, cx),
            Total => a.total_order_within(b, cx),
        };
        match comparison? {
            Comparison::Ordered(order) => Ok(Some(order)),
            Comparison::Unordered => Ok(None),
            _ => Err(self.error(a, b)),
        }
    }

    /// `[a]` if the values' being equal is as `wanted`.
    pub(crate) fn if_equal(
        self,
        cx: &mut Context<'_>,
        a: &Value,
        b: &Value,
        wanted: bool,
    ) -> Result<Array> {
        let holds = self.equal(cx, a, b)? == wanted;
        optional(cx, holds.then(|| a.clone()))
    }

    /// `[a]` if the values have an order that is `wanted`.
    pub(crate) fn if_ordered(
        self,
        cx: &mut Context<'_>,
        a: &Value,
        b: &Value,
        wanted: fn(Ordering) -> bool,
    ) -> Result<Array> {
        let holds = self.order(cx, a, b)?.is_some_and(wanted);
        optional(cx, holds.then(|| a.clone()))
    }

    #[cold]
    fn error(self, a: &Value, b: &Value) -> Error {
        if self != Total || a.class() == b.class() {
            return incomparable(a, b);
        }
        let message = format!("{} and {} are not of one class", describe(a), describe(b));
        Error::new(Kind::Incomparable, message)
            .with_hint("`VO.eq` and `VO.order` compare across classes")
    }
}

pub(crate) fn word(order: Ordering) -> &'static str {
    match order {
        Ordering::Less => "less",
        Ordering::Equal => "same",
        Ordering::Greater => "more",
    }
}

methods!(
    pub(super) static METHODS: &[Method];

    /// `[target]` if its class takes it to equal `other`, else `[]`. For data that is `VO.eq`.
    #[method("perEq", Order, throws(Incomparable))]
    #[signature("T.(Value) -> [T] reads T")]
    #[example("[1.perEq(1.0), 1.perEq('1')]", "[[1], []]")]
    fn per_eq(cx: &mut Context, target: &Value, other: &Value) -> Result<Array> {
        Per.if_equal(cx, target, other, true)
    }

    /// `["less"]`, `["same"]` or `["more"]` by the order of the target's class; `[]` if neither comes first. For data that is the total order.
    #[method("perOrder", Order, throws(Incomparable))]
    #[signature("Value.(Value) -> [String]")]
    #[example("1.perOrder('1')", r#"["less"]"#)]
    fn per_order(cx: &mut Context, target: &Value, other: &Value) -> Result<Array> {
        let order = Per.order(cx, target, other)?;
        optional(cx, order.map(word))
    }

    /// `[target]` if it equals `other`, which must be of its class; else `[]`.
    #[method("totalEq", Order, throws(Incomparable))]
    #[signature("T.(Value) -> [T] reads T")]
    #[example("'a'.totalEq('a')", r#"["a"]"#)]
    fn total_eq(cx: &mut Context, target: &Value, other: &Value) -> Result<Array> {
        Total.if_equal(cx, target, other, true)
    }

    /// `["less"]`, `["same"]` or `["more"]` by the total order against `other`, which must be of the target's class; `[]` if neither comes first.
    #[method("totalOrder", Order, throws(Incomparable))]
    #[signature("Value.(Value) -> [String]")]
    #[example("[2].totalOrder([1, 9])", r#"["more"]"#)]
    fn total_order(cx: &mut Context, target: &Value, other: &Value) -> Result<Array> {
        let order = Total.order(cx, target, other)?;
        optional(cx, order.map(word))
    }
);
