//! Reading variables and paths.

use std::mem;

use vo_methods::internal::read_property;
use vo_methods::{Context, Error, Kind, Operand, Result};
use vo_value::{Str, Value};

use super::code::{Action, Key, Node, Read, Root};
use super::{Frame, NULL};
use crate::cost;
use crate::tree::no_variable;
use crate::tree::placed;

impl Key {
    /// The property or element, if the value has it.
    #[inline(always)]
    pub(super) fn part<'v>(&self, value: &'v Value) -> Option<&'v Value> {
        match value {
            Value::Object(object) => self
                .name
                .as_ref()
                .and_then(|name| self.property(object, name)),
            Value::Array(array) => self.index.and_then(|index| array.get(index as usize)),
            _ => None,
        }
    }

    /// The property or element, or else what the key gives in its place without a call.
    #[inline(never)]
    pub(super) fn search<'v>(&'v self, value: &'v Value) -> Option<&'v Value> {
        self.part(value).or(match &self.miss.action {
            Action::Give(absent) => Some(absent),
            _ => None,
        })
    }

    /// What the key gives for a value that has no such property or element.
    fn otherwise(&self, cx: &mut Context<'_>, target: &Value) -> Result<Value> {
        let outcome = match &self.miss.action {
            Action::Variable(name, hint) => Err(no_variable(name, target, hint.as_ref())),
            Action::Property {
                selector,
                default,
                owner,
            } => {
                cx.charge(cost::CALL)?;
                let (target, name) = (Operand::Borrowed(target), selector.name());
                read_property(cx, target, name, default.clone(), owner, |value| {
                    selector.find(value)
                })
            }
            Action::Index(selector, key, is_pattern) => selector
                .find(target)
                .and_then(|method| method.call(cx, &mut [target, key].map(Operand::Borrowed)))
                .map_err(|error| {
                    match *is_pattern && matches!(error.kind(), Some(Kind::Type | Kind::Method)) {
                        true => error.with_hint(
                            "a pattern in `[ ]` takes an array apart, and `{name}` an object",
                        ),
                        false => error,
                    }
                }),
            Action::Give(absent) => Ok(absent.clone()),
        };
        outcome.map_err(|error| self.failed(error, target))
    }

    /// `error`, with its place and what it is about.
    #[cold]
    fn failed(&self, mut error: Error, target: &Value) -> Error {
        match (&self.miss.action, &self.name, target) {
            (Action::Variable(..), ..) => {}
            _ if error.place().is_some() => {}
            (Action::Property { owner, .. }, Some(name), Value::Object(_)) => {
                error.trail_mut().note_missing(target, name, owner);
            }
            (_, Some(name), Value::Object(_)) => {
                error.trail_mut().note_missing(target, name, &Str::new());
            }
            _ => error.trail_mut().note_operands([target]),
        }
        placed(error, &self.miss.site)
    }
}

/// The value at the end of `keys`, if each finds its property or element.
#[inline(always)]
pub(super) fn walk<'v>(mut value: &'v Value, keys: &'v [Key]) -> Option<&'v Value> {
    for key in keys {
        value = key.find(value)?;
    }
    Some(value)
}

/// The value at the end of `keys`, whatever each has to do.
fn follow(cx: &mut Context<'_>, start: &Value, keys: &[Key]) -> Result<Value> {
    let mut keys = keys.iter();
    let mut computed;
    let mut value = start;
    while let Some(key) = keys.next() {
        value = match key.find(value) {
            Some(found) => found,
            None if keys.len() == 0 => return key.otherwise(cx, value),
            None => {
                computed = key.otherwise(cx, value)?;
                &computed
            }
        };
    }
    Ok(value.clone())
}

/// Moves out the composite at the end of `keys`, if nothing shares the objects on the way.
fn extract(mut value: &mut Value, keys: &[Key]) -> Option<Value> {
    if !matches!(
        walk(value, keys)?,
        Value::String(_) | Value::Array(_) | Value::Object(_)
    ) {
        return None;
    }
    for key in keys {
        value = match value {
            Value::Object(object) if !object.is_shared() => object.get_mut(key.name.as_ref()?)?,
            _ => return None,
        };
    }
    Some(mem::take(value))
}

impl<'a> Frame<'a, '_> {
    /// A captured value, or for [`Root::THIS`] the closure itself.
    #[inline(always)]
    fn capture(&self, at: u32) -> &'a Value {
        match self.running {
            Some((closure, this)) => closure.captures.get(at as usize).unwrap_or(this),
            None => &NULL,
        }
    }

    #[inline(always)]
    pub(super) fn root(&self, root: Root) -> &Value {
        match root {
            Root::Input => self.input,
            Root::Slot(slot) => &self.slots[slot as usize],
            Root::Capture(at) => self.capture(at),
        }
    }

    /// The value of a read, if finding it takes no call.
    #[inline(always)]
    pub(super) fn peek_read<'f>(&'f self, read: &'f Read) -> Option<&'f Value> {
        walk(self.root(read.root), &read.keys)
    }

    /// As [`peek_read`](Self::peek_read), for a value that outlives the frame.
    #[inline(always)]
    pub(super) fn borrow(&self, read: &'a Read) -> Option<&'a Value> {
        let root = match read.root {
            Root::Input => self.input,
            Root::Slot(slot) => match self.slots[slot as usize] {
                Operand::Borrowed(value) => value,
                Operand::Owned(_) => return None,
            },
            Root::Capture(at) => self.capture(at),
        };
        walk(root, &read.keys)
    }

    #[inline(never)]
    pub(super) fn read(&mut self, cx: &mut Context<'_>, read: &Read) -> Result<Value> {
        if read.is_last
            && let Root::Slot(slot) = read.root
            && let Operand::Owned(value) = &mut self.slots[slot as usize]
        {
            if read.keys.is_empty() {
                return Ok(mem::take(value));
            }
            if let Some(part) = extract(value, &read.keys) {
                return Ok(part);
            }
        }
        follow(cx, self.root(read.root), &read.keys)
    }

    #[inline(never)]
    pub(super) fn path(
        &mut self,
        cx: &mut Context<'_>,
        start: &'a Node,
        keys: &[Key],
    ) -> Result<Value> {
        let start = self.operand(cx, start)?;
        follow(cx, &start, keys)
    }
}
