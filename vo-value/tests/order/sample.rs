//! Random values from a small stock of parts, so that equal and nearly equal ones are common.

use quickcheck::{Arbitrary, Gen};
use vo_value::{Array, Object, Value, types};

const SCALARS: [&str; 12] = [
    "null",
    "false",
    "true",
    "1",
    "1.0",
    "-0.5",
    "1e30",
    "1000000000000000000000000000000",
    r#""""#,
    r#""a""#,
    r#""\uff5e""#,
    r#""😀""#,
];

const NAMES: [&str; 12] = [
    "a", "b", "a.b", "0", "01", "", "*", ".", "\"", "\"a\"", "\\.\n", "é",
];

#[derive(Clone, Debug)]
pub struct Sample(pub Value);

impl Arbitrary for Sample {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(value(g, 3))
    }
}

/// A value, and one that is equal but for the order of properties and perhaps a few scalars.
#[derive(Clone, Debug)]
pub struct Twins(pub Value, pub Value);

impl Arbitrary for Twins {
    fn arbitrary(g: &mut Gen) -> Self {
        let original = value(g, 3);
        let twin = twin(g, &original);
        Self(original, twin)
    }
}

fn below(g: &mut Gen, bound: usize) -> usize {
    let choices = Vec::from_iter(0..bound);
    *g.choose(&choices).unwrap()
}

fn value(g: &mut Gen, depth: usize) -> Value {
    let len = below(g, 4);
    match below(g, 12) {
        0..4 if depth > 0 => Array::from_iter((0..len).map(|_| value(g, depth - 1))).into(),
        4..8 if depth > 0 => {
            let property = |_| (*g.choose(&NAMES).unwrap(), value(g, depth - 1));
            Object::from_iter((0..len).map(property)).into()
        }
        8 => Value::from(*g.choose(&[&types::NULL, &types::ARRAY]).unwrap()),
        _ => g.choose(&SCALARS).unwrap().parse().unwrap(),
    }
}

fn twin(g: &mut Gen, original: &Value) -> Value {
    match original {
        Value::Array(array) => Array::from_iter(array.iter().map(|e| twin(g, e))).into(),
        Value::Object(object) => {
            let reversed = object.iter().rev();
            Object::from_iter(reversed.map(|(name, part)| (name.clone(), twin(g, part)))).into()
        }
        _ if below(g, 4) == 0 => value(g, 0),
        atom => atom.clone(),
    }
}
