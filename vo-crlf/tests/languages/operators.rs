//! Operators that are added to JSONLogic, and the warnings of where its two languages differ.

use vo_crlf::{
    Engine, EngineBuilder, Error, Kind, Limit, Operators, Program, Result, Source, Value, value,
};

use crate::{compile, json};

fn written(text: &str) -> Result<Operators> {
    Engine::new().operators(Source::new("ours.vo", text))
}

fn with(text: &str) -> EngineBuilder {
    Engine::builder().operators(written(text).unwrap())
}

fn rule(engine: EngineBuilder, rule: &str) -> Result<Program> {
    engine
        .build()
        .compile(&value!({"lang": "JSONLogic", "ast": json(rule)}))
}

fn result(engine: EngineBuilder, text: &str) -> Value {
    rule(engine, text).unwrap().evaluate(&value!({})).unwrap()
}

/// The `index`th piece of code in the hint.
fn code(error: &Error, index: usize) -> &str {
    error.hint().unwrap().split('`').nth(2 * index + 1).unwrap()
}

#[test]
fn only_public_functions_are_operators() {
    let text = "let rate = 2; fn _scale(a, b, c) = a * b; fn `math.twice`(arguments) = _scale(arguments[0], rate, 0);";
    assert_eq!(
        Vec::from_iter(written(text).unwrap().names()),
        ["math.twice"]
    );
    assert_eq!(
        result(with(text), r#"{"math.twice": {"math.twice": 3}}"#),
        12
    );
    assert!(rule(with(text), r#"{"_scale": [1, 2, 3]}"#).is_err());
}

#[test]
fn a_function_of_other_parameters_is_refused_with_the_forms_that_work() {
    let error = written("fn seven(a, b, c) = 7;").unwrap_err();
    for form in [0, 1] {
        let text = format!("{} = 7;", code(&error, form));
        assert_eq!(result(with(&text), r#"{"seven": []}"#), 7);
    }
}

#[test]
fn an_unknown_operator_can_be_defined_as_its_hint_says() {
    let text = r#"[{"is_positive": 1}, {"is_positive": -1}]"#;
    let error = rule(Engine::builder(), text).unwrap_err();
    let file = code(&error, 0).replace("NAME", "is_positive");
    assert_eq!(result(with(&file), text), value!([true, false]));
}

#[test]
fn an_operator_of_a_set_works_in_the_document_that_its_hint_proposes() {
    let rows = [
        ("sem_ver", value!(["1", "<", "2"]), value!(true)),
        ("semver", value!(["1", "<", "2"]), value!(true)),
        ("extractFromUVCI", value!(["a:b", 1]), value!("b")),
        ("length", value!("ab"), value!(2)),
        ("size", value!("ab"), value!(2)),
        ("begins_with", value!(["ab", "a"]), value!(true)),
        ("ENDS_WITH", value!(["ab", "a"]), value!(false)),
        ("$regex", value!(["ab", "b$"]), value!(true)),
        ("uppercase", value!("a"), value!("A")),
        ("to_lower", value!("A"), value!("a")),
        ("strip", value!(" a"), value!("a")),
    ];
    for (name, arguments, expected) in rows {
        let error = rule(Engine::builder(), &format!("{{{name:?}: {arguments}}}")).unwrap_err();
        let renamed = error.hint().unwrap().strip_prefix("did you mean \"");
        let name = renamed.map_or(name, |rest| rest.split('"').next().unwrap());
        let sets = code(&error, 1);
        let document =
            format!(r#"{{"lang": "JSONLogic", {sets}, "ast": {{{name:?}: {arguments}}}}}"#);
        let program = Engine::new().compile(&json(&document)).unwrap();
        assert_eq!(program.evaluate(&value!({})).unwrap(), expected, "{name}");
    }
}

#[test]
fn an_operator_that_json_logic_js_lacks_is_sent_to_the_other_language() {
    let ast = value!({"??": [null, 1]});
    let error = compile("JSONLogic-js", ast.clone()).unwrap_err();
    let language = error.hint().unwrap().rsplit(' ').next().unwrap();
    assert_eq!(
        compile(language, ast)
            .unwrap()
            .evaluate(&value!({}))
            .unwrap(),
        1
    );
}

#[test]
fn an_operator_replaces_a_built_in_one_unless_that_controls_evaluation() {
    let text = "fn `+`(arguments) = arguments.join(''); fn and(arguments) = 0;";
    assert_eq!(result(with(text), r#"{"+": ["a", "b"]}"#), "ab");
    let error = rule(with(text), r#"{"and": [1, 2]}"#).unwrap_err();
    assert!(
        error.to_string().contains("ours.vo cannot replace it"),
        "{error}"
    );
}

#[test]
fn truthiness_is_asked_about_all_but_booleans() {
    let text = r#"[{"if": ["no", 1, 2]}, {"or": [0, 5]}, {"!": {"var": ["absent", true]}}]"#;
    let yes = "fn `!!`(arguments) = arguments[0] == 0;";
    assert_eq!(result(with(yes), text), value!([2, 0, false]));
    let native = Engine::builder().operator("!!", |arguments| Ok((arguments[0] == 0).into()));
    assert_eq!(result(native, text), value!([2, 0, false]));
    assert!(rule(with("fn `!!`(arguments, data) = true;"), "true").is_err());
}

#[test]
fn a_name_of_two_sets_is_refused_where_it_is_used() {
    let both =
        || with("fn upper(arguments) = 0;").operators(Operators::built_in("common").unwrap());
    assert_eq!(result(both(), r#"{"lower": "A"}"#), "a");
    let error = rule(both(), r#"{"upper": "a"}"#).unwrap_err();
    assert!(
        error
            .to_string()
            .contains(r#"both ours.vo and the set "common""#),
        "{error}"
    );
}

#[test]
fn an_operator_reads_only_what_it_uses_of_the_data() {
    let text =
        "fn _age(person) = person.age; fn older(arguments, data) = _age(data.who) > arguments[0];";
    let program = rule(with(text), r#"{"some": [{"var": "rows"}, {"older": 17}]}"#).unwrap();
    assert_eq!(program.input_paths(), ["rows[].who.age"]);
    assert!(program.is_pure());
    assert_eq!(
        program
            .evaluate_json(r#"{"rows": [{"who": {"age": 18}}]}"#)
            .unwrap(),
        true
    );

    let flagd = Engine::builder().operators(Operators::built_in("flagd").unwrap());
    let paths = rule(flagd, r#"{"fractional": [["a"]]}"#)
        .unwrap()
        .input_paths();
    assert_eq!(paths.len(), 2, "{paths:?}");
    assert!(
        paths[0].ends_with("flagKey") && paths[1] == "targetingKey",
        "{paths:?}"
    );
}

#[test]
fn errors_and_explanations_reach_into_a_file_but_not_into_a_built_in_set() {
    let program = rule(
        with("fn half(arguments) = arguments[0] / 2;"),
        r#"{"half": {"var": "n"}}"#,
    )
    .unwrap();
    let error = program.evaluate(&value!({"n": "x"})).unwrap_err();
    assert_eq!(error.place().unwrap().file(), Some("ours.vo"));
    let why = program.explain(&value!({"n": 3})).1.to_string();
    assert!(
        why.starts_with(r#"{"half":{"var":"n"}} => 1.5"#)
            && why.contains("arguments[0] / 2 => 1.5"),
        "{why}"
    );

    let common = Engine::builder().operators(Operators::built_in("common").unwrap());
    let program = rule(common, r#"[{"upper": {"var": "n"}}]"#).unwrap();
    let error = program.evaluate(&value!({"n": 1})).unwrap_err();
    assert_eq!(error.place().unwrap().pointer().unwrap(), "/ast/0");
    assert_eq!(
        program
            .explain(&value!({"n": "a"}))
            .1
            .to_string()
            .lines()
            .count(),
        3
    );
}

#[test]
fn an_operator_is_held_to_the_limits() {
    let program = rule(
        with("fn deep(arguments) = 1 + deep(arguments);"),
        r#"{"try": [{"deep": []}, 0]}"#,
    );
    assert_eq!(
        program.unwrap().evaluate(&value!({})).unwrap_err().limit(),
        Some(Limit::Depth)
    );
}

#[test]
fn a_native_operator_is_impure_and_its_errors_point_at_the_rule() {
    let engine = Engine::builder().operator("fail", |_| Err(Error::new(Kind::Range, "no")));
    let program = rule(engine, r#"[{"fail": []}]"#).unwrap();
    assert!(!program.is_pure());
    let error = program.evaluate(&value!({})).unwrap_err();
    assert_eq!(error.place().unwrap().pointer().unwrap(), "/ast/0");
}

#[test]
fn every_operator_of_the_built_in_sets_passes_the_check() {
    for set in ["common", "flagd", "flagd-v3", "certlogic"] {
        let operators = Operators::built_in(set).unwrap();
        let calls = Vec::from_iter(operators.names().map(|name| format!("{{{name:?}: []}}")));
        let program = rule(
            Engine::builder().operators(operators),
            &format!("[{}]", calls.join(",")),
        );
        let faults = program.unwrap().check();
        assert!(faults.is_empty(), "{set}: {faults:?}");
    }
}

#[test]
fn a_property_operators_that_is_not_understood_gets_a_warning() {
    let compile = |sets: &str| {
        let document = format!(r#"{{"lang": "JSONLogic", {sets}, "ast": true}}"#);
        Engine::new().compile(&json(&document)).unwrap()
    };
    let slip = compile(r#""operators": ["certlogc"]"#);
    assert_eq!(
        slip.warnings()[0].hint(),
        Some(r#"did you mean "certlogic"?"#)
    );
    let bare = compile(r#""operators": "flagd""#);
    assert!(compile(code(&bare.warnings()[0], 0)).warnings().is_empty());
}

const LANGUAGES: [&str; 2] = ["JSONLogic", "JSONLogic-js"];

/// The warnings of where the languages differ, from the first that loads the rule.
fn lints(rule: &str) -> Vec<Error> {
    let engine = Engine::builder().lints().build();
    let compile = |lang: &str| {
        engine
            .compile(&value!({"lang": lang, "ast": json(rule)}))
            .ok()
    };
    let mut warnings = LANGUAGES
        .into_iter()
        .find_map(compile)
        .unwrap()
        .warnings()
        .to_vec();
    warnings.retain(|warning| warning.to_string().starts_with("in JSONLogic this"));
    warnings
}

fn answers(rule: &str) -> [Option<Value>; 2] {
    let data = value!({"zero": 0, "list": [1, 2]});
    LANGUAGES.map(|lang| {
        compile(lang, json(rule))
            .and_then(|rule| rule.evaluate(&data))
            .ok()
    })
}

#[test]
fn each_reported_difference_is_real_and_the_code_in_its_hint_ends_it() {
    let rows: &[(&str, &[(&str, &str)])] = &[
        (
            r#"{"==": [{"var": "zero"}, null]}"#,
            &[("value", r#"{"var": "zero"}"#)],
        ),
        (
            r#"{"!=": [false, {"var": "absent"}]}"#,
            &[("value", r#"{"var": "absent"}"#)],
        ),
        (
            r#"{"some": [{"var": "absent"}, true]}"#,
            &[("array", r#"{"var": "absent"}"#)],
        ),
        (
            r#"{"+": [{"var": "absent"}, {"*": [{"var": "absent"}, 2]}]}"#,
            &[],
        ),
        (
            r#"{">": [3, 2, 5]}"#,
            &[
                ("first", r#"{">": [3, 2]}"#),
                ("second", r#"{">": [2, 5]}"#),
            ],
        ),
        (r#"{"/": 2}"#, &[("divisor", "2")]),
        (r#"{"-": [5, 1, 1]}"#, &[]),
        (r#"{"max": {"var": "list"}}"#, &[]),
        (r#"{"*": []}"#, &[]),
        (r#"{"and": []}"#, &[]),
        (r#"{"or": 1}"#, &[]),
        (r#"{"!": [1, 2]}"#, &[]),
        (r#"{"in": [1]}"#, &[]),
        (r#"{"reduce": [[1], {"var": "accumulator"}]}"#, &[]),
        (r#"{"===": [{"var": "list"}, [1, 2]]}"#, &[]),
        (r#"{"==": [{"var": "list"}, []]}"#, &[]),
        (r#"{"in": [{"var": "list"}, [[1, 2]]]}"#, &[]),
        (r#"{"val": "zero"}"#, &[]),
        (r#"{"!": {"min": 1, "max": 2}}"#, &[]),
    ];
    for (rule, placeholders) in rows {
        let (warnings, [first, second]) = (lints(rule), answers(rule));
        assert_eq!(warnings.len(), 1, "{rule}");
        assert_ne!(first, second, "{rule}");
        if let Some(code) = warnings[0].hint().unwrap().split('`').nth(1) {
            let fill = |code: String, &(word, with): &(&str, &str)| code.replace(word, with);
            let mended = placeholders.iter().fold(code.to_owned(), fill);
            let [first, second] = answers(&mended);
            assert!(
                first.is_some() && first == second && lints(&mended).is_empty(),
                "{mended}"
            );
        }
    }
}

#[test]
fn ordinary_rules_get_no_warning() {
    let rule = r#"{"and": [
        {"==": [{"var": "status"}, "paid"]}, {"==": [{"var": "vip"}, true]}, {">": [{"var": "total"}, 0]},
        {"<=": [18, {"var": "age"}, 65]}, {"in": [{"var": "country"}, ["DE", "AT"]]}, {"!": {"var": "blocked"}},
        {"!==": [{"var": "email"}, null]}, {"-": {"var": "debt"}}, {"missing_some": [1, ["a", "b"]]},
        {"reduce": [{"var": "xs"}, {"+": [{"var": "accumulator"}, {"var": "current"}]}, 0]}]}"#;
    assert!(lints(rule).is_empty(), "{:?}", lints(rule));
}
