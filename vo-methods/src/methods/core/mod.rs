//! Level `core`.

pub(crate) mod ambient;
pub(crate) mod array;
pub(crate) mod boolean;
pub(crate) mod combiner;
pub(crate) mod document;
pub(crate) mod interval;
pub(crate) mod number;
pub(crate) mod object;
pub(crate) mod string;
pub(crate) mod value;
