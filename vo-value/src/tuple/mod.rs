//! Values as tuples: objects are tuples, and arrays are tuples whose names are their indexes.

mod build;
mod chain;
mod table;

pub use chain::ChainError;
pub use table::Table;
