//! Level `library`.

pub(crate) mod array;
pub(crate) mod as_text;
pub(crate) mod iteration;
pub(crate) mod number;
pub(crate) mod object;
pub(crate) mod ordered;
pub(crate) mod property;
pub(crate) mod slice;
pub(crate) mod sorting;
