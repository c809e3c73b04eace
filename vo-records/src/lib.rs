#![doc = include_str!("../README.md")]

// `run` imports `input`, `split` and `output`. Those know nothing of each other, or of `run`.
mod error;
mod input;
mod location;
mod output;
mod run;
mod split;
pub mod testing;

pub use error::{Cause, Error, Result};
pub use input::Input;
pub use location::Location;
pub use output::{Csv, Format, Warning, escape_controls};
pub use run::{Runner, read_all};
pub use vo_expr::{self, Cancel, Program};

/// Large enough to make system calls and waits for other threads rare, and small enough for a core's cache.
const BLOCK_BYTES: usize = 256 << 10;

/// How often a thread that waits looks at a [`Cancel`], which has no way to wake it.
const POLL_INTERVAL: std::time::Duration = std::time::Duration::from_millis(20);
