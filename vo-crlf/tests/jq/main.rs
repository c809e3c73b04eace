//! The `jq` language: the examples of jq's manual, the limits, errors, and hosting.

mod errors;
mod hosting;
mod limits;
mod manual;

use vo_crlf::{Engine, Limits, Program, Result, Stream, Value, value};

fn compile(filter: &str, limits: Limits) -> Result<Program> {
    let engine = Engine::builder().limits(limits).build();
    engine.compile(&value!({"lang": "jq", "ast": filter}))
}

/// The array of the outputs.
fn run(filter: &str, input: &Value, limits: Limits) -> Result<Value> {
    let program = compile(filter, limits)?;
    let mut cx = program.context();
    let result = program.evaluate_in(&mut cx, input)?;
    let outputs = result.downcast_ref::<Stream>().unwrap().collect(&mut cx)?;
    Ok(outputs.into())
}
