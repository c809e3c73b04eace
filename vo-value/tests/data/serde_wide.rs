//! Numbers that are no `i64`, `u64` or `f64`, on each way through serde.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use vo_value::{Number, Object, Value, from_value, to_value, value};

use crate::{check, number, read};

const THIRD: &str = "0.3333333333333333333333333333333333";
const AMOUNT: &str = "1234567890.123456789";
const ID: &str = "12345678901234567890123";

#[derive(Debug, PartialEq, Deserialize)]
struct Share(f32);

#[derive(Debug, PartialEq, Deserialize)]
#[serde(tag = "type")]
enum Event {
    Pay {
        share: f64,
    },
    Keep {
        share: Number,
    },
    Split {
        parts: Vec<Share>,
        rest: Option<f64>,
        id: Number,
    },
    Book {
        share: f64,
        amount: Decimal,
    },
    Count {
        n: u64,
    },
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged)]
enum Loose {
    Text(String),
    Ratio(f64),
    Other(Value),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

fn third() -> Number {
    number(THIRD)
}

#[test]
fn a_buffered_float_field_gets_the_nearest_float() {
    let pay = value!({"type": "Pay", "share": third()});
    assert_eq!(from_value(&pay), Ok(Event::Pay { share: 1.0 / 3.0 }));
    let inner = Event::Pay { share: 1.0 / 3.0 };
    assert_eq!(from_value(&pay), Ok(Flat { inner }));
    let both = [
        Loose::Ratio(1.0 / 3.0),
        Loose::Ratio(1.234_567_890_123_456_8e22),
    ];
    assert_eq!(from_value(value!([third(), number(ID)])), Ok(both));
    assert_eq!(from_value(read("1e400")), Ok(Loose::Other(read("1e400"))));

    let split =
        value!({"type": "Split", "parts": [third(), 0.5], "rest": third(), "id": number(ID)});
    let (parts, rest, id) = (
        vec![Share(1.0 / 3.0), Share(0.5)],
        Some(1.0 / 3.0),
        number(ID),
    );
    assert_eq!(from_value(split), Ok(Event::Split { parts, rest, id }));
}

#[test]
fn a_buffered_map_may_have_any_number_of_floats() {
    for count in [1, 30, 31, 32, 33, 1000] {
        let shares = Object::from_iter((0..count).map(|n| (n.to_string(), third().into())));
        let inner = BTreeMap::from_iter((0..count).map(|n| (n.to_string(), 1.0 / 3.0)));
        assert_eq!(from_value(Value::from(shares)), Ok(Flat { inner }));
    }
}

#[test]
fn a_number_beside_a_float_field_is_exact_or_an_error() {
    let events = |kept: &str| {
        from_value::<[Event; 2]>(value!([
            {"type": "Pay", "share": third()},
            {"type": "Keep", "share": number(kept)},
        ]))
    };
    for kept in [THIRD, AMOUNT, "0.25"] {
        let share = number(kept);
        assert_eq!(events(kept).unwrap()[1], Event::Keep { share });
    }
    for kept in ["0.3333333333333333", "0.33333333333333333333"] {
        let error = events(kept).unwrap_err().to_string();
        assert!(error.starts_with("at /1: several numbers round"), "{error}");
    }
}

#[test]
fn other_buffered_fields_refuse_a_wide_number() {
    let refusal = |event| from_value::<Event>(event).unwrap_err().to_string();
    let error = refusal(value!({"type": "Book", "share": third(), "amount": number(AMOUNT)}));
    assert!(
        error.contains("cannot hold 1234567890.123456789"),
        "{error}"
    );
    let error = refusal(value!({"type": "Count", "n": number(ID)}));
    assert!(error.contains("too many digits for u64"), "{error}");
    let error = refusal(value!({"type": "Pay", "share": number("1e400")}));
    assert!(error.starts_with("f64 cannot hold 1e+400"), "{error}");
}

#[test]
fn a_conversion_inside_another_keeps_its_own_state() {
    fn again<'de, D: serde::Deserializer<'de>>(source: D) -> Result<Event, D::Error> {
        from_value(Value::deserialize(source)?).map_err(serde::de::Error::custom)
    }
    #[derive(Deserialize)]
    struct Pair(Event, #[serde(deserialize_with = "again")] Event, Event);

    let pay = value!({"type": "Pay", "share": third()});
    let Pair(a, b, c) = from_value(value!([pay, pay, pay])).unwrap();
    assert!(
        [a, b, c]
            .iter()
            .all(|event| *event == Event::Pay { share: 1.0 / 3.0 })
    );
}

#[test]
fn an_f32_is_rounded_once() {
    // This is just above the midpoint of 1 and the next `f32`, and its nearest `f64` is that midpoint.
    let above = read("1.0000000596046447753906250000001");
    assert_eq!(from_value(above), Ok(1.0 + f32::EPSILON));
}

#[test]
fn the_json_macro_takes_a_wide_number() {
    let json = serde_json::json!({"r": value!([third()])});
    assert_eq!(json["r"][0].as_f64(), Some(1.0 / 3.0));
}

#[test]
fn a_flattened_enum_writes_every_digit() {
    #[derive(Serialize)]
    enum Entry {
        One(Number),
        Two(Number, Value),
        Named { amount: Number },
    }
    let amount = || number(AMOUNT);
    for (inner, text) in [
        (Entry::One(amount()), r#"{"One":%}"#),
        (
            Entry::Two(amount(), value!([amount()])),
            r#"{"Two":[%,[%]]}"#,
        ),
        (
            Entry::Named { amount: amount() },
            r#"{"Named":{"amount":%}}"#,
        ),
    ] {
        let text = text.replace('%', AMOUNT);
        let flat = Flat { inner };
        assert_eq!(serde_json::to_string(&flat).unwrap(), text);
        assert_eq!(to_value(&flat), Ok(read(&text)));
    }
}

#[test]
fn message_pack_gives_the_number_back_or_refuses_it() {
    for text in ["1", "-0.25", "18446744073709551615", "1e20"] {
        let bytes = rmp_serde::to_vec(&read(text)).unwrap();
        assert_eq!(rmp_serde::from_slice::<Value>(&bytes).unwrap(), read(text));
    }
    for text in [ID, "-12345678901234567890123", THIRD] {
        let error = rmp_serde::to_vec(&read(text)).unwrap_err().to_string();
        assert!(error.starts_with("MessagePack cannot hold"), "{error}");
    }
}

#[test]
fn serde_json_reads_a_written_integer_as_one() {
    for integer in [10_u128.pow(20), 3 * 10_u128.pow(38), u128::MAX] {
        let text = serde_json::to_string(&Number::from(integer)).unwrap();
        assert_eq!(serde_json::from_str::<u128>(&text).unwrap(), integer);
    }
    let text = serde_json::to_string(&read("-1e20")).unwrap();
    assert_eq!(
        serde_json::from_str::<i128>(&text).unwrap(),
        -(10_i128.pow(20))
    );
}

#[test]
fn numbers_are_keys_of_maps() {
    let map = BTreeMap::from(["-1", "0.5", "1e20", THIRD, ID].map(|key| (number(key), 1)));
    assert_eq!(from_value(to_value(&map).unwrap()).as_ref(), Ok(&map));
    let text = serde_json::to_string(&map).unwrap();
    assert_eq!(serde_json::from_str(&text).ok().as_ref(), Some(&map));
    let json = serde_json::to_value(&map).unwrap();
    assert_eq!(serde_json::from_value(json).ok().as_ref(), Some(&map));

    assert!(from_value::<BTreeMap<Number, u8>>(value!({"x": 1})).is_err());
    assert!(from_value::<BTreeMap<Number, Number>>(value!({"1": "1"})).is_err());
    assert!(serde_json::from_str::<BTreeMap<Number, Number>>(r#"{"1": "1"}"#).is_err());
}

#[test]
fn a_raw_value_field_gets_the_text() {
    let raws: Vec<Box<RawValue>> = from_value(value!([{"a": [third()]}, "x"])).unwrap();
    assert_eq!(raws[0].get(), format!(r#"{{"a":[{THIRD}]}}"#));
    assert_eq!(raws[1].get(), r#""x""#);
}

#[test]
fn a_decimal_gets_every_digit_that_it_can_hold() {
    fn property(high: i32, low: u64, scale: u8) {
        let digits = (i128::from(high) << 63) + i128::from(low);
        let decimal = Decimal::from_i128_with_scale(digits, u32::from(scale % 29));
        assert_eq!(from_value(read(&decimal.to_string())), Ok(decimal));
    }
    check(500, property as fn(_, _, _));
    assert_eq!(
        from_value::<Decimal>(read(AMOUNT)).unwrap().to_string(),
        AMOUNT
    );
    assert!(from_value::<Decimal>(read("1e400")).is_err());
    assert!(from_value::<String>(read(AMOUNT)).is_err());
}
