//! `--lang`.

use crate::driver::{Folder, vo};

#[test]
fn a_bare_tree_runs_and_its_pointers_are_its_own() {
    let tree = r#"{"kind": "method", "target": {"kind": "variable", "name": "x"},
        "selector": {"kind": "value", "value": "length"}}"#;
    let folder = Folder::new().with("tree", tree);
    folder
        .vo(&["run", "--lang", "vo", "tree"], r#"{"x": "ab"}"#)
        .prints("2\n");
    folder
        .vo(&["run", "--lang", "VO", "tree"], "{}")
        .fails(1, &["tree at /target\n"]);
}

#[test]
fn json_is_given_as_its_text() {
    vo(&["eval", "-n", "--lang", "json", "[1.0]"], "").prints("[1]\n");
}

#[test]
fn an_unknown_language_gets_the_list() {
    vo(&["eval", "--lang", "cel", "1"], "").fails(2, &["\"cel\"", "VO, "]);
}

#[test]
fn a_jsonlogic_rule_runs_as_it_is_and_variables_win() {
    let rule = r#"{"+": [{"var": "a"}, {"var": "b.c"}]}"#;
    let input = r#"{"a": 0.1, "b": {"c": 0.7}}"#;
    vo(&["eval", "--lang", "jsonlogic", rule], input).prints("0.8\n");
    vo(
        &["eval", "--lang", "JSONLogic", rule, "--var", "a=1"],
        input,
    )
    .prints("1.7\n");
}

#[test]
fn a_warning_is_printed_once_and_the_command_goes_on() {
    let rule = r#"{"id": "R1", "logic": {"var": "a"}}"#;
    let folder = Folder::new().with("rule", rule);
    let echoed = "{\"id\":\"R1\",\"logic\":{\"var\":\"a\"}}\n".repeat(2);
    for (command, program, results) in [
        ("eval", rule, &*echoed),
        ("run", "rule", &echoed),
        ("check", "rule", ""),
    ] {
        let outcome = folder.vo(&[command, "--lang", "jsonlogic", program], "{} {}");
        outcome.fails(0, &["constant"]).after(results);
        assert_eq!(outcome.stderr.matches("warning: ").count(), 1);
    }
}

#[test]
fn every_unknown_operator_is_reported() {
    let rule = r#"{"and": [{"frist": [1]}, {"secnod": [2]}]}"#;
    for command in ["check", "run"] {
        let outcome = vo(&[command, "--lang", "jsonlogic", "-"], rule);
        outcome.fails(2, &["\"frist\"", "at /and/0", "\"secnod\"", "at /and/1"]);
    }
}

#[test]
fn a_filter_prints_a_record_without_the_variables() {
    let rule = r#"{"lang": "JSONLogic", "ast": {">": [{"var": "n"}, {"var": "least"}]}}"#;
    let folder = Folder::new().with("rule", rule);
    let outcome = folder.vo(
        &["run", "rule", "--filter", "--var", "least=1"],
        "{\"n\":1}{\n\"n\":2}",
    );
    outcome.prints("{\"n\":2}\n");
}

#[test]
#[cfg(feature = "jq")]
fn a_jq_filter_runs_as_it_is() {
    let folder = Folder::new().with("f.jq", "# each\n.a[] + $step\n");
    let arguments = ["run", "--lang", "JQ", "f.jq", "--var", "step=0.1"];
    folder
        .vo(&arguments, r#"{"a": [0.2, 1]}"#)
        .prints("0.3\n1.1\n");
    vo(
        &["eval", "--lang", "jq", "--filter", ".[] > 1"],
        "[1] [2, 3] []",
    )
    .prints("[2, 3]\n");
    vo(&["eval", "--lang", "jq", ".a |"], "")
        .fails(2, &["error[syntax]", "<expression>", "| .a |\n"]);
    vo(&["eval", "--lang", "jq", "-n", "error(7)"], "").fails(1, &["exception: 7", "error(7)"]);
    vo(&["eval", "--lang", "jq", "-n", "def f: 1 + f; f"], "").fails(3, &["raise --max-"]);
}

#[test]
#[cfg(feature = "jq")]
fn an_error_in_a_jq_filter_underlines_the_term() {
    let filter = "# why\n1 | (2, .a)";
    let document = vo_value::value!({"lang": "jq", "ast": filter}).to_string();
    let folder = Folder::new().with("f.jq", filter).with("f.json", document);
    let underlined = "| 1 | (2, .a)\n  |         ^^\n";
    folder
        .vo(&["run", "-n", "--lang", "jq", "f.jq"], "")
        .fails(1, &["f.jq:2:9\n", underlined]);
    folder
        .vo(&["run", "-n", "f.json"], "")
        .fails(1, &["f.json at /ast\n", underlined]);
}

#[test]
#[cfg(feature = "jq")]
fn a_jq_variable_that_is_not_given_gets_a_warning() {
    let input = r#"{"a": 1}"#;
    vo(&["eval", "--lang", "jq", "$a"], input)
        .fails(0, &["warning: ", "$a", "`.a`"])
        .after("1\n");
    vo(&["eval", "--lang", "jq", ".a"], input).prints("1\n");
    vo(&["eval", "--lang", "jq", "$a", "--var", "a=2"], input).prints("2\n");
}
