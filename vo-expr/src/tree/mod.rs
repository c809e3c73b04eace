//! The tree that every language lowers to, and that every analysis and the compiler work on.

mod build;
mod expr;
mod fragment;
mod generated;
mod language;
mod load;
mod resolve;
mod unbound;

pub(crate) use self::expr::{
    Captures, Key, Lambda, Last, MethodName, Op, Parameter, Referent, Site, Use, placed,
};
pub use self::expr::{Expr, Operator};
pub use self::fragment::Fragment;
pub(crate) use self::fragment::{MOST_WARNINGS, Origin};
pub use self::language::Language;
pub(crate) use self::language::Registry;
pub(crate) use self::load::Loader;
pub(crate) use self::resolve::{Environment, Tree};
pub(crate) use self::unbound::{Hint, no_variable};
