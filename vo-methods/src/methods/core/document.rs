//! The methods of documents, and of the expressions they compile to.

use vo_value::{Object, Value};

use crate::document::{Expression, Scope};
use crate::method::Form;
use crate::{Context, Error, Kind, Result, methods};

/// Steps for making an exception, with its message and hint. Whatever catches it pays.
pub const CATCH_STEPS: usize = 150;

methods!(
    pub(crate) static OBJECT: &[Method];

    /// The document, ready to use: an `Expression` for VO, the parsed value for JSON.
    #[method("compile", Core, throws(Syntax, Language))]
    #[example(
        "{lang: 'VO', ast: {kind: 'value', value: 1}}.compile().hasType(VO.ValueExpr)",
        "true"
    )]
    fn compile(cx: &mut Context, document: &Value) -> Result<Value> {
        cx.documents().compile(cx, document)
    }

    /// The result of the document. If it throws, the result of the document `handlers.catch`, which sees the thrown value as `error`; failing that, the value `handlers.default`.
    #[method("try", Core, throws(Missing), form = Form::Scoped)]
    #[example("try VO.throw('oops') catch error", r#""oops""#)]
    fn attempt(cx: &mut Context, document: &Value, handlers: &Object) -> Result<Value> {
        let mut scope = take_scope(cx);
        let (handler, default) = (handlers.get("catch"), handlers.get("default"));
        if handler.is_none() && default.is_none() {
            return Err(Error::new(
                Kind::Missing,
                "`try` needs a `catch` or a `default`",
            ));
        }
        let outcome = cx.documents().evaluate(cx, document, &scope);
        let outcome = match (outcome, handler) {
            (Err(error), Some(handler)) => {
                let thrown = catch(cx, error)?;
                cx.insert(&mut scope.bindings, "error".into(), thrown)?;
                cx.documents().evaluate(cx, handler, &scope)
            }
            (outcome, _) => outcome,
        };
        match (outcome, default) {
            (Err(error), Some(default)) => catch(cx, error).map(|_| default.clone()),
            (outcome, _) => outcome,
        }
    }
);

methods!(
    pub(crate) static EXPRESSION: &[Method];

    /// The result of the expression for `input`, which is all that it sees.
    #[method("evaluate", Core)]
    #[example(
        "{lang: 'VO', ast: {kind: 'variable', name: 'x'}}.compile().evaluate({x: 1})",
        "1"
    )]
    fn evaluate(cx: &mut Context, expression: &Expression, input: &Value) -> Result<Value> {
        cx.nested(|cx| (expression.evaluate)(cx, input))
    }
);

/// The context of the combination under way; a stored combiner has none, so sees only `VO`.
pub(crate) fn take_scope(cx: &mut Context<'_>) -> Scope {
    cx.scope.take().map_or_else(Scope::default, |scope| *scope)
}

/// The thrown value of an exception, once it is paid for. Any other error passes on.
pub fn catch(cx: &mut Context<'_>, error: Error) -> Result<Value> {
    let thrown = error.caught()?;
    cx.charge(CATCH_STEPS)?;
    Ok(thrown)
}

/// The property `name` of an argument of `method`.
pub(super) fn required<'o>(method: &str, argument: &'o Object, name: &str) -> Result<&'o Value> {
    argument.get(name).ok_or_else(|| {
        Error::new(
            Kind::Missing,
            format!("the argument of `{method}` has no property {name:?}"),
        )
    })
}
