//! The suite must pass the Python implementation, and catch each usual mistake planted in it.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use crate::{ROOT, Run};

/// The module that adds a little of the levels that the implementation lacks.
const LATER: &str = "later.py";

#[test]
fn the_python_implementation_passes_its_levels() {
    let run = Run::of(&[
        "--level=core",
        "--level=functions",
        "--",
        "python3",
        "python/serve.py",
    ]);
    assert_eq!(run.status, Some(0), "{}{}", run.stdout, run.stderr);
}

#[test]
fn the_python_implementation_declines_later_levels() {
    let run = Run::of(&[
        "--json",
        "--cases",
        "tests/runner/beyond-core",
        "--",
        "python3",
        "python/serve.py",
    ]);
    assert_eq!(run.report()["total"]["unsupported"], 2);
}

/// The folder of a copy of the implementation, with `later.py` beside its `serve.py`.
fn copy(name: &str) -> PathBuf {
    let original = Path::new(ROOT).join("python");
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("planted")
        .join(name);
    fs::create_dir_all(copy.join("vo")).unwrap();
    fs::copy(original.join("serve.py"), copy.join("serve.py")).unwrap();
    fs::copy(
        Path::new(ROOT).join("tests/runner").join(LATER),
        copy.join(LATER),
    )
    .unwrap();
    for entry in fs::read_dir(original.join("vo"))
        .unwrap()
        .map(Result::unwrap)
    {
        if entry.path().is_file() {
            fs::copy(entry.path(), copy.join("vo").join(entry.file_name())).unwrap();
        }
    }
    copy
}

/// The server of a copy of the implementation, with `right` replaced by `wrong` in one module.
#[track_caller]
fn plant(name: &str, module: &str, [right, wrong]: [&str; 2]) -> PathBuf {
    let copy = copy(name);
    let (path, server) = match module {
        LATER => (copy.join(LATER), LATER),
        _ => (copy.join("vo").join(module), "serve.py"),
    };
    let source = fs::read_to_string(&path).unwrap();
    assert_eq!(source.matches(right).count(), 1, "{right} in {module}");
    fs::write(path, source.replace(right, wrong)).unwrap();
    copy.join(server)
}

/// With the edit, `core` fails the case `witness` with this difference.
#[track_caller]
fn caught(module: &str, edit: [&str; 2], witness: &str, difference: &str) {
    let server = plant(witness, module, edit);
    let run = Run::of(&[
        "--json",
        "--level",
        "core",
        "--",
        "python3",
        server.to_str().unwrap(),
    ]);
    assert_eq!(run.status, Some(1));
    let report = run.report();
    let failures = report["failures"].as_array().unwrap();
    let failure = failures.iter().find(|failure| failure["name"] == witness);
    assert_eq!(failure.expect(witness)["difference"], difference);
    // A mutation that broke everything would prove nothing about the cases.
    assert!(report["total"]["passed"].as_u64().unwrap() > 5 * failures.len() as u64);
}

#[test]
fn doubles_for_numbers() {
    let edit = [
        "numbers.EXACT.add(a, b)",
        "Decimal(repr(float(a) + float(b)))",
    ];
    let difference = "expected 0.3, got 0.30000000000000004";
    caught(
        "methods.py",
        edit,
        "core/arithmetic/plus-tenths",
        difference,
    );
}

#[test]
fn utf16_lengths() {
    let in_units =
        "Decimal(len(items.encode('utf-16-le')) // 2 if isinstance(items, str) else len(items))";
    let edit = ["Decimal(len(items))", in_units];
    caught(
        "methods.py",
        edit,
        "core/strings/length-not-utf16",
        "expected 1, got 2",
    );
}

