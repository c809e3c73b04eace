//! Level `tuples`.

pub(crate) mod components;
pub(crate) mod display;
pub(crate) mod operator;
