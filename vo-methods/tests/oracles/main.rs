//! Methods agree with independent implementations in Python, on seeded input. `cases.py` describes what they print.

use std::process::Command;

use vo_methods::{Context, Limits, Operand, Result, Stream, ambient, find_method};
use vo_value::Value;

fn evaluate(cx: &mut Context<'_>, term: &Value) -> Result<Value> {
    let Some(name) = term["call"].as_str() else {
        return Ok(if term == "@VO" {
            ambient()
        } else {
            term.clone()
        });
    };
    let operands = term["on"].as_array().unwrap().iter();
    let operands = operands.map(|operand| evaluate(cx, operand).map(Operand::Owned));
    let mut operands = operands.collect::<Result<Vec<_>>>()?;
    find_method(operands[0].class(), name)
        .unwrap()
        .call(cx, &mut operands)
}

/// The result as data, or `{"throws": kind}`.
fn outcome(term: &Value) -> Value {
    let cx = &mut Context::new(&Limits::DEFAULT);
    let result =
        evaluate(cx, term).and_then(|value| match (&value, value.downcast_ref::<Stream>()) {
            (_, Some(stream)) => stream.collect(cx).map(Value::from),
            (Value::Opaque(opaque), _) => Ok(opaque.custom().json_form().unwrap()),
            _ => Ok(value),
        });
    result.unwrap_or_else(
        |error| vo_value::value!({"throws": error.kind().map_or("a limit", |kind| kind.name())}),
    )
}

fn agree_with(script: &str) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/oracles");
    let run = Command::new("python3")
        .args(["-B", script])
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(
        run.status.success(),
        "{}",
        String::from_utf8_lossy(&run.stderr)
    );
    let cases = Vec::from_iter(str::from_utf8(&run.stdout).unwrap().lines());
    assert!(cases.len() > 1000);
    let faults = Vec::from_iter(cases.iter().filter_map(|line| {
        let case: Value = line.parse().unwrap();
        let found = outcome(&case[0]);
        (found != case[1]).then(|| format!("{line}\n  but gave {found}"))
    }));
    let shown = faults[..faults.len().min(12)].join("\n");
    assert!(
        faults.is_empty(),
        "{} of {} differ:\n{shown}",
        faults.len(),
        cases.len()
    );
}

#[test]
fn numbers_and_sets() {
    agree_with("arithmetic.py");
}

#[test]
#[cfg(feature = "sha256")]
fn encodings_and_networks() {
    agree_with("texts.py");
}

#[test]
#[cfg(feature = "time")]
fn dates_at_fixed_offsets() {
    agree_with("dates.py");
}

#[test]
#[cfg(feature = "time")]
#[ignore = "needs the Python packages of conformance/requirements.txt"]
fn murmur3_versions_and_zones() {
    agree_with("packages.py");
}
