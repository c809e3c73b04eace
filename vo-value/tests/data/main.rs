//! Numbers, and values as a Rust program meets them: conversions, the macro, indexing and serde.

mod arithmetic;
mod floats;
mod number_limits;
mod number_text;
mod oracle;

use quickcheck::{Gen, QuickCheck, Testable};

/// Checks a property on the same cases every time.
fn check(cases: u64, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(40, 2026))
        .tests(cases)
        .quickcheck(property);
}

fn number(text: &str) -> vo_value::Number {
    text.parse().unwrap()
}
