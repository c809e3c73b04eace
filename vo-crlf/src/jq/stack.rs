//! The stack that jaq runs on.
//!
//! jaq recurses where it cannot be moved to a new segment, so it gets one large stack. That is address space
//! alone until it is used.

use std::cell::Cell;

use corosensei::stack::DefaultStack;
use vo_methods::{Error, Limit, Limits};

/// Frames are several times as large in a debug build.
pub(super) const BYTES: usize = if cfg!(debug_assertions) {
    1 << 30
} else {
    256 << 20
};

thread_local! {
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

/// Runs `task` on the large stack. It also says whether it went so deep that the stack should be given back.
pub(super) fn run<T>(task: impl FnOnce() -> (T, bool)) -> Option<T> {
    let spare = SPARE.try_with(Cell::take).ok().flatten();
    let mut stack = spare.or_else(|| DefaultStack::new(BYTES).ok())?;
    let (result, went_deep) = corosensei::on_stack(&mut stack, task);
    if !went_deep {
        // While the thread ends there is nowhere to keep it, and it is unmapped.
        let _ = SPARE.try_with(|spare| spare.set(Some(stack)));
    }
    Some(result)
}

/// The error for when [`run`] gives nothing.
#[cold]
pub(super) fn unavailable(limits: &Limits) -> Error {
    let hint = format!(
        "jq needs {} MiB of address space, which the system refused",
        BYTES >> 20
    );
    Error::exceeded(Limit::Memory, limits).with_hint(hint)
}

/// An address in the present frame. The stack grows towards lower ones.
#[inline(always)]
pub(super) fn position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}
