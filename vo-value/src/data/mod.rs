//! Values and their parts, which contain each other, and their conversions from Rust's own types.

mod allocations;
mod array;
mod from;
mod index;
pub(crate) mod invalid;
mod literal;
mod object;
mod opaque;
mod partial_eq;
pub(crate) mod raw;
mod string;
pub(crate) mod traversal;
pub mod types;
mod value;

pub use array::Array;
pub use index::Key;
pub use literal::literal;
pub use object::Object;
pub use opaque::{Comparison, Custom, Opaque};
pub use string::{ShortStr, Str};
pub use types::Type;
pub use value::Value;
