//! Which branches a program has, and how often each is taken.

use vo_expr::{Explainer, Program};

/// Each expression that can go two ways, with the two counts after these inputs.
fn counts(text: &str, inputs: &[&str]) -> Vec<String> {
    let explainer = Explainer::new(&Program::from_text(text).unwrap()).unwrap();
    for input in inputs {
        let _ = explainer.program().evaluate_json(input);
    }
    let branches = explainer.coverage();
    let pairs = branches.as_chunks().0.iter().map(|[one, other]| {
        let text = one.place().excerpt();
        format!("{text} {}: {}/{}", one.way(), one.count(), other.count())
    });
    pairs.collect()
}

#[test]
fn each_condition_is_counted_once_and_as_it_is_written() {
    let inputs = [
        r#"{"a": 1, "b": true, "xs": [1, 2, 3]}"#,
        r#"{"a": 0, "b": true, "xs": [], "c": 5}"#,
        r#"{"a": 2, "b": false, "xs": [0]}"#,
    ];
    let table: &[(&str, &[&str])] = &[
        ("a > 0", &["a > 0 is true: 2/1"]),
        ("a != 0", &["a != 0 is true: 2/1"]),
        ("!(a > 0 && b)", &["a > 0 is true: 2/1", "b is true: 1/1"]),
        (
            "a > 5 && b || !b",
            &["a > 5 is true: 0/3", "b is true: 0/0", "!b is true: 1/2"],
        ),
        (
            "if b then 1 else if a == 2 then 2 else 3",
            &["b is true: 2/1", "a == 2 is true: 1/0"],
        ),
        ("let big = a > 1; {big}", &["a > 1 is true: 1/2"]),
        ("xs.filter(x => x > 1)", &["x > 1 is true: 2/2"]),
        ("xs.asStream.filter(x => x > 1)", &["x > 1 is true: 2/2"]),
        (
            "xs.any(x => b)",
            &["xs.any(x => b) is true: 1/2", "b is true: 1/1"],
        ),
        (
            "fn down(n) = if n == 0 then 0 else down(n - 1); down(a * 1000)",
            &["n == 0 is true: 3/3000"],
        ),
        ("$?.c ?? 0", &["$?.c is null: 2/1"]),
        ("try 1 / a catch 0", &["1 / a throws: 1/2"]),
        ("if true then a?.abs() else 1 > 0", &[]),
    ];
    for (text, expected) in table {
        assert_eq!(counts(text, &inputs), *expected, "{text}");
    }
}
