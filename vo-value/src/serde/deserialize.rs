//! `Deserialize` for values and their parts.

use std::fmt;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor,
};

use super::name::{Name, name_of};
use super::{Depth, SerdeError, buffered, wide};
use crate::{Array, Number, Object, Str, Value};

/// Works with any self-describing format. From `serde_json`'s text a number keeps all its digits, except
/// under `#[serde(flatten)]` or in an untagged or internally tagged enum, where serde has already made it
/// an `f64` unless `arbitrary_precision` is on. NaN or an infinity is an error.
impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if wide::is_same::<D::Error, serde_json::Error>() {
            return deserializer.deserialize_newtype_struct(
                wide::RAW_NAME,
                Builder {
                    asked_for_text: true,
                    ..Builder::default()
                },
            );
        }
        Builder::default().deserialize(deserializer)
    }
}

macro_rules! deserialize_variant {
    ($($variant:ident: $expected:literal),*) => {$(
        impl<'de> Deserialize<'de> for $variant {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                match Value::deserialize(deserializer)? {
                    Value::$variant(found) => Ok(found),
                    other => Err(D::Error::invalid_type(unexpected(&other), &$expected)),
                }
            }
        }
    )*};
}

deserialize_variant!(Array: "an array", Object: "an object");

/// As a key of a map in JSON, a number is read from its text.
impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let is_key = || wide::is_same::<D, Name>() || wide::is_json_key::<D>();
        match Value::deserialize(deserializer)? {
            Value::Number(number) => Ok(number),
            Value::String(key)
                if is_key()
                    && let Ok(number) = key.parse() =>
            {
                Ok(number)
            }
            other => Err(D::Error::invalid_type(unexpected(&other), &"a number")),
        }
    }
}

impl<'de> Deserialize<'de> for Str {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Text;

        impl Visitor<'_> for Text {
            type Value = Str;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a string")
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<Str, E> {
                Ok(text.into())
            }
        }

        deserializer.deserialize_string(Text)
    }
}

pub(super) fn unexpected(value: &Value) -> Unexpected<'_> {
    match value {
        Value::Null => Unexpected::Other("null"),
        Value::Bool(truth) => Unexpected::Bool(*truth),
        Value::Number(_) => Unexpected::Other("number"),
        Value::String(text) => Unexpected::Str(text),
        Value::Array(_) => Unexpected::Other("array"),
        Value::Object(_) => Unexpected::Other("object"),
        Value::Opaque(_) => Unexpected::Other(value.class().name()),
    }
}

#[derive(Clone, Copy, Default)]
struct Builder {
    depth: Depth,
    asked_for_text: bool,
}

impl Builder {
    fn deeper<E: Error>(self) -> Result<Self, E> {
        Ok(Self {
            depth: self.depth.deeper().map_err(E::custom)?,
            asked_for_text: false,
        })
    }
}

/// A format's hint of a length is not to be trusted with an allocation.
fn capacity(hint: Option<usize>) -> usize {
    hint.unwrap_or(0).min(4096)
}

fn finite<E: Error>(number: Option<Number>, float: f64) -> Result<Value, E> {
    number
        .map(Value::Number)
        .ok_or_else(|| E::invalid_value(Unexpected::Float(float), &"a finite number"))
}

impl<'de> DeserializeSeed<'de> for Builder {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_from {
    ($($method:ident: $source:ty),*) => {$(
        fn $method<E: Error>(self, source: $source) -> Result<Value, E> {
            Ok(source.into())
        }
    )*};
}

impl<'de> Visitor<'de> for Builder {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    visit_from!(visit_bool: bool, visit_str: &str, visit_string: String);
    visit_from!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128);

    fn visit_f32<E: Error>(self, float: f32) -> Result<Value, E> {
        finite(Number::from_f32(float), float.into())
    }

    fn visit_f64<E: Error>(self, float: f64) -> Result<Value, E> {
        if wide::is_same::<E, SerdeError>()
            && let Some(original) = buffered::original(float)
        {
            return original.map(Value::Number).map_err(E::custom);
        }
        finite(Number::from_f64(float), float)
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Value, E> {
        // Bytes from another format are data, whatever they hold.
        match wide::is_same::<E, SerdeError>().then(|| wide::decode(bytes)) {
            Some(Some((number, _))) => Ok(number.into()),
            _ => Ok(bytes.into()),
        }
    }

    fn visit_unit<E: Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E: Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.deeper()?.deserialize(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Value, D::Error> {
        self.deeper()?.deserialize(deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Value, A::Error> {
        let inner = self.deeper()?;
        let mut items = Vec::with_capacity(capacity(elements.size_hint()));
        while let Some(item) = elements.next_element_seed(inner)? {
            items.push(item);
        }
        Ok(Value::Array(items.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let inner = self.deeper()?;
        let mut next = map.next_key_seed(inner)?;
        match next.as_ref().and_then(Value::as_str) {
            Some(wide::RAW_NAME) if self.asked_for_text => {
                return read_text(&map.next_value::<Str>()?);
            }
            Some(wide::NUMBER_NAME) if wide::has_arbitrary_precision() => {
                return map
                    .next_value::<Str>()?
                    .parse()
                    .map(Value::Number)
                    .map_err(A::Error::custom);
            }
            _ => {}
        }
        let mut entries = Vec::with_capacity(capacity(map.size_hint()));
        while let Some(key) = next {
            entries.push((
                name_of(key).map_err(A::Error::custom)?,
                map.next_value_seed(inner)?,
            ));
            next = map.next_key_seed(inner)?;
        }
        Ok(Value::Object(entries.into()))
    }
}

pub(super) fn read_text<E: Error>(text: &str) -> Result<Value, E> {
    text.parse()
        .map_err(|error: crate::json::Error| E::custom(error.cause()))
}
