//! The line protocol.

use std::io::Write;
use std::thread;

use vo_conformance::Verdict;
use vo_value::Value;

use crate::driver::{Dialogue, vo};

fn answer(flags: &[&str], request: impl AsRef<[u8]>) -> Value {
    let outcome = vo(&[&["serve"], flags].concat(), request);
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    outcome.stdout.parse().unwrap()
}

#[test]
fn the_whole_conformance_suite_passes() {
    let mut server = Dialogue::start(&["serve"]);
    let mut failures = Vec::new();
    let cases = [vo_conformance::built_in(), vo_conformance::protocol_cases()];
    for case in cases.into_iter().flat_map(Result::unwrap) {
        if case.must_be_first() {
            server = Dialogue::start(&["serve"]);
        }
        server.send(case.request() + "\n");
        let response = server.line();
        assert!(
            case.is_answered_by(&response),
            "{}: {response}",
            case.name()
        );
        match case.judge(&response) {
            Verdict::Pass => {}
            verdict => failures.push(format!("{}: {verdict}", case.name())),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn each_kind_of_response_has_its_property() {
    let requests = r#"{"id": [1], "source": "x + 1", "context": {"x": 0.10}}
        {"source": "$"}
        {"id": 3, "source": "[1, VO.Number]"}
        {"id": 4, "source": "VO.throw([1, VO.Number])"}
        {"id": 5, "source": "fn f(n) = 1 + f(n); f(0)", "limits": {"depth": 50}}
        {"id": 6, "source": "VO.range(0, 2)"}"#;
    vo(&["serve"], requests).prints(
        r#"{"id":[1],"value":1.1}
{"id":null,"value":{}}
{"id":3,"opaque":"[1,Number]"}
{"id":4,"error":[1,"Number"]}
{"id":5,"limit":"depth"}
{"id":6,"value":[0,1]}
"#,
    );
}

#[test]
fn blank_lines_get_no_response() {
    let requests = "\u{feff}\n \t\r\n{\"source\": \"'\u{2028}'\"}\r\n\n";
    vo(&["serve"], requests).prints("{\"id\":null,\"value\":\"\u{2028}\"}\n");
}

#[test]
fn a_byte_order_mark_is_accepted_only_at_the_very_start() {
    for (starts, expected) in [
        (["\u{feff}", "\u{feff}", ""], [true, false, true]),
        (["\u{feff}\u{feff}", "", " \u{feff}"], [false, true, false]),
        (["\n\u{feff}", "\u{feff}", ""], [false, false, true]),
    ] {
        let requests = starts.map(|start| format!("{start}{{\"source\": \"1\"}}\n"));
        let responses = vo(&["serve"], requests.concat()).stdout;
        let is_accepted = |line: &str| !line.starts_with("{\"id\":null,\"invalid\":");
        assert_eq!(Vec::from_iter(responses.lines().map(is_accepted)), expected);
    }
}

#[test]
fn a_malformed_request_is_invalid_and_says_why() {
    let requests: [(&[u8], Option<u64>, &str); 11] = [
        (b"{\"id\": 1,", None, "cut off"),
        (b"\"caf\xe9\"", None, "UTF-8"),
        (b"{} {}", None, "not JSON"),
        (b"[1]", None, "object"),
        (br#"{"id": 1}"#, Some(1), "exactly one"),
        (
            br#"{"id": 1, "source": "1", "document": null}"#,
            Some(1),
            "exactly one",
        ),
        (br#"{"id": 1, "source": 1}"#, Some(1), "string"),
        (
            br#"{"id": 1, "source": "1", "limits": null}"#,
            Some(1),
            "object",
        ),
        (
            br#"{"id": 1, "source": "1", "limits": {"step": 1}}"#,
            Some(1),
            "\"step\"",
        ),
        (
            br#"{"id": 1, "source": "1", "limits": {"steps": -1}}"#,
            Some(1),
            "whole number",
        ),
        (
            br#"{"id": 1, "source": "1", "limits": {"steps": 0.5}}"#,
            Some(1),
            "whole number",
        ),
    ];
    for (request, id, why) in requests {
        let response = answer(&[], request);
        assert_eq!(response["id"].as_u64(), id, "{response}");
        assert!(
            response["invalid"].as_str().unwrap().contains(why),
            "{response}"
        );
    }
    assert_eq!(answer(&[], r#"{"document": 1}"#)["error"]["kind"], "syntax");
}

#[test]
fn a_request_cannot_raise_a_limit() {
    let request = r#"{"source": "VO.range(0, 5000).count", "limits": {"steps": 1e30}}"#;
    assert_eq!(answer(&[], request)["value"], 5000);
    assert_eq!(answer(&["--max-steps", "1000"], request)["limit"], "steps");
}

#[test]
fn a_request_that_passes_a_limit_as_it_is_read_keeps_its_id() {
    let deep = "[".repeat(20_000) + &"]".repeat(20_000);
    for (context, limit) in [(&*deep, "nesting"), ("1e999999", "digits")] {
        let response = answer(
            &[],
            format!(r#"{{"context": {context}, "source": "1", "id": 7}}"#),
        );
        assert_eq!(
            response.to_string(),
            format!(r#"{{"id":7,"limit":"{limit}"}}"#)
        );
    }
    let requests = format!("{deep}\n{{\"source\": \"1\"}}");
    let responses = vo(&["serve", "--max-input", "4KiB"], requests).stdout;
    assert!(
        responses.ends_with("--max-input\"}\n{\"id\":null,\"value\":1}\n"),
        "{responses}"
    );
}

#[test]
fn the_text_of_a_response_counts_as_memory() {
    for source in ["v", "[VO, v]", "VO.throw(v)"] {
        let source = format!("let v = VO.range(0, 40).reduce([1], (v, i) => [v, v]); {source}");
        let request = format!(r#"{{"source": "{source}", "limits": {{"memory": 100000}}}}"#);
        assert_eq!(answer(&[], request)["limit"], "memory");
    }
}

#[test]
fn a_hundred_thousand_mixed_requests_are_answered_in_order_in_flat_memory() {
    const COUNT: usize = 100_000;
    const KINDS: [(&str, &str); 5] = [
        (
            r#""source": "x", "context": {"x": "a string too long to be inline"}"#,
            "value",
        ),
        (
            r#""document": {"lang": "VO", "ast": {"kind": "variable", "name": "y"}}"#,
            "error",
        ),
        (r#""source": "(""#, "error"),
        (r#""source": "1e99", "limits": {"digits": 40}"#, "limit"),
        (r#""source": 1"#, "invalid"),
    ];
    let mut server = Dialogue::start(&["serve"]);
    let mut stdin = server.stdin.take().unwrap();
    let request = |id: usize| format!("{{\"id\": {id}, {}}}\n", KINDS[id % KINDS.len()].0);
    let requests = String::from_iter((0..COUNT).map(request));
    let client = thread::spawn(move || stdin.write_all(requests.as_bytes()).map(|()| stdin));
    let mut early = None;
    for id in 0..COUNT {
        let expected = format!("{{\"id\":{id},\"{}\":", KINDS[id % KINDS.len()].1);
        let response = server.line();
        assert!(response.starts_with(&expected), "{response}");
        if id == COUNT / 20 {
            early = server.peak_kib();
        }
    }
    let late = server.peak_kib();
    assert!(
        late <= early.map(|kib| kib + 1024),
        "{early:?} KiB, then {late:?}"
    );
    client.join().unwrap().unwrap();
}
