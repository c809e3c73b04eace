#![doc = include_str!("../README.md")]

mod analysis;
mod compile;
mod compiler;
mod cost;
mod documents;
mod eval;
mod explain;
mod explainer;
mod library;
mod program;
mod syntax;
mod tree;

pub use compiler::Compiler;
pub use explain::{Branch, Explanation, Step, Way};
pub use explainer::Explainer;
pub use library::{Definition, Library};
pub use program::Program;
pub use syntax::{
    Source, is_incomplete, parse_document as parse, print_document as print, split_definitions,
};
pub use tree::{Expr, Fragment, Language, Operator};
pub use vo_methods::{
    self, Cancel, Cause, Combiner, Context, Cursor, Error, Kind, Limit, Limits, Operand, Place,
    Result, Stream, Usage,
};
pub use vo_value::{self, Array, Number, Object, Str, Type, Value, from_value, to_value, value};
