//! The errors and warnings of the languages. Each hint that proposes code is applied, and must give a result.

use vo_crlf::{Engine, Error, Kind, Value, value};

use crate::peg::{grammar, list, rule, terminal, unary};
use crate::{compile, json, matcher};

#[track_caller]
fn refusal(rule: &str) -> Error {
    let error = compile("JSONLogic", json(rule)).expect_err(rule);
    assert_eq!(error.kind(), Some(Kind::Syntax), "{rule}");
    error
}

#[track_caller]
fn result(rule: &str) -> Value {
    let program = compile("JSONLogic", json(rule)).expect(rule);
    program
        .evaluate(&value!({"now": "2026-03-01"}))
        .expect(rule)
}

fn pointer(error: &Error) -> String {
    error.place().unwrap().pointer().unwrap()
}

/// The code between the backquotes of the hint, with each placeholder filled in.
#[track_caller]
fn advice(error: &Error, placeholders: &[(&str, &str)]) -> String {
    let code = error.hint().unwrap().split('`').nth(1).unwrap().to_owned();
    let fill = |code: String, &(word, with): &(&str, &str)| code.replace(word, with);
    placeholders.iter().fold(code, fill)
}

#[test]
fn an_operator_under_another_name_works_under_the_name_in_the_hint() {
    let rows = [
        ("fliter", "[[0, 1], {\"var\": \"\"}]", "[1]"),
        ("AND", "[1, 2]", "2"),
        ("&&", "[1, 2]", "2"),
        ("||", "[1, 2]", "1"),
        ("not", "[0]", "true"),
        ("$eq", "[1, 1]", "true"),
        ("not_equal", "[1, 1]", "false"),
        ("lt", "[1, 1]", "false"),
        ("lte", "[1, 1]", "true"),
        ("gt", "[2, 1]", "true"),
        ("=>", "[1, 2]", "false"),
        ("sum", "[1, 2]", "3"),
        ("mod", "[7, 4]", "3"),
        ("any", "[[0, 1], {\"var\": \"\"}]", "true"),
        ("every", "[[0, 1], {\"var\": \"\"}]", "false"),
    ];
    for (name, arguments, expected) in rows {
        let error = refusal(&format!("{{{name:?}: {arguments}}}"));
        let meant = error.hint().unwrap().split('"').nth(1).unwrap();
        assert_eq!(
            result(&format!("{{{meant:?}: {arguments}}}")),
            json(expected),
            "{name}"
        );
    }
}

#[test]
fn an_operator_of_another_dialect_has_an_equivalent() {
    let placeholders = [
        ("text", "\"abxyz\""),
        ("start", "1"),
        ("count", "2"),
        ("part", "\"b\""),
        ("whole", "\"abc\""),
        ("low", "1"),
        ("number", "2"),
        ("high", "3"),
    ];
    let rows = [
        ("substring", value!("bx")),
        ("contains", value!(true)),
        ("not_in", value!(false)),
        ("between", value!(true)),
        ("today", value!("2026-03-01")),
    ];
    for (name, expected) in rows {
        let error = refusal(&format!("{{{name:?}: []}}"));
        assert_eq!(result(&advice(&error, &placeholders)), expected, "{name}");
    }
}

#[test]
fn no_hint_would_make_a_condition_always_hold() {
    for rule in [
        r#"{"is_admin": []}"#,
        r#"{"fliter": []}"#,
        r#"{"==": [1, 2], "note": "never"}"#,
        r#"{"var": "ok", "note": "maybe"}"#,
        r#"{"max": [0, 0], "note": "never"}"#,
    ] {
        assert!(!refusal(rule).to_string().contains("preserve"), "{rule}");
    }
}

