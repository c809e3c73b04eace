//! Recursion that cannot overflow the stack.
//!
//! Work starts on the stack that it was called on, and deep recursion moves on to segments of its own. Where
//! stacks cannot be switched, as on WebAssembly, it ends with the depth limit instead.

use std::cell::Cell;

use vo_value::heap::Held;

/// How much of a stack that is not ours is used, besides what code uses between one guard and the next.
const BORROWED_BYTES: usize = if CAN_GROW { 64 << 10 } else { 512 << 10 };

/// The frame that finds a stack may reach this far above the position that it notes.
const OWN_FRAME_BYTES: usize = 4 << 10;

const SEGMENT_BYTES: usize = 4 << 20;

/// What code may use between one guard and the next.
const RED_ZONE: usize = 1 << 20;

/// The stack that a host's function is sure of on a segment: as much as a main thread usually has.
const HOST_BYTES: usize = 8 << 20;

/// Segments that do not count as memory, so that a low memory limit does not hide the depth limit.
const FREE_SEGMENTS: usize = 4;

const CAN_GROW: bool = segments::CAN_SWITCH;

/// The most that [`with_room`] can provide on this target.
pub const MOST_ROOM: usize = if CAN_GROW { usize::MAX } else { BORROWED_BYTES };

/// The addresses at which the stack is known to have room. Stacks grow downwards.
///
/// It has an upper end too, because a host may move to another stack, such as a fibre's, at any address.
#[derive(Clone, Copy, PartialEq)]
struct Region {
    floor: usize,
    size: usize,
}

impl Region {
    /// No guard is under way.
    const OUTSIDE: Self = Self { floor: 0, size: 0 };
    /// Guards of several fibres have overlapped, so nothing is known of the present stack.
    const UNKNOWN: Self = Self { floor: 1, size: 0 };
}

thread_local! {
    static REGION: Cell<Region> = const { Cell::new(Region::OUTSIDE) };
    static SEGMENTS_IN_USE: Cell<usize> = const { Cell::new(0) };
}

/// Runs `task` with stack to spare. Put it in every cycle of calls whose depth an input decides.
///
/// The caller must charge steps as it recurses. That enforces the memory limit, which the segments count
/// towards, and ends the recursion where the stack cannot grow.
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
#[inline(always)]
pub fn has_room() -> bool {
    room() > 0
}

/// The bytes of stack that are known to be free. It is 0 outside any [`guard`].
#[inline(always)]
pub fn room() -> usize {
    let Region { floor, size } = REGION.get();
    let room = position().wrapping_sub(floor);
    if room < size { room } else { 0 }
}

/// Runs `task` with `bytes` of [`room`], for recursion that cannot be guarded. `None` if the system refuses.
///
/// The stack is address space alone until it is used. Where stacks cannot be switched, `task` gets what is left.
///
/// ```
/// use vo_methods::stack::{room, with_room};
///
/// assert!(with_room(50 << 20, room) >= Some(50 << 20));
/// ```
pub fn with_room<T>(bytes: usize, task: impl FnOnce() -> T) -> Option<T> {
    if !CAN_GROW || room() >= bytes {
        return Some(guard(task));
    }
    on_segment(bytes.checked_add(SEGMENT_BYTES)?, task)
}

/// Gives back the stacks that this thread keeps for reuse, and with them the memory that they have touched.
pub fn release_spare() {
    segments::release_spare();
}

/// Runs a host's function: on the host's own stack if the evaluation is still there, or else on a roomy one.
pub(crate) fn for_host<T>(function: impl FnOnce() -> T) -> T {
    match SEGMENTS_IN_USE.get() {
        0 => function(),
        _ => with_room(HOST_BYTES, function).expect(REFUSED),
    }
}

/// Whether recursion has used up a stack that cannot grow.
#[inline(always)]
pub(crate) fn is_full() -> bool {
    !CAN_GROW && SEGMENTS_IN_USE.get() > 0
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

/// As when the allocator refuses a `Vec`, there is no way on.
const REFUSED: &str = "the system has memory for a stack segment";

#[inline(never)]
fn make_room<T>(task: impl FnOnce() -> T) -> T {
    if REGION.get() != Region::OUTSIDE {
        return on_segment(SEGMENT_BYTES, task).expect(REFUSED);
    }
    let _entered = Entered::new(Region {
        floor: position().saturating_sub(BORROWED_BYTES),
        size: BORROWED_BYTES + OWN_FRAME_BYTES,
    });
    task()
}

#[inline(never)]
fn on_segment<T>(bytes: usize, task: impl FnOnce() -> T) -> Option<T> {
    let _in_use = InUse::new();
    segments::run(bytes, |bottom| {
        let _entered = Entered::new(Region {
            floor: bottom.wrapping_add(RED_ZONE),
            size: bytes - RED_ZONE + OWN_FRAME_BYTES,
        });
        task()
    })
}

/// Puts back the region that was left, after a panic too.
struct Entered {
    own: Region,
    outer: Region,
}

impl Entered {
    #[inline]
    fn new(own: Region) -> Self {
        let outer = REGION.replace(own);
        Self { own, outer }
    }
}

impl Drop for Entered {
    #[inline]
    fn drop(&mut self) {
        // If another fibre has come between, the outer region may be of a stack that is gone.
        let is_in_order = REGION.get() == self.own;
        REGION.set(if is_in_order {
            self.outer
        } else {
            Region::UNKNOWN
        });
    }
}

/// Counts one more segment in use.
struct InUse(#[expect(dead_code)] Held);

impl InUse {
    fn new() -> Self {
        let before = SEGMENTS_IN_USE.replace(SEGMENTS_IN_USE.get() + 1);
        let is_counted = CAN_GROW && before >= FREE_SEGMENTS;
        Self(Held::new(if is_counted {
            SEGMENT_BYTES - RED_ZONE
        } else {
            0
        }))
    }
}

impl Drop for InUse {
    fn drop(&mut self) {
        SEGMENTS_IN_USE.set(SEGMENTS_IN_USE.get().saturating_sub(1));
    }
}

cfg_select! {
    // These are the targets of corosensei, as in Cargo.toml.
    any(
        all(any(unix, windows), any(target_arch = "x86", target_arch = "x86_64")),
        all(unix, any(target_arch = "aarch64", target_arch = "riscv32", target_arch = "riscv64", target_arch = "loongarch64")),
        all(unix, target_arch = "arm", not(target_vendor = "apple")),
        all(unix, target_arch = "powerpc64", target_abi = "elfv2")
    ) => {
        mod segments;
    }
    _ => {
        /// With no other stack to move to, a segment is the rest of this one, and [`is_full`] ends the work.
        mod segments {
            pub(super) const CAN_SWITCH: bool = false;

            pub(super) fn run<T>(bytes: usize, task: impl FnOnce(usize) -> T) -> Option<T> {
                // WebAssembly keeps its stack at the lowest addresses, so the region may wrap around.
                Some(task(super::position().wrapping_sub(bytes)))
            }

            pub(super) fn release_spare() {}
        }
    }
}
