//! Exact, immutable JSON values that are cheap to clone.

pub mod heap;
mod number;

#[doc(hidden)]
pub use number::Short;
pub use number::{Number, NumberError, Rounding};
