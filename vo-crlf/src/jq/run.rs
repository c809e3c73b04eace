//! Running a compiled filter as a stream.

use std::sync::Arc;

use jaq_core::data::HasLut;
use jaq_core::{Ctx, DataT, Lut, ValX, ValXs, Vars};
use self_cell::self_cell;
use vo_methods::internal::CATCH_STEPS;
use vo_methods::{Context, Kind, Result, Stream};
use vo_value::{Array, Value};

use super::budget::{self, Share};
use super::compile::Filter;
use super::stack;
use super::value::Val;

/// Ticks for one term, besides those for what it clones.
const TERM_TICKS: usize = 3;

/// Steps for moving to jaq's stack and back.
const OUTPUT_STEPS: usize = 4;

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
    _share: Share,
}

impl<'a> HasLut<'a, Types> for Data<'a> {
    /// jaq asks for the table each time it evaluates a term, so here the term is charged. A stopped run is
    /// handed a table in which every term fails.
    #[inline]
    fn lut(&self) -> &'a Lut<Types> {
        match budget::tick(TERM_TICKS) {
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
            operands: Some((input.clone(), variables.clone())),
            running: None,
        };
        move |cx: &mut Context| reading.next(cx)
    })
}

struct Reading {
    filter: Arc<Filter>,
    /// Taken when the run starts.
    operands: Option<(Value, Array)>,
    running: Option<Running>,
}

impl Reading {
    fn next(&mut self, cx: &mut Context<'_>) -> Option<Result<Value>> {
        if self.operands.is_none() && self.running.is_none() {
            return None;
        }
        let next = cx.charge(OUTPUT_STEPS);
        let next = next.and_then(|()| budget::session(cx, self.filter.height, || self.advance()));
        match next.transpose()? {
            Ok(Ok(output)) => Some(Ok(output.value)),
            Ok(Err(thrown)) => {
                let error = thrown.into_error(&self.filter.source);
                Some(cx.charge(CATCH_STEPS).and(Err(error)))
            }
            Err(limit) => Some(Err(limit)),
        }
    }

    fn advance(&mut self) -> Option<Result<Val, Val>> {
        if let Some((input, variables)) = self.operands.take() {
            self.running = Some(Running::new(Arc::clone(&self.filter), |filter| {
                let _share = Share::new(filter.height.bytes());
                let variables = Vars::new(variables.iter().cloned().map(Val::from));
                let environment = Ctx::<Types>::new(Data { filter, _share }, variables);
                filter.code.id.run((environment, input.into()))
            }));
        }
        let (next, is_last) = self.running.as_mut()?.with_dependent_mut(|_, outputs| {
            let next = outputs.next().map(settled);
            let is_last = next.is_none() || outputs.size_hint().1 == Some(0);
            (next, is_last)
        });
        if is_last || budget::is_stopped() {
            self.running = None;
        }
        next
    }
}

/// An output, or what was thrown.
fn settled(output: ValX<'_, Val>) -> Result<Val, Val> {
    output.map_err(|exception| match exception.get_err() {
        Ok(error) => error.into_val(),
        Err(_) => Val::fault(Kind::Type, "a break left its label".into()),
    })
}

impl Drop for Reading {
    /// The iterators nest as deeply as the calls did that made them.
    fn drop(&mut self) {
        if self.running.is_some() && stack::run(|| (self.running = None, false)).is_none() {
            // With no stack to drop them on, a leak is better than an overflow.
            std::mem::forget(self.running.take());
        }
    }
}
