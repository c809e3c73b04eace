//! Classes, casts and comparisons across classes.

use std::cmp::Ordering;

use vo_value::{Array, Type, Value};

use crate::methods::shared::optional;
use crate::methods::value::cast::in_context;
use crate::methods::value::comparison::Family::{Across, Per, Total};
use crate::methods::value::comparison::word;
use crate::{Error, Kind, cost, describe, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The class of `value`.
    #[method("classOf", Order)]
    #[signature("VO.(Value) -> Type")]
    #[example("VO.classOf(1) == VO.Number", "true")]
    fn class_of(cx: &mut Context, _: &Value, value: &Value) -> Result<&'static Type> {
        cx.charge(cost::ALLOCATION)?;
        Ok(value.class())
    }

    /// `value` as a `class`, by `castToward` and then `castFrom`.
    #[method("cast", Order, throws(Cast))]
    #[signature("VO.(Type, Value) -> Value")]
    #[example("VO.cast(VO.Number, '12') + 1", "13")]
    fn cast(cx: &mut Context, _: &Value, class: &'static Type, value: &Value) -> Result<Value> {
        let cast = in_context(cx, value, class, |cx| value.cast_within(class, cx))?;
        cast.ok_or_else(|| {
            let message = format!("cannot cast {} to {class}", describe(value));
            Error::new(Kind::Cast, message).with_hint("`VO.maybeCast` gives `[]` instead")
        })
    }

    /// What `cast` gives, in an array; `[]` where there is no such cast.
    #[method("maybeCast" | "optCast", Order)]
    #[signature("VO.(Type, Value) -> [Value]")]
    #[example("VO.maybeCast(VO.Number, 'twelve')", "[]")]
    fn maybe_cast(
        cx: &mut Context,
        _: &Value,
        class: &'static Type,
        value: &Value,
    ) -> Result<Array> {
        let cast = in_context(cx, value, class, |cx| value.cast_within(class, cx))?;
        optional(cx, cast)
    }

    /// `"less"`, `"same"` or `"more"`: the place of `value` against `other` in the total order.
    #[method("order", Order, throws(Incomparable))]
    #[signature("VO.(Value, Value) -> String")]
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
            pub(super) static RELATIONS: &[Method];
            $(
                $(#[doc = $doc])+
                #[method($name, Order, throws(Incomparable))]
                #[signature("VO.(T, Value) -> [T] reads T")]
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
