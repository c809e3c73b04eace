//! Gathering an explanation while a program runs, in bounded space.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use vo_methods::{Place, Result};
use vo_value::Value;

use super::preview::{message, preview};
use super::{Explanation, Step};

/// Of a long run of steps these many are kept from each end. The last shows why a search stopped.
const FIRST: usize = 12;
const LAST: usize = 4;

/// Levels that are recorded.
const DEPTH: usize = 40;

/// The most steps under one step. Beyond that the deepest levels go.
const SIZE: usize = 300;

/// After this many steps only [`SHALLOW`] levels are recorded, so that a long run is not much slower.
const DETAILED_STEPS: u64 = 200_000;
const SHALLOW: usize = 2;
/// After this many no more are, as recording is not charged.
const MOST_STEPS: u64 = 2_000_000;

#[derive(Clone, Default)]
pub(crate) struct Recorder(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    roots: Run,
    open: Vec<(Arc<dyn Place>, Run)>,
    /// Steps under way that are not recorded.
    muted: usize,
    recorded: u64,
}

/// A step that has ended.
struct Entry {
    place: Arc<dyn Place>,
    outcome: Result<Value, String>,
    steps: Run,
    size: usize,
    height: usize,
}

/// The steps under one step.
#[derive(Default)]
struct Run {
    first: Vec<Entry>,
    omitted: u64,
    last: VecDeque<Entry>,
}

impl Run {
    fn push(&mut self, entry: Entry) {
        if self.first.len() < FIRST && self.omitted == 0 {
            return self.first.push(entry);
        }
        self.last.push_back(entry);
        if self.last.len() > LAST {
            self.last.pop_front();
            self.omitted += 1;
        }
    }

    /// Counts a step that is not recorded. What came just before it is then no longer last.
    fn skip(&mut self) {
        self.omitted += 1 + self.last.len() as u64;
        self.last.clear();
    }

    fn entries(&mut self) -> impl Iterator<Item = &mut Entry> {
        self.first.iter_mut().chain(&mut self.last)
    }

    fn into_steps(self) -> Vec<Step> {
        let step = |entry: Entry| Step::Evaluated {
            expression: entry.place.excerpt(),
            outcome: entry.outcome,
            steps: entry.steps.into_steps(),
        };
        let omitted = (self.omitted > 0).then_some(Step::Omitted(self.omitted));
        let first = self.first.into_iter().map(step);
        first
            .chain(omitted)
            .chain(self.last.into_iter().map(step))
            .collect()
    }
}

impl Entry {
    fn measure(&mut self) {
        self.size = 1 + self.steps.entries().map(|entry| entry.size).sum::<usize>();
        self.height = self
            .steps
            .entries()
            .map(|entry| entry.height + 1)
            .max()
            .unwrap_or(0);
    }

    fn cut_to(&mut self, height: usize) {
        match height.checked_sub(1) {
            _ if self.height <= height => return,
            Some(below) => self.steps.entries().for_each(|entry| entry.cut_to(below)),
            None => {
                self.steps.omitted += (self.steps.first.len() + self.steps.last.len()) as u64;
                (self.steps.first, self.steps.last) = Default::default();
            }
        }
        self.measure();
    }
}

impl State {
    fn current(&mut self) -> &mut Run {
        self.open.last_mut().map_or(&mut self.roots, |(_, run)| run)
    }
}

impl Recorder {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn open(&self, place: &Arc<dyn Place>) {
        let mut state = self.state();
        let depth = match state.recorded {
            ..DETAILED_STEPS => DEPTH,
            DETAILED_STEPS..MOST_STEPS => SHALLOW,
            _ => 0,
        };
        if state.muted == 0 && state.open.len() < depth {
            state.recorded += 1;
            return state.open.push((Arc::clone(place), Run::default()));
        }
        if state.muted == 0 {
            state.current().skip();
        }
        state.muted += 1;
    }

    /// Ends the `count` innermost steps, which all have this outcome.
    pub(crate) fn close(&self, count: usize, outcome: &Result<Value>) {
        let mut state = self.state();
        let muted = count.min(state.muted);
        state.muted -= muted;
        for _ in muted..count {
            let Some((place, steps)) = state.open.pop() else {
                return;
            };

            let mut entry = Entry {
                place,
                outcome: outcome.as_ref().map(preview).map_err(message),
                steps,
                size: 0,
                height: 0,
            };
            entry.measure();
            while entry.size > SIZE {
                entry.cut_to(entry.height - 1);
            }
            state.current().push(entry);
        }
    }

    pub(crate) fn take(&self) -> Explanation {
        Explanation(std::mem::take(&mut *self.state()).roots.into_steps())
    }
}
