//! Arithmetic on short numbers, in registers.

use vo_methods::{Context, Result};
use vo_value::{Short, Value};

use crate::eval::Frame;
use crate::eval::code::{Binary, Node};
use crate::tree::Operator;

/// The highest arithmetic that is tried in registers. A failed try is repeated at each level below it.
const GREATEST_HEIGHT: u8 = 8;

/// What to try before evaluating the operands of arithmetic.
#[derive(Clone, Copy)]
pub(crate) enum Shortcut {
    None,
    /// Both are reads, constants or such arithmetic, this many levels high.
    Numbers(u8),
    /// The left is as for `Numbers`, and the right is this constant.
    NumberAnd(u8, Short),
}

impl Shortcut {
    pub(crate) fn of(operator: Operator, left: &Node, right: &Node) -> Self {
        let height = height(left)
            .zip(height(right))
            .map(|(left, right)| left.max(right) + 1);
        let height =
            height.filter(|&height| height <= GREATEST_HEIGHT && !operator.is_comparison());
        match (height, right.as_constant().and_then(as_short)) {
            (Some(height), Some(short)) => Self::NumberAnd(height, short),
            (Some(height), None) => Self::Numbers(height),
            (None, _) => Self::None,
        }
    }
}

/// The height of code that can be tried in registers, or `None` for any other.
fn height(node: &Node) -> Option<u8> {
    match node {
        Node::Read(_) => Some(0),
        Node::Constant(value) => as_short(value).map(|_| 0),
        Node::Arithmetic(binary) => match binary.shortcut {
            Shortcut::Numbers(height) | Shortcut::NumberAnd(height, _) => Some(height),
            Shortcut::None => None,
        },
        _ => None,
    }
}

/// The result for operands that have been evaluated, if they and it are short numbers.
#[inline(always)]
pub(in crate::eval) fn calculate(operator: Operator, left: &Value, right: &Value) -> Option<Short> {
    operate(operator, as_short(left)?, as_short(right)?)
}

#[inline(always)]
fn operate(operator: Operator, left: Short, right: Short) -> Option<Short> {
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
pub(super) fn as_short(value: &Value) -> Option<Short> {
    value.as_number()?.short()
}

impl<'a> Frame<'a, '_> {
    /// The value of `node`, if it is a short number that can be had with no effects.
    #[inline(always)]
    pub(in crate::eval) fn short(&self, node: &Node) -> Option<Short> {
        match node {
            Node::Read(read) => as_short(self.peek_read(read)?),
            Node::Arithmetic(binary) if !matches!(binary.shortcut, Shortcut::None) => {
                self.short_result(binary)
            }
            Node::Constant(value) => as_short(value),
            _ => None,
        }
    }

    fn short_result(&self, binary: &Binary) -> Option<Short> {
        let (left, right) = match binary.shortcut {
            Shortcut::NumberAnd(_, right) => (self.short(&binary.left)?, right),
            Shortcut::Numbers(_) => (self.short(&binary.left)?, self.short(&binary.right)?),
            Shortcut::None => return None,
        };
        operate(binary.operator, left, right)
    }

    #[inline(never)]
    pub(in crate::eval) fn arithmetic(
        &mut self,
        cx: &mut Context<'_>,
        binary: &'a Binary,
    ) -> Result<Value> {
        match self.short_result(binary) {
            Some(short) => Ok(Value::Number(short.into())),
            None => self.arithmetic_in_full(cx, binary),
        }
    }
}
