//! Choosing the steps that an explanation keeps: those that decided a result, in bounded space.

use std::mem;
use std::sync::Arc;

use vo_methods::internal::{Element, Trail};
use vo_methods::{Place, Result};
use vo_value::Value;

use super::Reading;

/// Of a long run of steps these many are kept from each end.
const FIRST: usize = 12;
const LAST: usize = 4;

/// The most calls of a callback that are kept.
const FEW: usize = 3;

/// The most steps under one step. Beyond that the deepest levels go.
const SIZE: usize = 300;

/// A step that has ended.
pub(super) struct Entry {
    pub place: Arc<dyn Place>,
    pub outcome: Result<Value, (String, Trail)>,
    pub reading: Option<Box<Reading>>,
    /// The element, if this is the first step of a loop's callback.
    pub element: Option<Box<Element>>,
    pub steps: Run,
    pub size: usize,
    pub height: usize,
}

pub(super) enum Line {
    Step(Entry),
    /// How many steps are left out. No two of these are neighbours.
    Gap(u64),
}

/// The steps under one step.
#[derive(Default)]
pub(super) struct Run(pub Vec<Line>);

impl Run {
    pub fn push(&mut self, entry: Entry) {
        self.0.push(Line::Step(entry));
        if self.entries().count() > FIRST + LAST {
            let mut steps = 0;
            for line in mem::take(&mut self.0) {
                steps += usize::from(matches!(line, Line::Step(_)));
                match line {
                    Line::Step(_) if steps == FIRST + 1 => self.skip(1),
                    Line::Gap(count) => self.skip(count),
                    step => self.0.push(step),
                }
            }
        }
    }

    pub fn skip(&mut self, count: u64) {
        match self.0.last_mut() {
            Some(Line::Gap(before)) => *before += count,
            _ if count > 0 => self.0.push(Line::Gap(count)),
            _ => {}
        }
    }

    pub fn append(&mut self, other: Self) {
        for line in other.0 {
            match line {
                Line::Step(entry) => self.push(entry),
                Line::Gap(count) => self.skip(count),
            }
        }
    }

    pub fn entries(&mut self) -> impl Iterator<Item = &mut Entry> {
        self.0.iter_mut().filter_map(|line| match line {
            Line::Step(entry) => Some(entry),
            Line::Gap(_) => None,
        })
    }

    /// How many steps it stands for.
    fn count(&self) -> u64 {
        let count = |line: &Line| match line {
            Line::Step(_) => 1,
            Line::Gap(count) => *count,
        };
        self.0.iter().map(count).sum()
    }

    fn leave_all_out(&mut self) {
        let count = mem::take(self).count();
        self.skip(count);
    }
}

impl Entry {
    /// Cuts it to the greatest size.
    pub fn bounded(mut self) -> Self {
        self.measure();
        while self.size > SIZE {
            self.cut_to(self.height - 1);
        }
        self
    }

    fn measure(&mut self) {
        (self.size, self.height) = (1 + self.steps.0.len(), 0);
        for entry in self.steps.entries() {
            self.size += entry.size - 1;
            self.height = self.height.max(entry.height + 1);
        }
    }

    fn cut_to(&mut self, height: usize) {
        match height.checked_sub(1) {
            _ if self.height <= height => return,
            Some(below) => self.steps.entries().for_each(|entry| entry.cut_to(below)),
            None => self.steps.leave_all_out(),
        }
        self.measure();
    }
}

/// How an expression's result depends on the steps under it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Shape {
    #[default]
    Plain,
    /// Links, up to the first that has this truth.
    Chain(bool),
    /// A callback's verdicts, up to the first that is this one if it is given.
    Search(Option<bool>),
    /// A callback's results.
    Loop,
}

/// The sort of an outcome. It only chooses what is shown.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Thrown,
    Something,
    /// False, null, zero or empty.
    Nothing,
}

