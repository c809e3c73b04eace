//! Method expressions, and their direct calls.

use std::convert::identity;
use std::mem;

use vo_methods::internal::{self, Convention, Intrinsic, Scope, combine, find_named, select};
use vo_methods::{Context, Method, Operand, Result};
use vo_value::Value;

use super::code::{Invoke, Named, Node, Selector, Snapshot};
use super::{EMPTY, Frame, map_value, with_operands};
use crate::tree::Parameter;
use crate::tree::placed;

impl Named {
    #[inline(always)]
    pub(super) fn find(&self, target: &Value) -> Result<&'static Method> {
        self.selector
            .find(target)
            .map_err(|error| placed(error, &self.site))
    }
}

impl<'a> Frame<'a, '_> {
    /// The value of a target. It is evaluated into `place`, unless it is a [slot to be moved](Node::as_moved_slot).
    #[inline(always)]
    pub(super) fn begin_target<'f>(
        &'f mut self,
        cx: &mut Context<'_>,
        target: &'a Node,
        place: &'f mut Operand<'a>,
    ) -> Result<&'f Value> {
        if let Some(slot) = target.as_moved_slot() {
            return Ok(&self.slots[slot as usize]);
        }
        self.put(cx, target, place)?;
        Ok(place)
    }

    /// Evaluates into `place` a target that [`begin_target`](Self::begin_target) only looked at.
    #[inline(always)]
    pub(super) fn end_target(
        &mut self,
        cx: &mut Context<'_>,
        target: &'a Node,
        place: &mut Operand<'a>,
    ) -> Result<()> {
        match target.as_moved_slot() {
            Some(_) => self.put(cx, target, place),
            None => Ok(()),
        }
    }

    #[inline(never)]
    pub(super) fn invoke(&mut self, cx: &mut Context<'_>, invoke: &'a Invoke) -> Result<Value> {
        let nodes = &invoke.arguments;
        let result = with_operands(
            nodes.len() + 1,
            #[inline(always)]
            |operands| {
                let target = self.begin_target(cx, &invoke.target, &mut operands[0])?;
                let method = match &invoke.selector {
                    Selector::Named(named) => named.find(target)?,
                    Selector::Computed(selector) => {
                        let target = target.clone();
                        let name = self.operand(cx, selector)?;
                        find_named(cx, &target, &name)?
                    }
                };
                let is_usual = matches!(
                    (&invoke.parameter, method.convention()),
                    (Parameter::List(_), Convention::Plain)
                ) && method.accepts(nodes.len());
                if !is_usual || invoke.is_tail {
                    return self.invoke_specially(cx, invoke, method, operands);
                }
                self.fill(cx, &mut operands[1..], nodes)?;
                self.end_target(cx, &invoke.target, &mut operands[0])?;
                method.call(cx, operands)
            },
        );
        map_value(result, identity).map_err(|error| self.in_invocation(error, invoke))
    }

    /// All but a plain method with a fitting argument list. `operands` has room for the arguments.
    #[inline(never)]
    fn invoke_specially(
        &mut self,
        cx: &mut Context<'_>,
        invoke: &'a Invoke,
        method: &'static Method,
        operands: &mut [Operand<'a>],
    ) -> Result<Value> {
        let nodes = &invoke.arguments[..];
        if invoke.is_tail
            && let Some(result) = self.invoke_in_tail_position(cx, invoke, method, &operands[0])
        {
            return result;
        }
        let target = match invoke.target.as_moved_slot() {
            Some(slot) => &self.slots[slot as usize],
            None => &operands[0],
        };
        let (Parameter::List(written) | Parameter::Literal(written)) = &invoke.parameter else {
            self.end_target(cx, &invoke.target, &mut operands[0])?;
            return select(cx, method, mem::replace(&mut operands[0], EMPTY));
        };
        let is_binding_form =
            matches!(method.intrinsic(), Some(Intrinsic::Lambda | Intrinsic::Let));
        // The list of a call that a language has built was never written.
        let is_list = matches!(invoke.parameter, Parameter::List(_))
            && (!is_binding_form || written.is_null());
        if matches!(method.convention(), Convention::Quoting) {
            Ok(written.clone())
        } else if (!is_list || nodes.len() == 1) && method.is_decided_by(target) {
            Ok(Value::clone(target))
        } else if !is_list {
            self.end_target(cx, &invoke.target, &mut operands[0])?;
            let target = mem::replace(&mut operands[0], EMPTY);
            self.apply_method(cx, method, target, written, &invoke.scope)
        } else if method.is_parameterless() && !nodes.is_empty() {
            // The arguments are the likelier fault, as in `xs.sum(f)`, whose elements need not be numbers.
            let advised = |error: vo_methods::Error| match error.kind() {
                Some(_) => error.with_hint(method.usage_hint()),
                None => error,
            };
            let result = method
                .call(cx, &mut [Operand::Borrowed(target)])
                .map_err(advised)?;
            self.combine_result(cx, method, &result, nodes)
        } else {
            self.fill(cx, &mut operands[1..], nodes)?;
            self.end_target(cx, &invoke.target, &mut operands[0])?;
            self.call_in_scope(cx, method, operands, &invoke.scope)
        }
    }

    /// Combines the result of a parameterless method with arguments, as any value is.
    #[inline(never)]
    fn combine_result(
        &mut self,
        cx: &mut Context<'_>,
        method: &Method,
        result: &Value,
        nodes: &'a [Node],
    ) -> Result<Value> {
        with_operands(nodes.len(), |operands| {
            self.fill(cx, operands, nodes)?;
            combine(cx, result, operands).map_err(|error| match internal::callable(result) {
                Some(_) => error,
                None => error.with_hint(method.usage_hint()),
            })
        })
    }

    #[inline(never)]
    fn apply_method(
        &mut self,
        cx: &mut Context<'_>,
        method: &Method,
        target: Operand<'_>,
        parameter: &Value,
        scope: &'a Option<Snapshot>,
    ) -> Result<Value> {
        if method.is_parameterless() {
            let result = method.call(cx, &mut [target])?;
            let scope = self.scope(cx, scope)?;
            return internal::apply(cx, &result, parameter, scope);
        }
        self.call_in_scope(
            cx,
            method,
            &mut [target, Operand::Borrowed(parameter)],
            scope,
        )
    }

    #[inline(never)]
    fn call_in_scope(
        &mut self,
        cx: &mut Context<'_>,
        method: &Method,
        operands: &mut [Operand<'_>],
        scope: &'a Option<Snapshot>,
    ) -> Result<Value> {
        if !matches!(method.convention(), Convention::Scoped) {
            return method.call(cx, operands);
        }
        let scope = self.scope(cx, scope)?;
        method.call_in(cx, operands, scope)
    }

    pub(super) fn scope(
        &mut self,
        cx: &mut Context<'_>,
        snapshot: &'a Option<Snapshot>,
    ) -> Result<Scope> {
        let Some(snapshot) = snapshot else {
            return Ok(Scope::default());
        };
        let mut bindings = snapshot.constants.clone();
        for (name, node) in &snapshot.bindings {
            let value = self.eval(cx, node)?;
            cx.insert(&mut bindings, name.clone(), value)?;
        }
        let input = snapshot.has_input.then(|| self.input.clone());
        Ok(Scope { input, bindings })
    }
}
