//! Values in `serde_json` and in other formats. These hold whichever features of `serde_json` are on.

use serde::de::IntoDeserializer;
use serde::de::value::{Error as PlainError, F64Deserializer, MapDeserializer};
use serde::{Deserialize, Serialize};
use vo_value::{Array, Number, Object, Str, Value, to_value, value};

use crate::{number, read};

const WIDE: &str = "0.10000000000000000000001";

#[derive(Debug, Serialize, Deserialize)]
struct Parts {
    number: Number,
    text: Str,
    array: Array,
    object: Object,
}

#[test]
fn fields_keep_their_digits_in_json_text() {
    let text = format!(
        r#"{{"number":{WIDE},"text":"é","array":[1e+400],"object":{{"b":18446744073709551617,"a":0.1}}}}"#
    );
    let parts: Parts = serde_json::from_str(&text).unwrap();
    assert_eq!(parts.number, number(WIDE));
    assert_eq!(serde_json::to_string(&parts).unwrap(), text);
    let error = serde_json::from_str::<Number>(r#""1""#).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"invalid type: string "1", expected a number"#
    );
}

#[test]
fn flatten_reads_from_json_text() {
    #[derive(Deserialize)]
    struct Record {
        id: u8,
        #[serde(flatten)]
        rest: Value,
    }
    let record: Record =
        serde_json::from_str(r#"{"b": [0.25, {"c": 1.50}], "id": 1, "a": null}"#).unwrap();
    assert_eq!(
        (record.id, record.rest.to_string().as_str()),
        (1, r#"{"b":[0.25,{"c":1.5}],"a":null}"#)
    );
}

#[test]
fn try_from_gives_a_serde_json_value_a_wide_number_only_if_it_can_hold_it() {
    let reprinted = serde_json::from_str::<serde_json::Value>(WIDE).map(|json| json.to_string());
    let can_hold = reprinted.unwrap() == WIDE;
    let converted = serde_json::Value::try_from(value!([{"a": read(WIDE)}]))
        .map(|json| json[0]["a"].to_string());
    assert_eq!(converted.ok().as_deref(), can_hold.then_some(WIDE));
}

#[test]
fn raw_json_text_is_read() {
    let raw = serde_json::value::RawValue::from_string(format!("[ {WIDE} ]")).unwrap();
    assert_eq!(to_value(raw).unwrap(), value!([number(WIDE)]));
}

#[test]
fn a_reserved_name_is_plain_data_elsewhere() {
    let name = "$serde_json::private::RawValue";
    let source = MapDeserializer::<_, PlainError>::new([(name, "1")].into_iter());
    assert_eq!(Value::deserialize(source).unwrap(), value!({name: "1"}));
}

#[test]
fn another_format_gives_numbers_or_an_error() {
    let float = |float: f64| -> F64Deserializer<PlainError> { float.into_deserializer() };
    assert_eq!(Value::deserialize(float(0.1)).unwrap(), read("0.1"));
    assert!(Value::deserialize(float(f64::NAN)).is_err());

    // A formatter is the one serialiser that serde itself has.
    struct Shown(Number);
    impl std::fmt::Display for Shown {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            self.0.serialize(&mut *f).or_else(|_| write!(f, "refused"))
        }
    }
    for (text, shown) in [
        ("0.5", "0.5"),
        ("-18446744073709551617", "-18446744073709551617"),
        (WIDE, "refused"),
    ] {
        assert_eq!(Shown(number(text)).to_string(), shown);
    }
}
