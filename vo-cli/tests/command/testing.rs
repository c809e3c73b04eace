//! `vo test`.

use crate::driver::{Folder, Outcome, vo};

const ADULT: &str = r#"[{"name": "adult", "input": {"age": 18}, "expect": true}]"#;

/// Runs one test of `program`, which has these `properties` besides its name.
fn one(program: &str, properties: &str) -> Outcome {
    let tests = format!(r#"[{{"name": "t", {properties}}}]"#);
    let folder = Folder::new().with("r.vo", program);
    folder.with("r.test.json", tests).vo(&["test"], "")
}

#[test]
fn what_is_expected_passes() {
    for (program, expected) in [
        ("{a: 0.1 + 0.2, b: 1}", r#""expect": {"b": 1.0, "a": 0.30}"#),
        ("null", r#""expect": null"#),
        ("VO.range(0, 2)", r#""expect": [0, 1]"#),
        (
            "[VO.timestamp('2026-01-31')]",
            r#""expect": ["2026-01-31T00:00:00Z"]"#,
        ),
        ("1 / 0", r#""throws": "arithmetic""#),
        ("1 / 0", r#""throws": {"kind": "arithmetic"}"#),
        ("VO.throw('no')", r#""throws": "no""#),
        ("VO.throw(null)", r#""throws": null"#),
        ("VO.throw({type: 'NaN'})", r#""throws": "NaN""#),
        (
            "VO.throw({a: {b: 1, c: 2}, d: 3})",
            r#""throws": {"a": {"b": 1}}"#,
        ),
    ] {
        one(program, &format!(r#""input": {{}}, {expected}"#))
            .prints("r.test.json: 1 of 1 passed\n1 passed, 0 failed\n");
    }
}

#[test]
fn anything_else_fails_with_the_difference() {
    let long = "x".repeat(200);
    for (program, expected, difference) in [
        (
            "1 / 3",
            r#""expect": 0.3333333333333333"#,
            "$: expected 0.3333333333333333, but got 0.33333333333333333",
        ),
        ("'1'", r#""expect": 1"#, r#"$: expected 1, but got "1""#),
        (
            "{a: 1, b: null}",
            r#""expect": {"a": 1}"#,
            "$.b: expected nothing, but got null",
        ),
        (
            "{'a b': [1]}",
            r#""expect": {"a b": [1, 2]}"#,
            r#"$["a b"][1]: expected 2, but got nothing"#,
        ),
        (
            "VO.range(0, 30)",
            r#""expect": []"#,
            "$[9]: expected nothing, but got 9\n  … and 20 more",
        ),
        (
            &format!("'{long}a'"),
            &format!(r#""expect": "{long}b""#),
            r#"xb", but got …xx"#,
        ),
        ("fn f() = 1; f", r#""expect": "f""#, "but got an error"),
        (
            "fn f() = 1; f",
            r#""throws": "type""#,
            "an error that is not thrown",
        ),
        ("1 / 0", r#""expect": 1"#, "error[arithmetic]"),
        (
            "1 / 0",
            r#""throws": "type""#,
            r#"error.kind: expected "type", but got "arithmetic""#,
        ),
        (
            "'type'",
            r#""throws": "type""#,
            r#"expected it to throw "type", but got "type""#,
        ),
        (
            "VO.throw({code: 1})",
            r#""throws": {"code": 2}"#,
            "error.code: expected 2, but got 1",
        ),
    ] {
        let outcome = one(program, &format!(r#""input": {{}}, {expected}"#));
        let shown = &outcome.fails(1, &[]).stdout;
        assert!(
            shown.contains(difference) && shown.ends_with("0 passed, 1 failed\n"),
            "{shown}"
        );
    }
}

#[test]
fn a_failure_shows_the_explanation() {
    let test = r#""input": {"items": [{"qty": 1}, {"qty": 0}]}, "expect": true"#;
    one("items.all(i => i.qty > 0)", test).fails(1, &[]).after(
        r#"FAILED r.test.json: t
  $: expected true, but got false
  items.all(i => i.qty > 0) => false
  ├─ items => [{"qty":1},{"qty":0}]
  ├─ … 1 more
  └─ i.qty > 0 => false
     └─ items[1].qty => 0
r.test.json: 0 of 1 passed
0 passed, 1 failed
"#,
    );
}

#[test]
fn a_malformed_test_is_an_error() {
    for (properties, message) in [
        (r#""input": 1, "expected": 1"#, r#"did you mean "expect"?"#),
        (
            r#""input": 1, "expect": 1, "skip": true"#,
            r#"test 1, "t", has the unknown property "skip""#,
        ),
        (r#""input": 1"#, "has neither"),
        (r#""expect": 1"#, r#"has no "input""#),
        (r#""input": 1, "expect": 1, "throws": 1"#, "has both"),
        (r#""input": 1, "expect": 1,"#, "r.test.json:1:"),
    ] {
        one("1", properties).fails(2, &[message, "r.test.json"]);
    }
    for (file, message) in [
        ("[]", "no tests"),
        ("{}", "expected an array"),
        ("[1]", "not an object"),
        ("[{}]", r#"no "name""#),
    ] {
        let folder = Folder::new().with("r.vo", "1").with("r.test.json", file);
        folder.vo(&["test"], "").fails(2, &[message]);
    }
}

#[test]
fn tests_are_found_by_any_natural_path() {
    let folder = (Folder::new().with("a/b/rule.vo", "age >= 18"))
        .with("a/b/rule.test.json", ADULT)
        .with("a/b/rule.md", "")
        .with("a/.old/rule.test.json", ADULT)
        .with("node_modules/rule.test.json", ADULT)
        .with("empty/other.vo", "1");
    let passed = "a/b/rule.test.json: 1 of 1 passed\n1 passed, 0 failed\n";
    for path in [
        ".",
        "a",
        "./a/",
        "a/b/rule",
        "a/b/rule.vo",
        "a/b/rule.test.json",
    ] {
        folder.vo(&["test", path, "a"], "").prints(passed);
    }
    for path in ["empty", "empty/other.vo", "a/b/rule.md"] {
        folder
            .vo(&["test", "a", path], "")
            .fails(2, &["no tests were found"]);
    }
    folder
        .vo(&["test", "absent"], "")
        .fails(2, &["cannot read absent"]);
    folder.vo(&["test", "a", "node_modules"], "").fails(2, &["there is no program"]).after(
        "a/b/rule.test.json: 1 of 1 passed\n1 passed, 0 failed; 1 of 2 files could not be run\n",
    );
}

#[test]
fn a_name_that_fits_two_programs_is_refused() {
    let folder = || Folder::new().with("r.vo", "age >= 18").with("r.json", "{");
    let ambiguous = folder().with("r.test.json", ADULT).vo(&["test"], "");
    ambiguous.fails(2, &["could be for r.json or for r.vo", "r.vo.test.json"]);
    let renamed = folder().with("r.vo.test.json", ADULT).vo(&["test"], "");
    renamed.prints("r.vo.test.json: 1 of 1 passed\n1 passed, 0 failed\n");
}

#[test]
fn programs_get_their_language_variables_and_limits() {
    let folder = (Folder::new().with("a.json", r#"{">=": [{"var": "age"}, {"var": "least"}]}"#))
        .with("a.test.json", ADULT)
        .with("b.vo", "age >= least")
        .with("b.test.json", ADULT);
    let run = |least| {
        folder
            .vo(&["test", "--lang", "jsonlogic", "--var", least], "")
            .stdout
    };
    assert!(run("least=18").ends_with("2 passed, 0 failed\n"));
    assert!(run("least=19").ends_with("0 passed, 2 failed\n"));

    let endless = (Folder::new().with("r.vo", "fn f() = f(); f()")).with(
        "r.test.json",
        r#"[{"name": "t", "input": {}, "throws": {}}]"#,
    );
    let outcome = endless.vo(&["test", "--max-steps", "1000"], "");
    assert!(outcome.fails(3, &[]).stdout.contains("raise --max-steps"));
}

#[test]
fn coverage_points_into_libraries_and_documents() {
    let folder = Folder::new()
        .with(
            "lib.vo",
            "fn adult(age) =\n  age >= 18;\nfn unused(x) = x > 0;",
        )
        .with("a.vo", "import {adult} from 'lib.vo';\nadult(age) || vip")
        .with("a.test.json", ADULT)
        .with("b.json", r#"{"if": [{"var": "age"}, true, false]}"#)
        .with("b.test.json", ADULT);
    folder
        .vo(&["test", "--coverage", "--lang", "jsonlogic"], "")
        .prints(
            r#"a.test.json: 1 of 1 passed
  2 of 6 branches taken
  a.vo:2:1: no test where `adult(age)` is false
  a.vo:2:15: no test where `vip` is true
  a.vo:2:15: no test where `vip` is false
  lib.vo:2:3: no test where `age >= 18` is false
b.test.json: 1 of 1 passed
  1 of 2 branches taken
  b.json at /if/0: no test where `{"var":"age"}` is false
2 passed, 0 failed
"#,
        );
}

#[cfg(feature = "jq")]
#[test]
fn an_extension_names_the_language() {
    let folder = (Folder::new().with("a.jq", ".[]"))
        .with(
            "a.test.json",
            r#"[{"name": "t", "input": [1, 2], "expect": [1, 2]}]"#,
        )
        .with("b.jsonlogic", r#"{">=": [{"var": "age"}, 18]}"#)
        .with("b.test.json", ADULT);
    for arguments in [&["test"][..], &["test", "--lang", "jsonlogic-js"]] {
        let outcome = folder.vo(arguments, "");
        assert!(
            outcome
                .fails(0, &[])
                .stdout
                .ends_with("2 passed, 0 failed\n")
        );
    }
}

#[test]
fn operators_are_loaded_and_ones_own_are_covered() {
    let folder = Folder::new()
        .with("ours.vo", "fn grown(arguments) = arguments[0] >= 18;")
        .with("r.json", r#"{"grown": {"round": {"var": "age"}}}"#)
        .with("r.test.json", ADULT);
    let flags = "test --coverage --lang jsonlogic --operators ours.vo --operators common";
    folder.vo(&Vec::from_iter(flags.split(' ')), "").prints(
        "r.test.json: 1 of 1 passed
  1 of 2 branches taken
  ours.vo:1:23: no test where `arguments[0] >= 18` is false
1 passed, 0 failed
",
    );
}

#[test]
fn an_error_names_the_element_of_an_array_or_a_stream() {
    let input = r#"{"items": [{"id": 1, "qty": 1}, {"id": 2}]}"#;
    for program in [
        "items.map(i => i.qty)",
        "items.asStream.map(i => i.id + i.qty)",
    ] {
        vo(&["eval", program], input).fails(
            1,
            &[r#"no property "qty" in items[1]"#, "note: for items[1].qty"],
        );
    }
}
