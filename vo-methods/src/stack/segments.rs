//! Stacks to switch to.
//!
//! Some are kept for reuse, so that a loop that keeps crossing the edge of a stack does not map memory each time.

use std::cell::RefCell;

use corosensei::stack::{DefaultStack, Stack};

use super::{FREE_SEGMENTS, SEGMENTS_IN_USE};

pub(super) const CAN_SWITCH: bool = true;

thread_local! {
    /// Each with the size that it was asked for in.
    static SPARE: RefCell<Vec<(usize, DefaultStack)>> = const { RefCell::new(Vec::new()) };
}

/// Runs `task` on a stack of `bytes`, and hands it the lowest address of those.
pub(super) fn run<T>(bytes: usize, task: impl FnOnce(usize) -> T) -> Option<T> {
    let mut stack = take(bytes)?;
    let bottom = stack.base().get() - bytes;
    let result = corosensei::on_stack(&mut stack, || task(bottom));
    keep(bytes, stack);
    Some(result)
}

pub(super) fn release_spare() {
    let _ = SPARE.try_with(RefCell::take);
}

fn take(bytes: usize) -> Option<DefaultStack> {
    let spare = SPARE.try_with(|spare| {
        let mut spare = spare.borrow_mut();
        let at = spare.iter().rposition(|(size, _)| *size == bytes)?;
        Some(spare.remove(at).1)
    });
    spare.ok().flatten().or_else(|| DefaultStack::new(bytes).ok())
}

fn keep(bytes: usize, stack: DefaultStack) {
    // While the thread ends there is nowhere to keep it, and it is unmapped.
    let _ = SPARE.try_with(|spare| {
        let mut spare = spare.borrow_mut();
        if SEGMENTS_IN_USE.get() <= 1 {
            // The recursion is over, and one stack of each size is enough for the next.
            spare.retain(|(size, _)| *size != bytes);
        }
        if spare.len() >= FREE_SEGMENTS {
            spare.remove(0);
        }
        spare.push((bytes, stack));
    });
}
