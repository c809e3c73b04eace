//! The stack that jaq runs on.
//!
//! jaq recurses where it cannot be moved to a new segment, so it gets one large stack.

use vo_methods::{Error, Limit, Limits, stack};

/// The stack that jq's limits are sized for. Frames are several times as large in a debug build.
pub(super) const FULL_BYTES: usize = if cfg!(debug_assertions) {
    1 << 30
} else {
    256 << 20
};

/// The stack that it gets on this target.
pub(super) const BYTES: usize = if FULL_BYTES < stack::MOST_ROOM {
    FULL_BYTES
} else {
    stack::MOST_ROOM
};

/// Runs `task` on the large stack. It also says whether it went so deep that the stack should be given back.
pub(super) fn run<T>(task: impl FnOnce() -> (T, bool)) -> Option<T> {
    let (result, went_deep) = stack::with_room(BYTES, task)?;
    if went_deep {
        stack::release_spare();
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

pub(super) use stack::room;
