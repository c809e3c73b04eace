//! Recursion that cannot overflow the thread's stack.
//!
//! Deep recursion moves on to segments of its own. A few are kept for reuse, so that a loop that keeps
//! crossing the edge of a segment does not map memory on every turn.

use std::cell::{Cell, RefCell};

use corosensei::stack::{DefaultStack, Stack};
use vo_value::heap::Held;

/// How much of the thread's own stack is used before the first segment.
const THREAD_ALLOWANCE: usize = 256 << 10;

const SEGMENT_BYTES: usize = 4 << 20;

/// What code may use between one guard and the next.
const RED_ZONE: usize = 1 << 20;

/// Segments that do not count as memory, so that a low memory limit does not hide the depth limit.
const FREE_SEGMENTS: usize = 4;

/// The value of [`FLOOR`] outside any guard.
const UNGUARDED: usize = usize::MAX;

thread_local! {
    /// The address below which the present stack is too full to go on.
    static FLOOR: Cell<usize> = const { Cell::new(UNGUARDED) };
    static IN_USE: Cell<usize> = const { Cell::new(0) };
    static HAS_SPARE: Cell<bool> = const { Cell::new(false) };
    static SPARE: RefCell<Vec<DefaultStack>> = const { RefCell::new(Vec::new()) };
}

/// Runs `task` with stack to spare. Put it in every cycle of calls whose depth an input decides.
///
/// The segments count towards the memory limit, which the caller enforces by charging steps as it recurses.
///
/// ```
/// fn depth(n: u32) -> u32 {
///     if n == 0 { 0 } else { vo_methods::stack::guard(|| depth(n - 1) + 1) }
/// }
/// assert_eq!(depth(200_000), 200_000);
/// ```
#[inline(always)]
pub fn guard<T>(task: impl FnOnce() -> T) -> T {
    if has_room() { task() } else { make_room(task) }
}

/// Whether [`guard`] would just run its task. A hot function can ask, and only otherwise call itself through it.
#[doc(hidden)]
#[inline(always)]
pub fn has_room() -> bool {
    position() > FLOOR.get()
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

#[inline(never)]
fn make_room<T>(task: impl FnOnce() -> T) -> T {
    if FLOOR.get() == UNGUARDED {
        let _restore = Floor::lower_to(position().saturating_sub(THREAD_ALLOWANCE));
        return task();
    }
    let mut segment = take_segment();
    let _restore = Floor::lower_to(segment.limit().get() + RED_ZONE);
    IN_USE.set(IN_USE.get() + 1);
    let counted = IN_USE.get() > FREE_SEGMENTS;
    let _held = Held::new(if counted { SEGMENT_BYTES - RED_ZONE } else { 0 });
    let result = corosensei::on_stack(&mut segment, task);
    keep_segment(segment);
    result
}

fn take_segment() -> DefaultStack {
    let spare = SPARE.try_with(|spare| spare.borrow_mut().pop());
    spare.ok().flatten().unwrap_or_else(|| {
        // As when the allocator refuses a `Vec`, there is no way on.
        DefaultStack::new(SEGMENT_BYTES).expect("the system has memory for a stack segment")
    })
}

fn keep_segment(segment: DefaultStack) {
    HAS_SPARE.set(true);
    // While the thread ends there is nowhere to keep it, and it is unmapped.
    let _ = SPARE.try_with(|spare| {
        let mut spare = spare.borrow_mut();
        if spare.len() < FREE_SEGMENTS {
            spare.push(segment);
        }
    });
}

/// Puts back the state of the stack that was left, after a panic too.
struct Floor {
    floor: usize,
    in_use: usize,
}

impl Floor {
    #[inline]
    fn lower_to(floor: usize) -> Self {
        Self {
            floor: FLOOR.replace(floor),
            in_use: IN_USE.get(),
        }
    }
}

impl Drop for Floor {
    #[inline]
    fn drop(&mut self) {
        FLOOR.set(self.floor);
        IN_USE.set(self.in_use);
        if self.floor == UNGUARDED && HAS_SPARE.get() {
            release_spare();
        }
    }
}

/// Keeps one segment: the next outermost guard may be the next turn of a loop.
#[cold]
fn release_spare() {
    HAS_SPARE.set(false);
    let _ = SPARE.try_with(|spare| spare.borrow_mut().truncate(1));
}
