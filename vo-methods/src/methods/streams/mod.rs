//! Level `streams`.

pub(crate) mod consumers;
pub(crate) mod paths;
pub(crate) mod sources;
pub(crate) mod stages;
