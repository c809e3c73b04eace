//! The conformance cases of the value layer.

use vo_conformance::{Case, Layer, Subject, Verdict};
use vo_value::Value;
use vo_value::json::{ErrorKind, Reader, Writer};

use crate::value;

fn respond(case: &Case) -> String {
    let limit = |name| case.limit(name).map(|limit| limit as usize);
    let result = match case.subject() {
        Subject::Read(text) => {
            let mut reader = Reader::new();
            reader = limit("nesting").map_or(reader, |levels| reader.max_nesting(levels));
            reader = limit("digits").map_or(reader, |digits| reader.max_digits(digits));
            reader = limit("memory").map_or(reader, |bytes| reader.max_bytes(bytes));
            match reader.read(text).map_err(|error| error.kind()) {
                Ok(read) => read,
                Err(ErrorKind::Nesting) => return r#"{"limit":"nesting"}"#.into(),
                Err(ErrorKind::Digits) => return r#"{"limit":"digits"}"#.into(),
                Err(ErrorKind::Memory) => return r#"{"limit":"memory"}"#.into(),
                Err(_) => return r#"{"error":{"kind":"syntax","message":"not JSON"}}"#.into(),
            }
        }
        Subject::Write(text) => Writer::new().text(&value(text)).unwrap().into(),
        Subject::Equal(left, right) => Value::from(value(left) == value(right)),
        Subject::Order(left, right) => match value(left).cmp(&value(right)) {
            std::cmp::Ordering::Less => "less".into(),
            std::cmp::Ordering::Equal => "same".into(),
            std::cmp::Ordering::Greater => "more".into(),
        },
        other => panic!("{other:?} is not of the value layer"),
    };
    format!(r#"{{"value":{result}}}"#)
}

#[test]
fn the_value_layer_passes() {
    let mut cases = vo_conformance::built_in().unwrap();
    cases.retain(|case| case.layer() == Layer::Value);
    assert!(!cases.is_empty());
    for case in &cases {
        assert_eq!(case.judge(&respond(case)), Verdict::Pass, "{}", case.name());
    }
}
