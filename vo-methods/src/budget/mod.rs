//! What one evaluation may use, and has used.

mod context;
pub(crate) mod document;
mod host;
mod memory;
mod metered;

pub use context::Context;
pub(crate) use metered::incomparable;
