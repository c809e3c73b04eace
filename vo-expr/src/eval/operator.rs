//! Arithmetic, comparisons and logic. What an operator means is its method's to say, or its language's.

use std::{mem, slice};

use vo_methods::internal::{no_method, not_a_verdict};
use vo_methods::{Context, Error, Kind, Operand, Result, describe};
use vo_value::Value;

use super::code::{Binary, General, Node, Role, Test};
use super::{EMPTY, Frame, fast};
use crate::cost;
use crate::tree::{Site, placed};

impl<'a> Frame<'a, '_> {
    #[inline(never)]
    pub(super) fn arithmetic_in_full(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary,
    ) -> Result<Value> {
        let mut operands = [EMPTY; 2];
        self.both(cx, binary, &mut operands)?;
        match fast::calculate(binary.operator, &operands[0], &operands[1]) {
            Some(short) => {
                // Short numbers own nothing, so this only spares the calls of their destructor.
                mem::forget(operands);
                Ok(Value::Number(short.into()))
            }
            None => self.general(cx, binary, &mut operands),
        }
    }

    #[inline(never)]
    fn general(
        &self,
        cx: &mut Context<'_>,
        binary: &Binary,
        operands: &mut [Operand<'_>; 2],
    ) -> Result<Value> {
        cx.charge(cost::CALL)?;
        let result = match &binary.general {
            General::Method(named) => named.find(&operands[0])?.call(cx, operands),
            General::Function(function) => function.call(cx, operands),
        };
        result
            .map_err(|error| self.about(placed(error, &binary.site), [&binary.left, &binary.right]))
    }

    /// Evaluates the operands of `binary`.
    #[inline(always)]
    fn both(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary,
        [left, right]: &mut [Operand<'a>; 2],
    ) -> Result<()> {
        let target = self.begin_target(cx, &binary.left, left)?;
        // The method must be found before the right operand is evaluated. Numbers have them all.
        if let General::Method(named) = &binary.general
            && target.as_number().is_none()
            && let Err(error) = named.find(target)
        {
            return Err(self.about(error, [&binary.left]));
        }
        self.put(cx, &binary.right, right)?;
        self.end_target(cx, &binary.left, left)
    }

    #[inline(never)]
    fn compare(&mut self, cx: &mut Context<'_>, binary: &'a Binary) -> Result<bool> {
        let mut operands = [EMPTY; 2];
        self.both(cx, binary, &mut operands)?;
        if let Some(verdict) = fast::compare(binary.operator, &operands[0], &operands[1]) {
            return Ok(verdict);
        }
        let verdict = self.general(cx, binary, &mut operands)?;
        verdict.as_bool().ok_or_else(|| {
            let message = format!(
                "a comparison must give a boolean, but gave {}",
                describe(&verdict)
            );
            placed(Error::new(Kind::Type, message), &binary.site)
        })
    }

    #[inline(always)]
    pub(super) fn test(&mut self, cx: &mut Context<'_>, test: &'a Test) -> Result<bool> {
        if let Some((read, probe)) = test.as_probe()
            && let Some(verdict) = self.peek_read(read).and_then(|value| probe.outcome(value))
        {
            return Ok(verdict);
        }
        self.test_in_full(cx, test)
    }

    #[inline(never)]
    pub(super) fn test_in_full(&mut self, cx: &mut Context<'_>, test: &'a Test) -> Result<bool> {
        match test {
            Test::Compare(binary, _) => self.compare(cx, binary),
            Test::Chain(decisive, links) => self.chain(cx, *decisive, links),
            Test::Not(operand) => self.negation(cx, operand),
            Test::Value(node, role, site) => self.truth(cx, node, *role, site),
        }
    }

    /// The outcome of a test, as a value.
    #[inline(never)]
    pub(super) fn test_value(&mut self, cx: &mut Context<'_>, test: &'a Test) -> Result<Value> {
        let (decisive, links) = match test {
            Test::Chain(decisive, links) => (*decisive, &links[..]),
            one => (true, slice::from_ref(one)),
        };
        self.links(cx, decisive, links).map(Value::Bool)
    }

    #[inline(never)]
    fn negation(&mut self, cx: &mut Context<'_>, operand: &'a Test) -> Result<bool> {
        self.test(cx, operand).map(|truth| !truth)
    }

    #[inline(never)]
    fn chain(&mut self, cx: &mut Context<'_>, decisive: bool, links: &'a [Test]) -> Result<bool> {
        self.links(cx, decisive, links)
    }

    #[inline(always)]
    fn links(&mut self, cx: &mut Context<'_>, decisive: bool, links: &'a [Test]) -> Result<bool> {
        for link in links {
            if self.test(cx, link)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }

    #[inline(never)]
    fn truth(
        &mut self,
        cx: &mut Context<'_>,
        node: &'a Node,
        role: Role,
        site: &Site,
    ) -> Result<bool> {
        let mut value = EMPTY;
        self.put(cx, node, &mut value)?;
        value
            .as_bool()
            .ok_or_else(|| self.about(placed(not_a_boolean(&value, role), site), [node]))
    }
}

#[cold]
fn not_a_boolean(value: &Value, role: Role) -> Error {
    let error = match role {
        Role::Callback(method) => return not_a_verdict(method, value),
        Role::Target(method) => no_method(value, &method.into()),
        Role::Argument(method) => {
            let message = format!(
                "`{method}` needs a boolean for `other`, but got {}",
                describe(value)
            );
            Error::new(Kind::Type, message)
        }
    };
    error.with_hint(
        "a boolean is needed here, and there is no truthiness: compare it with something",
    )
}
