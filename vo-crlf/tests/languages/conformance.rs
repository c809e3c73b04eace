//! This crate's share of the conformance suite: the document layer, by every way of running a program.

use vo_conformance::{Case, Subject, Verdict};
use vo_crlf::vo_value::json::{NonData, Writer};
use vo_crlf::{Engine, Limit, Limits, Program, Result, Value, value};

use crate::json;

fn engine(case: &Case) -> Engine {
    let lower = |limits: Limits, &limit: &Limit| match case.limit(limit.name()) {
        Some(amount) => limits.with(limit, amount),
        None => limits,
    };
    let limits = Limit::ALL.iter().fold(Limits::DEFAULT, lower);
    Engine::builder().limits(limits).build()
}

fn response(outcome: Result<Value>) -> String {
    let response = match outcome {
        Ok(value) if Writer::new().text(&value).is_ok() => value!({"value": value}),
        Ok(value) => value!({"opaque": value.display_text()}),
        Err(error) => match (error.thrown(), error.limit()) {
            (Some(thrown), _) => value!({"error": thrown.clone()}),
            (_, Some(limit)) => value!({"limit": limit.name()}),
            _ => panic!("{error}"),
        },
    };
    let writer = Writer::new().non_data(NonData::Quoted);
    writer.text(&response).unwrap()
}

fn check_every_case(run: impl Fn(&Program, &str) -> Result<Value>) {
    let (mut count, mut failures) = (0, Vec::new());
    for case in vo_conformance::built_in().unwrap() {
        let Subject::Document(document) = case.subject() else {
            continue;
        };
        let engine = engine(&case);
        if case.level() == "jq" && !engine.languages().any(|name| name == "jq") {
            continue;
        }
        count += 1;
        let program = engine.compile(&json(document));
        match case.judge(&response(
            program.and_then(|program| run(&program, case.context())),
        )) {
            Verdict::Pass => {}
            verdict => failures.push(format!("{}: {verdict:?}", case.name())),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(count > 300, "only {count} cases ran");
}

#[test]
fn on_values() {
    check_every_case(|program, input| program.evaluate(&json(input)));
}

#[test]
fn on_selectively_read_text() {
    check_every_case(|program, input| program.evaluate_json(input));
}

#[test]
fn while_explaining() {
    check_every_case(|program, input| program.explain(&json(input)).0);
}
