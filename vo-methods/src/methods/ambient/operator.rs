//! Operators as values.

use std::sync::OnceLock;

use vo_value::{Str, Value};

use crate::dispatch::{Callable, Selector, take};
use crate::error::{arguments, quote};
use crate::{Combiner, Context, Error, Kind, Operand, Result, cost, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The operator `token` as a function: `&&`, `||`, `!`, `+`, `-`, `*`, `/`, `%`, `++`, `--`, `^` (concatenation) or `_` (negation).
    #[method("op", Tuples, throws(Range))]
    #[signature("VO.(String) -> Combiner")]
    #[example("[2, 3, 4].reduce(1, VO.op('*'))", "24")]
    fn op(cx: &mut Context, _: &Value, token: &Str) -> Result<Combiner> {
        cx.charge(cost::ALLOCATION)?;
        let found = OPERATORS.iter().find(|operator| *token == operator.token);
        found.map(Combiner::new).ok_or_else(|| no_operator(token))
    }
);

/// An operator, which calls a method of its first argument.
struct Operator {
    token: &'static str,
    method: &'static str,
    shape: Shape,
    selector: OnceLock<Selector>,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Unary,
    Binary,
    /// One argument, and the method gets the number 1.
    ByOne,
}

static OPERATORS: [Operator; 12] = [
    Operator::new("&&", "and", Shape::Binary),
    Operator::new("||", "or", Shape::Binary),
    Operator::new("!", "not", Shape::Unary),
    Operator::new("+", "plus", Shape::Binary),
    Operator::new("-", "minus", Shape::Binary),
    Operator::new("*", "times", Shape::Binary),
    Operator::new("/", "dividedBy", Shape::Binary),
    Operator::new("%", "remainder", Shape::Binary),
    Operator::new("++", "plus", Shape::ByOne),
    Operator::new("--", "minus", Shape::ByOne),
    Operator::new("^", "concatenate", Shape::Binary),
    Operator::new("_", "negated", Shape::Unary),
];

impl Operator {
    const fn new(token: &'static str, method: &'static str, shape: Shape) -> Self {
        Self {
            token,
            method,
            shape,
            selector: OnceLock::new(),
        }
    }

    fn apply_method(&self, cx: &mut Context<'_>, operands: &mut [Operand<'_>]) -> Result<Value> {
        let selector = self
            .selector
            .get_or_init(|| Selector::new(self.method.into()));
        let method = selector.find(&operands[0])?;
        if method.is_decided_by(&operands[0]) {
            return Ok(take(&mut operands[0]));
        }
        cx.nested(|cx| method.call(cx, operands))
    }
}

impl Callable for &'static Operator {
    fn call(&self, cx: &mut Context<'_>, _: &Value, operands: &mut [Operand<'_>]) -> Result<Value> {
        cx.charge(3)?;
        match (self.shape, &mut *operands) {
            (Shape::Unary, [_]) | (Shape::Binary, [_, _]) => self.apply_method(cx, operands),
            (Shape::ByOne, [target]) => {
                self.apply_method(cx, &mut [take(target), 1.into()].map(Operand::Owned))
            }
            (shape, _) => {
                let wanted = arguments(if shape == Shape::Binary { 2 } else { 1 });
                let (token, got) = (self.token, operands.len());
                let message = format!("the operator `{token}` takes {wanted}, but got {got}");
                Err(Error::new(Kind::Arity, message))
            }
        }
    }

    fn name(&self) -> Option<Str> {
        Some(self.token.into())
    }

    fn is_operator(&self) -> bool {
        true
    }
}

#[cold]
fn no_operator(token: &Str) -> Error {
    let known: Vec<_> = OPERATORS.iter().map(|operator| operator.token).collect();
    Error::new(Kind::Range, format!("{} is no operator", quote(token)))
        .with_hint(format!("use one of {}", known.join(" ")))
}
