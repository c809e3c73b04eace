//! Map keys: a Rust map may have keys that are not strings, and an object has only names.

use std::borrow::Cow;

use serde::de::value::CowStrDeserializer;
use serde::de::{Deserializer, Visitor};
use serde::forward_to_deserialize_any;

use super::SerdeError;
use crate::{Str, Value};

/// The name that stands for a map's key.
pub(super) fn name_of(key: Value) -> Result<Str, SerdeError> {
    match key {
        Value::String(name) => Ok(name),
        Value::Number(number) => Ok(number.to_string().into()),
        Value::Bool(truth) => Ok(truth.to_string().into()),
        other => Err(SerdeError::new(format_args!(
            "a map's key must be a string, number or boolean, not {}",
            other.class()
        ))),
    }
}

/// A property's name, which reads as a number or a boolean where the key's type asks for one.
pub(super) struct Name<'de>(pub(super) Cow<'de, str>);

macro_rules! deserialize_parsed {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, SerdeError> {
            match &*self.0 {
                name @ ("true" | "false") => visitor.visit_bool(name == "true"),
                name => match name.parse() {
                    Ok(number) => Value::Number(number).$method(visitor),
                    Err(_) => self.deserialize_any(visitor),
                },
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for Name<'de> {
    type Error = SerdeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, SerdeError> {
        match self.0 {
            Cow::Borrowed(name) => visitor.visit_borrowed_str(name),
            Cow::Owned(name) => visitor.visit_string(name),
        }
    }

    deserialize_parsed!(deserialize_bool deserialize_f32 deserialize_f64);
    deserialize_parsed!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    deserialize_parsed!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, SerdeError> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, SerdeError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, SerdeError> {
        visitor.visit_enum(CowStrDeserializer::new(self.0))
    }

    forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
