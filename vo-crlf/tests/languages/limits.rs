//! Runaway documents and inputs end in a limit. Each test runs on a thread of 2 MiB, the default.

use vo_crlf::{Engine, Limit, Limits, Object, Result, Value, value};

use crate::peg::{grammar, list, rule, sums, terminal, unary};
use crate::{json, matcher};

fn engine() -> Engine {
    let limits = Limits::default().with(Limit::Steps, 2_000_000);
    Engine::builder()
        .limits(limits.with(Limit::Memory, 64 << 20))
        .build()
}

fn run(lang: &str, ast: Value, input: &Value) -> Result<Value> {
    engine()
        .compile(&value!({"lang": lang, "ast": ast}))?
        .evaluate(input)
}

#[track_caller]
fn limit(outcome: Result<Value>) -> Limit {
    let error = outcome.map(drop).unwrap_err();
    error.limit().unwrap_or_else(|| panic!("{error}"))
}

fn nest(levels: usize, core: Value, wrap: impl Fn(Value) -> Value) -> Value {
    (0..levels).fold(core, |inner, _| wrap(inner))
}

#[test]
fn deep_documents_run() {
    let negations = nest(5000, value!(true), |inner| value!({"!": inner}));
    assert_eq!(
        run("JSONLogic", negations, &Value::Null).unwrap(),
        value!(true)
    );

    let loops = nest(
        500,
        value!({"val": [[1000], "a"]}),
        |inner| value!({"some": [[0], inner]}),
    );
    assert_eq!(
        run("JSONLogic", loops, &value!({"a": 1})).unwrap(),
        value!(true)
    );

    let x = value!({"kind": "variable", "name": "x"});
    let identity = value!({"kind": "abstraction", "parameter": "x", "body": x.clone()});
    let apply =
        |inner| value!({"kind": "application", "operator": identity.clone(), "operand": inner});
    assert_eq!(
        run("lambda", nest(3000, x, apply), &value!({"x": 7})).unwrap(),
        value!(7)
    );

    let choices = nest(9000, terminal('a'), |inner| list("alternative", [inner]));
    let program = engine()
        .compile_text("grammar.value().match('r', 'a').value")
        .unwrap();
    let input = value!({"grammar": grammar(value!({"r": choices}))});
    assert_eq!(program.evaluate(&input).unwrap(), value!(97));
}

#[test]
fn wide_rules_run() {
    let table = [
        ("+", value!(3001)),
        ("and", value!(1)),
        ("<=", value!(true)),
        ("if", value!(1)),
        ("??", value!(1)),
    ];
    for (name, expected) in table {
        let arguments = std::iter::repeat_n(value!({"var": ""}), 3001).collect::<Value>();
        let rule = Object::from_iter([(name, arguments)]).into();
        assert_eq!(
            run("JSONLogic", rule, &value!(1)).unwrap(),
            expected,
            "{name}"
        );
    }
}

#[test]
fn documents_that_share_their_parts_end_in_a_limit() {
    let twice =
        |wrap: fn(Value, Value) -> Value, core| nest(80, core, |inner| wrap(inner.clone(), inner));
    let rule = twice(|a, b| value!({"+": [a, b]}), value!(1));
    let term = twice(
        |a, b| value!({"kind": "application", "operator": a, "operand": b}),
        value!({"kind": "variable", "name": "f"}),
    );
    let pattern = twice(|a, b| list("sequence", [a, b]), terminal('a'));
    let program = engine().compile_text("$.value()").unwrap();
    for document in [
        value!({"lang": "JSONLogic", "ast": rule}),
        value!({"lang": "JSONLogic", "ast": {"var": ".".repeat(1 << 20)}}),
        value!({"lang": "lambda", "ast": term}),
        grammar(value!({"r": pattern})),
    ] {
        assert!(matches!(
            limit(program.evaluate(&document)),
            Limit::Steps | Limit::Memory
        ));
    }
}

#[test]
fn runaway_rules_end_in_a_limit() {
    let doubling = |step: &str| format!(r#"{{"reduce": [{{"var": "turns"}}, {step}, 7]}}"#);
    let both = r#"[{"var": "accumulator"}, {"var": "accumulator"}]"#;
    let each =
        |rule: &str| format!(r#"{{"some": [{{"var": "turns"}}, {{"===": [{rule}, "never"]}}]}}"#);
    let input = value!({
        "turns": Value::from_iter((0..2000).map(Value::from)),
        "text": "0".repeat(100_000),
        "deep": nest(100_000, value!([]), |inner| value!([inner])),
    });
    let table = [
        (doubling(&format!(r#"{{"cat": {both}}}"#)), Limit::Steps),
        (doubling(&format!(r#"{{"merge": {both}}}"#)), Limit::Steps),
        (doubling(&format!(r#"{{"*": {both}}}"#)), Limit::Digits),
        (format!(r#"{{"cat": [{}]}}"#, doubling(both)), Limit::Steps),
        (r#"{"+": ["1e999999999"]}"#.to_owned(), Limit::Digits),
        (
            each(r#"{"in": [-1, {"val": [[2], "turns"]}]}"#),
            Limit::Steps,
        ),
        (
            each(r#"{"in": ["1", {"val": [[2], "text"]}]}"#),
            Limit::Steps,
        ),
        (each(r#"{"+": {"val": [[2], "text"]}}"#), Limit::Steps),
        (each(r#"{"max": {"val": [[2], "turns"]}}"#), Limit::Steps),
        (each(r#"{"var": {"val": [[2], "text"]}}"#), Limit::Steps),
        (
            each(r#"{"missing": {"val": [[2], "turns"]}}"#),
            Limit::Steps,
        ),
        (each(r#"{"cat": [{"val": [[2], "deep"]}]}"#), Limit::Steps),
    ];
    for (rule, expected) in table {
        let found = limit(run("JSONLogic", json(&rule), &input));
        // A stack is larger in a debug build, and counts as memory.
        assert!(
            found == expected || found == Limit::Memory,
            "{rule}: {found}"
        );
    }
}

#[test]
fn deep_input_ends_in_the_depth_limit() {
    let program = matcher(&Engine::new(), &sums(), "sum").unwrap();
    assert_eq!(
        limit(program.evaluate(&"(".repeat(1_000_000).into())),
        Limit::Depth
    );
}

#[test]
fn heavy_backtracking_ends_in_the_step_limit() {
    let far = list("sequence", [unary("star", terminal('a')), terminal('b')]);
    let step = list("sequence", [unary("negation", far), rule("ALPHA")]);
    let program = matcher(&engine(), &grammar(value!({"r": unary("star", step)})), "r").unwrap();
    assert_eq!(
        limit(program.evaluate(&"a".repeat(10_000).into())),
        Limit::Steps
    );
}
