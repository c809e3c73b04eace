//! What a host sees of a JSONLogic rule besides its result: the paths read, explanations and faults.

use vo_crlf::{Engine, Program, Value, value};

use crate::{compile, json};

fn rule(text: &str) -> Program {
    compile("JSONLogic", json(text)).unwrap()
}

#[test]
fn only_the_paths_that_a_rule_names_are_read() {
    let table: &[(&str, &[&str])] = &[
        (r#"{"+": [1, 2]}"#, &[]),
        (
            r#"{"and": [{"var": "a.b"}, {"<": [1, {"val": ["c", "d"]}, 5]}]}"#,
            &["a.b", "c.d"],
        ),
        (r#"{"var": ["a.b", 0]}"#, &["a.b"]),
        (r#"{"var": ["a", {"var": "b"}]}"#, &["a", "b"]),
        (r#"{"exists": ["a", "b"]}"#, &["a.b"]),
        (r#"{"missing": ["a.b", "c"]}"#, &["a.b", "c"]),
        (r#"{"missing_some": [1, ["a", "b"]]}"#, &["a", "b"]),
        (r#"{"var": "items.length"}"#, &["items.length"]),
        (r#"{"val": ["prices", {"val": "sku"}]}"#, &["prices", "sku"]),
        (
            r#"{"try": [{"/": [1, {"var": "a"}]}, {"val": [[2], "b"]}]}"#,
            &["a", "b"],
        ),
        (
            r#"{"all": [{"var": "items"}, {"var": "ok"}]}"#,
            &["items[].ok"],
        ),
        (
            r#"{"some": [{"var": "items"}, {">": [{"var": "price"}, {"val": [[2], "cap"]}]}]}"#,
            &["cap", "items[].price"],
        ),
        (
            r#"{"map": [{"filter": [{"var": "items"}, {"var": "ok"}]}, {"var": "id"}]}"#,
            &["items[].id", "items[].ok"],
        ),
        (
            r#"{"reduce": [{"var": "items"}, {"+": [{"var": "accumulator"}, {"var": "current.qty"}]}, 0]}"#,
            &["items[].qty"],
        ),
        (r#"{"var": {"var": "path"}}"#, &["$"]),
    ];
    for (text, paths) in table {
        assert_eq!(rule(text).input_paths(), *paths, "{text}");
    }
}

#[test]
fn an_explanation_is_made_of_the_rules_own_parts() {
    let rule = rule(
        r#"{"and": [{"var": "id"}, {"!!": {"<": [0, {"var": "n"}, 9]}}, {"some": [{"var": "xs"}, {"!=": [{"var": ""}, 1]}]}]}"#,
    );
    let (result, why) = rule.explain(&value!({"id": "a", "n": 5, "xs": [1]}));
    assert_eq!(result.unwrap(), value!(false));
    let why = why.to_string();
    let (first, rest) = why.split_once('\n').unwrap();
    assert!(first.starts_with(r#"{"and":[{"var":"id"},"#) && first.ends_with(" => false"));
    let expected = r#"├─ … 2 more
└─ {"some":[{"var":"xs"},{"!=":[{"var":""},1]}]} => false
   ├─ {"var":"xs"} => [1]
   └─ {"!=":[{"var":""},1]} => false
      └─ xs[0] => 1
"#;
    assert_eq!(rest, expected);
}

#[test]
fn an_exception_has_the_place_of_its_operator_and_a_hint() {
    let table = [
        (
            r#"{"if": [true, {"/": [1, {"var": "a"}]}]}"#,
            "/ast/if/1",
            r#"the string "x" is no number"#,
        ),
        (
            r#"[1, {"map": [{"var": "a"}, 1]}]"#,
            "/ast/1",
            r#""map" needs an array, but got the string "x""#,
        ),
        (
            r#"{"!": {"<": [1]}}"#,
            "/ast/!",
            r#""<" takes 2 or more arguments, but got 1"#,
        ),
    ];
    for (text, pointer, hint) in table {
        let error = rule(text).evaluate(&value!({"a": "x"})).unwrap_err();
        assert_eq!(error.place().unwrap().pointer().as_deref(), Some(pointer));
        assert_eq!(error.hint(), Some(hint));
    }
}

fn steps(program: &Program, input: &Value) -> u64 {
    let mut cx = program.context();
    program.evaluate_in(&mut cx, input).unwrap();
    cx.usage().steps
}

#[test]
fn building_a_string_or_an_array_in_a_reduce_is_linear() {
    for operator in ["cat", "merge"] {
        let step = value!({"var": "accumulator"});
        let step = format!(r#"{{"{operator}": [{step}, {{"var": "current"}}]}}"#);
        let rule = rule(&format!(r#"{{"reduce": [{{"var": ""}}, {step}, []]}}"#));
        let steps = |count| {
            steps(
                &rule,
                &std::iter::repeat_n(value!("some text"), count).collect(),
            )
        };
        assert!(steps(10_000) < 11 * steps(1000), "{operator}");
    }
}

#[test]
fn a_rule_takes_about_the_steps_of_its_translation() {
    let order =
        value!({"status": "paid", "items": [{"price": 2.5, "qty": 2}, {"price": 1, "qty": 3}]});
    let table = [
        (r#"{"==": [{"var": "status"}, "paid"]}"#, "status == 'paid'"),
        (
            r#"{"reduce": [{"var": "items"}, {"+": [{"var": "accumulator"},
                {"*": [{"var": "current.price"}, {"var": "current.qty"}]}]}, 0]}"#,
            "items.reduce(0, (s, i) => s + i.price * i.qty)",
        ),
    ];
    for (text, source) in table {
        let translation = Engine::new().compile_text(source).unwrap();
        assert!(
            steps(&rule(text), &order) <= steps(&translation, &order) + 2,
            "{source}"
        );
    }
}
