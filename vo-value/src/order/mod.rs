//! Equality, order and hashing of values.

mod by_class;
mod total;
