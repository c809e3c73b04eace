#![doc = include_str!("../README.md")]

// Each layer imports only from those before it: cost, memory, number, data, order, json, then path,
// tuple, cast and serde. Rust allows one `impl` of a trait, so `data` does reach up for `Value`'s
// `Eq` (in `order`) and `Debug` (in `json`), which arrays and objects need for their own.
mod cast;
mod cost;
mod data;
pub mod json;
mod memory;
mod number;
mod order;
pub mod path;
mod serde;
mod tuple;

pub use self::serde::{SerdeError, from_value, to_value};
#[doc(hidden)]
pub use data::literal as __literal;
pub use data::{Array, Comparison, Custom, Key, Object, Opaque, ShortStr, Str, Type, Value, types};
pub use memory::{Meter, Unmetered, heap};
pub use number::{Number, NumberError, Rounding, Short, Threshold};
pub use tuple::{ChainError, Table};
