//! What a host can choose.

use vo_crlf::{Combiner, Engine, Error, Kind, Limit, Limits, Value, types_with_methods, value};

#[path = "../../examples/template.rs"]
#[expect(dead_code, reason = "the example's `main`")]
mod template;

fn evaluate(engine: &Engine, source: &str) -> Result<Value, Error> {
    engine.compile_text(source)?.evaluate(&value!({"x": 1}))
}

#[test]
fn the_example_adds_a_language_and_a_function() {
    assert_eq!(
        template::reminder().unwrap(),
        value!("Dear Ada, you owe 23.68.")
    );
}

#[test]
fn every_built_in_language_is_there() {
    let engine = Engine::default();
    for name in ["VO", "JSON", "JSONLogic", "lambda", "PEG"] {
        assert!(engine.languages().any(|own| own == name), "{name}");
    }
}

#[test]
fn allowing_holds_for_nested_and_computed_documents() {
    let engine = Engine::builder().allow(["VO", "JSON"]).build();
    assert_eq!(Vec::from_iter(engine.languages()), ["VO", "JSON"]);
    assert_eq!(
        evaluate(&engine, "{lang: 'JSON', ast: '7'}.value()").unwrap(),
        value!(7)
    );
    for source in [
        "{lang: 'JSONLogic', ast: 7}.value()",
        "{lang: 'JSONLogic', ast: x}.value()",
        "{lang: 'JSONLogic', ast: x}.compile()",
    ] {
        assert_eq!(
            evaluate(&engine, source).unwrap_err().kind(),
            Some(Kind::Language)
        );
    }
    assert!(Engine::new().languages().any(|name| name == "JSONLogic"));
}

#[test]
fn vo_itself_can_be_left_out() {
    let engine = Engine::builder().allow(["JSONLogic"]).build();
    assert_eq!(
        evaluate(&engine, "1").unwrap_err().kind(),
        Some(Kind::Language)
    );
    let rule = engine.compile(&value!({"lang": "JSONLogic", "ast": {"and": [{"var": "x"}]}}));
    assert_eq!(
        rule.unwrap().evaluate(&value!({"x": 3})).unwrap(),
        value!(3)
    );
}

#[test]
fn a_variable_is_seen_by_name_and_not_through_the_input() {
    let engine = Engine::builder().variable("x", 2).build();
    let source = "[x, {lang: 'lambda', ast: {kind: 'variable', name: 'x'}}.value(),
                   {lang: 'JSONLogic', ast: {var: 'x'}}.value()]";
    assert_eq!(evaluate(&engine, source).unwrap(), value!([2, 2, 1]));
}

#[test]
fn a_function_is_a_callback_and_its_exception_is_caught() {
    let engine = Engine::builder()
        .function("wrap", |arguments| Ok(arguments.iter().cloned().collect()))
        .function("refuse", |_| Err(Error::new(Kind::Range, "no")))
        .build();
    let result = evaluate(&engine, "[[x, 2].map(wrap), try refuse() catch error.kind]");
    assert_eq!(result.unwrap(), value!([[[1], [2]], "range"]));
}

#[test]
fn a_function_cannot_get_round_the_limits() {
    let limits = Limits::default()
        .with(Limit::Steps, 1000)
        .with(Limit::Memory, 10_000);
    let costly = Combiner::native("costly", |cx, _| cx.charge(2000).map(|()| Value::Null));
    let engine = Engine::builder()
        .limits(limits)
        .variable("costly", costly)
        .function("large", |_| Ok("x".repeat(20_000).into()))
        .build();
    let limit = |source| evaluate(&engine, source).unwrap_err().limit();
    assert_eq!(limit("try costly() catch 0"), Some(Limit::Steps));
    assert_eq!(limit("large().length"), Some(Limit::Memory));
}

#[test]
fn the_grammar_class_is_listed_and_its_example_holds() {
    let grammar = types_with_methods()
        .find(|class| class.name() == "Grammar")
        .unwrap();
    let method = vo_crlf::vo_methods::find_method(grammar, "match").unwrap();
    let (source, result) = method.example().unwrap();
    assert_eq!(
        evaluate(&Engine::new(), source).unwrap(),
        crate::json(result)
    );
}
