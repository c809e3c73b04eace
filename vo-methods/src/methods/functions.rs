//! Level `functions`: the binding forms, and the constructors of composites.

use vo_value::{Array, Object, Value};

use super::core::document::take_scope;
use super::core::object::as_name;
use crate::method::Form;
use crate::{Error, Kind, Rest, methods};

methods!(
    pub(crate) static AMBIENT: &[Method];

    /// The parameter, unevaluated.
    #[method("quote", Functions, form = Form::Quoting)]
    #[example(r#"VO.quote @ [{"kind": "variable"}]"#, r#"[{"kind": "variable"}]"#)]
    fn quote(cx: &mut Context, vo: &Value, parameter: Rest) -> Result<Array> {
        // Only a stored `quote` gets here, and its arguments have been evaluated.
        array_of(cx, vo, parameter)
    }

    /// A closure, from `{"parameters": [names], "body": expression, "name": optional}`. In text, `(x, y) => body`.
    #[method("lambda", Functions, throws(Syntax), form = Form::Scoped)]
    #[example("(x => x * 2)(21)", "42")]
    fn lambda(cx: &mut Context, _: &Value, parameter: &Value) -> Result<Value> {
        let scope = take_scope(cx);
        cx.documents().bind(cx, "lambda", parameter, &scope)
    }

    /// The body of `{"bindings": [{"name", "value": expression}], "body": expression}`; each binding sees those before it. In text, `let x = e; body`.
    #[method("let", Functions, throws(Syntax), form = Form::Scoped)]
    #[example("let x = 2; let y = x + 1; x * y", "6")]
    fn bind(cx: &mut Context, _: &Value, parameter: &Value) -> Result<Value> {
        let scope = take_scope(cx);
        cx.documents().bind(cx, "let", parameter, &scope)
    }

    /// The array of the arguments. In text, `[a, b]`.
    #[method("arrayOf", Functions)]
    #[example("VO.arrayOf(1, 1 + 1)", "[1, 2]")]
    fn array_of(cx: &mut Context, _: &Value, elements: Rest) -> Result<Array> {
        cx.reserve(Array::bytes_for(elements.len()))?;
        Ok(elements.into_vec().into())
    }

    /// The object of alternating names and values. In text, `{a: x, [k]: y}`.
    #[method("objectOf", Functions, throws(Type, Arity))]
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
    #[method("sequence", Functions)]
    #[example("VO.sequence(VO.ensure(1 < 2), 'checked')", r#""checked""#)]
    fn sequence(_: &mut Context, _: &Value, first: Value, others: Rest) -> Result<Value> {
        Ok(others.into_vec().pop().unwrap_or(first))
    }
);
