//! Working buffers that ask a [`Meter`] before they grow, and count as memory while they live.

use std::ops::{Deref, DerefMut};

use crate::heap::Held;
use crate::{Meter, cost};

/// The capacity to grow to, if `additional` more items do not fit.
#[inline]
fn next_capacity(len: usize, capacity: usize, additional: usize) -> Option<usize> {
    let needed = len.saturating_add(additional);
    (needed > capacity).then(|| needed.max(capacity + capacity / 2).max(8))
}

/// A list that grows at its end.
#[derive(Debug)]
pub(crate) struct List<T> {
    items: Vec<T>,
    held: Held,
}

impl<T> List<T> {
    #[inline]
    pub fn push<M: Meter>(&mut self, item: T, meter: &mut M) -> Result<(), M::Error> {
        if let Some(capacity) = next_capacity(self.len(), self.items.capacity(), 1) {
            meter.reserve(capacity * size_of::<T>())?;
            self.items.reserve_exact(capacity - self.len());
            self.held.set(capacity * size_of::<T>());
        }
        self.items.push(item);
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }

    pub fn into_vec(self) -> Vec<T> {
        self.items
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            held: Held::default(),
        }
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

/// A text that grows at its end.
#[derive(Default)]
pub(crate) struct Text {
    text: String,
    held: Held,
}

impl Text {
    #[inline]
    pub fn push<M: Meter>(&mut self, tail: &str, meter: &mut M) -> Result<(), M::Error> {
        meter.charge(tail.len() / cost::BYTES_COPIED)?;
        if let Some(capacity) = next_capacity(self.len(), self.text.capacity(), tail.len()) {
            let capacity = capacity.max(64);
            meter.reserve(capacity)?;
            self.text.reserve_exact(capacity - self.len());
            self.held.set(capacity);
        }
        self.text.push_str(tail);
        Ok(())
    }

    pub fn truncate(&mut self, len: usize) {
        self.text.truncate(len);
    }

    pub fn into_string(self) -> String {
        self.text
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.text
    }
}
