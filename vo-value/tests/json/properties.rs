//! Laws of reading and writing, on seeded random texts.

use quickcheck::{Gen, QuickCheck, Testable};
use vo_value::Value;
use vo_value::json::{Reader, Selection};

use crate::oracles::{assert_round_trips, assert_selection_agrees, assert_serde_json_agrees};
use crate::texts::{Damaged, Sound, Wanted};
use crate::value;

fn check(tests: u64, property: impl Testable) {
    let seeded = QuickCheck::new().rng(Gen::from_size_and_seed(100, 8259));
    seeded.tests(tests).max_tests(tests).quickcheck(property);
}

#[test]
fn text_round_trips() {
    fn property(Sound(text): Sound) {
        assert_round_trips(&value(&text));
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
fn values_and_refusals_agree_with_serde_json() {
    fn property(Sound(text): Sound, Damaged(bytes): Damaged) {
        assert_serde_json_agrees(text.as_bytes());
        assert_serde_json_agrees(&bytes);
    }
    check(800, property as fn(_, _));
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
        // Under so low a limit on digits, text is skipped as on a processor without AVX2.
        assert_selection_agrees(Reader::new().max_digits(40), &bytes, &selection);
    }
    check(1500, property as fn(_, _));
}

#[test]
fn skipping_sees_each_changed_byte_at_any_alignment() {
    let record = r#"{"a":[-0.5,10,0,1e5,[],{}],"b\"" : {"c":"\\","d":"\u00e9,]"},"e":[true,false, null],"f":7}"#;
    for (padding, tail) in [(0, 0), (17, 70), (38, 0), (55, 70)] {
        let text = format!(
            r#"["{}",{record},0]{}"#,
            "x".repeat(padding),
            " ".repeat(tail)
        );
        for at in padding..text.len() - tail {
            for byte in b"{}[],:\"\\ \n-.01ex\x01"
                .map(Some)
                .into_iter()
                .chain([None])
            {
                let mut changed = text.clone().into_bytes();
                changed.splice(at..=at, byte);
                assert_selection_agrees(Reader::new(), &changed, &Selection::nothing());
            }
        }
    }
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
