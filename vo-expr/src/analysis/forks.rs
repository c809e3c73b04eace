//! The expressions at which a program can go two ways.

use std::sync::Arc;

use vo_methods::Place;
use vo_methods::internal::Intrinsic;
use vo_value::types;

use crate::tree::{Expr, Op, Referent};

/// An expression whose outcome answers a question, and the place to report that at.
pub(crate) struct Fork<'e> {
    pub expr: &'e Expr,
    pub place: &'e Arc<dyn Place>,
    pub question: Question,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    IsTrue,
    IsNull,
    Throws,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Value,
    /// It must give a boolean.
    Test,
    /// Its truth is counted by the expression around it.
    Counted,
}

/// One link of an `and` or an `or` that gives an operand, not a boolean, as JSONLogic's do.
///
/// It is lowered as `let x = value; if truth then x else rest`, with `!truth` for an `and`.
pub(crate) struct ShortCircuit<'e> {
    pub value: &'e Expr,
    pub condition: &'e Expr,
    pub truth: &'e Expr,
    pub then: &'e Expr,
    pub rest: &'e Expr,
    /// The truth of a value that is the result.
    pub decisive: bool,
}

impl<'e> ShortCircuit<'e> {
    pub(crate) fn of(expr: &'e Expr) -> Option<Self> {
        let (Op::Let(_), [value, choice]) = (&*expr.op, &expr.operands[..]) else {
            return None;
        };
        let (Op::If, [condition, then, rest], None) =
            (&*choice.op, &choice.operands[..], &choice.site)
        else {
            return None;
        };
        let is_own = |read: &Expr| matches!(&*read.op, Op::Variable(_, Referent::Bound(read)) if read.binding == expr.bindings.start);
        let negated = negated(condition);
        let truth = negated.unwrap_or(condition);
        (is_own(then) && is_own(uncoerced(truth))).then_some(Self {
            value,
            condition,
            truth,
            then,
            rest,
            decisive: negated.is_none(),
        })
    }
}

/// The operand of a conversion that a language has put around it.
pub(crate) fn uncoerced(expr: &Expr) -> &Expr {
    match (&*expr.op, &expr.site) {
        (Op::Coerce(..), None) => &expr.operands[0],
        _ => expr,
    }
}

fn negated(expr: &Expr) -> Option<&Expr> {
    match expr.as_intrinsic()? {
        (Intrinsic::Not, operand, []) => Some(operand),
        _ => None,
    }
}

/// The place of an expression that the user wrote, and whose value is not known beforehand.
fn written(expr: &Expr) -> Option<&Arc<dyn Place>> {
    let own = uncoerced(expr);
    (own.site.as_ref()).filter(|_| own.as_constant().is_none() && !own.is_generated)
}

/// Whether `expr` only joins conditions that are counted themselves.
fn is_chain(expr: &Expr) -> bool {
    let expr = uncoerced(negated(expr).unwrap_or(expr));
    matches!(
        expr.as_intrinsic(),
        Some((Intrinsic::And | Intrinsic::Or, left, [right])) if written(left).or(written(right)).is_some()
    )
}

/// Whether `expr` gives a boolean of its own, rather than passing on that of a part.
fn gives_verdict(expr: &Expr) -> bool {
    match (&*expr.op, expr.as_intrinsic()) {
        (_, Some((Intrinsic::Any | Intrinsic::All, ..))) => true,
        (Op::Variable(..) | Op::If, _) => false,
        (Op::Let(_), _) if expr.operands.last().is_some_and(|body| body.site.is_some()) => false,
        (Op::Coerce(class, _), _) => *class == &types::BOOLEAN,
        _ => expr.class == Some(&types::BOOLEAN),
    }
}

/// The forks in `root`, outer ones first.
pub(crate) fn forks(root: &Expr) -> Vec<Fork<'_>> {
    let mut found = Vec::new();
    let mut add = |expr, named, question| {
        let place = written(named);
        found.extend(place.map(|place| Fork {
            expr,
            place,
            question,
        }));
        place.is_some()
    };
    let mut waiting = vec![(root, Position::Value)];
    while let Some((expr, position)) = waiting.pop() {
        let is_condition = match position {
            Position::Value => gives_verdict(expr),
            Position::Test => true,
            Position::Counted => false,
        };
        let is_counted = position == Position::Counted
            || is_condition && !is_chain(expr) && add(expr, expr, Question::IsTrue);
        if let Some(link) = ShortCircuit::of(expr) {
            if !is_chain(link.value) {
                add(link.truth, link.value, Question::IsTrue);
            }
            waiting.extend([
                (link.rest, Position::Value),
                (link.value, Position::Counted),
            ]);
            continue;
        }
        let intrinsic = expr.as_intrinsic().map(|(intrinsic, ..)| intrinsic);
        match (&*expr.op, intrinsic, expr.operands.first()) {
            (Op::Try { .. }, _, Some(body)) => add(body, body, Question::Throws),
            (_, Some(Intrinsic::OrElse), Some(left)) => add(left, left, Question::IsNull),
            _ => false,
        };
        for (at, operand) in expr.operands.iter().enumerate().rev() {
            use Intrinsic::{All, And, Any, Count, Filter, Find, Not, Or};
            waiting.push(match (&*expr.op, intrinsic, at) {
                (Op::Coerce(..), ..) | (_, Some(Not), 0) if is_counted => {
                    (operand, Position::Counted)
                }
                (Op::If, _, 0) if !expr.is_generated => (operand, Position::Test),
                (_, Some(Not | And | Or), _) => (operand, Position::Test),
                (_, Some(Filter | Any | All | Count | Find), 2) if operand.is_callback(1) => {
                    (&operand.operands[0], Position::Test)
                }
                // These are not evaluated by themselves.
                (Op::Call(_), _, 0) => (operand, Position::Counted),
                (.., 0) if expr.as_key().is_some() => (operand, Position::Counted),
                _ => (operand, Position::Value),
            });
        }
    }
    found
}
