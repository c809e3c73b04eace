//! The ambient object, `VO`: its binding forms and its constructors.

mod constants;
mod operator;
mod order;
mod streams;

use vo_value::{Array, Comparison, Custom, Object, Opaque, Str, Type, Value};

use super::object::as_name;
use super::shared::take_scope;
use crate::dispatch::Convention;
use crate::{Error, Kind, Methods, Rest, methods};

/// The class of `VO`, which is its only value.
pub static AMBIENT: Type = Type::new("VO");

struct Ambient;

impl Custom for Ambient {
    fn class(&self) -> &'static Type {
        &AMBIENT
    }

    fn total_order(&self, _: &Opaque) -> Comparison {
        std::cmp::Ordering::Equal.into()
    }
}

/// The value of the variable `VO`.
pub fn ambient() -> Value {
    Value::custom(Ambient)
}

pub(super) static TABLE: Methods = Methods::new(&[
    METHODS,
    constants::METHODS,
    streams::METHODS,
    order::METHODS,
    order::RELATIONS,
    operator::METHODS,
    #[cfg(feature = "time")]
    super::time::CONSTRUCTORS,
    super::version::CONSTRUCTORS,
    super::network::CONSTRUCTORS,
]);

methods!(
    static METHODS: &[Method];

    /// Throws `value` as it is.
    #[method("throw", Core)]
    #[signature("VO.(Value) -> Never")]
    #[example("try VO.throw({code: 7}) catch error.code", "7")]
    fn throw(_: &mut Context, _: &Value, value: Value) -> Result<Value> {
        Err(Error::throw(value))
    }

    /// The parameter, unevaluated.
    #[method("quote", Functions, convention = Convention::Quoting, intrinsic = Quote)]
    #[signature("VO.(Value...) -> Value")]
    #[example(r#"VO.quote @ [{"kind": "variable"}]"#, r#"[{"kind": "variable"}]"#)]
    fn quote(cx: &mut Context, vo: &Value, parameter: Rest) -> Result<Array> {
        // Only a stored `quote` gets here, and its arguments have been evaluated.
        array_of(cx, vo, parameter)
    }

    /// A closure, from `{"parameters": [names], "body": expression, "name": optional}`. In text, `(x, y) => body`.
    #[method("lambda", Functions, throws(Syntax), convention = Convention::Scoped, intrinsic = Lambda)]
    #[signature("VO.(Value) -> Combiner")]
    #[example("(x => x * 2)(21)", "42")]
    fn lambda(cx: &mut Context, _: &Value, parameter: &Value) -> Result<Value> {
        let scope = take_scope(cx);
        cx.documents().bind(cx, "lambda", parameter, &scope)
    }

    /// The body of `{"bindings": [{"name", "value": expression}], "body": expression}`; each binding sees those before it. In text, `let x = e; body`.
    #[method("let", Functions, throws(Syntax), convention = Convention::Scoped, intrinsic = Let)]
    #[signature("VO.(Value) -> Value")]
    #[example("let x = 2; let y = x + 1; x * y", "6")]
    fn bind(cx: &mut Context, _: &Value, parameter: &Value) -> Result<Value> {
        let scope = take_scope(cx);
        cx.documents().bind(cx, "let", parameter, &scope)
    }

    /// The array of the arguments. In text, `[a, b]`.
    #[method("arrayOf", Functions, intrinsic = ArrayOf)]
    #[signature("VO.(T...) -> [T]")]
    #[example("VO.arrayOf(1, 1 + 1)", "[1, 2]")]
    fn array_of(cx: &mut Context, _: &Value, elements: Rest) -> Result<Array> {
        cx.reserve(Array::bytes_for(elements.len()))?;
        Ok(elements.into_vec().into())
    }

    /// The object of alternating names and values. In text, `{a: x, [k]: y}`.
    #[method("objectOf", Functions, throws(Type, Arity), intrinsic = ObjectOf)]
    #[signature("VO.(Value...) -> Object")]
    #[example("VO.objectOf('a', 1, 'b', 2)", r#"{"a": 1, "b": 2}"#)]
    fn object_of(cx: &mut Context, _: &Value, properties: Rest) -> Result<Object> {
        if !properties.len().is_multiple_of(2) {
            let count = properties.len();
            let message =
                format!("`objectOf` takes a value for each name, but got {count} arguments");
            return Err(Error::new(Kind::Arity, message));
        }
        let mut object = Object::new();
        let mut properties = properties.into_vec().into_iter();
        while let (Some(name), Some(value)) = (properties.next(), properties.next()) {
            cx.insert(&mut object, as_name(&name)?.clone(), value)?;
        }
        Ok(object)
    }

    /// The last argument, once all are evaluated.
    #[method("sequence", Functions, intrinsic = Sequence)]
    #[signature("VO.(T, T...) -> T")]
    #[example("VO.sequence(VO.ensure(1 < 2), 'checked')", r#""checked""#)]
    fn sequence(_: &mut Context, _: &Value, first: Value, others: Rest) -> Result<Value> {
        Ok(others.into_vec().pop().unwrap_or(first))
    }

    /// A value of an algebraic data type: an object with `constructor` under the name `!`, and `fields` numbered after it.
    #[method("construct", Tuples)]
    #[signature("VO.(String, Value...) -> Object")]
    #[example(
        "VO.construct('Pair', 1, 2)",
        r#"{"!": "Pair", "Pair_0": 1, "Pair_1": 2}"#
    )]
    fn construct(cx: &mut Context, _: &Value, constructor: &Str, fields: Rest) -> Result<Value> {
        Value::construct_within(constructor, &fields, cx)
    }
);
