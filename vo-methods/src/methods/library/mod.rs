//! Level `library`.

pub(crate) mod array;
pub(crate) mod as_text;
pub(crate) mod iteration;
pub(crate) mod number;
pub(crate) mod object;
pub(crate) mod ordered;
#[cfg(feature = "regex")]
pub(crate) mod pattern;
pub(crate) mod property;
pub(crate) mod slice;
pub(crate) mod sorting;
pub(crate) mod string;
#[cfg(feature = "time")]
pub(crate) mod time;
