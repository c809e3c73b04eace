//! Arrays.

use std::ops::{Deref, Range};
use std::sync::Arc;
use std::{fmt, mem, slice, vec};

use crate::Value;
use crate::heap::{self, Held};

/// An immutable sequence of values that derefs to `[Value]`.
///
/// Clones and slices share the elements. A change copies them first, unless nothing else refers to them.
///
/// ```
/// use vo_value::{Array, Value};
///
/// let mut digits: Array = (0..3).map(Value::from).collect();
/// let before = digits.clone();
/// digits.push(Value::from(3));
/// assert_eq!((before.len(), digits.len()), (3, 4));
/// ```
#[derive(Clone, Default)]
pub struct Array {
    buffer: Option<Arc<Buffer>>,
    start: u32,
    end: u32,
}

struct Buffer {
    items: Vec<Value>,
    held: Held,
}

impl Drop for Buffer {
    fn drop(&mut self) {
        heap::dismantle(mem::take(&mut self.items));
    }
}

impl Array {
    /// The greatest length. As with `Vec`, building a longer array panics.
    pub const MAX_LEN: usize = u32::MAX as usize;

    /// The empty array, which needs no allocation.
    pub const fn new() -> Self {
        Self {
            buffer: None,
            start: 0,
            end: 0,
        }
    }

    /// An empty array with room for `capacity` elements.
    pub fn with_capacity(capacity: usize) -> Self {
        Self::from(Vec::with_capacity(capacity))
    }

    /// The heap bytes that an array with room for `capacity` elements holds, without what they hold.
    pub const fn bytes_for(capacity: usize) -> usize {
        let items = capacity.saturating_mul(size_of::<Value>());
        items.saturating_add(size_of::<Buffer>() + 2 * size_of::<usize>())
    }

    /// The elements.
    #[inline]
    pub fn as_slice(&self) -> &[Value] {
        match &self.buffer {
            Some(buffer) => &buffer.items[self.start as usize..self.end as usize],
            None => &[],
        }
    }

    /// The elements in `range`, which is clamped to the array. They are shared, not copied.
    #[must_use]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let upto = range.end.min(self.len());
        if range.start >= upto {
            return Self::new();
        }
        Self {
            buffer: self.buffer.clone(),
            start: self.start + range.start as u32,
            end: self.start + upto as u32,
        }
    }

    /// Whether a change would have to copy the elements first.
    #[inline]
    pub fn is_shared(&self) -> bool {
        let buffer = self.buffer.as_ref();
        buffer.is_some_and(|buffer| Arc::strong_count(buffer) > 1)
    }

    /// All the elements of the allocation, of which a slice has only some.
    pub(crate) fn source(&self) -> &[Value] {
        self.buffer.as_ref().map_or(&[], |buffer| &buffer.items)
    }

    /// The count and the elements of the allocation, if there is one that nothing else refers to.
    pub(crate) fn own_parts(&mut self) -> Option<(&mut Held, &mut [Value])> {
        let buffer = Arc::get_mut(self.buffer.as_mut()?)?;
        Some((&mut buffer.held, &mut buffer.items))
    }

    /// The capacity of the new buffer that appending needs, if it needs one.
    #[inline]
    fn regrown(&self, additional: usize) -> Option<usize> {
        let needed = self.len().saturating_add(additional);
        let room = self.buffer.as_ref().map_or(0, |b| b.items.capacity());
        if self.is_shared() {
            Some(needed)
        } else if additional <= room.min(Self::MAX_LEN) - self.end as usize {
            None
        } else {
            Some(needed.max(self.len() + self.len() / 2).max(4))
        }
    }

    /// The bytes that appending `additional` elements would allocate: 0 where it happens in place.
    ///
    /// `growth(0)` is what any other change would allocate.
    #[inline]
    pub fn growth(&self, additional: usize) -> usize {
        self.regrown(additional).map_or(0, Self::bytes_for)
    }

    /// Makes the buffer this array's own, ending where the array ends, with room for more.
    #[inline]
    fn own(&mut self, additional: usize) -> Option<&mut Vec<Value>> {
        if let Some(capacity) = self.regrown(additional) {
            self.move_to(capacity);
        }
        let items = &mut Arc::get_mut(self.buffer.as_mut()?)?.items;
        items.truncate(self.end as usize);
        Some(items)
    }

    fn move_to(&mut self, capacity: usize) {
        assert!(self.len() < Self::MAX_LEN, "the Array is full");
        if self.start == 0
            && let Some(buffer) = self.buffer.as_mut().and_then(Arc::get_mut)
        {
            buffer.items.truncate(self.end as usize);
            buffer.items.reserve_exact(capacity - buffer.items.len());
            buffer.held.set(Self::bytes_for(buffer.items.capacity()));
            return;
        }
        let mut items = Vec::with_capacity(capacity);
        self.drain_into(&mut items);
        *self = Self::from(items);
    }

    fn drain_into(&mut self, items: &mut Vec<Value>) {
        let range = self.start as usize..self.end as usize;
        match self.buffer.as_mut().and_then(Arc::get_mut) {
            Some(buffer) => items.extend(buffer.items.drain(range)),
            None => items.extend_from_slice(self),
        }
        *self = Self::new();
    }

    /// Appends an element.
    #[inline]
    pub fn push(&mut self, value: Value) {
        if let Some(items) = self.own(1) {
            items.push(value);
            self.end += 1;
        }
    }

    /// Appends clones of `tail`.
    pub fn extend_from_slice(&mut self, tail: &[Value]) {
        assert!(
            tail.len() <= Self::MAX_LEN - self.len(),
            "the Array is full"
        );
        if !tail.is_empty()
            && let Some(items) = self.own(tail.len())
        {
            items.extend_from_slice(tail);
            self.end += tail.len() as u32;
        }
    }

    /// The elements, to change in place; they are copied first if shared.
    pub fn make_mut(&mut self) -> &mut [Value] {
        let len = self.len();
        match self.own(0) {
            Some(items) => {
                let start = items.len() - len;
                &mut items[start..]
            }
            None => &mut [],
        }
    }

    /// The elements as a `Vec`, without a copy if nothing else refers to them.
    pub fn into_vec(mut self) -> Vec<Value> {
        if self.start == 0
            && let Some(buffer) = self.buffer.as_mut().and_then(Arc::get_mut)
        {
            buffer.items.truncate(self.end as usize);
            return mem::take(&mut buffer.items);
        }
        let mut items = Vec::with_capacity(self.len());
        self.drain_into(&mut items);
        items
    }
}

impl Deref for Array {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        self.as_slice()
    }
}

impl From<Vec<Value>> for Array {
    #[inline]
    fn from(items: Vec<Value>) -> Self {
        if items.capacity() == 0 {
            return Self::new();
        }
        assert!(items.len() <= Self::MAX_LEN, "the Array is full");
        let held = Held::new(Self::bytes_for(items.capacity()));
        Self {
            start: 0,
            end: items.len() as u32,
            buffer: Some(Arc::new(Buffer { items, held })),
        }
    }
}

impl FromIterator<Value> for Array {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Self::from(Vec::from_iter(items))
    }
}

impl Extend<Value> for Array {
    fn extend<I: IntoIterator<Item = Value>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<'a> IntoIterator for &'a Array {
    type Item = &'a Value;
    type IntoIter = slice::Iter<'a, Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for Array {
    type Item = Value;
    type IntoIter = vec::IntoIter<Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        self.as_slice() == other.as_slice()
    }
}

impl Eq for Array {}

impl fmt::Debug for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}
