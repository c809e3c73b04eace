//! The comparisons whose results may be void, in three families: across classes, per class and within one.

use std::cmp::Ordering;

use vo_value::{Array, Comparison, Value};

use super::optional;
use crate::metered::incomparable;
use crate::{Context, Error, Kind, Result, describe, methods};

#[derive(Clone, Copy, PartialEq)]
enum Family {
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
        equal?.ok_or_else(|| self.refusal(a, b))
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
            _ => Err(self.refusal(a, b)),
        }
    }

    /// `[a]` if the values' being equal is as `wanted`.
    fn if_equal(self, cx: &mut Context<'_>, a: &Value, b: &Value, wanted: bool) -> Result<Array> {
        let holds = self.equal(cx, a, b)? == wanted;
        optional(cx, holds.then(|| a.clone()))
    }

    /// `[a]` if the values have an order that is `wanted`.
    fn if_ordered(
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
    fn refusal(self, a: &Value, b: &Value) -> Error {
        if self != Total || a.class() == b.class() {
            return incomparable(a, b);
        }
        let message = format!("{} and {} are not of one class", describe(a), describe(b));
        Error::new(Kind::Incomparable, message)
            .with_hint("`VO.eq` and `VO.order` compare across classes")
    }
}

fn word(order: Ordering) -> &'static str {
    match order {
        Ordering::Less => "less",
        Ordering::Equal => "same",
        Ordering::Greater => "more",
    }
}

methods!(
    pub(crate) static VALUE: &[Method];

    /// `[target]` if its class takes it to equal `other`, else `[]`. For data that is `VO.eq`.
    #[method("perEq", Order, throws(Incomparable))]
    #[example("[1.perEq(1.0), 1.perEq('1')]", "[[1], []]")]
    fn per_eq(cx: &mut Context, target: &Value, other: &Value) -> Result<Array> {
        Per.if_equal(cx, target, other, true)
    }

    /// `["less"]`, `["same"]` or `["more"]` by the order of the target's class; `[]` if neither comes first. For data that is the total order.
    #[method("perOrder", Order, throws(Incomparable))]
    #[example("1.perOrder('1')", r#"["less"]"#)]
    fn per_order(cx: &mut Context, target: &Value, other: &Value) -> Result<Array> {
        let order = Per.order(cx, target, other)?;
        optional(cx, order.map(word))
    }

    /// `[target]` if it equals `other`, which must be of its class; else `[]`.
    #[method("totalEq", Order, throws(Incomparable))]
    #[example("'a'.totalEq('a')", r#"["a"]"#)]
    fn total_eq(cx: &mut Context, target: &Value, other: &Value) -> Result<Array> {
        Total.if_equal(cx, target, other, true)
    }

    /// `["less"]`, `["same"]` or `["more"]` by the total order against `other`, which must be of the target's class; `[]` if neither comes first.
    #[method("totalOrder", Order, throws(Incomparable))]
    #[example("[2].totalOrder([1, 9])", r#"["more"]"#)]
    fn total_order(cx: &mut Context, target: &Value, other: &Value) -> Result<Array> {
        let order = Total.order(cx, target, other)?;
        optional(cx, order.map(word))
    }
);

methods!(
    pub(crate) static AMBIENT: &[Method];

    /// `"less"`, `"same"` or `"more"`: the place of `value` against `other` in the total order.
    #[method("order", Order, throws(Incomparable))]
    #[example("VO.order(99, '1')", r#""less""#)]
    fn order(cx: &mut Context, _: &Value, value: &Value, other: &Value) -> Result<&'static str> {
        cx.order(value, other).map(word)
    }
);

macro_rules! relations {
    ($(
        $(#[doc = $doc:literal])+
        $name:literal, $function:ident = $family:ident.$test:ident($wanted:expr),
        $source:literal => $outcome:literal;
    )*) => {
        methods!(
            pub(crate) static RELATIONS: &[Method];
            $(
                $(#[doc = $doc])+
                #[method($name, Order, throws(Incomparable))]
                #[example($source, $outcome)]
                fn $function(
                    cx: &mut Context, _: &Value, value: &Value, other: &Value
                ) -> Result<Array> {
                    $family.$test(cx, value, other, $wanted)
                }
            )*
        );
    };
}

relations! {
    /// `[value]` if it equals `other`, else `[]`.
    "eq", eq = Across.if_equal(true), "VO.eq(null, null)" => "[null]";
    /// `[value]` if it differs from `other`, else `[]`.
    "ne", ne = Across.if_equal(false), "VO.ne(1, '1')" => "[1]";
    /// `[value]` if it comes before `other` in the total order, else `[]`.
    "lt", lt = Across.if_ordered(Ordering::is_lt), "VO.lt(2, 1)" => "[]";
    /// `[value]` if it equals `other` or comes before it in the total order, else `[]`.
    "le", le = Across.if_ordered(Ordering::is_le), "VO.le(null, 0)" => "[null]";
    /// `[value]` if it comes after `other` in the total order, else `[]`.
    "gt", gt = Across.if_ordered(Ordering::is_gt), "VO.gt([], 'z')" => "[[]]";
    /// `[value]` if it equals `other` or comes after it in the total order, else `[]`.
    "ge", ge = Across.if_ordered(Ordering::is_ge), "VO.ge(1, 1.0)" => "[1]";

    /// `[value]` if `value.perEq(other)` is `[]`, else `[]`.
    "perNe", per_ne = Per.if_equal(false), "VO.perNe(1, 2)" => "[1]";
    /// `[value]` if `value.perOrder(other)` is less, else `[]`.
    "perLt", per_lt = Per.if_ordered(Ordering::is_lt), "VO.perLt(1, 2)" => "[1]";
    /// `[value]` if `value.perOrder(other)` is less or the same, else `[]`.
    "perLe", per_le = Per.if_ordered(Ordering::is_le), "VO.perLe(2, 2)" => "[2]";
    /// `[value]` if `value.perOrder(other)` is more, else `[]`.
    "perGt", per_gt = Per.if_ordered(Ordering::is_gt), "VO.perGt(2, 2)" => "[]";
    /// `[value]` if `value.perOrder(other)` is more or the same, else `[]`.
    "perGe", per_ge = Per.if_ordered(Ordering::is_ge), "VO.perGe(2, true)" => "[2]";

    /// `[value]` if `value.totalEq(other)` is `[]`, else `[]`. Both must be of one class.
    "totalNe", total_ne = Total.if_equal(false), "VO.totalNe(1, 2)" => "[1]";
    /// `[value]` if `value.totalOrder(other)` is less, else `[]`. Both must be of one class.
    "totalLt", total_lt = Total.if_ordered(Ordering::is_lt), "VO.totalLt(false, true)" => "[false]";
    /// `[value]` if `value.totalOrder(other)` is less or the same, else `[]`. Both must be of one class.
    "totalLe", total_le = Total.if_ordered(Ordering::is_le), "VO.totalLe(3, 2)" => "[]";
    /// `[value]` if `value.totalOrder(other)` is more, else `[]`. Both must be of one class.
    "totalGt", total_gt = Total.if_ordered(Ordering::is_gt), "VO.totalGt(3, 2)" => "[3]";
    /// `[value]` if `value.totalOrder(other)` is more or the same, else `[]`. Both must be of one class.
    "totalGe", total_ge = Total.if_ordered(Ordering::is_ge), "VO.totalGe(2, 2)" => "[2]";
}
