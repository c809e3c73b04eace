//! JSONLogic's loops name their elements, and its conditions are covered, as VO's are.

use vo_crlf::{Explainer, Value, value};

use crate::{compile, json};

fn order() -> Value {
    let item = |at: usize| value!({"qty": u8::from(at != 137)});
    value!({"items": Value::Array((0..200).map(item).collect())})
}

#[test]
fn an_error_names_the_element() {
    let share = r#"{"/": [1, {"var": "qty"}]}"#;
    for rule in [
        format!(r#"{{"map": [{{"var": "items"}}, {share}]}}"#),
        format!(r#"{{"all": [{{"var": "items"}}, {share}]}}"#),
        format!(r#"{{"map": [{{"var": "items"}}, [{{"val": [[1], "index"]}}, {share}]]}}"#),
        format!(
            r#"{{"map": [{{"filter": [{{"var": "items"}}, {{"!": {{"var": "qty"}}}}]}}, {share}]}}"#
        ),
        r#"{"reduce": [{"var": "items"}, {"/": [1, {"var": "current.qty"}]}]}"#.to_owned(),
    ] {
        let program = compile("JSONLogic", json(&rule)).unwrap();
        let error = program.evaluate_json(order().to_string()).unwrap_err();
        assert_eq!(error.data_paths(), ["items[137].qty"], "{rule}");
    }
}

#[test]
fn one_bad_item_takes_a_few_lines() {
    let test = r#"{">":[{"var":"qty"},0]}"#;
    for operator in ["all", "filter", "map"] {
        let rule = format!(r#"{{"{operator}": [{{"var": "items"}}, {test}]}}"#);
        let (_, why) = compile("JSONLogic", json(&rule)).unwrap().explain(&order());
        let why = why.to_string();
        assert!(
            why.lines().count() <= 6 && why.contains("… 137 more\n"),
            "{why}"
        );
        assert!(why.contains("└─ items[137].qty => 0\n"), "{why}");
    }
}

#[test]
fn conditions_are_covered_at_their_pointers() {
    let rule = r#"{"if": [
        {"and": [{"var": "id"}, {"!=": [{"var": "n"}, 1]}]}, 1,
        {"or": [{"<": [0, {"var": "n"}, 9]}, {"all": [{"var": "xs"}, {"var": ""}]}]}, {"var": "xs.length"}
    ]}"#;
    let explainer = Explainer::new(&compile("JSONLogic", json(rule)).unwrap()).unwrap();
    for input in [
        value!({"id": "a", "n": 1}),
        value!({"id": "", "n": 9, "xs": [1, 2, 0]}),
    ] {
        explainer.program().evaluate(&input).unwrap();
    }
    let branches = explainer.coverage();
    let counts = branches.as_chunks().0.iter().map(|[yes, no]| {
        format!(
            "{} {}/{}",
            yes.place().pointer().unwrap(),
            yes.count(),
            no.count()
        )
    });
    let expected = [
        "/ast/if/0 0/2",
        "/ast/if/0/and/0 1/1",
        "/ast/if/0/and/1 0/1",
        "/ast/if/2/or/0 1/1",
        "/ast/if/2/or/1 0/1",
        "/ast/if/2/or/1/all/1 2/1",
    ];
    assert_eq!(Vec::from_iter(counts), expected);
}
