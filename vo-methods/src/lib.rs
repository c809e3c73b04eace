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

mod ambient;
mod argument;
mod combiner;
mod context;
mod declare;
mod document;
mod error;
mod limits;
mod metered;
mod method;
mod methods;
mod ranking;
mod spelling;
pub mod stack;
mod stream;
mod table;

pub use ambient::ambient;
pub use argument::{Argument, Class, Count, Operand, Rest};
pub use combiner::Combiner;
pub use context::Context;
pub use error::{Cause, Error, Kind, Place, Result, describe};
pub use limits::{Cancel, Limit, Limits, Usage};
pub use method::{Level, Method, Parameter};
pub use methods::library::ordered::ORDERED;
pub use stream::{Cursor, Stream};
pub use table::{Methods, all_methods, find_method, own_methods, types_with_methods};

/// What the evaluator and the `methods!` macro need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::ambient::AMBIENT;
    pub use crate::argument::{Operands, Presence, take};
    pub use crate::combiner::{
        ALLOCATION_STEPS, Callable, apply, callable, combine, find_named, not_a_verdict, select,
    };
    pub use crate::document::{
        COMBINE_EXPR, Documents, EXPRESSION, Expression, METHOD_EXPR, Scope, VALUE_EXPR,
        VARIABLE_EXPR,
    };
    pub use crate::error::quote;
    pub use crate::method::{Declaration, Form, arguments};
    pub use crate::methods::core::document::{CATCH_STEPS, catch};
    pub use crate::methods::library::property::read_property;
    pub use crate::spelling::nearest;
    pub use crate::table::{LOOKUP_STEPS, Selector, no_method};
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
