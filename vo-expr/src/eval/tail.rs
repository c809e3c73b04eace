//! Tail position inside a method that is known only when it runs, as in `let v = VO; v.sequence(f(n))`.

use std::mem;

use vo_methods::internal::Intrinsic;
use vo_methods::{Context, Method, Result};
use vo_value::{Value, value};

use super::Frame;
use super::call::{Next, as_closure};
use super::code::{Invoke, Node};
use crate::tree::Parameter;

impl<'a> Frame<'a, '_> {
    /// The result of `invoke`, if `method` is one that passes tail position on.
    ///
    /// `evaluated` is the target, unless that is still in its slot.
    pub(super) fn invoke_in_tail_position(
        &mut self,
        cx: &mut Context<'_>,
        invoke: &'a Invoke,
        method: &Method,
        evaluated: &Value,
    ) -> Option<Result<Value>> {
        let (intrinsic, count) = (method.intrinsic()?, invoke.arguments.len());
        let target = invoke
            .target
            .as_moved_slot()
            .map_or(evaluated, |slot| &self.slots[slot as usize])
            .clone();
        Some(
            match (intrinsic, &invoke.parameter, &invoke.arguments[..]) {
                (
                    Intrinsic::Sequence | Intrinsic::OrElse,
                    _,
                    [effects @ .., Node::Complete(last)],
                ) if method.accepts(count) && !method.is_decided_by(&target) => {
                    self.sequence(cx, effects, last)
                }
                (Intrinsic::Combine, Parameter::List(_), nodes)
                    if as_closure(&target, count).is_some() =>
                {
                    self.values(cx, nodes)
                        .and_then(|arguments| self.tail_call(cx, target, arguments))
                }
                (
                    Intrinsic::Let | Intrinsic::If,
                    Parameter::Literal(parameter @ Value::Object(_)),
                    _,
                ) => {
                    let lambda = lambda_of_direct_call(intrinsic, target, parameter);
                    let scope = self.scope(cx, &invoke.scope);
                    let closure = scope.and_then(|scope| {
                        cx.documents()
                            .bind(cx, Intrinsic::Lambda.name(), &lambda, &scope)
                    });
                    closure.and_then(|closure| self.tail_call(cx, closure, Vec::new()))
                }
                _ => return None,
            },
        )
    }

    #[inline(never)]
    pub(super) fn complete(&mut self, cx: &mut Context<'_>, node: &'a Node) -> Result<Value> {
        let result = self.eval(cx, node);
        match mem::replace(&mut self.next, Next::Return) {
            Next::Call(pending) => pending.complete(cx),
            _ => result,
        }
    }
}

/// The parameter of a lambda whose body is the same call with its target and selector written out.
///
/// The compiler sees the tail positions in that, so a tail call of the lambda passes its own on.
fn lambda_of_direct_call(method: Intrinsic, target: Value, parameter: &Value) -> Value {
    let target = match method {
        Intrinsic::Let => value!({"kind": "variable", "name": "VO"}),
        _ => value!({"kind": "value", "value": target}),
    };
    let selector = value!({"kind": "value", "value": method.name()});
    let operative = value!({"kind": "method", "target": target, "selector": selector});
    let body = value!({"kind": "combination", "operative": operative, "parameter": parameter});
    value!({"parameters": [], "body": body})
}
