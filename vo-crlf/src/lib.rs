#![doc = include_str!("../README.md")]

mod completion;
mod cost;
mod engine;
#[cfg(feature = "jq")]
mod jq;
mod json;
mod jsonlogic;
mod lambda;
mod languages;
mod peg;
mod protocol;
pub mod reference;
mod tree;

pub use completion::complete;
pub use engine::{Engine, EngineBuilder};
pub use jsonlogic::Operators;
pub use protocol::{ServeError, Server};
pub use vo_expr::{
    self, Cancel, Cause, Combiner, Context, Cursor, Definition, Error, Explainer, Explanation,
    Expr, Fragment, Kind, Language, Library, Limit, Limits, Operand, Operator, Place, Program,
    Result, Source, Step, Stream, Usage, parse, print,
};
pub use vo_methods;
pub use vo_value::{self, Array, Number, Object, Str, Type, Value, from_value, to_value, value};

/// Every type that declares methods, those of the built-in languages included.
pub fn types_with_methods() -> impl Iterator<Item = &'static Type> {
    vo_methods::types_with_methods().chain([&peg::GRAMMAR])
}
