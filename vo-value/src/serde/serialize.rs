//! `Serialize` for values and their parts.

use serde::ser::{Error, Serialize, Serializer};

use super::{Depth, json_form, wide};
use crate::{Array, Number, Object, Str, Value};

/// An opaque value is serialised as its JSON form. One without, or more than 256 levels, is an error.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested(self, Depth::default()).serialize(serializer)
    }
}

/// A number that is no `i64`, `u64` or `f64` keeps its digits in `serde_json`'s text and in
/// [`to_value`](crate::to_value), and is the nearest float in a `serde_json::Value`. Elsewhere it is a
/// 128-bit integer if it fits one and the format has them, or an error.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(integer) = self.as_u64() {
            serializer.serialize_u64(integer)
        } else if let Some(integer) = self.as_i64() {
            serializer.serialize_i64(integer)
        } else {
            wide::serialize(self, serializer)
        }
    }
}

impl Serialize for Str {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

impl Serialize for Array {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Value::from(self).serialize(serializer)
    }
}

impl Serialize for Object {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Value::from(self).serialize(serializer)
    }
}

struct Nested<'a>(&'a Value, Depth);

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let deeper = || self.1.deeper().map_err(S::Error::custom);
        match self.0 {
            Value::Null => serializer.serialize_unit(),
            Value::Bool(truth) => serializer.serialize_bool(*truth),
            Value::Number(number) => number.serialize(serializer),
            Value::String(text) => serializer.serialize_str(text),
            Value::Array(array) => {
                let depth = deeper()?;
                serializer.collect_seq(array.iter().map(|element| Nested(element, depth)))
            }
            Value::Object(object) => {
                let depth = deeper()?;
                serializer.collect_map(
                    object
                        .iter()
                        .map(|(name, value)| (name, Nested(value, depth))),
                )
            }
            Value::Opaque(opaque) => {
                Nested(&json_form(opaque).map_err(S::Error::custom)?, deeper()?)
                    .serialize(serializer)
            }
        }
    }
}