#[test]
fn an_operator_beside_other_properties_is_joined_or_preserved() {
    let error = refusal(r#"{">": [2, 1], "<": [2, 1]}"#);
    let conditions = [
        ("first", r#"{">": [2, 1]}"#),
        ("second", r#"{"<": [2, 1]}"#),
    ];
    assert_eq!(result(&advice(&error, &conditions)), false);

    let range = r#"{"min": 1, "max": 5}"#;
    assert_eq!(
        result(&advice(&refusal(range), &[("object", range)])),
        json(range)
    );
}

#[test]
fn every_unknown_operator_is_reported_in_order() {
    let error = refusal(r#"{"or": [true, {"a1": [{"b1": 1}]}, {"var": "x", "y": 1}, {"a1": 2}]}"#);
    let places = Vec::from_iter([&error].into_iter().chain(error.others()).map(pointer));
    assert_eq!(
        places,
        ["/ast/or/1", "/ast/or/1/a1/0", "/ast/or/2", "/ast/or/3"]
    );

    let many = Value::from_iter(std::iter::repeat_n(value!({"a1": 1}), 1000));
    assert_eq!(compile("JSONLogic", many).unwrap_err().others().len(), 99);
}

#[test]
fn a_constant_that_may_be_meant_as_a_rule_gets_a_warning() {
    let rows: &[(&str, &[&str])] = &[
        (r#"{"id": "R1", "logic": {"var": "ok"}}"#, &["/ast"]),
        (r#"[{"id": "R1", "logic": {"var": "ok"}}]"#, &["/ast"]),
        (r#""{\"var\": \"ok\"}""#, &["/ast"]),
        ("{}", &["/ast"]),
        (
            r#"{"if": [{"gte": [{"var": "a"}, 1], "lte": [{"var": "a"}, 5]}, 1, 2]}"#,
            &["/ast/if/0"],
        ),
        ("true", &[]),
        (r#"{"preserve": {"var": "ok"}}"#, &[]),
        (
            r#"{"if": [{"var": "ok"}, {"plan": "a", "seats": [1]}, null]}"#,
            &[],
        ),
    ];
    for (rule, places) in rows {
        let program = compile("JSONLogic", json(rule)).unwrap();
        assert_eq!(
            Vec::from_iter(program.warnings().iter().map(pointer)),
            *places,
            "{rule}"
        );
    }
}

#[test]
fn a_json_document_needs_text() {
    let error = compile("JSON", value!([1, 2])).unwrap_err();
    let hint = error.hint().unwrap();
    let program = Engine::new().compile(&json(&hint[hint.find('{').unwrap()..]));
    assert_eq!(
        program.unwrap().evaluate(&Value::Null).unwrap(),
        value!([1, 2])
    );
}

#[test]
fn a_bare_rule_is_wrapped() {
    let rule = r#"{"+": [1, 2]}"#;
    let error = Engine::new().compile(&json(rule)).unwrap_err();
    let hint = error.hint().unwrap();
    let document = json(&hint[hint.find('{').unwrap()..].replace("...", rule));
    let program = Engine::new().compile(&document).unwrap();
    assert_eq!(program.evaluate(&Value::Null).unwrap(), 3);
}

#[test]
fn left_recursion_is_rewritten_with_a_star() {
    let (b, c) = (|| terminal('b'), || terminal('c'));
    let recursive = list("alternative", [list("sequence", [rule("a"), b()]), c()]);
    let error = Engine::new()
        .compile(&grammar(value!({"a": recursive})))
        .unwrap_err();
    assert_eq!(
        error.hint(),
        Some("write `a = a b / c` as `c` followed by a star of `b`")
    );
    let rewritten = grammar(value!({"a": list("sequence", [c(), unary("star", b())])}));
    let program = matcher(&Engine::new(), &rewritten, "a").unwrap();
    assert_eq!(program.evaluate(&value!("cbb")).unwrap()["remainder"], "");
}

#[test]
fn a_search_at_all_depths_has_a_method() {
    let error = vo_crlf::parse("$..sku").unwrap_err();
    let search = error.hint().unwrap().split('`').nth(1).unwrap();
    let program = Engine::new().compile_text(search).unwrap();
    let input = value!({"sku": "a", "items": [{"parts": [{"sku": "b"}]}]});
    assert_eq!(program.evaluate(&input).unwrap(), value!(["a", "b"]));
}
