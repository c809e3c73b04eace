//! Round trips of the built-in casts, and the protocol between two custom classes.

use vo_value::types::{ARRAY, BOOLEAN, NUMBER, OBJECT, STRING};
use vo_value::{Custom, Type, Value, value};

use crate::check;
use crate::sample::Sample;

fn survives(value: &Value, through: &'static Type) -> bool {
    let there = value.cast(through).unwrap();
    there.class() == through && there.cast(value.class()).as_ref() == Some(value)
}

#[test]
fn numbers_and_booleans_survive_a_cast_to_string() {
    fn property(high: i128, low: u64, exponent: i16, truth: bool) -> bool {
        let number: Value = format!("{high}.{low}e{exponent}").parse().unwrap();
        survives(&number, &STRING) && survives(&truth.into(), &STRING)
    }
    check(property as fn(_, _, _, _) -> _);
}

#[test]
fn strings_and_code_points_survive_a_cast_to_each_other() {
    fn property(text: String) -> bool {
        let codes = Vec::from_iter(text.chars().map(u32::from));
        survives(&text.into(), &ARRAY) && survives(&codes.into(), &STRING)
    }
    check(property as fn(_) -> _);
}

#[test]
fn a_cast_gives_the_class_asked_for_and_its_halves_agree_on_data() {
    fn property(Sample(value): Sample) -> bool {
        let holds = |class: &'static Type| {
            let cast = value.cast(class);
            cast.iter().all(|cast| cast.class() == class)
                && cast == value.cast_toward(class)
                && cast == class.cast_from(&value)
        };
        value.cast(value.class()).as_ref() == Some(&value)
            && [&BOOLEAN, &NUMBER, &STRING, &ARRAY, &OBJECT]
                .into_iter()
                .all(holds)
    }
    check(property as fn(_) -> _);
}

/// Offers its digits to every class.
struct Digits(&'static str);

static DIGITS: Type = Type::new("Digits").casting_from(|_| Some(value!("of the wrong class")));

impl Custom for Digits {
    fn class(&self) -> &'static Type {
        &DIGITS
    }

    fn cast_toward(&self, _: &'static Type) -> Option<Value> {
        Some(self.0.into())
    }
}

/// Knows how to be made from a string.
struct Length(usize);

static LENGTH: Type =
    Type::new("Length").casting_from(|value| Some(Value::custom(Length(value.as_str()?.len()))));

impl Custom for Length {
    fn class(&self) -> &'static Type {
        &LENGTH
    }
}

#[test]
fn what_the_value_offers_goes_on_to_the_class() {
    let digits = Value::custom(Digits("123"));
    let length = |value: &Value| Some(value.cast(&LENGTH)?.downcast_ref::<Length>()?.0);
    assert_eq!(digits.cast_toward(&NUMBER), Some(value!("123")));
    assert_eq!(digits.cast(&NUMBER), Some(value!(123)));
    assert_eq!(length(&digits), Some(3));
    assert_eq!(digits.cast(&BOOLEAN), None);
    assert_eq!(LENGTH.cast_from(&digits), None);
    assert_eq!(
        (length(&value!("ab")), length(&value!(12))),
        (Some(2), None)
    );
}

#[test]
fn a_result_of_another_class_is_a_failed_cast() {
    assert_eq!(value!(1).cast(&DIGITS), None);
}
