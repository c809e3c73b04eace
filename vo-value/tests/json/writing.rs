//! The text that values are written as.

use std::fmt::{self, Write};

use vo_value::json::{NonData, WriteError, Writer};
use vo_value::{Array, Custom, Meter, Number, Str, Type, Value};

use crate::value;

struct Gadget(Option<Value>);
static GADGET: Type = Type::new("Gadget");

impl Custom for Gadget {
    fn class(&self) -> &'static Type {
        &GADGET
    }

    fn display(&self) -> Str {
        "a \"gadget\"".into()
    }

    fn json_form(&self) -> Option<Value> {
        self.0.clone()
    }
}

fn array<const N: usize>(items: [Value; N]) -> Value {
    Array::from_iter(items).into()
}

/// A small value whose text has more than 2^200 bytes.
fn immense() -> Value {
    (0..200).fold(Value::Null, |half, _| array([half.clone(), half]))
}

#[test]
fn only_quotes_backslashes_and_controls_are_escaped() {
    let text = Value::from("\"\\/\u{8}\u{c}\n\r\t\0\u{1f}\u{7f}é\u{2028}😀");
    assert_eq!(
        text.to_string(),
        "\"\\\"\\\\/\\b\\f\\n\\r\\t\\u0000\\u001f\u{7f}é\u{2028}😀\""
    );
}

#[test]
fn pretty_text_indents_by_two() {
    let expected = "{\n  \"a\": [\n    1,\n    {}\n  ],\n  \"b\": []\n}";
    assert_eq!(format!("{:#}", value(expected)), expected);
    assert_eq!(
        Writer::new().pretty(true).text(&value(expected)).unwrap(),
        expected
    );
}

#[test]
fn non_data_is_refused_quoted_or_bare() {
    let holder = array([Value::from(1), Value::custom(Gadget(None))]);
    let text = |non_data| Writer::new().non_data(non_data).text(&holder);
    assert!(
        matches!(text(NonData::Refuse), Err(WriteError::NotData(class)) if class.name() == "Gadget")
    );
    assert_eq!(text(NonData::Quoted).unwrap(), r#"[1,"a \"gadget\""]"#);
    assert_eq!(text(NonData::Bare).unwrap(), r#"[1,a "gadget"]"#);
    assert_eq!(holder.to_string(), r#"[1,a "gadget"]"#);
}

#[test]
fn json_forms_nest_without_recursion() {
    let wrap = |inner, _| Value::custom(Gadget(Some(array([inner, Value::from(1)]))));
    let text = Writer::new()
        .text(&(0..50_000).fold(Value::Null, wrap))
        .unwrap();
    assert!(text == "[".repeat(50_000) + "null" + &",1]".repeat(50_000));
}

#[test]
fn the_limit_is_exact_and_an_error_writes_nothing() {
    for text in [
        "123",
        r#""é\n😀""#,
        r#"{"a":[true,"long enough to live on the heap"]}"#,
    ] {
        for limit in 0..=text.len() {
            let mut out = b"kept".to_vec();
            let written = Writer::new().max_bytes(limit).write(&value(text), &mut out);
            let expected = if limit == text.len() { text } else { "" };
            assert_eq!(written.is_ok(), limit == text.len());
            assert_eq!(out, format!("kept{expected}").as_bytes());
        }
    }
}

#[test]
fn immense_values_stop_at_the_limit() {
    for pretty in [false, true] {
        let written = Writer::new()
            .pretty(pretty)
            .max_bytes(10_000)
            .text(&immense());
        assert!(matches!(written, Err(WriteError::TooLong)));
    }
    assert_eq!(immense().abridged(4), "[[[…");
}

#[test]
fn display_hands_on_text_as_it_goes() {
    struct Room(usize);
    impl Write for Room {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 = self.0.checked_sub(text.len()).ok_or(fmt::Error)?;
            Ok(())
        }
    }
    assert!(write!(Room(100_000), "{}", immense()).is_err());
}

#[test]
fn abridging_counts_characters() {
    let text = Value::from("😀😀😀");
    let abridged: Vec<_> = (0..7).map(|chars| text.abridged(chars)).collect();
    assert_eq!(
        abridged,
        [
            "",
            "…",
            "\"…",
            "\"😀…",
            "\"😀😀…",
            "\"😀😀😀\"",
            "\"😀😀😀\""
        ]
    );
    assert_eq!(Value::from("😀".repeat(1000)).abridged(3), "\"😀…");
}

#[test]
fn a_number_too_long_to_show_is_not_converted() {
    let long = array([Value::from(1), value(&"7".repeat(5000))]);
    let before = Number::work();
    assert_eq!(long.abridged(20), "[1,…");
    assert_eq!(Number::work(), before);
    assert_eq!(value(&"7".repeat(200)).abridged(4), "777…");
    assert!(Writer::new().max_bytes(5004).text(&long).is_ok());
}

#[test]
fn a_meter_is_charged_along_the_way() {
    struct Steps(usize);
    impl Meter for Steps {
        type Error = ();
        fn charge(&mut self, steps: usize) -> Result<(), ()> {
            self.0 = self.0.checked_sub(steps).ok_or(())?;
            Ok(())
        }
        fn reserve(&mut self, _: usize) -> Result<(), ()> {
            Ok(())
        }
    }
    let mut out = Vec::new();
    assert!(
        Writer::new()
            .write_within(&immense(), &mut out, &mut Steps(10_000))
            .is_err()
    );
    assert!(out.is_empty());

    let (mut steps, refused) = (
        Steps(10_000),
        array(["x".repeat(4000).into(), Value::custom(Gadget(None))]),
    );
    let written = Writer::new().write_within(&refused, &mut out, &mut steps);
    assert!(matches!(written, Ok(Err(WriteError::NotData(_)))));
    assert!(steps.0 < 9900);
}
