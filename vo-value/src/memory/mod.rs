//! Counting the memory that values hold, and asking before more is used.

pub mod heap;
mod meter;
pub(crate) mod scratch;

pub use meter::{Meter, Unmetered};
