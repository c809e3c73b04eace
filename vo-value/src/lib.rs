//! Exact, immutable JSON values that are cheap to clone.

pub mod heap;
