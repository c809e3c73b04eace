//! The operators in which `JSONLogic-js` differs from `JSONLogic`: those that are JavaScript's own.

mod arithmetic;
mod coercion;
mod comparison;
mod data;
mod text;

use std::borrow::Cow;
use std::mem;

use vo_expr::{Combiner, Expr, Operand};
use vo_value::{Value, types};

pub(super) use self::coercion::Special;
pub(super) use self::data::lookup;
use super::term::Term;
use super::{Lower, Lowering, collections, iteration, logic};

pub(super) static OPERATORS: &[(&str, Lower)] = &[
    ("var", data::var),
    ("missing", data::missing),
    ("missing_some", data::missing_some),
    ("if", logic::choose),
    ("?:", logic::choose),
    ("and", logic::and),
    ("or", logic::or),
    ("!", logic::not),
    ("!!", logic::truth),
    ("log", logic::log),
    ("==", comparison::compare),
    ("!=", comparison::compare),
    ("===", comparison::compare),
    ("!==", comparison::compare),
    ("<", comparison::compare),
    ("<=", comparison::compare),
    (">", comparison::compare),
    (">=", comparison::compare),
    ("in", comparison::contains),
    ("+", arithmetic::plus),
    ("*", arithmetic::times),
    ("-", arithmetic::binary),
    ("/", arithmetic::binary),
    ("%", arithmetic::binary),
    ("min", arithmetic::extreme),
    ("max", arithmetic::extreme),
    ("cat", text::cat),
    ("substr", text::substr),
    ("merge", collections::merge),
    ("map", iteration::map),
    ("filter", iteration::filter),
    ("reduce", iteration::reduce),
    ("all", iteration::all),
    ("some", iteration::some),
    ("none", iteration::none),
];

/// The operand at `index`, which is undefined if there are too few.
fn argument<'o>(operands: &'o [Operand<'_>], index: usize) -> Cow<'o, Value> {
    let found = operands.get(index).map(|operand| Cow::Borrowed(&**operand));
    found.unwrap_or_else(|| Cow::Owned(coercion::undefined()))
}

impl Lowering<'_> {
    /// The term's value as it leaves the rule, for the host or for an added operator.
    pub(super) fn exported(&self, term: Term) -> Expr {
        if !self.may_have_specials || term.is(&types::BOOLEAN) || term.is(&types::STRING) {
            return term.expr;
        }
        let export = Combiner::native("result", |cx, only| {
            let changed = coercion::without_specials(cx, &only[0])?;
            Ok(changed.unwrap_or_else(|| mem::take(&mut only[0]).into_owned()))
        });
        Expr::coerce(term.expr, &types::NUMBER, export)
    }
}
