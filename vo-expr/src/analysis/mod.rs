//! What can be learnt of a program without running it.

mod check;
pub(crate) mod near_names;
