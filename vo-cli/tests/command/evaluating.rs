//! What is evaluated, on what, and how often.

use crate::driver::{Dialogue, Folder, vo};

#[test]
fn each_input_value_gets_a_line() {
    vo(&["eval", "a + 0.2"], "{\"a\": 0.1}\n{\n\"a\": 1}{\"a\":2}").prints("0.3\n1.2\n2.2\n");
    vo(&["eval", "$"], "1 \"a\" null [ true ]").prints("1\n\"a\"\nnull\n[true]\n");
    vo(&["eval", "a"], " \n").prints("");
}

#[test]
fn an_expression_that_reads_no_input_does_not_wait_for_any() {
    let mut once = Dialogue::start(&["eval", "let x = 2; x + VO.one"]);
    assert_eq!(once.line(), "3");
    assert_eq!(once.ending(), (Some(0), String::new()));
}

#[test]
fn an_expression_that_reads_a_variable_runs_for_each_input() {
    vo(&["eval", "--var", "x=1", "x"], "1 2").prints("1\n1\n");
    vo(&["eval", "--var", "x=1", "let x = 7; x"], "1 2").prints("7\n");
}

#[test]
fn files_are_read_in_order_even_by_a_constant() {
    let folder = Folder::new()
        .with("a", "1 2")
        .with("b", "3")
        .with("one.vo", "1");
    folder
        .vo(&["eval", "$", "b", "-", "a"], "9")
        .prints("3\n9\n1\n2\n");
    folder.vo(&["eval", "0", "a"], "").prints("0\n0\n");
    folder.vo(&["run", "one.vo"], "{} {}").prints("1\n1\n");
}

#[test]
fn no_input_means_the_empty_object() {
    vo(&["eval", "-n", "$"], "1 2").prints("{}\n");
    vo(&["eval", "-n", "$", "file"], "").fails(2, &["--no-input", "FILE"]);
}

