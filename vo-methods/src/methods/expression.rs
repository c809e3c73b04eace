//! Compiled documents as values.

use vo_value::{Comparison, Custom, Opaque, Type, Value};

use crate::{Class, Context, Methods, Result, methods};

/// The type of compiled documents.
pub static EXPRESSION: Type = Type::new("Expression");
/// The class of a compiled `value` node.
pub static VALUE_EXPR: Type = Type::new("ValueExpr").under(&EXPRESSION);
/// The class of a compiled `variable` node.
pub static VARIABLE_EXPR: Type = Type::new("VariableExpr").under(&EXPRESSION);
/// The class of a compiled `combination` node.
pub static COMBINE_EXPR: Type = Type::new("CombineExpr").under(&EXPRESSION);
/// The class of a compiled `method` node.
pub static METHOD_EXPR: Type = Type::new("MethodExpr").under(&EXPRESSION);

type Evaluate = dyn Fn(&mut Context<'_>, &Value) -> Result<Value> + Send + Sync;

/// A compiled document as a value.
pub struct Expression {
    class: &'static Type,
    evaluate: Box<Evaluate>,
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

pub(super) static TABLE: Methods = Methods::new(&[METHODS]);

methods!(
    static METHODS: &[Method];

    /// The result of the expression for `input`, which is all that it sees.
    #[method("evaluate", Core)]
    #[signature("Expression.(Value) -> Value")]
    #[example(
        "{lang: 'VO', ast: {kind: 'variable', name: 'x'}}.compile().evaluate({x: 1})",
        "1"
    )]
    fn evaluate(cx: &mut Context, expression: &Expression, input: &Value) -> Result<Value> {
        cx.nested(|cx| (expression.evaluate)(cx, input))
    }
);