impl Sort {
    fn of(outcome: &Result<Value>) -> Self {
        match outcome {
            Err(_) => Self::Thrown,
            Ok(Value::Null) => Self::Nothing,
            Ok(Value::Bool(truth)) => Self::from(*truth),
            Ok(Value::String(text)) => Self::from(!text.is_empty()),
            Ok(Value::Array(array)) => Self::from(!array.is_empty()),
            Ok(number @ Value::Number(_)) => Self::from(number.as_u64() != Some(0)),
            Ok(_) => Self::Something,
        }
    }
}

impl From<bool> for Sort {
    fn from(truth: bool) -> Self {
        if truth {
            Self::Something
        } else {
            Self::Nothing
        }
    }
}

/// One call of a callback.
struct Call {
    /// How many steps the calls before it have.
    start: u64,
    sort: Sort,
    steps: Run,
}

/// The steps under a step that has not ended, with those held back that its outcome may make needless.
#[derive(Default)]
pub(super) struct Pruner {
    pub shape: Shape,
    kept: Run,
    last_link: Option<Run>,
    /// The first few calls of each sort, then the last call.
    calls: Vec<Call>,
    /// How many calls there were of each sort, and how many steps they have.
    counts: [usize; 3],
    called: u64,
}

impl Pruner {
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            ..Self::default()
        }
    }

    pub fn add(&mut self, steps: Run) {
        self.settle(None);
        self.kept.append(steps);
    }

    /// Counts a step that is not recorded.
    pub fn skip(&mut self) {
        self.settle(None);
        self.kept.skip(1);
    }

    pub fn add_link(&mut self, steps: Run) {
        self.settle(None);
        self.last_link = Some(steps);
    }

    pub fn add_call(&mut self, steps: Run, outcome: &Result<Value>) {
        let sort = match (self.shape, outcome) {
            (Shape::Search(_), Ok(verdict)) if verdict.as_bool().is_none() => Sort::Thrown,
            _ => Sort::of(outcome),
        };
        self.calls
            .pop_if(|last| self.counts[last.sort as usize] > FEW);
        self.counts[sort as usize] += 1;
        let start = self.called;
        self.called += steps.count();
        self.calls.push(Call { start, sort, steps });
    }

    /// The steps to show, given the outcome that they led to if there is one.
    pub fn finish(mut self, outcome: Option<&Result<Value>>) -> Run {
        self.settle(outcome.map(Sort::of));
        self.kept
    }

    /// Keeps or leaves out what was held back.
    fn settle(&mut self, outcome: Option<Sort>) {
        let stop = match (outcome, self.shape) {
            (Some(Sort::Thrown), _) => outcome,
            (_, Shape::Chain(truth) | Shape::Search(Some(truth))) => {
                outcome.filter(|&sort| sort == truth.into())
            }
            _ => None,
        };
        if let Some(link) = self.last_link.take() {
            if stop.is_some() {
                self.kept.leave_all_out();
            }
            self.kept.append(link);
        }
        let Some(last) = self.calls.last().map(|call| call.sort) else {
            return;
        };
        let [thrown, something, nothing] = mem::take(&mut self.counts);
        // Where every call counts, the odd ones out are what a reader looks for.
        let rarest = match () {
            () if thrown > 0 => Sort::Thrown,
            () if nothing == 0 || (1..=nothing).contains(&something) => Sort::Something,
            () => Sort::Nothing,
        };
        let mut calls = mem::take(&mut self.calls);
        if stop == Some(last) {
            calls.drain(..calls.len() - 1);
        } else if thrown + something + nothing > FEW {
            calls.retain(|call| call.sort == rarest);
        }
        let mut done = 0;
        for call in calls.into_iter().take(FEW) {
            self.kept.skip(call.start - done);
            done = call.start + call.steps.count();
            self.kept.append(call.steps);
        }
        self.kept.skip(mem::take(&mut self.called) - done);
    }
}
