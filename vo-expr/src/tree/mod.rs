//! The tree that every language lowers to, and loading it from a document.

pub(crate) mod expr;
pub(crate) mod fragment;
pub(crate) mod load;
