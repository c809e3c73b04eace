//! The engine and its languages, through the public API.

mod conformance;
mod engine;
mod hints;
mod jsonlogic;
mod jsonlogic_explained;
mod jsonlogic_laws;
mod limits;
mod operators;
mod peg;
mod peg_laws;
mod public_suites;

use quickcheck::{Gen, QuickCheck, Testable};
use vo_crlf::{Engine, Program, Result, Value, value};

fn json(text: &str) -> Value {
    text.parse().unwrap()
}

fn compile(lang: &str, ast: Value) -> Result<Program> {
    Engine::new().compile(&value!({"lang": lang, "ast": ast}))
}

/// A program that matches the input against `rule` of the `PEG` document.
fn matcher(engine: &Engine, document: &Value, rule: &str) -> Result<Program> {
    engine.compile_text(&format!("{document}.value().match({rule:?}, $)"))
}

fn check(tests: u64, property: impl Testable) {
    let runner = QuickCheck::new().rng(Gen::from_size_and_seed(8, 1));
    runner.tests(tests).quickcheck(property);
}
