//! Laws and charges of the methods on numbers, strings, patterns and time.

mod charges;
#[cfg(feature = "regex")]
mod patterns;
#[cfg(feature = "time")]
mod time;

use vo_methods::{Context, Limits, Operand, Result, find_method};
use vo_value::Value;

/// Calls a method on the first of `operands`.
fn call_in(cx: &mut Context<'_>, method: &str, operands: &[Value]) -> Result<Value> {
    let method = find_method(operands[0].class(), method).unwrap();
    method.call(
        cx,
        &mut operands.iter().map(Operand::Borrowed).collect::<Vec<_>>(),
    )
}

/// The result of a call under the default limits, and the steps it took.
fn measure(method: &str, operands: &[Value]) -> (Result<Value>, u64) {
    let mut cx = Context::new(&Limits::DEFAULT);
    (call_in(&mut cx, method, operands), cx.usage().steps)
}

#[cfg(any(feature = "regex", feature = "time"))]
fn check(cases: u64, property: impl quickcheck::Testable) {
    let source = quickcheck::Gen::from_size_and_seed(30, 2026);
    quickcheck::QuickCheck::new()
        .rng(source)
        .tests(cases)
        .quickcheck(property);
}
