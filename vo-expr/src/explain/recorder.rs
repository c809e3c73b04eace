//! Gathering an explanation while a program runs, in bounded space.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use vo_methods::internal::{Element, Identity, Source};
use vo_methods::{Place, Result};
use vo_value::Value;

use super::naming::{Reading, named_steps};
use super::preview::{message, preview};
use super::pruning::{Entry, Pruner, Shape};
use super::{Explanation, Step};
use crate::tree::Site;

/// Levels that are recorded.
const DEPTH: usize = 40;
/// The most steps under way, with those that have no line of their own.
const MOST_OPEN: usize = 4 * DEPTH;

/// After this many steps only [`SHALLOW`] levels are recorded, so that a long run is not much slower.
const DETAILED_STEPS: u64 = 200_000;
const SHALLOW: usize = 2;
/// After this many no more are, as recording is not charged.
const MOST_STEPS: u64 = 2_000_000;

/// The most steps that are kept of earlier evaluations, where a host does not take each one's.
const EARLIER_STEPS: usize = 16;

/// What an expression is to the one around it.
#[derive(Clone, Default)]
pub(crate) enum Part {
    #[default]
    Operand,
    /// The whole program.
    Program,
    /// One of the operands of an `and` or an `or`.
    Link,
    /// The array of an inlined loop.
    Source,
    /// The callback of an inlined loop, whose element is this binding and has this slot.
    Callback {
        binding: usize,
        slot: u32,
        source: Option<Arc<Source>>,
    },
    /// The body of a closure.
    Body,
}

/// How an expression appears in an explanation.
#[derive(Default)]
pub(crate) struct Role {
    /// Without a place it has no line, and the steps under it take its position.
    pub place: Site,
    pub part: Part,
    pub shape: Shape,
}

#[derive(Clone, Default)]
pub(crate) struct Recorder(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    earlier: Vec<Step>,
    /// Held, so that no other value can have its addresses before the steps are named.
    input: Value,
    roots: Pruner,
    open: Vec<Open>,
    /// How many of those have a line.
    level: usize,
    /// Steps under way that are not recorded.
    muted: usize,
    recorded: u64,
}

/// A step under way.
struct Open {
    place: Option<Arc<dyn Place>>,
    part: Part,
    steps: Pruner,
    reading: Option<Box<Reading>>,
    /// For a loop, its array and how many elements it has begun.
    array: Option<Identity>,
    begun: usize,
    /// For a loop's callback, its element.
    element: Option<Element>,
}

impl State {
    fn current(&mut self) -> &mut Pruner {
        let open = self.open.last_mut();
        open.map_or(&mut self.roots, |open| &mut open.steps)
    }

    fn name_roots(&mut self) {
        let roots = mem::take(&mut self.roots).finish(None);
        self.earlier.extend(named_steps(roots, &self.input));
    }

    /// Counts an element of the innermost loop, of which `copy` is a copy.
    fn next_element(&mut self, copy: &Value, source: Option<Arc<Source>>) -> Option<Element> {
        let each = self.open.last_mut()?;
        let index = each.begun;
        each.begun += 1;
        Some(Element {
            identity: each.array?.element(index, copy),
            parameter: Identity::of(copy),
            position: source.map(|source| (source, index)),
        })
    }

    fn end(&mut self, open: Open, outcome: &Result<Value>) {
        let mut steps = open.steps.finish(Some(outcome));
        if let Some(place) = open.place {
            self.level -= 1;
            let shown = outcome.as_ref().map(preview);
            let entry = Entry {
                place,
                outcome: shown.map_err(|error| (message(error), error.trail().clone())),
                reading: open.reading,
                element: None,
                steps: mem::take(&mut steps),
                size: 0,
                height: 0,
            };
            steps.push(entry.bounded());
        }
        if let (Some(element), Some(first)) = (open.element, steps.entries().next()) {
            first.element = Some(Box::new(element));
        }
        if let (Part::Source, Ok(array), Some(each)) = (&open.part, outcome, self.open.last_mut()) {
            each.array = Some(Identity::of(array));
        }
        match open.part {
            Part::Link => self.current().add_link(steps),
            Part::Callback { .. } | Part::Body => self.current().add_call(steps, outcome),
            _ => self.current().add(steps),
        }
    }
}

/// What the evaluator tells of a step that begins.
pub(crate) trait Scene {
    fn input(&self) -> &Value;
    fn slot(&self, slot: u32) -> &Value;
    /// What the step reads, given a way to find the element that a binding holds.
    fn reading(&self, element: impl Fn(usize) -> Option<Element>) -> Option<Reading>;
}

impl Recorder {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn open(&self, role: &Role, scene: &impl Scene) {
        let state = &mut *self.state();
        if state.muted > 0 {
            state.muted += 1;
            return;
        }
        let element = match &role.part {
            Part::Program if state.open.is_empty() => {
                state.name_roots();
                abridge(&mut state.earlier);
                state.input = scene.input().clone();
                None
            }
            Part::Callback { slot, source, .. } => {
                state.next_element(scene.slot(*slot), source.clone())
            }
            _ => None,
        };
        let depth = match state.recorded {
            ..DETAILED_STEPS => DEPTH,
            DETAILED_STEPS..MOST_STEPS => SHALLOW,
            _ => 0,
        };
        if state.level >= depth || state.open.len() == MOST_OPEN {
            state.current().skip();
            state.muted = 1;
            return;
        }
        state.recorded += u64::from(role.place.is_some());
        state.level += usize::from(role.place.is_some());
        state.open.push(Open {
            place: role.place.clone(),
            part: role.part.clone(),
            steps: Pruner::new(role.shape),
            reading: None,
            array: None,
            begun: 0,
            element,
        });
        let reading = scene.reading(|wanted| {
            let binds = |open: &&Open| matches!(open.part, Part::Callback { binding, .. } if binding == wanted);
            state.open.iter().rfind(binds)?.element.clone()
        });
        if let Some(open) = state.open.last_mut() {
            open.reading = reading.map(Box::new);
        }
    }

    /// Ends the `count` innermost steps, which all have this outcome.
    pub(crate) fn close(&self, count: usize, outcome: &Result<Value>) {
        let mut state = self.state();
        let muted = count.min(state.muted);
        state.muted -= muted;
        for _ in muted..count {
            if let Some(open) = state.open.pop() {
                state.end(open, outcome);
            }
        }
    }

    pub(crate) fn take(&self) -> Explanation {
        let mut state = mem::take(&mut *self.state());
        state.name_roots();
        Explanation(state.earlier)
    }
}

/// Leaves out all but the last of the `earlier` steps.
fn abridge(earlier: &mut Vec<Step>) {
    if let Some(surplus @ 2..) = earlier.len().checked_sub(EARLIER_STEPS) {
        let count = |step| match step {
            Step::Omitted(count) => count,
            Step::Evaluated { .. } => 1,
        };
        let omitted = earlier.drain(..surplus).map(count).sum();
        earlier.insert(0, Step::Omitted(omitted));
    }
}
