//! Other people's test data, read from the folder that `VO_PUBLIC_SUITES` names.

use std::path::{Path, PathBuf};
use std::{env, fs};

use vo_crlf::{Engine, Program, Value, value};

use crate::{compile, json, matcher};

fn folder(name: &str) -> PathBuf {
    let suites =
        env::var_os("VO_PUBLIC_SUITES").expect("VO_PUBLIC_SUITES names the folder of suites");
    Path::new(&suites).join(name)
}

fn read(path: PathBuf) -> Value {
    json(&fs::read_to_string(path).unwrap())
}

#[test]
#[ignore = "needs VO_PUBLIC_SUITES"]
fn jsonlogic_community_suite() {
    let folder = folder("jsonlogic");
    let files = read(folder.join("index.json"));
    let files = files.as_array().unwrap().iter();
    let entries = files.flat_map(|name| {
        read(folder.join(name.as_str().unwrap()))
            .as_array()
            .cloned()
            .unwrap()
    });
    let cases = Vec::from_iter(entries.filter(|entry| entry.as_object().is_some()));
    assert_eq!(cases.len(), 1138);

    let mut failures = Vec::new();
    for case in cases {
        let expected = case
            .get("result")
            .cloned()
            .ok_or_else(|| case.get("error").cloned());
        let (rule, data) = (
            compile("JSONLogic", case["rule"].clone()).unwrap(),
            &case["data"],
        );
        let outcomes = [
            rule.evaluate(data),
            rule.evaluate_json(data.to_string()),
            rule.explain(data).0,
        ];
        let outcomes = outcomes.map(|outcome| outcome.map_err(|error| error.thrown().cloned()));
        if outcomes.iter().any(|outcome| *outcome != expected) {
            failures.push(format!("{case}: {outcomes:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn json_grammar() -> Program {
    matcher(
        &Engine::new(),
        &read(folder("peg").join("JSON.peg")),
        "JSON-text",
    )
    .unwrap()
}

#[test]
#[ignore = "needs VO_PUBLIC_SUITES"]
fn the_grammar_of_json_tells_valid_from_invalid_texts() {
    let grammar = json_grammar();
    let (mut valid, mut invalid) = (0, 0);
    for entry in fs::read_dir(folder("json")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_string_lossy();
        let is_json =
            |text: String| grammar.evaluate(&text.into()).unwrap()["remainder"] == value!("");
        if name.starts_with("y_") {
            assert!(is_json(fs::read_to_string(&path).unwrap()), "{name}");
            valid += 1;
        } else if let (true, Ok(text)) = (name.starts_with("n_"), fs::read_to_string(&path)) {
            assert!(!is_json(text), "{name}");
            invalid += 1;
        }
    }
    assert!(valid > 90 && invalid > 150, "{valid} and {invalid} files");
}

#[test]
#[ignore = "needs VO_PUBLIC_SUITES"]
fn the_grammar_of_json_is_linear() {
    let grammar = json_grammar();
    let usage = |count| {
        let record = r#"{"id": -1.5e3, "tags": ["é\n\u00e9", true, null], "more": {"a": [[]]}}"#;
        let text = format!("[{}]", vec![record; count].join(",\n"));
        let mut cx = grammar.context();
        let result = grammar.evaluate_in(&mut cx, &text.into()).unwrap();
        assert_eq!(result["remainder"], value!(""));
        cx.usage()
    };
    let (small, large) = (usage(200), usage(2000));
    assert!(large.steps < 11 * small.steps && large.memory < 11 * small.memory);
}

#[test]
#[ignore = "needs VO_PUBLIC_SUITES"]
fn certlogic_suite() {
    let is_run = |part: &&Value| part["directive"] != "skip";
    let parts = |whole: &Value, name: &str| {
        Vec::from_iter(
            whole[name]
                .as_array()
                .unwrap()
                .iter()
                .filter(is_run)
                .cloned(),
        )
    };
    let paths = fs::read_dir(folder("certlogic"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let suites = paths.filter(|path| path.extension().is_some_and(|end| end == "json"));
    let suites = Vec::from_iter(suites.map(read));
    let (mut count, mut failures) = (0, Vec::new());
    for case in suites
        .iter()
        .filter(is_run)
        .flat_map(|suite| parts(suite, "cases"))
    {
        for assertion in parts(&case, "assertions") {
            let rule = assertion
                .get("certLogicExpression")
                .unwrap_or(&case["certLogicExpression"]);
            for lang in ["JSONLogic", "JSONLogic-js"] {
                let document =
                    value!({"lang": lang, "operators": ["certlogic"], "ast": rule.clone()});
                let program = Engine::new().compile(&document).unwrap();
                let outcome = program.evaluate_json(assertion["data"].to_string());
                if outcome.as_ref().ok() != Some(&assertion["expected"]) {
                    failures.push(format!("{document} on {assertion}: {outcome:?}"));
                }
            }
            count += 1;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert_eq!(count, 218);
}
