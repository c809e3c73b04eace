//! The hook by which an evaluator bounds operations on whole values.

use std::convert::Infallible;

/// Is told of work and allocations before they happen, and may refuse them.
///
/// Values share structure, so one that is small in memory can be exponentially large to walk.
pub trait Meter {
    /// Why the operation was stopped.
    type Error;

    /// Accounts for `steps` of work, each about the cost of visiting one value.
    fn charge(&mut self, steps: usize) -> Result<(), Self::Error>;

    /// Accounts for allocating and filling `bytes`.
    fn reserve(&mut self, bytes: usize) -> Result<(), Self::Error>;
}

/// The [`Meter`] that refuses nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unmetered;

impl Meter for Unmetered {
    type Error = Infallible;

    #[inline]
    fn charge(&mut self, _: usize) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn reserve(&mut self, _: usize) -> Result<(), Infallible> {
        Ok(())
    }
}
