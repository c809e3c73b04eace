//! Numbers, and values as a Rust program meets them: conversions, the macro, indexing and serde.

mod arithmetic;
mod conversions;
mod floats;
mod indexing;
mod laws;
mod literal;
mod number_limits;
mod number_text;
mod oracle;
mod serde_formats;
mod serde_types;
mod serde_wide;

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

fn read(text: &str) -> vo_value::Value {
    text.parse().unwrap()
}
