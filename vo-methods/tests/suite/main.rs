//! The methods with nothing above them: the call layer of the conformance suite, and collections.

mod budget;
mod cases;
mod hints;
mod signatures;
mod sorting;

use vo_methods::{Context, Operand, Result, find_method};
use vo_value::Value;

/// Calls the method `name` of the first of `operands`.
fn call<const N: usize>(cx: &mut Context<'_>, name: &str, operands: [Value; N]) -> Result<Value> {
    let method = find_method(operands[0].class(), name).expect("the target has the method");
    method.call(cx, &mut operands.map(Operand::Owned))
}
