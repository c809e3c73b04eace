//! The methods of every value.

use vo_value::json::NonData;
use vo_value::{Str, Type, Value};

use crate::{Error, Kind, Operand, combiner, describe, methods};

methods!(
    pub(crate) static VALUE: &[Method];

    /// Whether the target equals `other`. Numbers compare by value, and objects whatever their order.
    #[method("equals", Core, throws(Incomparable))]
    #[example("{a: 1, b: 2}.equals({b: 2, a: 1.0})", "true")]
    fn equals(cx: &mut Context, target: &Value, other: &Value) -> Result<bool> {
        cx.equal(target, other)
    }

    /// Whether the target's class is `class` or lies under it.
    #[method("hasType", Core)]
    #[example("'abc'.hasType(VO.Composite)", "true")]
    fn has_type(_: &mut Context, target: &Value, class: &'static Type) -> Result<bool> {
        Ok(target.class().is(class))
    }

    /// The target's method `name`, as a method expression gives it.
    #[method("combine", Core, throws(Method))]
    #[example("1.combine('plus')(2)", "3")]
    fn combine(cx: &mut Context, target: &Value, name: Str) -> Result<Value> {
        combiner::combine(cx, target, &mut [Operand::Owned(name.into())])
    }

    /// The target as compact JSON text.
    #[method("asJSON" | "toJSON", Core, throws(Type))]
    #[example("[1.50, null].asJSON", r#""[1.5,null]""#)]
    fn as_json(cx: &mut Context, target: &Value) -> Result<Str> {
        cx.json_text(target, NonData::Refuse)
    }

    /// The target, if `condition` is `true`.
    #[method("ensure", Core, throws(Ensure))]
    #[example("5.ensure(5 > 0)", "5")]
    fn ensure(_: &mut Context, target: Value, condition: &Value) -> Result<Value> {
        if let Value::Bool(true) = condition {
            return Ok(target);
        }
        let message = format!("`ensure` needs true, but got {}", describe(condition));
        Err(Error::new(Kind::Ensure, message))
    }
);
