//! A walk over the components of a value, at every depth, without recursion.

use crate::memory::scratch::List;
use crate::{Meter, Str, Value};

/// A property of an object, or an element of an array.
#[derive(Clone, Copy)]
pub(crate) struct Component<'v> {
    /// None for an element.
    pub name: Option<&'v Str>,
    /// Its place among the components of its parent.
    pub index: usize,
    pub value: &'v Value,
}

impl<'v> Component<'v> {
    /// The component of `parent` at `index`, if there is one.
    #[inline]
    pub fn of(parent: &'v Value, index: usize) -> Option<Self> {
        let (name, value) = match parent {
            Value::Array(array) => (None, array.get(index)?),
            Value::Object(object) => {
                let (name, value) = object.entries().get(index)?;
                (Some(name), value)
            }
            _ => return None,
        };
        Some(Self { name, index, value })
    }
}

pub(crate) enum Event<'v> {
    /// A component. If it is compound, its own come next, and then its `Leave`.
    Visit(Component<'v>),
    /// The end of an array or object; the root's is the last event.
    Leave(&'v Value),
}

/// Visits each parent before its children. An atomic root gives no events.
pub(crate) struct Traversal<'v> {
    /// A compound value that has been visited and not yet opened.
    entering: Option<&'v Value>,
    /// The values under way, each with the index of its next component.
    open: List<(&'v Value, usize)>,
}

impl<'v> Traversal<'v> {
    pub fn new(root: &'v Value) -> Self {
        Self {
            entering: root.is_compound().then_some(root),
            open: List::default(),
        }
    }

    #[inline]
    pub fn next<M: Meter>(&mut self, meter: &mut M) -> Result<Option<Event<'v>>, M::Error> {
        meter.charge(1)?;
        if let Some(compound) = self.entering.take() {
            self.open.push((compound, 0), meter)?;
        }
        let Some((parent, index)) = self.open.last_mut() else {
            return Ok(None);
        };
        let Some(component) = Component::of(parent, *index) else {
            return Ok(self.open.pop().map(|(parent, _)| Event::Leave(parent)));
        };
        *index += 1;
        self.entering = component.value.is_compound().then_some(component.value);
        Ok(Some(Event::Visit(component)))
    }
}
