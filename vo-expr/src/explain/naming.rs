//! Turning what was recorded into steps, in which the input's elements are named.

use vo_methods::internal::{Element, Identity, Paths};
use vo_value::{Str, Value};

use super::Step;
use super::pruning::{Entry, Line, Run};

/// What a step read, if it is a variable or a path from one.
pub(crate) struct Reading {
    /// The last value on the path that is there, and the text of the keys after it.
    pub found: Identity,
    pub rest: String,
    /// The element that the path starts from, and the text of all its keys.
    pub start: Option<(Element, Str)>,
}

impl Reading {
    fn name(&self, paths: &Paths<'_>) -> Option<String> {
        if let Some(path) = paths.get(self.found) {
            return Some(format!("{path}{}", self.rest));
        }
        let (element, keys) = self.start.as_ref()?;
        Some(paths.name(element)? + keys)
    }
}

/// The steps of `run`, which was recorded on `input`.
pub(super) fn named_steps(mut run: Run, input: &Value) -> Vec<Step> {
    let mut wanted = Vec::new();
    gather(&mut run, &mut wanted);
    steps(run, &Paths::find(input, wanted), &mut false)
}

fn gather(run: &mut Run, wanted: &mut Vec<Identity>) {
    for entry in run.entries() {
        if let Some(reading) = &entry.reading {
            wanted.push(reading.found);
            wanted.extend(reading.start.iter().map(|(element, _)| element.identity));
        }
        if let Err((_, trail)) = &entry.outcome {
            wanted.extend(trail.identities());
        }
        wanted.extend(entry.element.iter().map(|element| element.identity));
        gather(&mut entry.steps, wanted);
    }
}

/// Sets `has_name` if one of the steps names an element.
fn steps(run: Run, paths: &Paths<'_>, has_name: &mut bool) -> Vec<Step> {
    let step = |line| match line {
        Line::Step(entry) => step(entry, paths, has_name),
        Line::Gap(count) => Step::Omitted(count),
    };
    run.0.into_iter().map(step).collect()
}

fn step(entry: Entry, paths: &Paths<'_>, has_name: &mut bool) -> Step {
    let read = entry.reading.and_then(|reading| reading.name(paths));
    let mut is_named = read.is_some();
    let steps = steps(entry.steps, paths, &mut is_named);
    let mut expression = read.unwrap_or_else(|| entry.place.excerpt());
    let element = entry.element.filter(|_| !is_named);
    if let Some(name) = element.and_then(|element| paths.name(&element)) {
        expression = format!("{name}: {expression}");
    }
    *has_name |= is_named;
    let outcome = entry.outcome;
    Step::Evaluated {
        expression,
        outcome: outcome.map_err(|(text, trail)| trail.reworded(paths, &text).unwrap_or(text)),
        steps,
    }
}
