//! Comparisons of short numbers, short strings and booleans, without a call.

use std::cmp::Ordering;

use vo_value::{ShortStr, Threshold, Value};

use super::arithmetic::as_short;
use crate::eval::code::{Binary, Node, Read, Test};
use crate::tree::Operator;

/// The longest strings whose comparison is covered by the cost of the node.
const SHORT_TEXT: usize = 128;

/// Whether the comparison `operator` holds of operands in this `order`. Both shortcuts here go by this.
#[inline(always)]
fn holds(operator: Operator, order: Ordering) -> bool {
    match operator {
        Operator::LessThan => order.is_lt(),
        Operator::LessEqual => order.is_le(),
        Operator::GreaterEqual => order.is_ge(),
        Operator::GreaterThan => order.is_gt(),
        _ => order.is_eq(),
    }
}

/// The outcome for operands that have been evaluated.
#[inline(always)]
pub(in crate::eval) fn compare(operator: Operator, left: &Value, right: &Value) -> Option<bool> {
    match (left, right, operator) {
        (Value::Number(a), Value::Number(b), _) => {
            Some(holds(operator, a.short()?.cmp(&b.short()?)))
        }
        (Value::String(a), Value::String(b), Operator::Equals) => {
            (b.len() <= SHORT_TEXT).then(|| a == b)
        }
        (Value::Bool(a), Value::Bool(b), Operator::Equals) => Some(a == b),
        _ => None,
    }
}

/// The commonest test of all, prepared beforehand: a variable or a path against a constant.
pub(crate) enum Probe {
    Number(Box<Threshold>),
    /// Equality with a short string.
    Text(ShortStr),
}

impl Probe {
    pub(crate) fn of(comparison: &Binary) -> Option<Self> {
        match (
            &comparison.left,
            comparison.operator,
            comparison.right.as_constant()?,
        ) {
            (Node::Read(_), operator, Value::Number(limit)) => {
                let threshold = Threshold::new(limit.short()?, |order| holds(operator, order));
                Some(Self::Number(Box::new(threshold)))
            }
            (Node::Read(_), Operator::Equals, Value::String(text)) => text.short().map(Self::Text),
            _ => None,
        }
    }

    /// The outcome for `value`, unless it is of another class or too long.
    #[inline(always)]
    pub(in crate::eval) fn outcome(&self, value: &Value) -> Option<bool> {
        match self {
            Self::Number(threshold) => Some(threshold.admits(as_short(value)?)),
            Self::Text(text) => Some(text.matches(value.as_string()?)),
        }
    }
}

impl Test {
    #[inline(always)]
    pub(in crate::eval) fn as_probe(&self) -> Option<(&Read, &Probe)> {
        match self {
            Self::Compare(binary, Some(probe)) if let Node::Read(read) = &binary.left => {
                Some((read, probe))
            }
            _ => None,
        }
    }
}
