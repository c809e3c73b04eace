//! Each piece of advice that names a flag or a command works when it is followed.

use crate::driver::{Folder, Outcome, vo};

const GRAMMAR: &str = r#"{"kind": "grammar", "rules": {"r": {"kind": "nothing"}}}"#;

/// What standard error has between `before` and `after`.
#[track_caller]
fn advised<'o>(outcome: &'o Outcome, before: &str, after: &str) -> &'o str {
    let rest = outcome.stderr.split_once(before).expect(&outcome.stderr).1;
    rest.split_once(after).expect(rest).0
}

/// Runs the command, which must fail, and again with the flags that it advises to add.
#[track_caller]
fn with_added_flags(folder: &Folder, arguments: &[&str], input: &str) -> Outcome {
    let refused = folder.vo(arguments, input);
    assert_eq!(refused.status, 2);
    let flags = Vec::from_iter(advised(&refused, "add `-", "`").split(' '));
    folder.vo(
        &[arguments, &[&format!("-{}", flags[0]), flags[1]]].concat(),
        input,
    )
}

#[test]
fn the_guessed_language_runs_the_program() {
    let identity =
        r#"{"kind": "abstraction", "parameter": "x", "body": {"kind": "variable", "name": "x"}}"#;
    let applied = format!(
        r#"{{"kind": "application", "operator": {identity}, "operand": {{"kind": "variable", "name": "a"}}}}"#
    );
    for program in [
        r#"{"kind": "variable", "name": "a"}"#,
        r#"{"var": "a"}"#,
        &applied,
    ] {
        let folder = Folder::new().with("rule", program);
        with_added_flags(&folder, &["run", "rule"], r#"{"a": 7}"#).prints("7\n");
    }
    let folder = Folder::new().with("rule", GRAMMAR);
    with_added_flags(&folder, &["run", "rule"], "{}")
        .fails(0, &[])
        .after("\"Grammar\"\n");
    #[cfg(feature = "jq")]
    with_added_flags(&folder, &["eval", ".a"], r#"{"a": 7}"#).prints("7\n");
}

#[test]
fn a_program_runs_without_the_flag_that_it_is_told_to_leave_out() {
    let document = r#"{"lang": "VO", "ast": {"kind": "value", "value": 7}}"#;
    let folder = Folder::new().with("rule", document);
    for (command, program, flags, advice) in [
        ("run", "rule", &["--lang", "vo"][..], "leave out `--lang`"),
        ("eval", "3 + 4", &["--lang", "vo"], "leave out --lang"),
        ("eval", "3 + 4", &["--filter"], "leave out --filter"),
    ] {
        let refused = folder.vo(&[&[command, program], flags].concat(), "{}");
        assert!(
            refused.status != 0 && refused.stderr.contains(advice),
            "{refused:?}"
        );
        folder.vo(&[command, program], "{}").prints("7\n");
    }
}

#[test]
fn text_runs_from_a_file_with_the_advised_ending() {
    let folder = Folder::new().with("rule", "3 + 4");
    let name = format!(
        "rule{}",
        advised(&folder.vo(&["run", "rule"], ""), "ends in ", ",")
    );
    folder
        .with(&name, "3 + 4")
        .vo(&["run", "-n", &name], "")
        .prints("7\n");
}

#[test]
fn the_flags_of_csv_work_with_the_advised_format() {
    with_added_flags(
        &Folder::new(),
        &["eval", "{a: 1, b: 2}", "--delimiter", ";"],
        "",
    )
    .prints("a;b\n1;2\n");
    with_added_flags(
        &Folder::new(),
        &["eval", "{a: '=1'}", "--no-formula-guard"],
        "",
    )
    .prints("a\n=1\n");
}

#[test]
fn plain_text_is_taken_by_the_advised_flag() {
    let refused = vo(&["eval", "-n", "who", "--var", "who=Ada"], "");
    let (flag, name) = advised(&refused, "plain text, use ", "...")
        .split_once(' ')
        .unwrap();
    vo(&["eval", "-n", "who", flag, &format!("{name}Ada")], "").prints("\"Ada\"\n");
}

#[test]
fn each_listed_language_and_suggested_topic_is_known() {
    let refused = vo(&["eval", "--lang", "cel", "1"], "");
    for name in advised(&refused, "one of: ", "\n").split(", ") {
        let program = match name {
            "VO" | "lambda" => r#"{"kind": "variable", "name": "a"}"#,
            "PEG" => GRAMMAR,
            _ => "1",
        };
        vo(&["eval", "--lang", name, program], r#"{"a": 1}"#).fails(0, &[]);
    }
    let (near, far) = (
        vo(&["methods", "Strng"], ""),
        vo(&["methods", "0000000"], ""),
    );
    let types = advised(&far, "the types are ", "\n").split(", ");
    for topic in types.chain([advised(&near, "did you mean \"", "\"")]) {
        assert!(
            vo(&["methods", topic], "")
                .fails(0, &[])
                .stdout
                .contains(&format!("{topic}."))
        );
    }
}

#[test]
fn raising_the_named_limit_lets_the_command_through() {
    let folder = Folder::new().with("long.vo", "1e999999 > 0");
    let many = "[1, 2, 3]\n".repeat(5000);
    for (arguments, input) in [
        (
            &["eval", "-s", "$.length", "--max-input", "64KiB"][..],
            &*many,
        ),
        (&["eval", "$", "-o", "csv", "--max-memory", "64KiB"], &many),
        (
            &["eval", "-n", "a", "--var", "a=[[1]]", "--max-nesting", "1"],
            "",
        ),
        (&["run", "-n", "long.vo"], ""),
        (
            &["run", "-n", "-", "--lang", "json", "--max-input", "2"],
            "[1, 2]",
        ),
    ] {
        let refused = folder.vo(arguments, input);
        let raised = [advised(refused.fails(3, &[]), "raise ", "\n"), "1e8"];
        let outcome = folder.vo(&[arguments, &raised].concat(), input);
        assert!(!outcome.fails(0, &[]).stdout.is_empty());
    }
    let request = r#"{"source": "1"}"#;
    let refusal = vo(&["serve", "--max-input", "9"], request).stdout;
    let flag = refusal
        .split_once("raise ")
        .unwrap()
        .1
        .trim_end_matches(['"', '}', '\n']);
    vo(&["serve", flag, "1e8"], request).prints("{\"id\":null,\"value\":1}\n");
}

#[test]
#[cfg(unix)]
fn the_pattern_for_a_folder_names_its_files() {
    let folder = Folder::new().with("a.json", "1").with("b.json", "2");
    let refused = folder.vo(&["eval", "$", "."], "");
    let line = format!("\"$0\" eval '$' {}", advised(&refused, "as in ", "\n"));
    let mut shell = std::process::Command::new("sh");
    let shell = shell
        .args(["-c", &line, crate::driver::BINARY])
        .current_dir(&folder.0);
    assert_eq!(shell.output().unwrap().stdout, b"1\n2\n");
}

#[test]
fn the_commands_that_the_prompt_names_exist() {
    let refused = vo(&["repl"], "help");
    let [help, quit] = ["type ", "or "].map(|before| advised(&refused, &format!("{before}:"), " "));
    let outcome = vo(&["repl"], format!(":{help}\n:{quit}\n6 * 7"));
    assert!(outcome.fails(0, &[]).stdout.contains(":explain") && !outcome.stdout.contains("42"));
}
