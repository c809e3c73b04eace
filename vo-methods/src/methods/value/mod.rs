//! The methods of every value.

pub(super) mod cast;
pub(super) mod comparison;
mod components;
pub(super) mod paths;
pub(crate) mod property;

use vo_value::json::NonData;
use vo_value::{Array, Str, Type, Value};

use super::shared::optional;
use crate::{Error, Kind, Methods, Operand, cost, describe, methods};

pub(super) static TABLE: Methods = Methods::new(&[
    METHODS,
    property::METHODS,
    cast::METHODS,
    comparison::METHODS,
    components::METHODS,
    paths::METHODS,
]);

methods!(
    static METHODS: &[Method];

    /// Whether the target equals `other`. Numbers compare by value, and objects whatever their order.
    #[method("equals", Core, throws(Incomparable), intrinsic = Equals)]
    #[signature("T.(T) -> Boolean reads T")]
    #[example("{a: 1, b: 2}.equals({b: 2, a: 1.0})", "true")]
    fn equals(cx: &mut Context, target: &Value, other: &Value) -> Result<bool> {
        cx.equal(target, other)
    }

    /// Whether the target's class is `class` or lies under it.
    #[method("hasType", Core)]
    #[signature("Value.(Type) -> Boolean")]
    #[example("'abc'.hasType(VO.Composite)", "true")]
    fn has_type(_: &mut Context, target: &Value, class: &'static Type) -> Result<bool> {
        Ok(target.class().is(class))
    }

    /// The target's method `name`, as a method expression gives it.
    #[method("combine", Core, throws(Method), intrinsic = Combine)]
    #[signature("Value.(String) -> Value")]
    #[example("1.combine('plus')(2)", "3")]
    fn combine(cx: &mut Context, target: &Value, name: Str) -> Result<Value> {
        crate::dispatch::combine(cx, target, &mut [Operand::Owned(name.into())])
    }

    /// The target as compact JSON text.
    #[method("asJSON" | "toJSON", Core, throws(Type))]
    #[signature("Value -> String")]
    #[elsewhere("stringify", "tojson")]
    #[example("[1.50, null].asJSON", r#""[1.5,null]""#)]
    fn as_json(cx: &mut Context, target: &Value) -> Result<Str> {
        cx.json_text(target, NonData::Refuse)
    }

    /// The target, if `condition` is `true`.
    #[method("ensure", Core, throws(Ensure))]
    #[signature("T.(Value) -> T")]
    #[example("5.ensure(5 > 0)", "5")]
    fn ensure(_: &mut Context, target: Value, condition: &Value) -> Result<Value> {
        if let Value::Bool(true) = condition {
            return Ok(target);
        }
        let message = format!("`ensure` needs true, but got {}", describe(condition));
        Err(Error::new(Kind::Ensure, message))
    }

    /// `false` for null and `false`, and `true` for every other value.
    #[method("isTruthy", Streams)]
    #[signature("Value -> Boolean")]
    #[example("[0.isTruthy, null.isTruthy]", "[true, false]")]
    fn is_truthy(_: &mut Context, target: &Value) -> Result<bool> {
        Ok(!matches!(target, Value::Null | Value::Bool(false)))
    }

    /// A string as it is, and anything else as compact JSON. A value whose JSON form is a string, such as a timestamp, gives that string.
    #[method("asText", Library, throws(Type))]
    #[signature("Value -> String")]
    #[elsewhere("toString", "tostring", "string", "str")]
    #[example("'total: '.asText + [1.50].asText", r#""total: [1.5]""#)]
    pub(super) fn as_text(cx: &mut Context, target: &Value) -> Result<Str> {
        let form = match target {
            Value::Opaque(opaque) => {
                cx.charge(cost::JSON_FORM)?;
                opaque.custom().json_form()
            }
            _ => None,
        };
        match form.as_ref().unwrap_or(target) {
            Value::String(text) => Ok(text.clone()),
            other => cx.json_text(other, NonData::Refuse),
        }
    }

    /// The text that a table shows: `True` or `False`, a string without quotes, an operator's token, a closure's name or `Fun i`. Other data is compact JSON.
    #[method("display", Tuples)]
    #[signature("Value -> String")]
    #[example("[true.display, VO.op('+').display]", r#"["True", "+"]"#)]
    fn display(cx: &mut Context, target: &Value) -> Result<Str> {
        target.display_text_within(cx)
    }

    /// Compact JSON, with each part that is not data as `@<Class name>`.
    #[method("debugString", Order)]
    #[signature("Value -> String")]
    #[example("[1, VO.Number].debugString", r#""[1,@<Type Number>]""#)]
    fn debug_string(cx: &mut Context, target: &Value) -> Result<Str> {
        target.debug_string_within(cx)
    }

    /// The name of a type or a function, in an array; `[]` for a value that has none.
    #[method("debugSymbol", Order)]
    #[signature("Value -> [String]")]
    #[example("[VO.Number.debugSymbol, 1.debugSymbol]", r#"[["Number"], []]"#)]
    fn debug_symbol(cx: &mut Context, target: &Value) -> Result<Array> {
        optional(cx, target.debug_symbol())
    }
);
