//! Running a compiled filter as a stream.

use std::ops::Range;
use std::sync::Arc;

use jaq_core::data::HasLut;
use jaq_core::{Ctx, DataT, Lut, ValXs, Vars};
use self_cell::self_cell;
use vo_methods::{Context, Error, Limits, Result, Stream};
use vo_value::{Array, Value};

use super::budget::{self, Charge};
use super::compile::Filter;
use super::natives::thrown_value;
use super::value::{Origin, Val};
use super::{place, stack};
use crate::jq::cost;

/// The types that filters run on.
pub(super) struct Types;

impl DataT for Types {
    type V<'a> = Val;
    type Data<'a> = Data<'a>;
}

/// Part of each environment that jaq makes or keeps.
#[derive(Clone)]
pub(super) struct Data<'a> {
    filter: &'a Filter,
    _charge: Charge,
}

impl<'a> HasLut<'a, Types> for Data<'a> {
    /// jaq asks for the table each time it evaluates a term, so here the term is charged. A stopped run is
    /// handed a table in which every term fails.
    #[inline]
    fn lut(&self) -> &'a Lut<Types> {
        match budget::tick(cost::TERM_TICKS) {
            true => &self.filter.code.lut,
            false => self.filter.failing_table(),
        }
    }
}

type Outputs<'a> = ValXs<'a, Val>;

self_cell!(
    pub(super) struct Running {
        owner: Arc<Filter>,
        #[not_covariant]
        dependent: Outputs,
    }
);

/// The stream of what `filter` gives for `input`, with `variables` for its free ones.
pub(super) fn outputs(filter: Arc<Filter>, input: Value, variables: Array) -> Stream {
    Stream::new_send(move || {
        let mut reading = Reading {
            filter: Arc::clone(&filter),
            operands: (input.clone(), variables.clone()),
            position: 0,
            running: None,
        };
        move |cx: &mut Context| reading.next(cx)
    })
}

struct Reading {
    filter: Arc<Filter>,
    operands: (Value, Array),
    /// How many elements have been asked for.
    position: u64,
    running: Option<Running>,
}

impl Reading {
    fn next(&mut self, cx: &mut Context<'_>) -> Option<Result<Value>> {
        if self.position > 0 && self.running.is_none() {
            return None;
        }
        self.position += 1;
        let next = cx.charge(cost::OUTPUT);
        let next = next.and_then(|()| budget::run(cx, self.filter.height, || self.advance()));
        match next.transpose()? {
            Ok(Ok(output)) => Some(Ok(output.value)),
            Ok(Err(thrown)) => {
                let error = self.error(thrown, *cx.limits());
                Some(cx.charge(cost::CATCH).and(Err(error)))
            }
            Err(limit) => Some(Err(limit)),
        }
    }

    /// The exception for `thrown`. Its term is found by a second run, so that the first pays nothing for places.
    #[cold]
    fn error(&self, thrown: Val, limits: Limits) -> Error {
        let filter = Arc::clone(&self.filter);
        let (operands, position) = (self.operands.clone(), self.position);
        let find = move || failing_term(&filter, operands, position, &mut Context::new(&limits));
        place::narrowed(
            thrown.into_error(&self.filter.source),
            &self.filter.text,
            find,
        )
    }

    fn advance(&mut self) -> Option<Result<Val, Val>> {
        if self.position == 1 {
            let (input, variables) = self.operands.clone();
            self.running = Some(Running::new(Arc::clone(&self.filter), |filter| {
                let _charge = Charge::new(filter.height.bytes());
                let variables = Vars::new(variables.iter().cloned().map(Val::from));
                let environment = Ctx::<Types>::new(Data { filter, _charge }, variables);
                filter.code.id.run((environment, input.into()))
            }));
        }
        let (next, is_last) = self.running.as_mut()?.with_dependent_mut(|_, outputs| {
            let next = outputs.next().map(|output| output.map_err(thrown_value));
            let is_last = next.is_none() || outputs.size_hint().1 == Some(0);
            (next, is_last)
        });
        if is_last || budget::is_stopped() {
            self.running = None;
        }
        next
    }
}

/// The span of the term that throws the element at `position`, if a located run gets there within the limits.
fn failing_term(
    filter: &Filter,
    operands: (Value, Array),
    position: u64,
    cx: &mut Context<'_>,
) -> Option<Range<usize>> {
    let filter = filter.located(cx)?;
    let mut reading = Reading {
        filter: Arc::clone(&filter),
        operands,
        position: 0,
        running: None,
    };
    loop {
        reading.position += 1;
        match budget::run(cx, filter.height, || reading.advance()).ok()?? {
            _ if reading.position < position => {}
            Err(Val {
                origin: Origin::At(span),
                ..
            }) => return filter.spans.get(span as usize).cloned(),
            _ => return None,
        }
    }
}

impl Drop for Reading {
    /// The iterators nest as deeply as the calls that made them, so they are dropped on jaq's stack.
    fn drop(&mut self) {
        if self.running.is_some() && stack::run(|| (self.running = None, false)).is_none() {
            // With no stack to drop them on, a leak is better than an overflow.
            std::mem::forget(self.running.take());
        }
    }
}
