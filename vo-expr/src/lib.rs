#![doc = include_str!("../README.md")]

mod check;
mod code;
mod compile;
mod compiler;
mod eval;
mod explain;
mod expr;
mod fragment;
mod language;
mod load;
mod program;
mod text;

pub use compiler::Compiler;
pub use explain::{Explainer, Explanation, Step};
pub use expr::{Expr, Operator};
pub use fragment::Fragment;
pub use language::Language;
pub use program::Program;
#[doc(hidden)]
pub use text::{is_incomplete, split_definitions};
pub use text::{parse_document as parse, print_document as print};
pub use vo_methods::{
    self, Cancel, Cause, Combiner, Context, Cursor, Error, Kind, Limit, Limits, Operand, Place,
    Result, Stream, Usage,
};
pub use vo_value::{self, Array, Number, Object, Str, Type, Value, from_value, to_value, value};
