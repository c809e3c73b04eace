//! Each limit is status 3, and names its flag.

use crate::driver::vo;

/// Forty doublings: small in memory, and a terabyte as text.
const IMMENSE: &str = "VO.range(0, 40).reduce([1], (v, i) => [v, v])";

#[test]
fn each_flag_sets_its_limit() {
    for (name, low, enough, program, input) in [
        ("steps", "1000", "1e6", "VO.range(0, $).count > 0", "5000"),
        (
            "memory",
            "64KiB",
            "8MB",
            "VO.range(0, $).asArray.length > 0",
            "20000",
        ),
        (
            "depth",
            "50",
            "500",
            "fn f(n) = if n == 0 then 1 else 1 + f(n - 1); f($) > 0",
            "100",
        ),
        ("nesting", "8", "9", "$.length > 0", "[[[[[[[[[1]]]]]]]]]"),
        ("digits", "100", "200", "$ > 0", "1e150"),
        ("digits", "100", "200", "$ * $ > 0", "1e75"),
        ("input", "8B", "1KiB", "$.length > 0", "\"123456789\""),
    ] {
        let flag = format!("--max-{name}");
        let refusal = [
            &format!("{name} limit of {low}"),
            &format!("raise {flag}"),
            "<stdin>:1:",
        ];
        vo(&["eval", &flag, low, program], input)
            .fails(3, &refusal)
            .after("");
        vo(&["eval", &flag, enough, program], input).prints("true\n");
    }
    vo(&["eval", "--max-memory", "lots", "1"], "").fails(2, &["64MiB"]);
}

#[test]
fn each_record_has_a_budget_of_its_own() {
    let arguments = ["eval", "--max-steps", "5000", "VO.range(0, $).count"];
    vo(&arguments, "100 ".repeat(200)).prints(&"100\n".repeat(200));
}

#[test]
fn the_printed_result_counts_as_memory_in_every_format() {
    for format in ["json", "pretty", "raw", "table", "csv"] {
        for program in [IMMENSE, &format!("[VO, {IMMENSE}]")] {
            let outcome = vo(
                &["eval", "--max-memory", "256KiB", "-o", format, program],
                "",
            );
            outcome.fails(3, &["--max-memory"]).after("");
        }
    }
    let thrown = vo(&["eval", &format!("VO.throw({IMMENSE})")], "");
    assert!(thrown.fails(1, &["[[[["]).stderr.len() < 1000);
}

#[test]
fn the_input_does_not_count_as_memory() {
    let record = format!("{{\"a\": [{}1]}}\n", "1,".repeat(100_000));
    vo(&["eval", "--max-memory", "1KiB", "a.length"], &record).prints("100001\n");
    vo(
        &["eval", "--max-memory", "1KiB", "--filter", "true"],
        &record,
    )
    .prints(&record);
    vo(&["eval", "--max-input", "512KiB", "a.length"], &record).fails(3, &["--max-input"]);
}

#[test]
fn a_rule_for_objects_fails_on_a_large_array_without_building_its_elements() {
    // Built, these elements would take several times the limit.
    let array = format!(
        "[{}{{}}]",
        r#"{"ms": 1, "path": [[], [], [], []]},"#.repeat(10_000)
    );
    let filter = |rule| vo(&["eval", "--filter", "--max-input", "1MiB", rule], &array);
    filter("$ == 1").fails(3, &["--max-input"]);
    filter("$.length < 9").prints("");
    filter("ms > 1000").fails(1, &["the input is an array"]);
    filter("$.ms > 1000").fails(1, &["an array has no method"]);
}

#[test]
fn what_is_held_across_records_is_bounded() {
    let input = "[1, 2, 3]\n".repeat(5000);
    vo(&["eval", "-s", "$.length", "--max-input", "64KiB"], &input).fails(3, &["--max-input"]);
    vo(&["eval", "$", "-o", "csv", "--max-memory", "64KiB"], &input).fails(3, &["held whole"]);
    vo(
        &[
            "eval",
            "VO.range(0)",
            "-o",
            "table",
            "--max-memory",
            "64KiB",
        ],
        "",
    )
    .fails(3, &["--max-memory"]);
}

#[test]
fn an_endless_stream_ends_at_the_steps_limit() {
    let outcome = vo(&["eval", "--max-steps", "10000", "VO.range(0)"], "");
    assert!(
        outcome
            .fails(3, &["--max-steps"])
            .stdout
            .starts_with("0\n1\n2\n")
    );
}

#[test]
fn deep_input_needs_only_the_flag() {
    let deep = format!("{}{}\n", "[".repeat(200_000), "]".repeat(200_000));
    vo(&["eval", "$"], &deep).fails(3, &["--max-nesting", ":1:10001"]);
    vo(&["eval", "$"], deep.replace('[', "[1,\n")).fails(3, &["--max-nesting", ":10001:1"]);
    vo(&["eval", "$", "--max-nesting", "200000"], &deep).prints(&deep);
}
