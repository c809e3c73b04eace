//! Arithmetic, comparisons and logic, in registers where the operands allow.

use vo_methods::internal::{no_method, not_a_verdict};
use vo_methods::{Context, Error, Kind, Operand, Result, describe};
use vo_value::{Short, Value};

use super::{Frame, blame};
use crate::code::{Binary, General, Node, Relation, Role, Shortcut, Test};
use crate::expr::{Operator, Site};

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

impl<'a> Frame<'a, '_> {
    /// The value of `node`, if it is a short number that can be had with no effects.
    #[inline(always)]
    fn short(&self, node: &Node) -> Option<Short> {
        match node {
            Node::Read(read) => as_short(self.peek_read(read)?),
            Node::Arithmetic(binary) => self.short_result(binary),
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

    #[inline(always)]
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
    fn arithmetic_in_full(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary<Operator>,
    ) -> Result<Value> {
        self.in_full(cx, binary, |left, right| {
            let short = calculate(binary.operator, as_short(left)?, as_short(right)?)?;
            Some(Value::Number(short.into()))
        })
    }

    /// Evaluates the operands, and gives what `quickly` makes of them or else what the general way does.
    #[inline(always)]
    fn in_full<O>(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary<O>,
        quickly: impl FnOnce(&Value, &Value) -> Option<Value>,
    ) -> Result<Value> {
        let early = match binary.left.is_bare_slot() {
            true => None,
            false => Some(self.operand(cx, &binary.left)?),
        };
        // The method must be found before the right operand is evaluated. Numbers have them all.
        if let General::Method(named) = &binary.general
            && let Some(target) = early.as_deref().or_else(|| self.peek(&binary.left))
            && target.as_number().is_none()
        {
            named.find(target)?;
        }
        let right = self.operand(cx, &binary.right)?;
        let left = match early {
            Some(left) => left,
            None => self.operand(cx, &binary.left)?,
        };
        match quickly(&left, &right) {
            Some(result) => Ok(result),
            None => general(cx, &binary.general, [left, right], &binary.site),
        }
    }

    #[inline(always)]
    fn compare(&mut self, cx: &mut Context<'_>, binary: &'a Binary<Relation>) -> Result<bool> {
        let verdict = match binary.shortcut {
            Shortcut::Peek => match (self.peek(&binary.left), self.peek(&binary.right)) {
                (Some(left), Some(right)) => relate(binary.operator, left, right),
                _ => None,
            },
            _ => self
                .short_operands(binary)
                .map(|(left, right)| binary.operator.holds(left.cmp(&right))),
        };
        verdict.map_or_else(|| self.compare_in_full(cx, binary), Ok)
    }

    #[inline(never)]
    fn compare_in_full(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary<Relation>,
    ) -> Result<bool> {
        let quickly =
            |left: &Value, right: &Value| relate(binary.operator, left, right).map(Value::Bool);
        let verdict = self.in_full(cx, binary, quickly)?;
        verdict.as_bool().ok_or_else(|| {
            let message = format!(
                "a comparison must give a boolean, but gave {}",
                describe(&verdict)
            );
            blame(Error::new(Kind::Type, message), &binary.site)
        })
    }

    pub(super) fn test(&mut self, cx: &mut Context<'_>, test: &'a Test) -> Result<bool> {
        match test {
            Test::Compare(binary) => self.compare(cx, binary),
            Test::Chain(decisive, links) => self.chain(cx, *decisive, links),
            Test::Not(operand) => self.test(cx, operand).map(|truth| !truth),
            Test::Value(node, role, site) => self.truth(cx, node, *role, site),
        }
    }

    #[inline(never)]
    fn chain(&mut self, cx: &mut Context<'_>, decisive: bool, links: &'a [Test]) -> Result<bool> {
        for link in links {
            let truth = match link {
                Test::Compare(binary) => self.compare(cx, binary)?,
                _ => self.test(cx, link)?,
            };
            if truth == decisive {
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
        let value = self.operand(cx, node)?;
        value
            .as_bool()
            .ok_or_else(|| blame(not_a_boolean(&value, role), site))
    }
}

#[inline(never)]
fn general(
    cx: &mut Context<'_>,
    general: &General,
    mut operands: [Operand<'_>; 2],
    site: &Site,
) -> Result<Value> {
    cx.charge(2)?;
    let result = match general {
        General::Method(named) => named.find(&operands[0])?.call(cx, &mut operands),
        General::Function(function) => function.call(cx, &mut operands),
    };
    result.map_err(|error| blame(error, site))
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