#[test]
fn eager_and() {
    let edit = [r#"(name == "and" and target is False) or "#, ""];
    caught(
        "evaluator.py",
        edit,
        "core/booleans/and-lazy",
        "expected value false, got error 1",
    );
}

#[test]
fn sorted_names() {
    let edit = ["list(target)", "sorted(target)"];
    caught(
        "methods.py",
        edit,
        "core/objects/names",
        r#"at /0: expected "b", got "a""#,
    );
}

#[test]
fn less_than_for_at_most() {
    let edit = ["a <= b", "a < b"];
    caught(
        "methods.py",
        edit,
        "core/comparison/lessEqual-same",
        "expected true, got false",
    );
}

#[test]
fn a_wrong_error_kind() {
    let edit = [r#"fault("missing""#, r#"fault("range""#];
    let difference = r#"expected an error of kind "missing", got error {"kind":"range","message":"no property b"}"#;
    caught("methods.py", edit, "core/objects/value-absent", difference);
}

#[test]
fn one_for_true() {
    let edit = [
        "name in target)",
        "Decimal(1) if name in target else False)",
    ];
    caught(
        "methods.py",
        edit,
        "core/objects/hasProperty",
        "expected true, got 1",
    );
}

/// Each row is a case, and an edit of `module` without which it passes and with which it gets a wrong answer.
#[track_caller]
fn each_is_caught(module: &str, rows: &[(&str, &str, &str)]) {
    // Only the witness's own file is loaded, which is much quicker than the whole suite.
    let run = |server: &Path, witness: &str| {
        let file = format!("cases/{}.json", witness.rsplit_once('/').unwrap().0);
        let copied = server.with_file_name(&file);
        fs::create_dir_all(copied.parent().unwrap()).unwrap();
        fs::copy(Path::new(ROOT).join(file), copied).unwrap();
        let cases = format!("--cases={}", server.with_file_name("cases").display());
        let server = server.to_str().unwrap();
        Run::of(&[
            "--json", &cases, "--match", witness, "--", "python3", server,
        ])
    };
    for &(witness, right, wrong) in rows {
        let sound = run(&plant(witness, module, [right, right]), witness);
        assert_eq!(sound.status, Some(0), "{witness}: {}", sound.stdout);
        let report = run(&plant(witness, module, [right, wrong]), witness).report();
        let failures = report["failures"].as_array().unwrap();
        let failure = failures.iter().find(|failure| failure["name"] == witness);
        let difference = failure.expect(witness)["difference"].as_str().unwrap();
        // An edit that only crashed the server would prove nothing about the case.
        assert!(difference.contains("expected"), "{witness}: {difference}");
        assert!(!difference.contains("Traceback"), "{witness}: {difference}");
    }
}

#[test]
fn faults_in_reading_requests() {
    let identity = r#"identity = write(request.get("id"))"#;
    let mark = "raw.removeprefix(BOM_UTF8) if index == 0 else raw";
    let rows = [
        (
            "core/protocol/mark-later",
            mark,
            "raw.removeprefix(BOM_UTF8)",
        ),
        ("core/protocol/mark-first", mark, "raw"),
        (
            "core/protocol/id-number",
            identity,
            r#"identity = write(str(request.get("id")))"#,
        ),
        (
            "core/protocol/id-false",
            identity,
            r#"identity = write(request.get("id") or None)"#,
        ),
        (
            "core/protocol/cut-off",
            r#"null,"invalid""#,
            r#"null,"error""#,
        ),
        (
            "core/protocol/two-programs",
            "    if why :=",
            "    request.pop('source', None)\n    if why :=",
        ),
        (
            "core/protocol/limit-unknown",
            " or not limits.keys() <= budget.DEFAULTS.keys()",
            "",
        ),
        ("core/protocol/limit-fraction", " and n == int(n)", ""),
        ("core/protocol/read-at-nesting", "] += 1", "] += 0"),
        (
            "core/protocol/read-past-digits",
            "{identity_beyond_limits(line.decode())}",
            "null",
        ),
        (
            "core/protocol/own-limits-spare-context",
            "    try:\n        name,",
            "    try:\n        read(line.decode())\n        name,",
        ),
    ];
    each_is_caught("protocol.py", &rows);
}

#[test]
fn faults_in_limits() {
    let raised = (
        "core/protocol/limit-raised",
        "min(most, lowered.get(name, most))",
        "lowered.get(name, most)",
    );
    each_is_caught("budget.py", &[raised]);
    let last_digit = (
        "core/exponents/too-large",
        "abs(number.adjusted())",
        "abs(number.as_tuple().exponent)",
    );
    each_is_caught("numbers.py", &[last_digit]);
}

#[test]
fn faults_in_let_and_lambda() {
    let rows = [
        (
            "functions/checking/lambda-null-name",
            r#"if "name" in parameter"#,
            r#"if parameter.get("name")"#,
        ),
        (
            "functions/checking/lambda-body-not-called",
            "names, body, context",
            "names, check(body), context",
        ),
        (
            "functions/checking/let-body-last",
            "in bindings_of(parameter):",
            r#"in check(parameter["body"]) and bindings_of(parameter):"#,
        ),
        (
            "functions/stored/quote-one-argument",
            "return list(arguments)",
            "return arguments[0]",
        ),
        (
            "functions/stored/let-literal",
            "let(ambient, parameter, carried)",
            "let(ambient, parameter, EMPTY)",
        ),
        (
            "functions/stored/lambda-literal",
            "closure(ambient, parameter, carried)",
            "closure(ambient, parameter, EMPTY)",
        ),
    ];
    each_is_caught("functions.py", &rows);
}

#[test]
fn faults_in_tail_position() {
    let right = "form(target, parameter, context, tail)";
    let rows = [
        (
            "functions/tail-calls/sequence-of-a-bound-vo",
            right,
            "form(target, parameter, context, tail and operative['target'].get('name', 'VO') == 'VO')",
        ),
        (
            "functions/tail-calls/sequence-by-a-computed-selector",
            right,
            "form(target, parameter, context, tail and 'value' in operative['selector'])",
        ),
        (
            "functions/tail-calls/combine",
            right,
            "form(target, parameter, context, tail and name != 'combine')",
        ),
    ];
    each_is_caught("evaluator.py", &rows);
}

#[test]
fn faults_in_later_levels() {
    let from = r#"    start = end_of_slice(part.get("from"), 0, length)"#;
    let upto_first = format!("    end_of_slice(part.get('upto'), 0, length)\n{from}");
    let rows = [
        ("streams/slices/backward-negative", "max(start, ", "max(0, "),
        ("streams/slices/from-first", from, &upto_first),
        (
            "streams/as-values/display-stream",
            r#"Stream: "Stream""#,
            r#"Stream: "Generator""#,
        ),
        (
            "streams/as-values/display-label",
            r#"Label: "Label""#,
            r#"Label: "label""#,
        ),
        (
            "streams/as-values/display-each",
            r#"Each: "Each""#,
            r#"Each: "each""#,
        ),
        (
            "streams/as-values/identity-on-a-stream",
            "if isinstance(new, Stream)",
            "if new is not old",
        ),
        (
            "streams/collected/in-object",
            "{name: collected(part) for",
            "{name: part for",
        ),
        ("library/zone-data/changed-2025", ": -3", ": -4"),
    ];
    each_is_caught(LATER, &rows);
}

#[test]
fn the_differential_test_tells_one_from_true() {
    let status_against = |server: &Path| {
        let mut command = Command::new("python3");
        command
            .env("PYTHONDONTWRITEBYTECODE", "1")
            .current_dir(ROOT);
        command.args([
            "scripts/differential.py",
            "--count",
            "200",
            "python3 python/serve.py",
        ]);
        let output = command
            .arg(format!("python3 '{}'", server.display()))
            .output();
        output.unwrap().status.code()
    };
    assert_eq!(status_against(Path::new("python/serve.py")), Some(0));
    let edit = [
        r#""value", write(result)"#,
        r#""value", "1" if result is True else write(result)"#,
    ];
    assert_eq!(
        status_against(&plant("differential", "protocol.py", edit)),
        Some(1)
    );
}
