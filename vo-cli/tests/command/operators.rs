//! `--operators`, and what `vo check` says of a JSONLogic rule.

use crate::driver::{Folder, vo};

fn folder() -> Folder {
    Folder::new()
        .with("rate.vo", "let rate = 0.5;")
        .with("ours.vo", "import {rate} from \"rate.vo\";\nfn tax(arguments, data) =\n  arguments[0] * rate + data.fee;")
        .with("broken.vo", "fn tax(arguments) = ;")
        .with("rule", r#"{"round": {"tax": {"var": "net"}}}"#)
}

#[test]
fn files_and_sets_are_added_together() {
    let run = |command, input| {
        let flags = [
            "--lang",
            "jsonlogic-js",
            "--operators",
            "ours.vo",
            "--operators",
            "common",
        ];
        folder().vo(&[&[command, "rule"][..], &flags].concat(), input)
    };
    run("run", r#"{"net": 5, "fee": 1}"#).prints("4\n");
    run("run", r#"{"net": 5}"#).fails(1, &["ours.vo:3:", "fee"]);
    run("check", "").prints("fee\nnet\n");
}

#[test]
fn operators_that_cannot_be_had_are_refused() {
    for (name, words) in [
        ("broken.vo", "broken.vo:1:21"),
        ("absent.vo", "absent.vo"),
        ("flagD", "did you mean \"flagd\"?"),
        ("ours", "ends in .vo"),
    ] {
        folder()
            .vo(&["eval", "--operators", name, "1"], "")
            .fails(2, &[words]);
    }
}

#[test]
fn the_flags_that_check_proposes_make_the_rule_run() {
    let rule = r#"[{"sem_ver": ["1", "<", "2"]}, {"upper": "a"}, {"extractFromUVCI": ["a:b", 1]}]"#;
    let refused = vo(&["check", "--lang", "jsonlogic", "-"], rule);
    refused.fails(2, &["at /0", "at /1", "at /2"]);
    let flags = refused
        .stderr
        .split('`')
        .filter(|code| code.starts_with("--operators"));
    let mut arguments = vec!["eval", "-n", "--lang", "jsonlogic", rule];
    arguments.extend(flags.flat_map(|flag| flag.split(' ')));
    vo(&arguments, "").prints("[true,\"A\",\"b\"]\n");
}

#[test]
fn only_check_points_out_where_the_languages_differ() {
    let rule = r#"{"!": {"==": [{"var": "stock"}, null]}}"#;
    vo(&["check", "--lang", "jsonlogic", "-"], rule)
        .fails(0, &["warning: in JSONLogic this", "at /!"])
        .after("stock\n");
    vo(&["eval", "-n", "--lang", "jsonlogic", rule], "").prints("false\n");
}

#[test]
fn translating_loses_no_operators() {
    let text = r#"{lang: "JSONLogic", operators: ["common"], ast: {upper: "a"}}.value()"#;
    let compiled = vo(&["compile", "-"], text).stdout;
    vo(&["run", "-n", "-"], &compiled).prints("\"A\"\n");
    vo(&["compile", "--operators", "common", "-"], "1").fails(2, &["--operators"]);
}

/// It takes a new process to be the first that asks for the sets, as the hint of an unknown operator does.
#[test]
fn parsing_the_sets_is_no_part_of_an_evaluations_memory() {
    let program = "VO.sequence(try rule.value() catch 0, VO.range(0, 3000).count())";
    let input = r#"{"rule": {"lang": "JSONLogic", "ast": {"unheard of": 1}}}"#;
    vo(&["eval", "--max-memory", "64KiB", program], input).prints("3000\n");
}
