//! The suite must pass the Python implementation, and catch each usual mistake planted in it.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use crate::{ROOT, Run};

#[test]
fn the_python_implementation_passes_core() {
    let run = Run::of(&["--level", "core", "--", "python3", "python/serve.py"]);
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

/// The server of a copy of the implementation, with `right` replaced by `wrong` in one module.
#[track_caller]
fn plant(name: &str, module: &str, [right, wrong]: [&str; 2]) -> PathBuf {
    let original = Path::new(ROOT).join("python");
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("planted")
        .join(name);
    fs::create_dir_all(copy.join("vo")).unwrap();
    fs::copy(original.join("serve.py"), copy.join("serve.py")).unwrap();
    for entry in fs::read_dir(original.join("vo"))
        .unwrap()
        .map(Result::unwrap)
    {
        if entry.path().is_file() {
            fs::copy(entry.path(), copy.join("vo").join(entry.file_name())).unwrap();
        }
    }
    let path = copy.join("vo").join(module);
    let source = fs::read_to_string(&path).unwrap();
    assert_eq!(source.matches(right).count(), 1, "{right} in {module}");
    fs::write(path, source.replace(right, wrong)).unwrap();
    copy.join("serve.py")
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
