//! The cost of matching, and what a faulty grammar is told.

use vo_crlf::{Engine, Kind, Value, value};

use crate::{compile, matcher};

pub fn terminal(letter: char) -> Value {
    value!({"kind": "terminal", "value": u32::from(letter)})
}

pub fn rule(name: &str) -> Value {
    value!({"kind": "rule", "name": name})
}

pub fn list(kind: &str, parts: impl IntoIterator<Item = Value>) -> Value {
    value!({"kind": kind, "of": Value::from_iter(parts)})
}

pub fn unary(kind: &str, part: Value) -> Value {
    match kind {
        "negation" => value!({"kind": kind, "next": part}),
        _ => value!({"kind": kind, "expr": part}),
    }
}

pub fn grammar(rules: Value) -> Value {
    value!({"lang": "PEG", "ast": {"kind": "grammar", "rules": rules}})
}

/// `sum = term "+" sum / term; term = "(" sum ")" / DIGIT`, which tries each `term` twice.
pub fn sums() -> Value {
    let longer = list("sequence", [rule("term"), terminal('+'), rule("sum")]);
    let group = list("sequence", [terminal('('), rule("sum"), terminal(')')]);
    grammar(value!({
        "sum": list("alternative", [longer, rule("term")]),
        "term": list("alternative", [group, rule("DIGIT")]),
    }))
}

#[test]
fn backtracking_over_a_common_prefix_is_linear() {
    let program = matcher(&Engine::new(), &sums(), "sum").unwrap();
    let steps = |text: String| {
        let mut cx = program.context();
        program.evaluate_in(&mut cx, &text.into()).unwrap();
        cx.usage().steps
    };
    let closed = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    assert!(steps(closed(2000)) < 11 * steps(closed(200)));
    assert!(steps("(".repeat(2000)) < 11 * steps("(".repeat(200)));
}

#[test]
fn a_long_chain_of_rules_is_analysed() {
    let chain = |last: Value| {
        let links = (0..20_000).map(|at| (format!("r{at}"), rule(&format!("r{}", at + 1))));
        let ends = [
            ("r20000".to_owned(), last),
            ("all".to_owned(), unary("star", rule("r0"))),
        ];
        Engine::new().compile(&grammar(
            vo_crlf::Object::from_iter(links.chain(ends)).into(),
        ))
    };
    assert!(chain(terminal('a')).is_ok());
    assert_eq!(
        chain(value!({"kind": "nothing"})).unwrap_err().kind(),
        Some(Kind::Syntax)
    );
    assert_eq!(chain(rule("r0")).unwrap_err().kind(), Some(Kind::Syntax));
}

#[test]
fn a_fault_is_shown_at_its_pattern() {
    let maybe = || unary("optional", terminal('a'));
    let table = [
        (
            list("sequence", [maybe(), rule("item")]),
            "/of/1",
            r#""item" is left-recursive"#,
        ),
        (
            list("sequence", [unary("plus", maybe())]),
            "/of/0",
            "can match nothing",
        ),
        (
            unary("star", rule("DIGT")),
            "/expr",
            r#"did you mean "DIGIT"?"#,
        ),
        (unary("stra", maybe()), "/kind", r#"did you mean "star"?"#),
    ];
    for (pattern, pointer, message) in table {
        let error = compile(
            "PEG",
            value!({"kind": "grammar", "rules": {"item": pattern}}),
        )
        .unwrap_err();
        assert_eq!(
            error.place().unwrap().pointer(),
            Some(format!("/ast/rules/item{pointer}"))
        );
        assert!(error.to_string().contains(message), "{error}");
    }
}
