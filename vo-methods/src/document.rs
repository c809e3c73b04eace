//! How methods reach the evaluator of documents, which this crate knows nothing about.

use vo_value::{Comparison, Custom, Object, Opaque, Type, Value};

use crate::methods::core;
use crate::{Class, Context, Error, Kind, Methods, Result};

/// The names that a document sees, besides `VO`.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// What `$` is, and whose properties are variables.
    pub input: Option<Value>,
    /// Names that win over the input's.
    pub bindings: Object,
}

/// Evaluates documents on behalf of `if`, `try`, `value()` and `compile`.
pub trait Documents: Send + Sync {
    /// The result of `document` in `scope`.
    fn evaluate(&self, cx: &mut Context<'_>, document: &Value, scope: &Scope) -> Result<Value>;

    /// What `document.compile` gives.
    fn compile(&self, cx: &mut Context<'_>, document: &Value) -> Result<Value>;

    /// The result of the binding form of `VO` called `form`, for a `parameter` known only now.
    fn bind(
        &self,
        cx: &mut Context<'_>,
        form: &str,
        parameter: &Value,
        scope: &Scope,
    ) -> Result<Value>;
}

pub(crate) struct NoDocuments;

impl Documents for NoDocuments {
    fn evaluate(&self, cx: &mut Context<'_>, document: &Value, _: &Scope) -> Result<Value> {
        self.compile(cx, document)
    }

    fn compile(&self, _: &mut Context<'_>, _: &Value) -> Result<Value> {
        let error = Error::new(Kind::Language, "no language is available here");
        Err(error.with_hint("take the context from `Program::context` in vo-expr"))
    }

    fn bind(&self, cx: &mut Context<'_>, _: &str, parameter: &Value, _: &Scope) -> Result<Value> {
        self.compile(cx, parameter)
    }
}

/// The type of compiled documents.
pub static EXPRESSION: Type = Type::new("Expression").with_behaviour(&EXPRESSION_METHODS);
/// The class of a compiled `value` node.
pub static VALUE_EXPR: Type = Type::new("ValueExpr").under(&EXPRESSION);
/// The class of a compiled `variable` node.
pub static VARIABLE_EXPR: Type = Type::new("VariableExpr").under(&EXPRESSION);
/// The class of a compiled `combination` node.
pub static COMBINE_EXPR: Type = Type::new("CombineExpr").under(&EXPRESSION);
/// The class of a compiled `method` node.
pub static METHOD_EXPR: Type = Type::new("MethodExpr").under(&EXPRESSION);

static EXPRESSION_METHODS: Methods = Methods::new(&[core::document::EXPRESSION]);

type Evaluate = dyn Fn(&mut Context<'_>, &Value) -> Result<Value> + Send + Sync;

/// A compiled document as a value.
pub struct Expression {
    class: &'static Type,
    pub(crate) evaluate: Box<Evaluate>,
}

impl Expression {
    /// An expression of `class` that `evaluate`s on an input.
    pub fn new(
        class: &'static Type,
        evaluate: impl Fn(&mut Context<'_>, &Value) -> Result<Value> + Send + Sync + 'static,
    ) -> Self {
        let evaluate = Box::new(evaluate);
        Self { class, evaluate }
    }
}

impl Custom for Expression {
    fn class(&self) -> &'static Type {
        self.class
    }

    fn total_order(&self, _: &Opaque) -> Comparison {
        Comparison::Incomparable
    }
}

impl Class for Expression {
    const NAME: &'static str = "Expression";
}
