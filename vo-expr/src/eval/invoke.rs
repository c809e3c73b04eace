//! Method expressions, and their direct calls.

use vo_methods::internal::{self, Form, Scope, arguments, combine, find_named, select};
use vo_methods::{Context, Method, Operand, Result};
use vo_value::Value;

use super::{Frame, blame, with_operands};
use crate::code::{Invoke, Named, Node, Parameter, Selection, Snapshot};

impl Named {
    #[inline(always)]
    pub(super) fn find(&self, target: &Value) -> Result<&'static Method> {
        self.selector
            .find(target)
            .map_err(|error| blame(error, &self.site))
    }
}

impl<'a> Frame<'a, '_> {
    #[inline(never)]
    pub(super) fn invoke(&mut self, cx: &mut Context<'_>, invoke: &'a Invoke) -> Result<Value> {
        self.dispatch(cx, invoke)
            .map_err(|error| blame(error, &invoke.site))
    }

    #[inline(always)]
    fn dispatch(&mut self, cx: &mut Context<'_>, invoke: &'a Invoke) -> Result<Value> {
        let early = match invoke.target.is_bare_slot() {
            true => None,
            false => Some(self.operand(cx, &invoke.target)?),
        };
        let computed = match &invoke.selector {
            Selection::Named(_) => super::EMPTY,
            Selection::Computed(selector, _) => self.operand(cx, selector)?,
        };
        let target = early.as_deref().or_else(|| self.peek(&invoke.target));
        let target = target.unwrap_or(&super::NULL);
        let method = match &invoke.selector {
            Selection::Named(named) => named.find(target)?,
            Selection::Computed(..) => find_named(cx, target, &computed)?,
        };
        let is_decided = method.is_decided_by(target);
        let target = |frame: &mut Self, cx: &mut Context<'_>| match early {
            Some(target) => Ok(target),
            None => frame.operand(cx, &invoke.target),
        };

        match (&invoke.parameter, method.form(), &invoke.selector) {
            (Parameter::None, ..) => {
                let target = target(self, cx)?;
                select(cx, method, target)
            }
            (_, Form::Quoting, Selection::Computed(_, written)) => Ok(written.clone()),
            (_, _, Selection::Computed(_, written))
                if matches!(method.name(), "lambda" | "let") =>
            {
                let target = target(self, cx)?;
                self.apply_method(cx, method, target, written, &invoke.scope)
            }
            (Parameter::Literal(written), Form::Quoting, _) => Ok(written.clone()),
            (Parameter::List(nodes), ..) if is_decided && nodes.len() == 1 => {
                target(self, cx).map(Operand::into_owned)
            }
            (Parameter::Literal(_), ..) if is_decided => target(self, cx).map(Operand::into_owned),
            (Parameter::List(nodes), ..) if method.is_parameterless() && !nodes.is_empty() => {
                // The arguments may read the target's slot, so it is not moved.
                let target = match self
                    .peek(&invoke.target)
                    .filter(|_| invoke.target.is_bare_slot())
                {
                    Some(value) => Operand::Owned(value.clone()),
                    None => target(self, cx)?,
                };
                self.combine_result(cx, method, target, nodes)
            }
            (Parameter::List(nodes), ..) => with_operands(nodes.len() + 1, |operands| {
                self.fill(cx, &mut operands[1..], nodes)?;
                operands[0] = target(self, cx)?;
                match &invoke.scope {
                    None => method.call(cx, operands),
                    scope => self.call_in_scope(cx, method, operands, scope),
                }
            }),
            (Parameter::Literal(parameter), ..) => {
                let target = target(self, cx)?;
                self.apply_method(cx, method, target, parameter, &invoke.scope)
            }
        }
    }

    /// Combines the result of a parameterless method with arguments, as any value is.
    #[inline(never)]
    fn combine_result(
        &mut self,
        cx: &mut Context<'_>,
        method: &Method,
        target: Operand<'_>,
        nodes: &'a [Node],
    ) -> Result<Value> {
        let result = method.call(cx, &mut [target])?;
        with_operands(nodes.len(), |operands| {
            self.fill(cx, operands, nodes)?;
            combine(cx, &result, operands).map_err(|error| match internal::callable(&result) {
                Some(_) => error,
                None => error.with_hint(format!("`{}` takes {}", method.name(), arguments(0))),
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
        if !matches!(method.form(), Form::Scoped) {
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
