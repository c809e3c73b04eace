//! Telling an explanation what is evaluated, and an exception what it is about.
//!
//! A plain program comes here only once it has thrown.

use std::sync::Arc;

use vo_methods::internal::{Element, Identity};
use vo_methods::{Context, Error, Operand, Result, path_step};
use vo_value::Value;

use super::Frame;
use super::call::Next;
use super::code::{Action, Invoke, Key, Loop, Node, Root, Selector, Trace};
use crate::explain::{Part, Reading, Scene, Shape};
use crate::tree::placed;

/// The most operands that an exception remembers, and the most keys that are shown after an element.
const MOST_OPERANDS: usize = 3;
const MOST_KEYS: usize = 8;

/// The text of `keys`, as in `.tags[0]`, if they are few and each is a name or an index.
pub(crate) fn keys_text(keys: &[Key]) -> Option<String> {
    let text = |key: &Key| match (key.index, &key.name, &key.miss.action) {
        // A default would be taken for what the input has there.
        (
            ..,
            Action::Give(absent)
            | Action::Property {
                default: Some(absent),
                ..
            },
        ) if !absent.is_null() => None,
        (Some(index), ..) => Some(format!("[{index}]")),
        (None, name, _) => name.as_ref().map(path_step),
    };
    (keys.len() <= MOST_KEYS).then(|| keys.iter().map(text).collect())?
}

impl<'a> Frame<'a, '_> {
    #[inline(never)]
    pub(super) fn trace(&mut self, cx: &mut Context<'_>, trace: &'a Trace) -> Result<Value> {
        let role = &trace.role;
        let is_recorded = role.place.is_some()
            || role.shape != Shape::Plain
            || !matches!(role.part, Part::Operand);
        if is_recorded {
            trace.recorder.open(role, &(&*self, trace));
        }
        let outcome = self.eval(cx, &trace.node);
        match &mut self.next {
            // The value is not known until the chain of tail calls ends.
            Next::Call(pending) if is_recorded => pending.leave_open(&trace.recorder),
            Next::Call(_) => {}
            _ => {
                trace.recorder.close(usize::from(is_recorded), &outcome);
                trace.counters.iter().for_each(|one| one.count(&outcome));
            }
        }
        outcome
    }

    /// `error`, as being about what those of `operands` read that are variables or paths.
    #[cold]
    #[inline(never)]
    pub(super) fn about<'n>(
        &self,
        mut error: Error,
        operands: impl IntoIterator<Item = &'n Node>,
    ) -> Error {
        let value = |mut node: &'n Node| loop {
            node = match node {
                Node::Trace(trace) => &trace.node,
                Node::Coerce(coerce) => &coerce.operand,
                Node::Read(read) => return self.peek_read(read),
                _ => return None,
            };
        };
        let values = operands.into_iter().take(MOST_OPERANDS).filter_map(value);
        error.trail_mut().note_operands(values);
        error
    }

    /// `error`, which ended `invoke`, with its place and what it is about.
    #[cold]
    #[inline(never)]
    pub(super) fn in_invocation(&self, error: Error, invoke: &Invoke) -> Error {
        let is_own = match (error.place(), &invoke.selector) {
            (None, _) => true,
            (Some(place), Selector::Named(named)) => {
                (named.site.as_ref()).is_some_and(|own| std::ptr::addr_eq(place, Arc::as_ptr(own)))
            }
            (Some(_), Selector::Computed(_)) => false,
        };
        let operands = [&invoke.target].into_iter().chain(&invoke.arguments);
        match is_own {
            true => self.about(placed(error, &invoke.site), operands),
            false => error,
        }
    }

    /// `error`, which ended the callback of `each` on the element at `index`. Without `element`, that was moved.
    #[cold]
    #[inline(never)]
    pub(super) fn in_loop(
        &self,
        mut error: Error,
        each: &Loop,
        index: usize,
        element: Option<&Value>,
    ) -> Error {
        let parameter = &*self.slots[each.slot as usize];
        error.trail_mut().note_element(Element {
            identity: Identity::of(element.unwrap_or(parameter)),
            parameter: Identity::of(parameter),
            position: each.name.clone().map(|name| (name, index)),
        });
        error
    }
}

/// `error`, which ended a closure that a method had called. A callback's element is its last argument.
#[cold]
#[inline(never)]
pub(super) fn in_callback(
    mut error: Error,
    arguments: &[Operand<'_>],
    slots: &[Operand<'_>],
) -> Error {
    if let Some((given, parameter)) = arguments.iter().zip(slots).next_back() {
        // An argument that was owned has been moved, and left null behind.
        let element = match given {
            Operand::Borrowed(value) if !value.is_null() => *value,
            _ => &**parameter,
        };
        error.trail_mut().note_element(Element {
            identity: Identity::of(element),
            // A tail call may have put another value in the parameter.
            parameter: Identity::of(element),
            position: None,
        });
    }
    error
}

impl Scene for (&Frame<'_, '_>, &Trace) {
    fn input(&self) -> &Value {
        self.0.input
    }

    fn slot(&self, slot: u32) -> &Value {
        &self.0.slots[slot as usize]
    }

    fn reading(&self, element: impl Fn(usize) -> Option<Element>) -> Option<Reading> {
        let (frame, trace) = *self;
        let read = match &trace.node {
            // A path from the input is its own name.
            Node::Read(read) if read.root != Root::Input && trace.role.place.is_some() => read,
            _ => return None,
        };
        let (mut value, mut rest) = (frame.root(read.root), &read.keys[..]);
        while let [key, others @ ..] = rest
            && let Some(part) = key.part(value)
        {
            (value, rest) = (part, others);
        }
        let start = trace.element.as_ref();
        Some(Reading {
            found: Identity::of(value),
            rest: keys_text(rest)?,
            start: start.and_then(|(binding, keys)| Some((element(*binding)?, keys.clone()))),
        })
    }
}
