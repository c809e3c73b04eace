//! The seam to `vo-expr`, and what the `methods!` macro expands to. It may change in any release.
//!
//! The hidden methods of public types, such as `Method::overloads` and `Context::documents`, are part of it.

pub use crate::budget::document::{Documents, Scope, catch};
pub use crate::dispatch::{
    Callable, Convention, Declaration, Intrinsic, Operands, Overloads, Presence, Selector,
    Signature, TypeExpr, apply, callable, combine, find_named, function_hint, method_hint,
    methods_named, no_method, not_a_verdict, select, take,
};
pub use crate::error::{Element, Identity, Paths, Source, Trail, arguments, quote};
pub use crate::methods::ambient::AMBIENT;
pub use crate::methods::expression::{
    COMBINE_EXPR, EXPRESSION, Expression, METHOD_EXPR, VALUE_EXPR, VARIABLE_EXPR,
};
pub use crate::methods::value::property::read_property;
