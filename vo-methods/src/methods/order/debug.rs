//! What a value tells of itself: its class, and texts for debugging.

use vo_value::{Array, Str, Type, Value};

use super::optional;
use crate::combiner::ALLOCATION_STEPS;
use crate::methods;

methods!(
    pub(crate) static VALUE: &[Method];

    /// Compact JSON, with each part that is not data as `@<Class name>`.
    #[method("debugString", Order)]
    #[example("[1, VO.Number].debugString", r#""[1,@<Type Number>]""#)]
    fn debug_string(cx: &mut Context, target: &Value) -> Result<Str> {
        target.debug_string_within(cx)
    }

    /// The name of a type or a function, in an array; `[]` for a value that has none.
    #[method("debugSymbol", Order)]
    #[example("[VO.Number.debugSymbol, 1.debugSymbol]", r#"[["Number"], []]"#)]
    fn debug_symbol(cx: &mut Context, target: &Value) -> Result<Array> {
        optional(cx, target.debug_symbol())
    }
);

methods!(
    pub(crate) static AMBIENT: &[Method];

    /// The class of `value`.
    #[method("classOf", Order)]
    #[example("VO.classOf(1) == VO.Number", "true")]
    fn class_of(cx: &mut Context, _: &Value, value: &Value) -> Result<&'static Type> {
        cx.charge(ALLOCATION_STEPS)?;
        Ok(value.class())
    }
);
