//! The promise of the limits: runaway programs end, and large ordinary ones scale.

mod extremes;
mod host;
mod memory;
mod runaway;
mod scaling;
mod shapes;
#[cfg(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod stacks;
mod table;

/// The stack that the manual asks of a thread.
const LEAST_STACK: usize = if cfg!(debug_assertions) {
    1 << 20
} else {
    256 << 10
};
