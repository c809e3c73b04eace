use crate::Run;

#[track_caller]
fn passes(options: &[&str], count: usize) {
    let run = Run::acting("none", &[options, &["--json"]].concat());
    assert_eq!(run.status, Some(0));
    assert_eq!(run.report()["total"]["passed"], count);
}

#[track_caller]
fn refused(run: &Run, message: &str) {
    assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""));
    assert!(run.stderr.contains(message), "{}", run.stderr);
}

#[test]
fn levels_are_chosen_in_any_letter_case() {
    passes(&[], 4);
    passes(&["--level", "bETA"], 1);
    passes(&["--level=ALPHA", "--level", "beta"], 4);
}

#[test]
fn cases_are_chosen_by_part_of_their_name() {
    passes(&["--match", "sample/th"], 1);
}

#[test]
fn a_misspelt_level_is_refused_even_beside_a_right_one() {
    let run = Run::acting("none", &["--level", "alpha", "--level", "gamma"]);
    refused(
        &run,
        r#"no cases at level "gamma"; the levels are Beta, alpha"#,
    );
}

#[test]
fn choosing_no_case_is_no_success() {
    refused(
        &Run::acting("none", &["--match", "fourth"]),
        r#"has "fourth" in its name"#,
    );
    let one_level = Run::of(&["--cases", "tests/runner/sample/alpha", "--", "python3"]);
    refused(&one_level, "lay it out as <level>/<topic>.json");
    refused(
        &Run::of(&["--cases", "nowhere", "--", "python3"]),
        "error: nowhere: ",
    );
}

#[test]
fn bad_usage_says_what_to_do() {
    refused(&Run::of(&["--level", "core"]), "give it after `--`");
    refused(&Run::of(&["--levle", "core"]), "--help");
    refused(
        &Run::acting("none", &["--timeout", "0"]),
        "a positive number of seconds",
    );
}

#[test]
fn help_needs_no_command() {
    let run = Run::of(&["--help"]);
    assert_eq!(run.status, Some(0));
    assert!(run.stdout.contains("Usage: vo-conformance"));
}
