//! `to_value` and `from_value` on a host's types, with `serde_json` as the oracle for their layout.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use vo_value::{Custom, Number, Object, Type, Value, from_value, to_value, value};

use crate::{number, read};

#[track_caller]
fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(source: T) {
    let value = to_value(&source).unwrap();
    assert_eq!(
        value.to_string(),
        read(&serde_json::to_string(&source).unwrap()).to_string()
    );
    assert_eq!(from_value::<T>(&value).unwrap(), source);
    assert_eq!(T::deserialize(value).unwrap(), source);
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Shape {
    Point,
    Circle(u32),
    Box(u8, u8),
    Text {
        words: Vec<String>,
        size: Option<i8>,
    },
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Id(i64);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind")]
enum Tagged {
    Sale { amount: Number },
    Visit,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Loose {
    Count(u8),
    Ratio(f64),
    Names(BTreeMap<String, String>),
    Exact(Number),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    id: Id,
    #[serde(flatten)]
    rest: Object,
}

const THIRD: &str = "0.3333333333333333333333333333333333";

#[test]
fn scalars_tuples_and_enums_are_laid_out_as_in_serde_json() {
    round_trip((
        (),
        'é',
        0.1_f32,
        1e300,
        -7_i8,
        i128::MIN,
        u128::MAX,
        Some(Id(1)),
        None::<bool>,
    ));
    round_trip(vec![
        Shape::Point,
        Shape::Circle(1),
        Shape::Box(2, 3),
        Shape::Text {
            words: vec!["a".into()],
            size: None,
        },
    ]);
}

#[test]
fn keys_need_not_be_strings() {
    round_trip(BTreeMap::from([(Id(-1), 'a'), (Id(2), 'b')]));
    round_trip(BTreeMap::from([(true, 1)]));
    round_trip(BTreeMap::from([(u128::MAX, 1)]));
    round_trip(BTreeMap::from([(Shape::Point, 1)]));
    round_trip(BTreeMap::from([
        ("1".to_owned(), 1),
        ("true".to_owned(), 2),
    ]));
    let error = to_value(BTreeMap::from([((1, 2), 3)])).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a map's key must be a string, number or boolean, not Array"
    );
    assert_eq!(
        from_value::<BTreeMap<u8, u8>>(value!({"x": 1}))
            .unwrap_err()
            .pointer(),
        "/x"
    );
}

#[test]
fn buffered_layouts_keep_wide_numbers() {
    round_trip(vec![
        Tagged::Sale {
            amount: number(THIRD),
        },
        Tagged::Visit,
    ]);
    round_trip(vec![
        Loose::Count(1),
        Loose::Ratio(0.5),
        Loose::Exact(number("1e400")),
    ]);
    let rest = value!({"z": [number(THIRD), 0.5], "a": null})
        .as_object()
        .unwrap()
        .clone();
    round_trip(Record { id: Id(7), rest });
}

#[test]
fn strings_can_be_borrowed() {
    let value = value!({"name": "tea"});
    assert_eq!(
        BTreeMap::<&str, &str>::deserialize(&value).unwrap(),
        BTreeMap::from([("name", "tea")])
    );
}

#[test]
fn only_a_float_field_rounds_a_number() {
    assert_eq!(from_value::<f64>(read(THIRD)), Ok(1.0 / 3.0));
    assert_eq!(from_value::<f32>(read(THIRD)), Ok(1.0 / 3.0));
    assert!(from_value::<f64>(read("1e400")).is_err());
    assert!(from_value::<f32>(value!(1e39)).is_err());
    assert!(from_value::<u64>(value!(1.5)).is_err());
    assert!(from_value::<i64>(value!(12345678901234567890123)).is_err());
    assert_eq!(
        from_value::<(u8, f64, f32)>(value!([2.0, 3, f64::from(0.1_f32)])),
        Ok((2, 3.0, 0.1))
    );
}

#[test]
fn errors_say_where() {
    let error =
        from_value::<BTreeMap<String, Vec<Shape>>>(value!({"a/b": ["Point", {"Box": [1, "2"]}]}))
            .unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"at /a~1b/1/Box/1: invalid type: string "2", expected u8"#
    );
    assert!(from_value::<(u8, u8)>(value!([1, 2, 3])).is_err());
    assert_eq!(to_value([[0.0, f64::NAN]]).unwrap_err().pointer(), "/0/1");
}

struct Formed(Option<Value>);

static FORMED: Type = Type::new("Formed");

impl Custom for Formed {
    fn class(&self) -> &'static Type {
        &FORMED
    }

    fn json_form(&self) -> Option<Value> {
        self.0.clone()
    }
}

#[test]
fn an_opaque_value_is_its_json_form_or_an_error() {
    let formed = value!([Value::custom(Formed(Some(value!({"Circle": 2}))))]);
    assert_eq!(serde_json::to_string(&formed).unwrap(), r#"[{"Circle":2}]"#);
    assert_eq!(from_value(&formed), Ok([Shape::Circle(2)]));
    let bare = value!([Value::custom(Formed(None))]);
    let message = "at /0: Formed (of class Formed) is not data and has no JSON form";
    assert_eq!(to_value(&bare).unwrap_err().to_string(), message);
    assert_eq!(from_value::<Value>(&bare).unwrap_err().to_string(), message);
}

#[test]
fn depth_is_an_error_and_never_a_stack_overflow() {
    let nest =
        |levels, wrap: fn(Value) -> Value| (0..levels).fold(value!(1), |inner, _| wrap(inner));
    for wrap in [|inner| value!([inner]), |inner| value!({"a": inner})] {
        let (deepest, too_deep) = (nest(256, wrap), nest(100_000, wrap));
        assert_eq!(
            to_value(&deepest).and_then(from_value).as_ref(),
            Ok(&deepest)
        );
        assert_eq!(
            serde_json::to_string(&deepest).unwrap(),
            deepest.to_string()
        );
        assert!(to_value(&too_deep).is_err() && serde_json::to_string(&too_deep).is_err());
        assert!(from_value::<Value>(&too_deep).is_err() && from_value::<Loose>(&too_deep).is_err());
    }
    assert!(
        serde_json::from_str::<Value>(&format!("{}{}", "[".repeat(100_000), "]".repeat(100_000)))
            .is_err()
    );
}
