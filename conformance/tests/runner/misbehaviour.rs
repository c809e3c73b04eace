use serde_json::json;

use crate::Run;

/// The act costs the one case, with this explanation, and the run goes on.
#[track_caller]
fn fails_one_case(act: &str, timeout: &str, explanation: &str) {
    let run = Run::acting(act, &["--json", "--timeout", timeout]);
    let report = run.report();
    assert_eq!(run.status, Some(1));
    assert_eq!(
        report["total"],
        json!({"passed": 3, "failed": 1, "unsupported": 0}),
        "{report}"
    );
    assert_eq!(report["failures"][0]["name"], "alpha/sample/second");
    let difference = report["failures"][0]["difference"].as_str().unwrap();
    assert!(difference.contains(explanation), "{difference}");
}

#[test]
fn a_crash_shows_the_status_and_standard_error() {
    fails_one_case("crash", "60", "1); its standard error ends:\nout of cheese");
}

#[test]
fn a_hang_times_out() {
    fails_one_case("hang", "4", "no response within 4s");
}

#[test]
fn closing_the_output_is_no_hang() {
    fails_one_case("close", "60", "closed its output");
}

#[test]
fn a_right_value_under_another_id_fails() {
    fails_one_case("out-of-order", "60", r#"got {"id": "alpha/sample/third""#);
}

#[test]
fn a_right_value_without_an_id_fails() {
    fails_one_case("no-id", "60", "with this request's id");
}

/// Without a restart, the response that follows the rubbish would fail the next case too.
#[test]
fn rubbish_causes_a_restart() {
    fails_one_case("rubbish", "60", "got loading plugins");
}

#[test]
fn bytes_that_are_not_text_fail() {
    fails_one_case("bytes", "60", "not UTF-8");
}

#[test]
fn an_endless_line_is_cut_off() {
    fails_one_case("flood", "60", "longer than 64 MiB");
}

#[test]
fn standard_error_and_crlf_do_no_harm() {
    assert_eq!(Run::acting("chatter", &[]).status, Some(0));
}

#[test]
fn a_command_that_ends_at_once_fails_every_case() {
    let run = Run::of(&[
        "--json",
        "--cases",
        "tests/runner/sample",
        "--",
        "python3",
        "-c",
        "",
    ]);
    assert_eq!(
        run.report()["total"],
        json!({"passed": 0, "failed": 4, "unsupported": 0})
    );
}

#[test]
fn a_command_that_cannot_start_ends_the_run() {
    let run = Run::of(&["--", "./no-such-command"]);
    assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""));
    assert!(
        run.stderr
            .starts_with("error: cannot start `./no-such-command`")
    );
}
