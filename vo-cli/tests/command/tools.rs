//! `check`, `compile`, `decompile`, `completions`, the help, and the prompt without a terminal.

use crate::driver::{Folder, vo};

#[test]
fn check_lists_the_paths_of_a_sound_program() {
    let folder = Folder::new().with("a.vo", "customer.age > 1 && items.any(i => i.price > 9)");
    folder
        .vo(&["check", "a.vo"], "")
        .prints("customer.age\nitems[].price\n");
    let tree = r#"{"kind": "variable", "name": "$"}"#;
    vo(&["check", "--lang", "vo", "-"], tree).prints("$\n");
}

#[test]
fn check_reports_every_mistake_without_running() {
    let folder = Folder::new().with("a.vo", "if rare\nthen name.lenght()\nelse name.skip(1, 2)");
    let parts = [
        "a.vo:2:11",
        "did you mean \"length\"?",
        "error[arity]",
        "a.vo:3:",
    ];
    folder.vo(&["check", "a.vo"], "").fails(2, &parts).after("");
}

#[test]
fn compile_and_decompile_are_inverses() {
    vo(&["compile", "-"], "x")
        .prints("{\"lang\":\"VO\",\"ast\":{\"kind\":\"variable\",\"name\":\"x\"}}\n");
    let document = vo(
        &["compile", "--pretty", "-"],
        "(price.plus(2)).times((qty))",
    )
    .stdout;
    assert!(document.starts_with("{\n  \"lang\": \"VO\",\n"));
    vo(&["decompile", "-"], document).prints("(price + 2) * qty\n");
}

#[test]
fn what_cannot_be_translated_is_refused() {
    vo(&["compile", "-"], "1 +\n").fails(2, &["error[syntax]", "<stdin>:1:"]);
    vo(&["decompile", "-"], r#"{"lang": "jq", "ast": "."}"#).fails(2, &["only VO"]);
    vo(&["compile", "-"], "1e999999").fails(3, &["digits limit", "default limits"]);
    vo(&["decompile", "-"], "{,}").fails(2, &["<stdin>:1:2"]);
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            vo(&["completions", shell], "")
                .stdout
                .contains("keep-going"),
            "{shell}"
        );
    }
    vo(&["completions", "dos"], "").fails(2, &["bash"]);
}

#[test]
fn each_command_has_help_with_an_example() {
    for command in "eval run check compile decompile serve repl methods completions".split(' ') {
        let help = vo(&[command, "--help"], "").stdout;
        let (_, examples) = help.split_once("\nExample").expect(command);
        assert!(examples.contains(&format!("vo {command}")), "{help}");
    }
    vo(&["--version"], "").prints(concat!("vo ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn definitions_last_at_the_prompt_and_errors_do_not_end_it() {
    let script = "let rate = 2; # a comment\nfn f(n) =\n  if n == 0 then base else rate * f(n - 1)\n\
        \n# only a comment\nf(3)\nnope\nlet rate = 1 / 0\nlet `a b` = rate + 1\n[rate, `a b`, f(1)]\n\
        :explain base > 9\n:wat\n:quit\n4";
    let folder = Folder::new()
        .with("one", r#"{"base": 5}"#)
        .with("many", "1 2");
    let outcome = folder.vo(&["repl", "one"], script);
    let errors = [
        "\"nope\"",
        "error[arithmetic]",
        "└─ base => 5",
        "no command :wat",
    ];
    outcome.fails(0, &errors).after("40\n[2,3,10]\nfalse\n");
    folder
        .vo(&["repl", "many", "--var", "x=0"], "$.append(x)")
        .prints("[1,2,0]\n");
}