#[test]
fn a_program_is_text_or_a_document_by_its_name() {
    let document = r#"{"lang": "VO", "ast": {"kind": "variable", "name": "x"}}"#;
    let folder = Folder::new()
        .with("p.VO", "# twice\nx * 2")
        .with("p.json", document);
    folder.vo(&["run", "p.VO"], r#"{"x": 4}"#).prints("8\n");
    folder.vo(&["run", "p.json"], r#"{"x": 4}"#).prints("4\n");
    folder
        .vo(&["run", "-", "--var", "x=5"], document)
        .prints("5\n");
    folder
        .vo(&["run", "-", "-"], document)
        .fails(2, &["both the program and its input"]);
}

#[test]
fn an_expression_may_start_with_a_minus() {
    vo(&["eval", "-1 + 3"], "").prints("2\n");
    vo(&["eval", "-x"], r#"{"x": 2}"#).prints("-2\n");
    vo(&["eval", "-oraw", "-n", "-(1)"], "").prints("-1\n");
    vo(&["eval", "-o", "pretty", "-n * 2", "--var", "n=4"], "{}").prints("-8\n");
    vo(&["eval", "--", "--x"], r#"{"x": 2}"#).prints("2\n");
}

#[test]
fn an_unknown_flag_is_not_taken_for_an_expression() {
    vo(&["eval", "--fliter", "x"], "").fails(2, &["'--fliter'", "'--filter'"]);
    vo(&["eval", "-r", "name"], "").fails(2, &["unexpected argument '-r'"]);
    vo(&["eval", "--threads", "0", "1"], "").fails(2, &["--threads"]);
    vo(&[], "").fails(2, &["Usage:"]);
}

#[test]
fn variables_win_over_properties() {
    let arguments = [
        "eval",
        "[a, b, c, $.a]",
        "--var",
        "a=[0.10]",
        "--string",
        "b=x=1",
    ];
    vo(&arguments, r#"{"a": 1, "b": 2, "c": 3}"#).prints("[[0.1],\"x=1\",3,1]\n");
}

#[test]
fn a_malformed_variable_is_bad_usage() {
    vo(&["eval", "a", "--var", "a=gold"], "").fails(2, &["--string a="]);
    vo(&["eval", "a", "--var", "a"], "").fails(2, &["NAME=JSON"]);
    vo(&["eval", "1", "--string", "VO=1"], "").fails(2, &["no variable can be named VO"]);
    vo(&["eval", "a", "--var", "a=1", "--string", "a=1"], "").fails(2, &["both"]);
}

#[test]
fn a_filter_prints_a_one_line_record_as_it_was_written() {
    let input =
        "  {\"n\": 2.0, \"s\": \"\\u0041\"} \r\n{\"n\": 1}\n{\n \"n\": 3.0, \"s\": \"\\u0041\"}";
    let expected = "{\"n\": 2.0, \"s\": \"\\u0041\"}\n{\"n\":3,\"s\":\"A\"}\n";
    vo(&["eval", "--filter", "n > 1"], input).prints(expected);
    vo(&["eval", "--filter", "n > 1", "-o", "csv"], input).prints("n,s\n2,A\n3,A\n");
    vo(&["eval", "--filter", "true", "-o", "raw"], r#""a" [ 1 ]"#).prints("a\n[ 1 ]\n");
}

#[test]
fn a_filter_needs_a_boolean() {
    let outcome = vo(&["eval", "--filter", "$"], "true\n1\ntrue");
    outcome
        .fails(1, &["true or false", "the number 1", "<stdin>:2:1"])
        .after("true\n");
}

#[test]
fn slurping_makes_one_array_of_all_files() {
    let folder = Folder::new().with("a", "1 2").with("b", "[3]");
    folder
        .vo(&["eval", "-s", "$", "a", "b"], "")
        .prints("[1,2,[3]]\n");
    vo(&["eval", "--slurp", "$"], "").prints("[]\n");
    vo(&["eval", "-s", "$.sum"], "1\nx\n2")
        .fails(2, &[":2:1"])
        .after("");
    vo(&["eval", "-s", "$.sum", "--keep-going"], "1\nx\n2")
        .fails(2, &[":2:1"])
        .after("3\n");
}

#[test]
fn a_stream_prints_a_line_for_each_element_up_to_its_first_exception() {
    vo(&["eval", "VO.range(0, $)"], "2 0 1").prints("0\n1\n0\n");
    vo(&["eval", "[2, 0, 4].asStream.map(n => 4 / n)"], "")
        .fails(1, &["arithmetic"])
        .after("2\n");
}

#[test]
fn a_stream_inside_a_result_is_collected_within_the_limits() {
    for (program, format, expected) in [
        ("{r: VO.range(0, 3)}", "json", "{\"r\":[0,1,2]}\n"),
        ("[VO.range(0, 1)]", "pretty", "[\n  [\n    0\n  ]\n]\n"),
        (
            "VO.range(1, 3).map(n => VO.range(0, n))",
            "raw",
            "[0]\n[0,1]\n",
        ),
        ("[{r: VO.range(0, 2)}]", "csv", "r.0,r.1\n0,1\n"),
        ("{r: VO.range(0, 1)}", "table", "r.0\n---\n  0\n"),
    ] {
        vo(&["eval", program, "-o", format], "").prints(expected);
        let endless = ["eval", "[VO.range(0)]", "-o", format, "--max-steps", "9999"];
        vo(&endless, "").fails(3, &["--max-steps"]).after("");
    }
    vo(&["eval", "[VO.range(0, 2).map(n => 1 / n)]"], "")
        .fails(1, &["arithmetic"])
        .after("");
    vo(&["repl"], "{r: VO.range(0, 3)}").prints("{\"r\":[0,1,2]}\n");
    vo(&["serve"], r#"{"source": "{r: VO.range(0, 3)}"}"#)
        .prints("{\"id\":null,\"value\":{\"r\":[0,1,2]}}\n");
}

#[test]
fn what_is_not_data_prints_as_its_display_text_with_a_warning() {
    vo(&["eval", "[VO.range(0, 1), {a: VO.Number, `b c`: VO}]"], "")
        .fails(0, &["warning: ", "$[1].a is not data", "$[1][\"b c\"] is"])
        .after("\"[[0],{\\\"a\\\":Number,\\\"b c\\\":VO}]\"\n");
    vo(&["eval", "fn twice(x) = x * 2; twice", "-o", "raw"], "")
        .fails(0, &["$ is not data"])
        .after("twice\n");
    vo(&["eval", "{a: {b: VO.Number}}", "-o", "csv"], "")
        .fails(0, &["column \"a.b\""])
        .after("a.b\nNumber\n");
    vo(&["repl"], "{f: x => x}").fails(0, &["$.f is not data"]);
    vo(&["eval", "[VO.duration('PT1H')]"], "").prints("[\"PT1H\"]\n");
}

#[test]
fn an_explanation_goes_to_standard_error_under_the_place_of_its_record() {
    let input = "{\"age\": 17, \"paid\": true}\n{\"age\": 18, \"paid\": true}";
    let outcome = vo(&["eval", "--explain", "age >= 18 && paid"], input);
    let first = "<stdin>:1:1\nage >= 18 && paid => false\n└─ age >= 18 => false\n   └─ age => 17\n";
    outcome
        .fails(0, &[first, "<stdin>:2:1\n", "paid => true"])
        .after("false\ntrue\n");
    vo(&["eval", "--explain", "1 / n"], r#"{"n": 0}"#).fails(1, &["n => 0", "error[arithmetic]"]);
}

#[test]
fn keeping_going_loses_only_the_bad_records_and_the_worst_status_tells() {
    let arguments = ["eval", "--keep-going", "6 / $"];
    vo(&arguments, "1\n0\n2")
        .fails(1, &["<stdin>:2:1"])
        .after("6\n3\n");
    vo(&arguments, "1\n[1,\n2\n0\n3")
        .fails(2, &[":4:1"])
        .after("6\n3\n2\n");
    vo(&arguments, "1e999999\nx\n0\n1")
        .fails(3, &["--max-digits"])
        .after("6\n");
    let folder = Folder::new().with("b", "2");
    let outcome = folder.vo(&["eval", "--keep-going", "$", "a", "b"], "");
    outcome.fails(2, &["cannot read a"]).after("2\n");
}
