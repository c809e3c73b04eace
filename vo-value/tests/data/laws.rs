//! Laws of equality, order, hashing and serde on random values.

use std::hash::{BuildHasher, RandomState};

use quickcheck::{Arbitrary, Gen};
use vo_value::{Number, Value, from_value, to_value};

use crate::oracle::{Sample, below};
use crate::{check, number};

/// Drawn from few atoms, so that two values are often equal or nearly so.
#[derive(Clone, Debug)]
struct Data(Value);

fn data(source: &mut Gen, depth: u32) -> Value {
    let text = |source: &mut Gen| {
        *source
            .choose(&[
                "",
                "a",
                "b",
                "\u{ffff}",
                "😀",
                "a name too long to be kept inline",
            ])
            .unwrap()
    };
    let length = below(source, 4);
    match below(source, if depth == 0 { 5 } else { 9 }) {
        0 => Value::Null,
        1 => bool::arbitrary(source).into(),
        2 => length.into(),
        3 => Sample::arbitrary(source).number().into(),
        4 => text(source).into(),
        5 | 6 => (0..length).map(|_| data(source, depth - 1)).collect(),
        _ => (0..length)
            .map(|_| (text(source), data(source, depth - 1)))
            .collect(),
    }
}

impl Arbitrary for Data {
    fn arbitrary(source: &mut Gen) -> Self {
        Self(data(source, 3))
    }
}

/// An equal value, with its properties reversed and its numbers and strings stored another way.
fn disguise(value: &Value) -> Value {
    match value {
        Value::Number(exact) => {
            let padded = || {
                exact
                    .checked_add(&number("0.001"))
                    .and_then(|sum| sum.checked_sub(&number("0.001")))
            };
            exact
                .as_float()
                .ok()
                .filter(|float: &Number| float == exact)
                .unwrap_or_else(|| padded().unwrap())
                .into()
        }
        Value::String(text) => vo_value::Str::from(format!("é{text}"))
            .slice(1..usize::MAX)
            .into(),
        Value::Array(array) => array.iter().map(disguise).collect(),
        Value::Object(object) => object
            .iter()
            .rev()
            .map(|(name, value)| (name.clone(), disguise(value)))
            .collect(),
        _ => value.clone(),
    }
}

#[test]
fn equal_values_hash_alike() {
    fn property(Data(value): Data) {
        let (other, hasher) = (disguise(&value), RandomState::new());
        assert_eq!(value, other);
        assert!(value.cmp(&other).is_eq());
        assert_eq!(hasher.hash_one(&value), hasher.hash_one(&other));
    }
    check(1000, property as fn(_));
}

#[test]
fn the_order_is_total_and_agrees_with_equality() {
    fn property(values: Vec<Data>) {
        let mut values: Vec<_> = values
            .iter()
            .take(12)
            .flat_map(|Data(value)| [value.clone(), disguise(value)])
            .collect();
        values.sort();
        for (at, a) in values.iter().enumerate() {
            for b in &values[at..] {
                assert!(a.cmp(b).is_le(), "{a} and {b}");
                assert_eq!(a.cmp(b), b.cmp(a).reverse());
                assert_eq!(a.cmp(b).is_eq(), a == b);
            }
        }
    }
    check(200, property as fn(_));
}

#[test]
fn serde_keeps_every_digit_and_the_order_of_names() {
    fn property(Data(value): Data) {
        let text = serde_json::to_string_pretty(&value).unwrap();
        for copy in [
            to_value(&value).unwrap(),
            from_value(&value).unwrap(),
            text.parse().unwrap(),
            serde_json::from_str(&text).unwrap(),
            serde_json::from_reader(text.as_bytes()).unwrap(),
        ] {
            assert_eq!(copy.to_string(), value.to_string());
        }
    }
    check(500, property as fn(_));
}

#[test]
fn a_serde_json_value_is_exact_or_refused() {
    fn property(Data(value): Data) {
        let converted = serde_json::Value::try_from(&value);
        assert_eq!(
            from_value::<serde_json::Value>(&value).ok(),
            converted.clone().ok()
        );
        match converted {
            Ok(json) => {
                assert_eq!(Value::from(&json), value);
                assert_eq!(to_value(&json).unwrap(), value);
                assert_eq!(serde_json::from_value::<Value>(json).unwrap(), value);
            }
            Err(error) => assert!(error.to_string().contains("cannot hold"), "{error}"),
        }
    }
    check(500, property as fn(_));
}
