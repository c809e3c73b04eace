//! This crate's share of the conformance suite: the line protocol, and documents by every way of running a program.

use vo_conformance::{Case, Subject, Verdict};
use vo_crlf::{Engine, Limit, Limits, Result, Server, Value};

use crate::json;

/// The cases of documents in the languages that this build has.
fn documents() -> Vec<Case> {
    let mut cases = vo_conformance::built_in().unwrap();
    cases.retain(|case| matches!(case.subject(), Subject::Document(_)));
    cases.retain(|case| cfg!(feature = "jq") || case.level() != "jq");
    assert!(cases.len() > 300, "only {} cases", cases.len());
    cases
}

#[test]
fn the_server_passes() {
    let server = Server::new(Engine::builder(), Limits::DEFAULT);
    let mut failures = Vec::new();
    for case in [vo_conformance::protocol_cases().unwrap(), documents()].concat() {
        let mut response = Vec::new();
        server
            .serve(case.request().as_bytes(), &mut response)
            .unwrap();
        let response = String::from_utf8(response).unwrap();
        if case.judge(&response) != Verdict::Pass || !case.is_answered_by(&response) {
            failures.push(format!("{}: {response}", case.name()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.concat());
}

#[test]
fn reading_selectively_and_explaining_change_no_outcome() {
    // A fault's message may depend on how much of the input was read, so only its kind is compared.
    let outcome = |result: Result<Value>| match result {
        Ok(value) => Ok(value.display_text()),
        Err(error) => Err((
            error.limit(),
            error.kind(),
            error
                .thrown()
                .filter(|_| error.kind().is_none())
                .map(Value::display_text),
        )),
    };
    for case in documents() {
        let lowered = |limits: Limits, &limit: &Limit| {
            case.limit(limit.name())
                .map_or(limits, |amount| limits.with(limit, amount))
        };
        let engine = Engine::builder().limits(Limit::ALL.iter().fold(Limits::DEFAULT, lowered));
        let Ok(program) = engine.build().compile(&json(&case.request())["document"]) else {
            continue;
        };
        let input = json(case.context());
        let plain = outcome(program.evaluate(&input));
        assert_eq!(
            outcome(program.evaluate_json(case.context())),
            plain,
            "{}",
            case.name()
        );
        assert_eq!(outcome(program.explain(&input).0), plain, "{}", case.name());
    }
}
