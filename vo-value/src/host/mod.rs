//! Values as a Rust program meets them: conversions, comparisons, indexing and the literal macro.

mod from;
mod index;
mod invalid;
mod literal;
mod partial_eq;
mod serde_json;

pub use index::Key;
pub use literal::literal;
