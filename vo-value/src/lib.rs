//! Exact, immutable JSON values that are cheap to clone.

mod array;
mod compare;
pub mod heap;
pub mod json;
mod meter;
mod number;
mod object;
mod opaque;
mod raw;
mod string;
pub mod types;
mod value;

pub use array::Array;
pub use meter::{Meter, Unmetered};
#[doc(hidden)]
pub use number::Short;
pub use number::{Number, NumberError, Rounding};
pub use object::Object;
pub use opaque::{Comparison, Custom, Opaque};
pub use string::Str;
pub use types::Type;
pub use value::Value;
