//! Arithmetic, comparisons and logic, in registers where the operands allow.

use std::{mem, slice};

use vo_methods::internal::{no_method, not_a_verdict};
use vo_methods::{Context, Error, Kind, Operand, Result, describe};
use vo_value::{Short, Value};

use super::{EMPTY, Frame};
use crate::cost;
use crate::eval::code::{Binary, General, Node, Probe, Read, Relation, Role, Shortcut, Test};
use crate::tree::placed;
use crate::tree::{Operator, Site};

/// The longest strings whose comparison is covered by the cost of the node.
const SHORT_TEXT: usize = 128;

#[inline(always)]
fn calculate(operator: Operator, left: Short, right: Short) -> Option<Short> {
    match operator {
        Operator::Plus => left.checked_add(right),
        Operator::Minus => left.checked_sub(right),
        Operator::Times => left.checked_mul(right),
        _ => divide(operator, left, right),
    }
}

#[inline(never)]
fn divide(operator: Operator, left: Short, right: Short) -> Option<Short> {
    match operator {
        Operator::DividedBy => left.checked_div(right),
        Operator::Remainder => left.checked_rem(right),
        _ => None,
    }
}

#[inline(always)]
fn as_short(value: &Value) -> Option<Short> {
    value.as_number()?.short()
}

#[inline(always)]
fn relate(relation: Relation, left: &Value, right: &Value) -> Option<bool> {
    match (left, right) {
        (Value::String(a), Value::String(b)) if relation == Relation::EQUALS => {
            (b.len() <= SHORT_TEXT).then(|| a == b)
        }
        (Value::Number(a), Value::Number(b)) => Some(relation.holds(a.short()?.cmp(&b.short()?))),
        (Value::Bool(a), Value::Bool(b)) if relation == Relation::EQUALS => Some(a == b),
        _ => None,
    }
}

impl Probe {
    /// The outcome for `value`, unless it is of another class or too long.
    #[inline(always)]
    pub(super) fn judge(&self, value: &Value) -> Option<bool> {
        match self {
            Self::Number(threshold) => Some(threshold.admits(as_short(value)?)),
            Self::Text(text) => Some(text.matches(value.as_string()?)),
        }
    }
}

impl Test {
    #[inline(always)]
    pub(super) fn as_probe(&self) -> Option<(&Read, &Probe)> {
        match self {
            Self::Compare(
                Binary {
                    left: Node::Read(read),
                    ..
                },
                Some(probe),
            ) => Some((read, probe)),
            _ => None,
        }
    }
}

impl<'a> Frame<'a, '_> {
    /// The value of `node`, if it is a short number that can be had with no effects.
    #[inline(always)]
    pub(super) fn short(&self, node: &Node) -> Option<Short> {
        match node {
            Node::Read(read) => as_short(self.peek_read(read)?),
            Node::Arithmetic(binary) if !matches!(binary.shortcut, Shortcut::None) => {
                self.short_result(binary)
            }
            Node::Constant(value) => as_short(value),
            _ => None,
        }
    }

    #[inline(always)]
    fn short_operands<O>(&self, binary: &Binary<O>) -> Option<(Short, Short)> {
        match binary.shortcut {
            Shortcut::NumberAnd(_, right) => Some((self.short(&binary.left)?, right)),
            Shortcut::Numbers(_) => Some((self.short(&binary.left)?, self.short(&binary.right)?)),
            Shortcut::None | Shortcut::Peek => None,
        }
    }

    fn short_result(&self, binary: &Binary<Operator>) -> Option<Short> {
        let (left, right) = self.short_operands(binary)?;
        calculate(binary.operator, left, right)
    }

    #[inline(never)]
    pub(super) fn arithmetic(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary<Operator>,
    ) -> Result<Value> {
        match self.short_result(binary) {
            Some(short) => Ok(Value::Number(short.into())),
            None => self.arithmetic_in_full(cx, binary),
        }
    }

    #[inline(never)]
    pub(super) fn arithmetic_in_full(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary<Operator>,
    ) -> Result<Value> {
        let mut operands = [EMPTY; 2];
        self.both(cx, binary, &mut operands)?;
        let shorts = as_short(&operands[0]).zip(as_short(&operands[1]));
        match shorts.and_then(|(left, right)| calculate(binary.operator, left, right)) {
            Some(short) => {
                // Short numbers own nothing, so this only spares the calls of their destructor.
                mem::forget(operands);
                Ok(Value::Number(short.into()))
            }
            None => general(cx, &binary.general, &mut operands, &binary.site),
        }
    }

    /// Evaluates the operands of `binary`.
    #[inline(always)]
    fn both<O>(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary<O>,
        [left, right]: &mut [Operand<'a>; 2],
    ) -> Result<()> {
        let target = self.begin_target(cx, &binary.left, left)?;
        // The method must be found before the right operand is evaluated. Numbers have them all.
        if let General::Method(named) = &binary.general
            && target.as_number().is_none()
        {
            named.find(target)?;
        }
        self.put(cx, &binary.right, right)?;
        self.end_target(cx, &binary.left, left)
    }

    /// The outcome of a comparison, if its shortcut gives it.
    #[inline(always)]
    fn compare(&self, binary: &Binary<Relation>) -> Option<bool> {
        if let Shortcut::Peek = binary.shortcut {
            return relate(
                binary.operator,
                self.peek(&binary.left)?,
                self.peek(&binary.right)?,
            );
        }
        let (left, right) = self.short_operands(binary)?;
        Some(binary.operator.holds(left.cmp(&right)))
    }

    #[inline(never)]
    fn compare_in_full(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary<Relation>,
    ) -> Result<bool> {
        let mut operands = [EMPTY; 2];
        self.both(cx, binary, &mut operands)?;
        if let Some(verdict) = relate(binary.operator, &operands[0], &operands[1]) {
            return Ok(verdict);
        }
        let verdict = general(cx, &binary.general, &mut operands, &binary.site)?;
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
            && let Some(verdict) = self.peek_read(read).and_then(|value| probe.judge(value))
        {
            return Ok(verdict);
        }
        self.test_in_full(cx, test)
    }

    #[inline(never)]
    pub(super) fn test_in_full(&mut self, cx: &mut Context<'_>, test: &'a Test) -> Result<bool> {
        match test {
            Test::Compare(binary, _) => match self.compare(binary) {
                Some(verdict) => Ok(verdict),
                None => self.compare_in_full(cx, binary),
            },
            Test::Chain(decisive, links) => self.chain(cx, *decisive, links),
            Test::Not(operand) => self.negation(cx, operand),
            Test::Value(node, role, site) => self.truth(cx, node, *role, site),
        }
    }

    /// The outcome of a test, as a value.
    #[inline(never)]
    pub(super) fn verdict(&mut self, cx: &mut Context<'_>, test: &'a Test) -> Result<Value> {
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
            .ok_or_else(|| placed(not_a_boolean(&value, role), site))
    }
}

#[inline(never)]
fn general(
    cx: &mut Context<'_>,
    general: &General,
    operands: &mut [Operand<'_>; 2],
    site: &Site,
) -> Result<Value> {
    cx.charge(cost::CALL)?;
    let result = match general {
        General::Method(named) => named.find(&operands[0])?.call(cx, operands),
        General::Function(function) => function.call(cx, operands),
    };
    result.map_err(|error| placed(error, site))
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
