//! What an error tells a host.

use std::io;
use std::sync::Mutex;

use vo_expr::{Compiler, Kind, Limit, Limits};
use vo_records::{Cause, Format, Input, Runner};
use vo_value::json::ErrorKind;

use crate::{program, run};

#[test]
fn an_exception_has_its_record_and_a_hint_from_parts_that_were_not_built() {
    let text = "{\"emial\": 1}\n {\"email\": 2}\n{\"emial\": 3}";
    let (output, outcome) = run(&Runner::new(&program("$.emial")), text);
    let error = outcome.unwrap_err();
    let Cause::Evaluation(exception) = error.cause() else {
        panic!("{error}");
    };
    assert_eq!(exception.kind(), Some(Kind::Missing));
    assert_eq!(exception.hint(), Some("did you mean \"email\"?"));
    assert!(error.to_string().starts_with("data:2:2: "), "{error}");
    assert_eq!((&*output, error.location()), ("1\n", None));
}

#[test]
fn going_on_hands_over_each_error_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let errors = Mutex::new(Vec::new());
    let long = format!("\"{}\"\nfalse\ntrue", "x".repeat(100));
    let inputs = [
        Input::file(folder.path().join("absent")),
        Input::file(&folder),
        Input::reader("bad", &b"1\n[,]\n\"\xe9\"\n"[..]),
        Input::borrowed("long", long.as_bytes()),
    ];
    let mut output = Vec::new();
    Runner::new(&program("$"))
        .filter(true)
        .max_input(50)
        .keep_going(|error| errors.lock().unwrap().push(error))
        .run(inputs, &mut output)
        .unwrap();
    assert_eq!(output, b"true\n");
    let errors = errors.into_inner().unwrap();
    let causes = Vec::from_iter(errors.iter().map(|error| error.cause()));
    assert!(
        matches!(&causes[..], [
            Cause::Read { error: absent, .. },
            Cause::Read { error: folder, .. },
            Cause::NotBoolean { .. },
            Cause::Malformed { kind: ErrorKind::Syntax, .. },
            Cause::Malformed { kind: ErrorKind::Encoding, .. },
            Cause::RecordTooLarge { allowed: 50, .. },
        ] if absent.kind() == io::ErrorKind::NotFound && folder.kind() == io::ErrorKind::IsADirectory),
        "{causes:?}"
    );
    assert!(
        errors
            .iter()
            .all(|error| !error.cause().to_string().contains("--"))
    );
}

#[test]
fn what_is_held_across_records_is_bounded() {
    let text = "[1, 2, 3]\n".repeat(5000);
    let limits = Limits::DEFAULT.with(Limit::Memory, 50_000);
    let identity = Compiler::new().limits(limits).compile_text("$").unwrap();
    let cause = |runner: Runner<'_>| run(&runner.keep_going(drop), &text).1.unwrap_err();
    let slurped = cause(Runner::new(&identity).slurp(true).max_input(9000));
    assert!(matches!(
        slurped.cause(),
        Cause::InputTooLarge { allowed: 9000, .. }
    ));
    let table = cause(Runner::new(&identity).format(Format::Table));
    assert!(matches!(
        table.cause(),
        Cause::TableTooLarge {
            allowed: 50_000,
            ..
        }
    ));
}

#[test]
fn a_failure_to_write_the_earlier_results_is_not_hidden_by_the_error() {
    let runner = Runner::new(&program("1 / $")).format(Format::Table);
    let full = &mut [][..];
    let error = runner
        .run([Input::reader("data", &b"1 0"[..])], full)
        .unwrap_err();
    assert!(matches!(error.cause(), Cause::Evaluation(_)));
    assert!(matches!(
        error.output_error().unwrap().cause(),
        Cause::Write(_)
    ));
}
