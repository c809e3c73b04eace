//! Level `library`.

pub(crate) mod number;
pub(crate) mod ordered;
pub(crate) mod property;
