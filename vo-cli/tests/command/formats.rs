//! The formats of `--output`.

use crate::driver::vo;

fn printed(format: &str, input: &str, expected: &str) {
    vo(&["eval", "$", "--output", format], input).prints(expected);
}

#[test]
fn pretty_indents_and_raw_unquotes_only_a_whole_string() {
    printed(
        "pretty",
        r#"{"a":[1]} 2"#,
        "{\n  \"a\": [\n    1\n  ]\n}\n2\n",
    );
    printed("raw", r#""a\n\"b" ["c"] true"#, "a\n\"b\n[\"c\"]\ntrue\n");
    vo(&["eval", "VO.duration('PT1H')", "-o", "raw"], "").prints("PT1H\n");
}

#[test]
fn a_table_is_aligned_by_display_width() {
    let input = r#"{"name": "恵子", "n": 5, "to": {"ok": true}}
        {"name": "e\u0301\n\u001b", "tags": []}
        {"n": 100.50, "name": ""}"#;
    let expected = "\
name           n  to.ok  tags
---------  -----  -----  ----
恵子           5  True   #
e\u{301}\\n\\u001b      #  #      []
           100.5  #      #
";
    printed("table", input, expected);
}

#[test]
fn the_rows_are_the_elements_of_a_lone_array_or_else_the_results() {
    printed(
        "csv",
        r#"[{"a": 1}, {"b": [2]}, 3]"#,
        "a,b.0,*\n1,,\n,2,\n,,3\n",
    );
    printed("csv", "[1, 2] [3]", "0,1\n1,2\n3,\n");
    vo(&["eval", "VO.range(0, 2)", "-o", "csv"], "").prints("*\n0\n1\n");
    for nothing in ["", "[]", "{}"] {
        printed("csv", nothing, "");
        printed("table", nothing, "");
    }
}

#[test]
fn csv_quotes_text_and_writes_the_rest_as_json() {
    let input = r#"{"a": "x,\"y\"\n", "b": true, "c": null, "d": 1.50, "e": {}}"#;
    printed(
        "csv",
        input,
        "a,b,c,d,e\n\"x,\"\"y\"\"\n\",true,null,1.5,{}\n",
    );
}

#[test]
fn csv_guards_text_and_headers_against_formulas_but_not_numbers() {
    let input =
        r#"{"=h": "=1+1", "b": "+1+1", "c": "-A1", "d": "@x", "e": "\tx", "f": -1, "g": "a=b"}"#;
    printed(
        "csv",
        input,
        "'=h,b,c,d,e,f,g\n'=1+1,'+1+1,'-A1,'@x,\"'\tx\",-1,a=b\n",
    );
    vo(&["eval", "-o", "csv", "{a: (-5.5).toFixed(2)}"], "").prints("a\n-5.50\n");
}

#[test]
fn csv_takes_a_delimiter_and_can_leave_formulas_alone() {
    let csv = |flags: &[&str]| {
        vo(
            &[&["eval", "-o", "csv", "{a: '=1', b: 'x;=1+1'}"], flags].concat(),
            "",
        )
    };
    csv(&[]).prints("a,b\n'=1,\"x;'=1+1\"\n");
    csv(&["--no-formula-guard"]).prints("a,b\n=1,\"x;=1+1\"\n");
    csv(&["--delimiter", ";"]).prints("a;b\n'=1;\"x;=1+1\"\n");
    for tab in ["tab", "\t", r"\t"] {
        csv(&["--delimiter", tab]).prints("a\tb\n'=1\t\"x;'=1+1\"\n");
    }
    for bad in ["", ";;", "\"", "\n"] {
        csv(&["--delimiter", bad]).fails(2, &["one character"]);
    }
}

#[test]
fn the_rows_before_an_error_are_printed() {
    vo(&["eval", "{n: 2 / $}", "-o", "csv"], "1 2 0 1")
        .fails(1, &[":1:5"])
        .after("n\n2\n1\n");
}
