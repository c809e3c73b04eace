#![doc = include_str!("../README.md")]

mod allocations;
mod array;
mod cast;
mod compare;
mod display;
pub mod heap;
mod host;
pub mod json;
mod meter;
mod number;
mod object;
mod opaque;
mod order;
pub mod path;
mod raw;
mod scratch;
mod serde;
mod string;
mod traversal;
mod tuple;
pub mod types;
mod value;

pub use self::serde::{SerdeError, from_value, to_value};
pub use array::Array;
pub use host::Key;
#[doc(hidden)]
pub use host::literal as __literal;
pub use meter::{Meter, Unmetered};
pub use number::{Number, NumberError, Rounding};
#[doc(hidden)]
pub use number::{Short, Threshold};
pub use object::Object;
pub use opaque::{Comparison, Custom, Opaque};
pub use string::Str;
pub use tuple::{ChainError, Table};
pub use types::Type;
pub use value::Value;
