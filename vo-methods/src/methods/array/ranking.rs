//! A stable sort within the budget.
//!
//! The standard library's sorts cannot stop at a failed comparison, and may panic on an inconsistent
//! order, which a host's class can have.

use std::mem;
use std::ops::Deref;

use vo_value::heap::Held;
use vo_value::{Short, Value};

use crate::{Context, Result};

/// The indexes of some keys, in the total order of the keys. Equal keys keep their order.
pub(crate) struct Ranking {
    indexes: Vec<u32>,
    _held: Held,
}

impl Ranking {
    /// Sorts the indexes of `keys`, which are no more than an array holds.
    pub(crate) fn of(cx: &mut Context<'_>, keys: &[Value]) -> Result<Self> {
        // The merge sort needs a second buffer as large as the indexes.
        let held = hold(cx, 2 * keys.len() * size_of::<u32>())?;
        let mut indexes = Vec::from_iter(0..keys.len() as u32);
        if keys.iter().all(|key| short(key).is_some()) {
            sort_short(cx, keys, &mut indexes)?;
        } else {
            // With many keys, each comparison also misses the processor's cache.
            let cache_miss = if keys.len() < 16_384 { 0 } else { 3 };
            merge_sort(&mut indexes, |a, b| {
                cx.charge(cache_miss)?;
                Ok(cx.order(&keys[a as usize], &keys[b as usize])?.is_gt())
            })?;
        }
        Ok(Self {
            indexes,
            _held: held,
        })
    }

    /// Visits each run of indexes whose `keys` are equal. No run is empty.
    pub(crate) fn for_each_tie(
        &self,
        cx: &mut Context<'_>,
        keys: &[Value],
        mut visit: impl FnMut(&mut Context<'_>, &[u32]) -> Result<()>,
    ) -> Result<()> {
        let key = |rank: usize| &keys[self[rank] as usize];
        let mut start = 0;
        for end in 1..=self.len() {
            if end == self.len() || !cx.equal(key(end - 1), key(end))? {
                visit(cx, &self[start..end])?;
                start = end;
            }
        }
        Ok(())
    }
}

impl Deref for Ranking {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.indexes
    }
}

fn hold(cx: &mut Context<'_>, bytes: usize) -> Result<Held> {
    cx.reserve(bytes)?;
    Ok(Held::new(bytes))
}

fn short(key: &Value) -> Option<Short> {
    key.as_number()?.short()
}

/// Comparing short numbers cannot fail and takes constant time, so the standard sort is safe for them.
fn sort_short(cx: &mut Context<'_>, keys: &[Value], indexes: &mut [u32]) -> Result<()> {
    let _held = hold(cx, keys.len() * size_of::<(Short, u32)>())?;
    cx.charge(keys.len() * keys.len().checked_ilog2().unwrap_or(0) as usize)?;
    let mut keyed = Vec::with_capacity(keys.len());
    keyed.extend(keys.iter().filter_map(short).zip(0u32..));
    keyed.sort_unstable();
    for (index, (_, from)) in indexes.iter_mut().zip(keyed) {
        *index = from;
    }
    Ok(())
}

fn merge_sort(
    indexes: &mut Vec<u32>,
    mut is_after: impl FnMut(u32, u32) -> Result<bool>,
) -> Result<()> {
    let mut merged = Vec::with_capacity(indexes.len());
    let mut width = 1;
    while width < indexes.len() {
        for runs in indexes.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
                if is_after(*a, *b)? {
                    merged.push(*b);
                    right = after_b;
                } else {
                    merged.push(*a);
                    left = after_a;
                }
            }
            merged.extend(left.iter().chain(right));
        }
        mem::swap(indexes, &mut merged);
        merged.clear();
        width *= 2;
    }
    Ok(())
}
