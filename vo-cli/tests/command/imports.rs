//! `import`, in each subcommand that compiles text.

use std::fs;

use crate::driver::{Folder, vo};

const RULE: &str = r#"import {tax} from "lib/tax.vo"; tax(net)"#;

fn project() -> Folder {
    let folder = Folder::new();
    fs::create_dir_all(folder.0.path().join("rules/lib")).unwrap();
    let tax = "import {rate} from \"../rates.vo\";\nfn tax(x) = x * rate;\n";
    folder
        .with("rules/rule.vo", RULE)
        .with("rules/lib/tax.vo", tax)
        .with("rules/rates.vo", "\u{feff}let rate = 0.2;\r\n")
}

#[test]
fn a_path_starts_from_the_file_that_has_it() {
    let folder = project();
    let run = folder.vo(&["run", "rules/rule.vo"], r#"{"net": 50}"#);
    run.prints("10\n");
    folder.vo(&["check", "rules/rule.vo"], "").prints("net\n");
}

#[test]
fn without_a_file_a_path_starts_from_the_working_directory() {
    let (folder, import) = (project(), r#"import {tax} from "rules/lib/tax.vo""#);
    let expression = format!("{import}; tax(5)");
    folder.vo(&["eval", "-n", &expression], "").prints("1\n");
    let entries = format!("{import}\ntax(10)\n{import};\ntax(15)\n");
    folder.vo(&["repl"], &entries).prints("2\n3\n");
}

#[test]
fn a_compiled_document_stands_alone() {
    let document = project().vo(&["compile", "rules/rule.vo"], "").stdout;
    let text = vo(&["decompile", "-"], &document).stdout;
    let elsewhere = Folder::new().with("a.json", document).with("a.vo", text);
    for program in ["a.json", "a.vo"] {
        let run = elsewhere.vo(&["run", program], r#"{"net": 50}"#);
        run.prints("10\n");
    }
}

#[test]
fn an_error_points_into_its_own_file() {
    let folder = project();
    let run = folder.vo(&["run", "rules/rule.vo"], r#"{"net": true}"#);
    run.fails(1, &["tax.vo:2:15", "fn tax(x) = x * rate;"]);
    let folder = folder.with("rules/rates.vo", "\n\nlet rate = 0.2 +;");
    for command in ["run", "check", "compile"] {
        let outcome = folder.vo(&[command, "rules/rule.vo"], "");
        outcome.fails(2, &["rates.vo:3:17"]);
    }
}

#[test]
fn a_library_can_be_checked_by_itself() {
    let folder = project()
        .with("slip.vo", "let `a\\`b` = 1;\nfn f(x) = x.uper();")
        .with("open.vo", "fn f(x) = x * vat");
    let sound = folder.vo(&["check", "rules/lib/tax.vo"], "");
    sound.fails(0, &["checked as a library"]).after("");
    let slip = folder.vo(&["check", "slip.vo"], "");
    slip.fails(2, &["slip.vo:2:13", "upper"]);
    let open = folder.vo(&["check", "open.vo"], "");
    open.fails(2, &["open.vo:1:15", "does not define `vat`"]);
}

#[test]
fn a_circle_is_found_however_its_paths_are_spelt() {
    let folder = Folder::new()
        .with("a.vo", r#"import {g} from "./b.vo"; g(1)"#)
        .with("b.vo", r#"import {f} from "././a.vo"; fn g(x) = x;"#);
    let outcome = folder.vo(&["check", "a.vo"], "");
    outcome.fails(2, &["circle, b.vo -> a.vo -> b.vo"]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let rows = [
        ("none.vo", "cannot import \"none.vo\""),
        ("", "the path is empty"),
        ("rules", "is no ordinary file"),
        ("rules/rates", "end the path in .vo"),
    ];
    for (path, reason) in rows {
        let expression = format!("import {{f}} from {path:?}; 1");
        let outcome = project().vo(&["eval", "-n", &expression], "");
        outcome.fails(2, &[reason, "<expression>:1:17"]);
    }
}

#[test]
fn the_server_reads_no_file() {
    let request = r#"{"id": 1, "source": "import {rate} from 'rules/rates.vo'; rate"}"#;
    let response = project().vo(&["serve"], &format!("{request}\n")).stdout;
    assert!(response.contains("imports are not allowed"), "{response}");
}
