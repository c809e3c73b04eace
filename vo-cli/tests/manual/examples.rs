use std::fs;

use crate::{repository, shell};

fn expected(path: &str) -> String {
    fs::read_to_string(repository().join("examples").join(path)).unwrap()
}

#[test]
fn each_rule_gives_its_expected_output_and_passes_the_check() {
    for name in ["price", "access", "reshape", "eligible"] {
        let output = shell(&format!(
            "cd examples/{name} && vo check rule.* > /dev/null && vo run rule.* input.*"
        ));
        assert_eq!(
            output,
            expected(&format!("{name}/expected.jsonl")),
            "{name}"
        );
    }
}

#[test]
fn each_rule_gives_the_same_as_a_document_and_printed_again() {
    for name in ["price", "access", "reshape"] {
        let script = format!(
            r#"cd examples/{name} && vo eval "$(vo compile rule.vo | vo decompile -)" input.*"#
        );
        assert_eq!(
            shell(&script),
            expected(&format!("{name}/expected.jsonl")),
            "{name}"
        );
    }
}

#[test]
fn each_tested_rule_passes_on_every_branch_and_also_printed_again() {
    for name in ["rollout", "admission", "invoice", "validation"] {
        let report = shell(&format!(
            "vo check examples/{name}/rule.vo > /dev/null && vo test --coverage examples/{name}"
        ));
        assert!(
            report.ends_with(" passed, 0 failed\n") && !report.contains("no test where"),
            "{report}"
        );

        let copy = tempfile::tempdir().unwrap();
        let copy = copy.path().display();
        let again = shell(&format!(
            "cd examples/{name} && cp rule.test.json '{copy}' && vo compile rule.vo | vo decompile - > '{copy}/rule.vo' && vo test '{copy}'"
        ));
        assert_eq!(again.lines().last(), report.lines().last(), "{again}");
    }
}

#[test]
fn the_python_client_talks_to_the_server() {
    assert_eq!(
        shell("python3 examples/serve/client.py"),
        expected("serve/expected.txt")
    );
}

#[test]
#[ignore = "needs Node.js"]
fn the_node_client_talks_to_the_server() {
    assert_eq!(
        shell("node examples/serve/client.mjs"),
        expected("serve/expected.txt")
    );
}
