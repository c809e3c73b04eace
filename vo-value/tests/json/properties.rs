//! Laws of reading and writing, on seeded random texts.

use quickcheck::{Gen, QuickCheck, Testable};
use vo_value::json::{Reader, Selection};
use vo_value::{Array, Object, Value};

use crate::texts::{Damaged, Sound, Wanted};
use crate::value;

fn check(tests: u64, property: impl Testable) {
    let seeded = QuickCheck::new().rng(Gen::from_size_and_seed(100, 8259));
    seeded.tests(tests).max_tests(tests).quickcheck(property);
}

/// The table in the documentation of `Selection`, applied to a value that was read whole.
pub fn narrow(whole: &Value, selection: &Selection) -> Value {
    let only_counts = selection
        .fields()
        .all(|(name, _)| *name == "length" || *name == "isEmpty");
    match whole {
        _ if selection.is_nothing() => Value::Null,
        _ if selection.is_whole() => whole.clone(),
        Value::Object(object) if selection.of_elements().is_none() => {
            let kept = object.iter().filter_map(|(name, part)| {
                let (_, inner) = selection.fields().find(|(field, _)| *field == name)?;
                Some((name.clone(), narrow(part, inner)))
            });
            Object::from_iter(kept).into()
        }
        Value::Array(array) if only_counts => {
            let inner = selection.of_elements().cloned().unwrap_or_default();
            Array::from_iter(array.iter().map(|part| narrow(part, &inner))).into()
        }
        _ => whole.clone(),
    }
}

pub fn assert_selection_agrees(reader: Reader<'_>, bytes: &[u8], selection: &Selection) {
    let expected = reader
        .read_bytes(bytes)
        .map(|whole| narrow(&whole, selection).to_string());
    let selected = reader
        .select(selection)
        .read_bytes(bytes)
        .map(|part| part.to_string());
    assert_eq!(selected, expected, "{}", String::from_utf8_lossy(bytes));
}

fn is_like(ours: &Value, theirs: &serde_json::Value) -> bool {
    use serde_json::Value as Peer;
    match theirs {
        Peer::Null => ours.is_null(),
        Peer::Bool(truth) => ours.as_bool() == Some(*truth),
        Peer::String(text) => ours.as_str() == Some(text),
        Peer::Number(number) => ours
            .as_f64()
            .zip(number.as_f64())
            .is_some_and(|(a, b)| (a - b).abs() <= b.abs() * 1e-14),
        Peer::Array(items) => ours.as_array().is_some_and(|own| {
            own.len() == items.len() && own.iter().zip(items).all(|(a, b)| is_like(a, b))
        }),
        Peer::Object(entries) => ours.as_object().is_some_and(|own| {
            own.len() == entries.len()
                && own
                    .iter()
                    .all(|(name, a)| is_like(a, &entries[name.as_str()]))
        }),
    }
}

#[test]
fn text_round_trips() {
    fn property(Sound(text): Sound) {
        let read = value(&text);
        let (compact, pretty) = (read.to_string(), format!("{read:#}"));
        assert_eq!(value(&compact), read);
        assert_eq!(value(&pretty).to_string(), compact);
    }
    check(300, property as fn(_));
}

#[test]
fn any_string_is_written_as_serde_json_writes_it() {
    fn property(text: String) {
        let written = Value::from(text.as_str()).to_string();
        assert_eq!(written, serde_json::to_string(&text).unwrap());
        assert_eq!(value(&written).as_str(), Some(text.as_str()));
    }
    check(500, property as fn(_));
}

#[test]
fn values_agree_with_serde_json() {
    fn property(Sound(text): Sound) -> bool {
        is_like(&value(&text), &serde_json::from_str(&text).unwrap())
    }
    check(300, property as fn(_) -> _);
}

#[test]
fn acceptance_agrees_with_serde_json() {
    fn property(Damaged(bytes): Damaged) -> bool {
        let ours = Value::from_slice(&bytes);
        match serde_json::from_slice::<serde_json::Value>(&bytes) {
            // Its range of numbers is that of `f64`, and ours is the digits limit.
            Err(error) if error.to_string().contains("out of range") => true,
            Ok(_) => !ours.is_err_and(|error| error.kind() != vo_value::json::ErrorKind::Digits),
            Err(_) => ours.is_err(),
        }
    }
    check(1000, property as fn(_) -> _);
}

#[test]
fn selecting_agrees_with_reading_whole() {
    fn property(Sound(text): Sound, Wanted(selection): Wanted) {
        assert_selection_agrees(Reader::new(), text.as_bytes(), &selection);
        assert_selection_agrees(Reader::new().max_nesting(3), text.as_bytes(), &selection);
    }
    check(500, property as fn(_, _));
}

#[test]
fn selecting_agrees_on_damaged_text() {
    fn property(Damaged(bytes): Damaged, Wanted(selection): Wanted) {
        assert_selection_agrees(Reader::new(), &bytes, &selection);
        assert_selection_agrees(Reader::new(), &bytes, &Selection::nothing());
    }
    check(1500, property as fn(_, _));
}

#[test]
fn merging_is_commutative_associative_and_idempotent() {
    fn property(Wanted(a): Wanted, Wanted(b): Wanted, Wanted(c): Wanted) {
        assert_eq!(a.clone().merge(a.clone()), a);
        assert_eq!(
            a.clone().merge(b.clone()).merge(c.clone()),
            c.merge(b).merge(a)
        );
    }
    check(300, property as fn(_, _, _));
}
