//! The laws of access and update, and their use of stack and memory.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use vo_value::path::{Error, Located, Part, Path};
use vo_value::{Array, Object, Value, heap, value};

const NAMES: [&str; 3] = ["a", "b", "é"];

#[derive(Clone, Debug)]
struct Sample(Value, Path);

fn small(g: &mut Gen) -> i64 {
    i64::from(u8::arbitrary(g) % 7) - 3
}

fn tree(g: &mut Gen, depth: u32) -> Value {
    let len = small(g).unsigned_abs() as usize;
    match u8::arbitrary(g) % if depth == 0 { 3 } else { 12 } {
        0 => Value::Null,
        1 => small(g).into(),
        2 => "x😀z".into(),
        3..8 => Array::from_iter((0..len).map(|_| tree(g, depth - 1))).into(),
        _ => Object::from_iter(NAMES[..len].iter().map(|&name| (name, tree(g, depth - 1)))).into(),
    }
}

fn part(g: &mut Gen) -> Part {
    let end = |g: &mut Gen| bool::arbitrary(g).then(|| small(g));
    match u8::arbitrary(g) % 6 {
        0 => NAMES[usize::arbitrary(g) % NAMES.len()].into(),
        1 => small(g).into(),
        2 => Part::Slice(end(g), end(g)),
        _ => Part::Each,
    }
}

impl Arbitrary for Sample {
    fn arbitrary(g: &mut Gen) -> Self {
        let parts = 0..u8::arbitrary(g) % 4;
        Self(tree(g, 3), parts.map(|_| part(g)).collect())
    }
}

fn check(property: impl Testable) {
    let seeded = Gen::from_size_and_seed(100, 2026);
    QuickCheck::new()
        .rng(seeded)
        .tests(3000)
        .quickcheck(property);
}

fn path_of(located: &Located) -> Path {
    let part = |key: &Value| match (key.as_str(), key.as_i64()) {
        (Some(name), _) => name.into(),
        (_, Some(index)) => index.into(),
        _ => Part::Slice(key["from"].as_i64(), key["upto"].as_i64()),
    };
    located.path.iter().flatten().map(part).collect()
}

#[test]
fn reading_a_located_path_gives_that_value() {
    check(
        (|Sample(value, path)| {
            path.locate(&value).flatten().all(|located| {
                let alone = [Ok(located.value.clone())];
                path_of(&located).access(&value).eq(alone)
            })
        }) as fn(Sample) -> bool,
    );
}

#[test]
fn access_is_locate_without_the_paths_and_optional_access_without_the_errors() {
    check(
        (|Sample(value, path)| {
            let located = path.locate(&value).map(|found| found.map(Value::from));
            let reached = path.access(&value).filter(Result::is_ok);
            path.access(&value).eq(located) && path.optional().access(&value).eq(reached)
        }) as fn(Sample) -> bool,
    );
}

#[test]
fn an_identity_update_changes_nothing() {
    check(
        (|Sample(value, path)| {
            // As text, so that the order of properties counts.
            let text = value.to_string();
            let is_same = |updated: Value| updated.to_string().eq(&text);
            path.update(value.clone(), Some).map_or(true, is_same)
                && path
                    .optional()
                    .update(value.clone(), Some)
                    .is_ok_and(is_same)
        }) as fn(Sample) -> bool,
    );
}

#[test]
fn an_update_visits_what_access_gives_and_fails_where_that_does() {
    check(
        (|Sample(value, path)| {
            let mut visited = Vec::new();
            let updated = path.update(value.clone(), |old| {
                visited.push(old.clone());
                Some(old)
            });
            match (updated, path.access(&value).collect::<Result<Vec<_>, _>>()) {
                (Ok(_), found) => found == Ok(visited),
                (Err(error), found) => found.is_err() || matches!(error, Error::Index(0.., _)),
            }
        }) as fn(Sample) -> bool,
    );
}

#[test]
fn a_value_that_nothing_else_refers_to_changes_in_place() {
    let numbers = |value: &Value| value["rows"][0].as_array().unwrap().as_ptr();
    let mut table = value!({"rows": [null]});
    let row = Path::from_iter(["rows".into(), 0.into()]);
    table = (row.update(table, |_| {
        Some(Array::from_iter((0..999).map(Value::from)).into())
    }))
    .unwrap();
    let (address, held) = (numbers(&table), heap::held());

    let cell = Path::from_iter(["rows".into(), 0.into(), 5.into()]);
    let table = cell.update(table, |_| Some(true.into())).unwrap();
    assert_eq!(table["rows"][0][5], true);
    assert_eq!((numbers(&table), heap::held()), (address, held));
}

#[test]
fn a_long_path_uses_no_stack() {
    let depth = 200_000;
    let nest = |inner, _| Value::from(Array::from(vec![inner]));
    let nested = (0..depth).fold(Value::from(1), nest);
    let path = Path::from_iter((0..depth).map(|_| Part::Each));
    let updated = path.update(nested, |_| [2.into(), 3.into()]).unwrap();
    assert!(path.access(&updated).eq([Ok(2.into()), Ok(3.into())]));
}

#[test]
fn an_index_of_any_size_is_kept_as_given() {
    let path = |index: &str| Path::from_iter(Part::index(&index.parse().unwrap()));
    let array = value!([1]);
    for index in ["4294967296", "9223372036854775808", "1e+400"] {
        let found = path(index).locate(&array).next().unwrap().unwrap();
        assert_eq!(found.value, Value::Null);
        assert_eq!(found.path.unwrap()[0].to_string(), index);

        let outside = |index: &str| format!("index {index} is out of range: the length is 1");
        let error = path(index).update(array.clone(), Some).unwrap_err();
        assert_eq!(error.to_string(), outside(index));
        let negative = format!("-{index}");
        let error = path(&negative).access(&array).next().unwrap().unwrap_err();
        assert_eq!(error.to_string(), outside(&negative));

        let optional = path(index).optional();
        assert_eq!(optional.update(array.clone(), |_| None), Ok(array.clone()));
    }
}
