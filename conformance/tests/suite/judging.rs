use vo_conformance::Verdict;

use crate::case;

fn judge(outcome: &str, response: &str) -> Verdict {
    case(&format!(r#""ast": null, {outcome}"#))
        .unwrap()
        .judge(response)
}

fn compare(expected: &str, actual: &str) -> Verdict {
    judge(
        &format!(r#""value": {expected}"#),
        &format!(r#"{{"value": {actual}}}"#),
    )
}

#[test]
fn spelling_does_not_matter() {
    for (expected, actual) in [
        ("1", "1.0"),
        ("1", "10e-1"),
        ("1200", "0.012E+5"),
        ("0", "-0.0e7"),
        (
            "1e99999999999999999999999999999999999999999",
            "10e99999999999999999999999999999999999999998",
        ),
        (r#""😀/""#, r#""\ud83d\ude00\/""#),
        (r#"{"a":[]}"#, r#"{ "\u0061" : [ ] }"#),
    ] {
        assert_eq!(compare(expected, actual), Verdict::Pass, "{expected}");
    }
}

#[test]
fn near_misses_fail() {
    for (expected, actual) in [
        ("9007199254740993", "9007199254740992"),
        ("1e400", "1e401"),
        ("1e-400", "0"),
        ("1", "-1"),
        ("10", "1"),
        ("true", "1"),
        ("0", "false"),
        ("1", r#""1""#),
        ("[]", "{}"),
        ("[1]", "[1,1]"),
        (r#"{"a":1}"#, r#"{"a":1,"a":1}"#),
    ] {
        assert!(
            matches!(compare(expected, actual), Verdict::Fail(_)),
            "{expected}"
        );
    }
}

#[test]
fn a_difference_has_its_place() {
    let verdict = compare(r#"{"a/b":[1,{"c":2}]}"#, r#"{"a/b":[1,{"c":3}]}"#);
    assert_eq!(verdict.to_string(), "at /a~1b/1/c: expected 2, got 3");
}

#[test]
fn property_order_counts_unless_the_case_frees_it() {
    let verdict = compare(r#"{"b":1,"a":2}"#, r#"{"a":2,"b":1}"#);
    assert_eq!(
        verdict.to_string(),
        r#"expected the names ["b","a"], got ["a","b"]"#
    );
    let free = r#""value": {"b":1,"a":2}, "anyOrder": true"#;
    assert_eq!(judge(free, r#"{"value": {"a":2,"b":1}}"#), Verdict::Pass);
    assert_ne!(judge(free, r#"{"value": {"a":1,"b":2}}"#), Verdict::Pass);
}

#[test]
fn each_outcome_is_met_by_its_own_response_alone() {
    let pairs = [
        (r#""value": "type""#, r#"{"value": "type"}"#),
        (r#""thrown": "type""#, r#"{"error": "type"}"#),
        (
            r#""error": "type""#,
            r#"{"error": {"message": "any", "kind": "type"}}"#,
        ),
        (r#""error": "range""#, r#"{"error": {"kind": "range"}}"#),
        (r#""opaque": "steps""#, r#"{"opaque": "steps", "note": 1}"#),
        (r#""limit": "steps""#, r#"{"limit": "steps"}"#),
        (r#""limit": "depth""#, r#"{"limit": "depth"}"#),
    ];
    for (i, (outcome, _)) in pairs.iter().enumerate() {
        for (j, (_, response)) in pairs.iter().enumerate() {
            assert_eq!(
                judge(outcome, response) == Verdict::Pass,
                i == j,
                "{outcome} {response}"
            );
        }
        assert_eq!(
            judge(outcome, r#"{"unsupported": "jq"}"#),
            Verdict::Unsupported
        );
    }
}

#[test]
fn a_malformed_response_fails() {
    for response in [
        "",
        "1",
        "{}",
        "é",
        r#"{"value": 1"#,
        r#"{"value": 1,}"#,
        r#"{"value": 01}"#,
        r#"{"value": 1.}"#,
        r#"{"value": 1} x"#,
        r#"{"value": 1]"#,
        r#"{"value" 1}"#,
        r#"{"value": 1, "note": "\ud800"}"#,
        r#"{"value": 1, "error": 1}"#,
        r#"{"invalid": "why"}"#,
    ] {
        assert!(
            matches!(judge(r#""value": 1"#, response), Verdict::Fail(_)),
            "{response}"
        );
    }
}

#[test]
fn deep_values_need_no_stack() {
    let nested = |leaf| {
        format!(
            "{}{leaf}{}",
            r#"[{"a":"#.repeat(20_000),
            "}]".repeat(20_000)
        )
    };
    assert_eq!(compare(&nested("1"), &nested("1.0")), Verdict::Pass);
    let difference = compare(&nested("1"), &nested("2")).to_string();
    assert!(difference.ends_with("/0/a: expected 1, got 2") && difference.len() < 400);
}
