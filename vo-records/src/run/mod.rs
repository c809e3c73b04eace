//! A program over records: the options, the work on one record, and the order of it all.

mod draft;
mod ordered;
mod runner;
mod slurp;
mod task;
mod threads;

pub use self::runner::Runner;
pub use self::slurp::read_all;
pub(crate) use self::task::merged;
