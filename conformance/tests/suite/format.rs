use vo_conformance::{Expected, Layer, Subject, Verdict};

use crate::{case, load};

#[test]
fn values_keep_their_spelling_and_lose_their_line_ends() {
    let case =
        case("\"write\": {\"b\": 1.50,\n \"a \\\" \\\\\": [ 1E400 ]}, \"value\": 1.0").unwrap();
    let written = r#"{"b":1.50,"a \" \\":[1E400]}"#;
    assert_eq!(case.subject(), &Subject::Write(written.into()));
    assert_eq!(case.expected(), &Expected::Value("1.0".into()));
    assert_eq!((case.name(), case.layer()), ("level/topic/n", Layer::Value));
}

#[test]
fn a_call_puts_its_arguments_in_value_nodes() {
    let case = case(r#""method": "throw", "arguments": [{"a": 1}], "thrown": {"a": 1}"#).unwrap();
    let request = concat!(
        r#"{"id":"level/topic/n","document":{"lang":"VO","ast":{"kind":"combination","operative":"#,
        r#"{"kind":"method","target":{"kind":"variable","name":"VO"},"#,
        r#""selector":{"kind":"value","value":"throw"}},"#,
        r#""parameter":[{"kind":"value","value":{"a":1}}]}}}"#,
    );
    assert_eq!(
        (case.layer(), case.request().as_str()),
        (Layer::Call, request)
    );
}

#[test]
fn a_request_carries_the_context_and_limits() {
    let properties = r#""source": "x\n", "context": null, "limits": {"depth": 5}, "value": 1"#;
    let case = case(properties).unwrap();
    let request = r#"{"id":"level/topic/n","source":"x\n","context":null,"limits":{"depth":5}}"#;
    assert_eq!(case.request(), request);
    assert_eq!((case.limit("depth"), case.limit("steps")), (Some(5), None));
}

#[test]
fn a_request_is_sent_as_it_stands_and_answered_with_its_own_id() {
    let entry = r#"{"name": "n", "pins": "p", "request": "\n{ 1", "id": [1.0], "invalid": true}"#;
    let cases = load(&format!(r#"{{"version": 2, "cases": [{entry}]}}"#)).unwrap();
    let case = &cases[0];
    assert_eq!(
        (case.layer(), case.request().as_str()),
        (Layer::Protocol, "\n{ 1")
    );
    assert!(case.is_answered_by(r#"{"id": [1]}"#) && !case.is_answered_by(r#"{"id": "[1]"}"#));
    assert_eq!(case.judge(r#"{"invalid": "why"}"#), Verdict::Pass);
    assert_ne!(case.judge(r#"{"invalid": true}"#), Verdict::Pass);
}

#[test]
fn a_malformed_case_is_refused_with_its_file_and_name() {
    for (properties, problem) in [
        (r#""value": 1"#, "give exactly one of read,"),
        (
            r#""read": "1", "ast": 1, "value": 1"#,
            "give exactly one of read,",
        ),
        (
            r#""read": "1", "value": 1, "error": "type""#,
            "give exactly one of value,",
        ),
        (
            r#""request": "1", "invalid": true"#,
            r#""request" needs version 2"#,
        ),
        (
            r#""request": "1\n2", "invalid": true"#,
            r#""request" must be one line"#,
        ),
        (
            r#""request": " ", "invalid": true"#,
            r#""request" must be one line"#,
        ),
        (
            r#""request": "1", "invalid": false"#,
            r#""invalid" must be true"#,
        ),
        (
            r#""request": "1", "invalid": true, "limits": {}"#,
            r#""limits" does not belong"#,
        ),
        (
            r#""read": "1", "invalid": true"#,
            r#"only a "request" can be"#,
        ),
        (
            r#""read": "1", "value": 1, "id": 1"#,
            r#""id" does not belong"#,
        ),
        (r#""read": 1, "value": 1"#, r#""read" must be a string"#),
        (
            r#""equal": [1], "value": 1"#,
            r#""equal" must hold two values"#,
        ),
        (
            r#""read": "1", "value": 1, "context": {}"#,
            r#""context" does not belong"#,
        ),
        (
            r#""read": "1", "value": 1, "value": 2"#,
            r#""value" does not belong"#,
        ),
        (
            r#""read": "1", "value": 1, "limits": {"time": 1}"#,
            r#""time" does not belong"#,
        ),
        (
            r#""read": "1", "value": 1, "limits": {"steps": -1}"#,
            r#"the limit "steps" must"#,
        ),
    ] {
        let message = case(properties).unwrap_err().to_string();
        assert!(
            message.contains(&format!(r#"topic.json: case "n": {problem}"#)),
            "{message}"
        );
    }
}

#[test]
fn a_malformed_file_is_refused() {
    let entry = r#"{"name": "n", "pins": "p", "read": "1", "value": 1}"#;
    let twice = format!(r#"{{"version": 1, "cases": [{entry}, {entry}]}}"#);
    for (text, problem) in [
        (twice.as_str(), r#"two cases are named "n""#),
        (
            r#"{"version": 3, "cases": []}"#,
            "reads versions 1 and 2, not 3",
        ),
        (
            "{\"version\": 1,\n \"cases\": [1,]}",
            "expected a value at line 2, column 14",
        ),
    ] {
        let message = load(text).unwrap_err().to_string();
        assert!(message.ends_with(problem), "{message}");
    }
}
