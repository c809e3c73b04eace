//! The operators, the methods they stand for, and how tightly they bind.

/// From loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Or,
    And,
    Comparison,
    Fallback,
    Sum,
    Product,
    Prefix,
    Postfix,
}

impl Precedence {
    /// The next higher precedence, which the right operand of a left-associative operator must have.
    pub fn tighter(self) -> Self {
        match self {
            Self::Or => Self::And,
            Self::And => Self::Comparison,
            Self::Comparison => Self::Fallback,
            Self::Fallback => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product => Self::Prefix,
            Self::Prefix | Self::Postfix => Self::Postfix,
        }
    }
}

#[derive(Debug)]
pub(super) struct Operator {
    pub token: &'static str,
    pub method: &'static str,
    pub precedence: Precedence,
}

const fn operator(token: &'static str, method: &'static str, precedence: Precedence) -> Operator {
    Operator {
        token,
        method,
        precedence,
    }
}

pub(super) static PREFIX: [Operator; 2] = [
    operator("-", "negated", Precedence::Prefix),
    operator("!", "not", Precedence::Prefix),
];

/// `in` has its target on the right, and `!=` is the `not` of its method.
pub(super) static INFIX: [Operator; 15] = [
    operator("*", "times", Precedence::Product),
    operator("/", "dividedBy", Precedence::Product),
    operator("%", "remainder", Precedence::Product),
    operator("+", "plus", Precedence::Sum),
    operator("-", "minus", Precedence::Sum),
    operator("??", "orElse", Precedence::Fallback),
    operator("<", "lessThan", Precedence::Comparison),
    operator("<=", "lessEqual", Precedence::Comparison),
    operator(">", "greaterThan", Precedence::Comparison),
    operator(">=", "greaterEqual", Precedence::Comparison),
    operator("==", "equals", Precedence::Comparison),
    operator("!=", "equals", Precedence::Comparison),
    operator("in", "contains", Precedence::Comparison),
    operator("&&", "and", Precedence::And),
    operator("||", "or", Precedence::Or),
];

/// The one of `operators` that is written `token`.
pub(super) fn written(operators: &'static [Operator], token: &str) -> Option<&'static Operator> {
    operators.iter().find(|operator| operator.token == token)
}
