//! jq's binary operators, and their precedence.

use jaq_core::load::parse::BinaryOp;
use jaq_core::ops::{Cmp, Math};

/// How tightly the operators bind, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Rank {
    Pipe,
    Comma,
    Binding,
    Alternative,
    Assignment,
    Or,
    And,
    Equality,
    Order,
    Sum,
    Product,
    Operand,
}

/// The operator that `symbol` spells, its rank, and the least rank within its right operand.
pub(super) fn operator<'s>(symbol: &str) -> Option<(BinaryOp<&'s str>, Rank, Rank)> {
    let assignment = |operator| (operator, Rank::Assignment, Rank::Assignment);
    Some(match symbol {
        "|" => (BinaryOp::Pipe(None), Rank::Pipe, Rank::Pipe),
        "," => (BinaryOp::Comma, Rank::Comma, Rank::Binding),
        "//" => (BinaryOp::Alt, Rank::Alternative, Rank::Alternative),
        "=" => assignment(BinaryOp::Assign),
        "|=" => assignment(BinaryOp::Update),
        "//=" => assignment(BinaryOp::UpdateAlt),
        "+=" => assignment(BinaryOp::UpdateMath(Math::Add)),
        "-=" => assignment(BinaryOp::UpdateMath(Math::Sub)),
        "*=" => assignment(BinaryOp::UpdateMath(Math::Mul)),
        "/=" => assignment(BinaryOp::UpdateMath(Math::Div)),
        "%=" => assignment(BinaryOp::UpdateMath(Math::Rem)),
        "or" => (BinaryOp::Or, Rank::Or, Rank::And),
        "and" => (BinaryOp::And, Rank::And, Rank::Equality),
        "==" => (BinaryOp::Cmp(Cmp::Eq), Rank::Equality, Rank::Order),
        "!=" => (BinaryOp::Cmp(Cmp::Ne), Rank::Equality, Rank::Order),
        "<" => (BinaryOp::Cmp(Cmp::Lt), Rank::Order, Rank::Sum),
        "<=" => (BinaryOp::Cmp(Cmp::Le), Rank::Order, Rank::Sum),
        ">" => (BinaryOp::Cmp(Cmp::Gt), Rank::Order, Rank::Sum),
        ">=" => (BinaryOp::Cmp(Cmp::Ge), Rank::Order, Rank::Sum),
        "+" => (BinaryOp::Math(Math::Add), Rank::Sum, Rank::Product),
        "-" => (BinaryOp::Math(Math::Sub), Rank::Sum, Rank::Product),
        "*" => (BinaryOp::Math(Math::Mul), Rank::Product, Rank::Operand),
        "/" => (BinaryOp::Math(Math::Div), Rank::Product, Rank::Operand),
        "%" => (BinaryOp::Math(Math::Rem), Rank::Product, Rank::Operand),
        _ => return None,
    })
}
