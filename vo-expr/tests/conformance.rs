//! This crate's share of the conformance suite: the expression layer, by every way of running a program.

use vo_conformance::{Case, Layer, Subject, Verdict};
use vo_expr::{Compiler, Limit, Limits, Program, Result, Value, value};
use vo_value::json::{NonData, Writer};

fn compile(case: &Case) -> Result<Program> {
    let lower = |limits: Limits, &limit: &Limit| match case.limit(limit.name()) {
        Some(amount) => limits.with(limit, amount),
        None => limits,
    };
    let compiler = Compiler::new().limits(Limit::ALL.iter().fold(Limits::DEFAULT, lower));
    match case.subject() {
        Subject::Source(source) => compiler.compile_text(source),
        Subject::Ast(ast) => {
            compiler.compile(&value!({"lang": "VO", "ast": ast.parse::<Value>().unwrap()}))
        }
        other => panic!("{other:?} is no expression"),
    }
}

fn response(case: &Case, outcome: Result<Value>) -> String {
    let room = case.limit("memory").unwrap_or(512 << 20) as usize;
    let writer = Writer::new().max_bytes(room);
    let (name, text) = match &outcome {
        Ok(value) => match writer.text(value) {
            Ok(text) => ("value", Ok(text)),
            Err(_) => {
                let display = writer.non_data(NonData::Bare).text(value);
                ("opaque", display.map(|text| Value::from(text).to_string()))
            }
        },
        Err(error) => match (error.thrown(), error.limit()) {
            (Some(thrown), _) => ("error", writer.non_data(NonData::Quoted).text(thrown)),
            (_, Some(limit)) => ("limit", Ok(format!("\"{limit}\""))),
            _ => panic!("{}: {error}", case.name()),
        },
    };
    match text {
        Ok(text) => format!("{{\"{name}\":{text}}}"),
        Err(_) => r#"{"limit":"memory"}"#.to_owned(),
    }
}

fn check_every_case(run: impl Fn(&Program, &str) -> Result<Value>) {
    let cases = vo_conformance::built_in().unwrap();
    let cases = Vec::from_iter(
        cases
            .iter()
            .filter(|case| case.layer() == Layer::Expression),
    );
    assert!(cases.len() > 500);
    let mut failures = Vec::new();
    for case in cases {
        let outcome = compile(case).and_then(|program| run(&program, case.context()));
        match case.judge(&response(case, outcome)) {
            Verdict::Pass => {}
            verdict => failures.push(format!("{}: {verdict:?}", case.name())),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn on_values() {
    check_every_case(|program, input| program.evaluate(&input.parse().unwrap()));
}

#[test]
fn on_selectively_read_text() {
    check_every_case(|program, input| program.evaluate_json(input));
}

#[test]
fn while_explaining() {
    check_every_case(|program, input| program.explain(&input.parse().unwrap()).0);
}
