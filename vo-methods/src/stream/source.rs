//! Where results come from.

use std::cmp::Ordering;
use std::mem;

use vo_value::heap::Held;
use vo_value::{Array, Number, Value};

use crate::{Combiner, Context, Operand, Result, stack};

type Next = Box<dyn FnMut(&mut Context<'_>) -> Option<Result<Value>> + Send>;

pub(crate) enum Source {
    Elements(Array),
    /// From the first, up to the second if there is one, by the third, which is not zero.
    Range(Number, Option<Number>, Number),
    Repeat(Value),
    Iterate(Value, Combiner),
    Host(Box<dyn Fn() -> Next + Send + Sync>),
}

/// A source, and how far it has been read.
pub(super) enum Reading {
    Elements(Array, usize),
    Range {
        last: Number,
        upto: Option<Number>,
        step: Number,
        started: bool,
    },
    Repeat(Value),
    Iterate {
        last: Value,
        successor: Combiner,
        started: bool,
    },
    Host(Next, #[expect(dead_code)] Held),
    Spent,
}

impl Source {
    pub(super) fn start(&self) -> Reading {
        match self {
            Self::Elements(elements) => Reading::Elements(elements.clone(), 0),
            Self::Range(from, upto, step) => Reading::Range {
                last: from.clone(),
                upto: upto.clone(),
                step: step.clone(),
                started: false,
            },
            Self::Repeat(value) => Reading::Repeat(value.clone()),
            Self::Iterate(first, successor) => Reading::Iterate {
                last: first.clone(),
                successor: successor.clone(),
                started: false,
            },
            Self::Host(start) => {
                let next = start();
                // Streams that read other streams can have a great many readings under way.
                let held = Held::new(size_of_val(&*next) + 4 * size_of::<usize>());
                Reading::Host(next, held)
            }
        }
    }
}

impl Reading {
    #[inline]
    pub(super) fn next(&mut self, cx: &mut Context<'_>) -> Option<Result<Value>> {
        match self {
            Self::Elements(elements, at) => {
                *at += 1;
                elements.get(*at - 1).cloned().map(Ok)
            }
            Self::Range {
                last,
                upto,
                step,
                started,
            } => {
                let moves = mem::replace(started, true);
                let next = count_on(cx, last, upto.as_ref(), step, moves).transpose()?;
                self.spent_unless_ok(next)
            }
            Self::Repeat(value) => Some(Ok(value.clone())),
            Self::Iterate {
                last,
                successor,
                started,
            } => {
                if !mem::replace(started, true) {
                    return Some(Ok(last.clone()));
                }
                let next = successor.call(cx, &mut [Operand::Owned(mem::take(last))]);
                let next = next.inspect(|next| *last = next.clone());
                self.spent_unless_ok(next)
            }
            Self::Host(next, _) => stack::guard(|| next(cx)),
            Self::Spent => None,
        }
    }

    /// A source that works from its last element has nothing to go on from after a failure.
    #[inline]
    fn spent_unless_ok(&mut self, result: Result<Value>) -> Option<Result<Value>> {
        if result.is_err() {
            *self = Self::Spent;
        }
        Some(result)
    }

    /// Whether it is known, without running anything, that no result is left.
    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        match self {
            Self::Elements(elements, at) => *at >= elements.len(),
            Self::Spent => true,
            _ => false,
        }
    }
}

#[inline]
fn count_on(
    cx: &mut Context<'_>,
    last: &mut Number,
    upto: Option<&Number>,
    step: &Number,
    moves: bool,
) -> Result<Option<Value>> {
    if moves {
        let short = || last.short()?.checked_add(step.short()?);
        *last = match short() {
            Some(next) => next.into(),
            None => cx.calculate(last, step, Number::plus)?,
        };
    }
    if let Some(upto) = upto {
        let order = match (last.short(), upto.short()) {
            (Some(last), Some(upto)) => last.cmp(&upto),
            _ => cx.order(&last.clone().into(), &upto.clone().into())?,
        };
        let short_of_it = match step.is_negative() {
            true => Ordering::Greater,
            false => Ordering::Less,
        };
        if order != short_of_it {
            return Ok(None);
        }
    }
    Ok(Some(last.clone().into()))
}
