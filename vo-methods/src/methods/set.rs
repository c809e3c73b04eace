//! A set of values in the total order, within the budget.
//!
//! The standard library's sets cannot stop at a failed comparison, and a host's class has no hash.

use std::cmp::Ordering;

use vo_value::Value;
use vo_value::heap::Held;

use super::sequence::Sequence;
use crate::{Context, Result, cost};

/// A block with this many members is split, so that making room in one stays cheap.
const FULL: usize = 64;

#[derive(Default)]
pub(super) struct Set {
    /// Runs of members, all in order. None is empty.
    blocks: Vec<Vec<Value>>,
    held: Held,
}

impl Set {
    pub(super) fn of(cx: &mut Context<'_>, members: &impl Sequence) -> Result<Self> {
        let mut set = Self::default();
        members.each(cx, |cx, member| set.insert(cx, member).map(drop))?;
        Ok(set)
    }

    pub(super) fn contains(&self, cx: &mut Context<'_>, value: &Value) -> Result<bool> {
        Ok(self.vacancy(cx, value)?.is_none())
    }

    /// Adds `value`, and tells whether it is new.
    pub(super) fn insert(&mut self, cx: &mut Context<'_>, value: &Value) -> Result<bool> {
        let Some((block, at)) = self.vacancy(cx, value)? else {
            return Ok(false);
        };
        cx.charge(cost::SET_MEMBER)?;
        if self.blocks.is_empty() {
            self.add_block(cx, 0)?;
        }
        self.blocks[block].insert(at, value.clone());
        if self.blocks[block].len() == FULL {
            self.add_block(cx, block + 1)?;
            let (before, after) = self.blocks.split_at_mut(block + 1);
            after[0].extend(before[block].drain(FULL / 2..));
        }
        Ok(true)
    }

    fn add_block(&mut self, cx: &mut Context<'_>, at: usize) -> Result<()> {
        const BYTES: usize = (FULL + 2) * size_of::<Value>();
        cx.check_memory(BYTES)?;
        cx.charge(cost::ALLOCATION + (self.blocks.len() - at) / 8)?;
        self.blocks.insert(at, Vec::with_capacity(FULL));
        self.held.set(self.blocks.len() * BYTES);
        Ok(())
    }

    /// The block and the place in it where `value` belongs, unless it is a member.
    fn vacancy(&self, cx: &mut Context<'_>, value: &Value) -> Result<Option<(usize, usize)>> {
        let Some((_, later)) = self.blocks.split_first() else {
            return Ok(Some((0, 0)));
        };
        let Some(block) = count_before(cx, later, |block| &block[0], value)? else {
            return Ok(None);
        };
        let at = count_before(cx, &self.blocks[block], |member| member, value)?;
        Ok(at.map(|at| (block, at)))
    }
}

/// How many of `items`, which are in order, come before `value`; `None` if one equals it.
fn count_before<T>(
    cx: &mut Context<'_>,
    items: &[T],
    key: impl Fn(&T) -> &Value,
    value: &Value,
) -> Result<Option<usize>> {
    let (mut low, mut high) = (0, items.len());
    while low < high {
        let middle = low.midpoint(high);
        cx.charge(1)?;
        match cx.order(key(&items[middle]), value)? {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(None),
            Ordering::Greater => high = middle,
        }
    }
    Ok(Some(low))
}
