//! Building terms.

use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::{BinaryOp, Pattern};

use super::Term;

pub(super) fn text(text: &str) -> Term<'_> {
    Term::Str(None, vec![StrPart::Str(text)])
}

pub(super) fn call<'s, const N: usize>(name: &'s str, arguments: [Term<'s>; N]) -> Term<'s> {
    Term::Call(name, arguments.into())
}

pub(super) fn binary<'s>(left: Term<'s>, operator: BinaryOp<&'s str>, right: Term<'s>) -> Term<'s> {
    Term::BinOp(left.into(), operator, right.into())
}

pub(super) fn pipe<'s>(left: Term<'s>, right: Term<'s>) -> Term<'s> {
    binary(left, BinaryOp::Pipe(None), right)
}

/// `source as $name | body`.
pub(super) fn bind<'s>(source: Term<'s>, name: &'s str, body: Term<'s>) -> Term<'s> {
    binary(source, BinaryOp::Pipe(Some(Pattern::Var(name))), body)
}

/// The next `count` of `items`, joined by commas into a tree of the least depth.
pub(super) fn balanced<'s>(count: usize, items: &mut dyn Iterator<Item = Term<'s>>) -> Term<'s> {
    if count <= 1 {
        return items.next().unwrap_or_default();
    }
    let left = balanced(count / 2, items);
    binary(left, BinaryOp::Comma, balanced(count - count / 2, items))
}
