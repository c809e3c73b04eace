//! The declarations of the built-in methods: a module for each level, and in it one for each topic.

pub(crate) mod core;
pub(crate) mod functions;
pub(crate) mod library;
pub(crate) mod order;
pub(crate) mod streams;
pub(crate) mod tuples;
