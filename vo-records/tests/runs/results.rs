//! What each option makes of sound input.

use std::io::Cursor;
use std::sync::Mutex;

use vo_records::{Csv, Format, Input, Runner};
use vo_value::{Object, value};

use crate::{MANY, lines, output, program, records};

#[test]
fn every_kind_of_input_keeps_its_order_on_any_number_of_threads() {
    let text = records(MANY);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &text).unwrap();
    for threads in [0, 1, 5] {
        let inputs = [
            Input::reader("owned", Cursor::new(text.clone())),
            Input::file(&file),
            Input::reader("empty", std::io::empty()),
            Input::borrowed("slice", text.as_bytes()),
            Input::reader("owned", Cursor::new(text.clone())),
        ];
        let (mut written, progress) = (Vec::new(), Mutex::new(Vec::new()));
        Runner::new(&program("n + 1"))
            .threads(threads)
            .on_progress(|bytes| progress.lock().unwrap().push(bytes))
            .run(inputs, &mut written)
            .unwrap();
        assert!(written == lines(1..=MANY).repeat(4).as_bytes());
        let progress = progress.into_inner().unwrap();
        assert!(progress.is_sorted());
        assert_eq!(progress.last(), Some(&(4 * text.len() as u64)));
    }
}

#[test]
fn each_format_writes_its_text() {
    for (format, expected) in [
        (Format::Json, "{\"a\":\"x\"}\n\"y\"\n"),
        (Format::Pretty, "{\n  \"a\": \"x\"\n}\n\"y\"\n"),
        (Format::Raw, "{\"a\":\"x\"}\ny\n"),
        (Format::Table, "a  *\n-  -\nx  #\n#  y\n"),
        (Format::Csv(Csv::new()), "a,*\nx,\n,y\n"),
    ] {
        let runner = Runner::new(&program("$")).format(format);
        assert_eq!(output(&runner, r#"{"a": "x"} "y""#), expected);
    }
}

#[test]
fn a_filter_sees_merged_properties_and_writes_the_record_without_them() {
    let least = Object::from_iter([("least", 1.into())]);
    let runner = Runner::new(&program("$.n > $.least"))
        .filter(true)
        .merge(least);
    let text = r#"{"n": 1, "least": 0} {"n": 2.0}"#;
    assert_eq!(output(&runner, text), "{\"n\": 2.0}\n");
}

#[test]
fn slurping_or_a_value_runs_once() {
    let runner = Runner::new(&program("$.sum")).slurp(true);
    assert_eq!(output(&runner, "0.1 0.2"), "0.3\n");
    let mut written = Vec::new();
    runner.run_value(&value!([1, 2]), &mut written).unwrap();
    assert_eq!(written, b"3\n");
}

#[test]
fn each_explanation_comes_with_its_record() {
    let shown = Mutex::new(String::new());
    let runner = Runner::new(&program("n")).explain(|start, why| {
        *shown.lock().unwrap() += &format!("{} {why}", start.unwrap());
    });
    assert_eq!(output(&runner, "{\"n\":1}\n {\"n\":2}"), "1\n2\n");
    assert_eq!(*shown.lock().unwrap(), "data:1:1 n => 1\ndata:2:2 n => 2\n");
}
