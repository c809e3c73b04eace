//! How a program's errors are shown.

use crate::driver::{Folder, vo};

#[test]
fn an_error_in_text_underlines_its_span_and_names_the_record() {
    let folder = Folder::new()
        .with("rule.vo", "# Who is it?\n['é', customer.emial]\n")
        .with(
            "in.jsonl",
            "{\"customer\": {\"emial\": 1}}\n\n  {\"customer\": {\"email\": 2}}\n{}",
        );
    let outcome = folder.vo(&["run", "rule.vo", "in.jsonl"], "");
    let expected = r#"error[missing]: no property "emial" in customer
 --> rule.vo:2:16
  |
2 | ['é', customer.emial]
  |                ^^^^^
  |
  = note: in the record at in.jsonl:3:3
  = help: did you mean "email"?
"#;
    assert_eq!((outcome.status, &*outcome.stderr), (1, expected));
    outcome.after("[\"é\",1]\n");
}

#[test]
fn an_error_in_a_document_has_the_pointer_and_the_printed_expression() {
    let document = vo(&["compile", "-"], "[1, 2 / n]").stdout;
    let folder = Folder::new().with("rule.json", document);
    let outcome = folder.vo(&["run", "rule.json"], r#"{"n": 0}"#);
    outcome.fails(
        1,
        &[
            "\n --> rule.json at /ast/parameter/1\n  |\n  | 2",
            "| 2 / n\n",
            "| ^^^^^\n",
        ],
    );
}

#[test]
fn a_program_that_does_not_compile_is_status_2_before_any_input() {
    vo(&["eval", "a and b"], "x").fails(2, &["<expression>:1:3", "`&&`"]);
    vo(
        &["run", "-"],
        r#"{"lang": "VO", "ast": {"kind": "varible"}}"#,
    )
    .fails(2, &["/ast"]);
    vo(&["run", "-"], r#"{"lang": "Cobol", "ast": 1}"#).fails(2, &["error[language]"]);
    vo(&["run", "absent.vo"], "").fails(2, &["cannot read absent.vo"]);
}

#[test]
fn a_thrown_value_is_shown() {
    vo(&["eval", "VO.throw({code: 7})"], "").fails(1, &[r#"uncaught exception: {"code":7}"#]);
}

#[test]
fn a_program_of_another_form_is_told_what_to_add() {
    let run = |program| vo(&["run", "-"], program);
    run(r#"{"kind": "value", "value": 1}"#).fails(2, &["`--lang VO`", r#"{"lang": "VO""#]);
    run(r#"{">": [{"var": "a"}, 1]}"#).fails(2, &["`--lang JSONLogic`"]);
    run("total > 500").fails(2, &["ends in .vo"]);
    vo(&["eval", ".name"], "").fails(2, &["`--lang jq`"]);
    vo(&["eval", "--lang", "vo", r#"{"lang": "VO", "ast": 1}"#], "")
        .fails(2, &["leave out `--lang`"]);
}

#[test]
fn long_lines_and_pointers_are_abridged() {
    let program = format!("[{0}nope, {0}0]", "1, ".repeat(5000));
    let long_line = vo(&["eval", "-n", &program], "");
    long_line.fails(1, &[":1:15002", "| …", "1, nope, 1", "…\n"]);

    let nested = format!("{}nope{}", "[".repeat(200), "]".repeat(200));
    let long_pointer = vo(&["run", "-"], vo(&["compile", "-"], nested).stdout);
    long_pointer.fails(1, &["at /ast/parameter/0", "…"]);

    let long_record = vo(&["eval", "$"], format!("[{0}x,{0}0]", "1,".repeat(200_000)));
    long_record.fails(2, &[":1:400002"]);
    for outcome in [long_line, long_pointer, long_record] {
        assert!(outcome.stderr.len() < 600, "{}", outcome.stderr);
    }
}

#[test]
fn control_characters_in_data_are_escaped() {
    let thrown = r#"{"kind": "type", "message": "\u001b[2J\u009b\u202e"}"#;
    for outcome in [
        vo(&["eval", "VO.throw($)", "--explain"], thrown),
        vo(&["eval", "$"], "[\"\u{1b}[2J\u{9b}\u{202e}\"]"),
        vo(&["eval", "$", "\u{1b}[2J\u{9b}\u{202e}"], ""),
    ] {
        assert!(
            outcome.stderr.contains(r"\u001b[2J\u009b\u202e"),
            "{outcome:?}"
        );
        assert!(!outcome.stderr.contains(['\u{1b}', '\u{9b}', '\u{202e}']));
    }
}
