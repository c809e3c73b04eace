//! Order, casts, tuples and tables.

mod casts;
mod depth;
mod laws;
mod sample;
mod tuples;

use quickcheck::{Gen, QuickCheck, Testable};

/// Checks a property on the same cases every time.
fn check(property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(20, 2026))
        .tests(1000)
        .quickcheck(property);
}
