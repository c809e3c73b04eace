//! Declaring methods, finding them by name, and calling them and other combiners.
//!
//! The language forces one import from above: a call of any value selects one of its methods, so `lookup` reads
//! the table in `methods`.

mod argument;
mod combiner;
mod declare;
mod hints;
mod intrinsic;
mod lookup;
mod method;
mod signature;

pub use argument::*;
pub use combiner::*;
pub use hints::*;
pub use intrinsic::*;
pub use lookup::*;
pub use method::*;
pub use signature::*;
