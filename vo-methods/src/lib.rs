//! The methods, combiners, streams and budget of the VO language.
//!
//! ```
//! use vo_methods::{Context, Limits, Operand, find_method};
//! use vo_value::Value;
//!
//! let greeting = Value::from("hello");
//! let skip = find_method(greeting.class(), "skip").expect("strings can skip");
//!
//! let mut cx = Context::new(&Limits::DEFAULT);
//! let rest = skip.call(&mut cx, &mut [Operand::Borrowed(&greeting), Operand::Owned(2.into())])?;
//! assert_eq!(rest, Value::from("llo"));
//! # Ok::<(), vo_methods::Error>(())
//! ```

mod budget;
pub mod cost;
mod dispatch;
mod error;
#[doc(hidden)]
pub mod internal;
mod limits;
mod methods;
pub mod stack;
mod stream;

pub use budget::Context;
pub use dispatch::{
    Argument, Class, Combiner, Count, Level, Method, Methods, Operand, Parameter, Rest,
    all_methods, find_method, own_methods, types_with_methods,
};
pub use error::{Cause, Error, Kind, Place, Result, describe, nearest, path_step};
pub use limits::{Cancel, Limit, Limits, Usage};
pub use methods::ambient::ambient;
pub use methods::ordered::ORDERED;
pub use stream::{Cursor, Stream};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
