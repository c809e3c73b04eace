//! What a term may do other than give exactly one output.
//!
//! For most terms jaq's order of evaluation cannot be told from jq's, and those are left as they are.

use std::ops::BitOr;

use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::{BinaryOp, Pattern};
use jaq_core::path::{Opt, Part};

use super::Term;
use super::rewrite::Signature;

/// The terms looked at before assuming the worst, which keeps nested terms from costing quadratic time.
const MAX_TERMS: usize = 200;

/// A set of things that a term may do.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::jq) struct Effects(u8);

impl Effects {
    /// It always gives exactly one output.
    pub(in crate::jq) const PLAIN: Self = Self(0);
    /// It may end with no output and no exception.
    pub(in crate::jq) const EMPTY: Self = Self(1);
    /// It may have more than one output.
    pub(in crate::jq) const MANY: Self = Self(2);
    /// It may throw a built-in exception.
    pub(in crate::jq) const FAULT: Self = Self(4);
    /// It may throw a value of its own, by `error` or `break`.
    pub(in crate::jq) const THROW: Self = Self(8);
    pub(in crate::jq) const ANY: Self = Self(15);

    pub(super) const COUNT: Self = Self(Self::EMPTY.0 | Self::MANY.0);
    pub(super) const FAILURE: Self = Self(Self::FAULT.0 | Self::THROW.0);

    /// Whether the two sets have anything in common.
    pub(super) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the term gives one output, or else a built-in exception.
    pub(super) fn is_simple(self) -> bool {
        !self.meets(Self::COUNT | Self::THROW)
    }

    fn within(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// No less than what `term` may do. `callee` says what a filter may do if its arguments are plain.
pub(super) fn effects<'s>(term: &Term<'s>, callee: &dyn Fn(Signature<'s>) -> Effects) -> Effects {
    let mut terms_left = MAX_TERMS;
    visit(term, callee, &mut terms_left)
}

fn visit<'s>(
    term: &Term<'s>,
    callee: &dyn Fn(Signature<'s>) -> Effects,
    terms_left: &mut usize,
) -> Effects {
    let width = match term {
        Term::Str(_, parts) => parts.len(),
        Term::Obj(entries) => entries.len(),
        Term::IfThenElse(branches, _) => branches.len(),
        Term::Call(_, arguments) => arguments.len(),
        Term::Path(_, path) => path.0.len(),
        _ => 1,
    };
    let Some(fewer) = terms_left.checked_sub(width.max(1)) else {
        return Effects::ANY;
    };
    *terms_left = fewer;
    let mut of = |term: &Term<'s>| visit(term, callee, terms_left);
    let mut all = Effects::PLAIN;
    let mut add = |effects| all = all | effects;
    match term {
        Term::Id | Term::Num(_) | Term::Var(_) | Term::Arr(None) => {}
        Term::Recurse => add(Effects::MANY),
        Term::Arr(Some(inner)) => add(of(inner).within(Effects::FAILURE)),
        Term::Neg(inner) => add(of(inner) | Effects::FAULT),
        Term::Str(format, parts) => {
            for part in parts {
                if let StrPart::Term(inner) = part {
                    add(of(inner) | format.map_or(Effects::PLAIN, |name| callee((name, 0))));
                }
            }
        }
        Term::Obj(entries) => {
            for (key, value) in entries {
                add(of(key) | value.as_ref().map_or(Effects::FAULT, &mut of));
                if !matches!(key, Term::Str(..)) {
                    add(Effects::FAULT);
                }
            }
        }
        Term::BinOp(left, operator, right) => add(match operator {
            BinaryOp::Comma => of(left) | of(right) | Effects::MANY,
            BinaryOp::Math(_) => of(left) | of(right) | Effects::FAULT,
            BinaryOp::Pipe(Some(pattern)) => of(left) | of(right) | of_pattern(pattern),
            BinaryOp::Update => (of(left) | of(right)).within(Effects::FAILURE) | Effects::FAULT,
            BinaryOp::Assign | BinaryOp::UpdateMath(_) | BinaryOp::UpdateAlt => {
                of(left).within(Effects::FAILURE) | of(right) | Effects::FAULT
            }
            _ => of(left) | of(right),
        }),
        Term::IfThenElse(branches, otherwise) => {
            for (condition, then) in branches {
                add(of(condition) | of(then));
            }
            add(otherwise.as_deref().map_or(Effects::PLAIN, of));
        }
        Term::TryCatch(body, handler) => {
            add(of(body).within(Effects::COUNT));
            add(handler.as_deref().map_or(Effects::EMPTY, of));
        }
        Term::Fold("reduce", source, pattern, bodies) if bodies.len() == 2 => {
            let each_step = of(source) | of_pattern(pattern) | of(&bodies[1]);
            add(of(&bodies[0]) | each_step.within(Effects::FAILURE));
        }
        Term::Call(name, arguments) => {
            add(callee((name, arguments.len())));
            arguments.iter().for_each(|argument| add(of(argument)));
        }
        Term::Path(target, path) => {
            add(of(target));
            for (part, opt) in &path.0 {
                add(match opt {
                    Opt::Optional => Effects::EMPTY,
                    Opt::Essential => Effects::FAULT,
                });
                match part {
                    Part::Index(key) => add(of(key)),
                    Part::Range(None, None) => add(Effects::COUNT),
                    Part::Range(from, upto) => from.iter().chain(upto).for_each(|end| add(of(end))),
                }
            }
        }
        Term::Fold(..) | Term::Def(..) | Term::Label(..) | Term::Break(_) => add(Effects::ANY),
    }
    all
}

fn of_pattern(pattern: &Pattern<&str>) -> Effects {
    match pattern {
        Pattern::Var(_) => Effects::PLAIN,
        _ => Effects::ANY,
    }
}
