//! Runs through the public API, as a host makes them.

mod csv;
mod effects;
mod ending;
mod errors;
mod results;

use vo_records::{Input, Program, Result, Runner};

/// Enough records for several blocks, and so for threads to start.
const MANY: usize = 8000;

fn program(source: &str) -> Program {
    Program::from_text(source).unwrap()
}

/// Records with `n` from 0, back to back, whose strings look like the boundaries between records.
fn records(count: usize) -> String {
    let decoy = "}{}[1][2]".repeat(15);
    (0..count)
        .map(|n| format!(r#"{{"n":{n},"s":"{decoy}"}}"#))
        .collect()
}

fn lines(numbers: impl Iterator<Item = usize>) -> String {
    numbers.map(|n| format!("{n}\n")).collect()
}

/// What `runner` writes for `text`, and how it ends.
fn run(runner: &Runner<'_>, text: impl AsRef<[u8]>) -> (String, Result) {
    let mut output = Vec::new();
    let outcome = runner.run([Input::borrowed("data", text.as_ref())], &mut output);
    (String::from_utf8(output).unwrap(), outcome)
}

#[track_caller]
fn output(runner: &Runner<'_>, text: &str) -> String {
    let (output, outcome) = run(runner, text);
    outcome.unwrap();
    output
}
