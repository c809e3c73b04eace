use serde_json::json;

use crate::Run;

const REQUEST: &str = r#"{"id":"alpha/sample/second","document":{"lang":"JSON","ast":"2"}}"#;

#[test]
fn text_gives_the_difference_the_request_and_a_row_for_each_level() {
    let run = Run::acting("wrong", &[]);
    let expected = format!(
        "\
FAIL alpha/sample/second
  pins:    Two is two.
  fault:   expected 2, got 5
  request: {REQUEST}

level  passed  failed  unsupported
Beta        1       0            0
alpha       2       1            0
total       3       1            0
"
    );
    assert_eq!((run.status, run.stdout), (Some(1), expected));
}

#[test]
fn json_gives_the_same() {
    let expected = json!({
        "total": {"passed": 3, "failed": 1, "unsupported": 0},
        "levels": [
            {"level": "Beta", "passed": 1, "failed": 0, "unsupported": 0},
            {"level": "alpha", "passed": 2, "failed": 1, "unsupported": 0},
        ],
        "failures": [{
            "name": "alpha/sample/second",
            "level": "alpha",
            "pins": "Two is two.",
            "difference": "expected 2, got 5",
            "request": REQUEST,
        }],
        "unsupported": [],
    });
    assert_eq!(Run::acting("wrong", &["--json"]).report(), expected);
}

#[test]
fn unsupported_is_counted_apart_and_is_no_pass() {
    let run = Run::acting("unsupported", &["--json"]);
    assert_eq!(run.status, Some(1));
    assert_eq!(
        run.report()["total"],
        json!({"passed": 3, "failed": 0, "unsupported": 1})
    );
    assert_eq!(run.report()["unsupported"], json!(["alpha/sample/second"]));
    let text = Run::acting("unsupported", &[]).stdout;
    assert!(
        text.starts_with("UNSUPPORTED alpha/sample/second\n\nlevel "),
        "{text}"
    );
}
