//! Reading any `Deserialize` type out of a value.

use std::any::type_name;
use std::borrow::{Borrow, Cow};

use serde::de::value::{
    BytesDeserializer, MapAccessDeserializer, MapDeserializer, StrDeserializer,
};
use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, Error, Expected, IntoDeserializer, MapAccess,
    SeqAccess, Visitor,
};
use serde::forward_to_deserialize_any;

use super::deserialize::unexpected;
use super::name::Name;
use super::{Depth, SerdeError, buffered, json_form, wide};
use crate::data::traversal::Component;
use crate::json::Writer;
use crate::{Number, Str, Value};

type Result<T> = std::result::Result<T, SerdeError>;

/// Reads any `Deserialize` type out of a value, or a reference to one, laid out as `serde_json` would.
///
/// A field of type `f64` or `f32` asks for the nearest float, and gets it. No other number is rounded: a
/// `Number` keeps every digit, and an integer field refuses what it cannot hold. For a type that borrows
/// its strings, call `T::deserialize(&value)`.
///
/// ```
/// use vo_value::{from_value, value};
///
/// #[derive(Debug, serde::Deserialize)]
/// struct Item { sku: String, qty: u8 }
///
/// let items: Vec<Item> = from_value(value!([{"sku": "tea", "qty": 2}]))?;
/// assert_eq!((items[0].sku.as_str(), items[0].qty), ("tea", 2));
///
/// let error = from_value::<Vec<Item>>(value!([{"sku": "tea", "qty": 300}])).unwrap_err();
/// assert_eq!(error.to_string(), "at /0/qty: invalid value: integer `300`, expected u8");
/// # Ok::<(), vo_value::SerdeError>(())
/// ```
pub fn from_value<T: DeserializeOwned>(value: impl Borrow<Value>) -> Result<T> {
    buffered::with_retries(|| T::deserialize(value.borrow()))
}

/// A value to read from. It is owned where there is nothing to borrow from, as inside a JSON form.
struct Source<'de> {
    value: Cow<'de, Value>,
    /// The name of the innermost property that holds the value.
    name: Str,
    depth: Depth,
}

impl<'de> Source<'de> {
    /// Puts an opaque value's JSON form in its place.
    fn new(mut value: Cow<'de, Value>, name: Str, mut depth: Depth) -> Result<Self> {
        while let Value::Opaque(opaque) = &*value {
            (value, depth) = (Cow::Owned(json_form(opaque)?), depth.deeper()?);
        }
        Ok(Self { value, name, depth })
    }

    fn parts(self, count: usize) -> Result<Parts<'de>> {
        Ok(Parts {
            whole: self.value,
            name: self.name,
            depth: self.depth.deeper()?,
            next: 0,
            count,
        })
    }
}

macro_rules! deserialize_number {
    ($($method:ident, $visit:ident, $target:literal: $fitting:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            match &*self.value {
                Value::Number(number) => visitor.$visit($fitting(number).ok_or_else(|| wide::too_wide(number, $target))?),
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

fn nearest_f32(number: &Number) -> Option<f32> {
    // Going by way of `f64` would round twice.
    number
        .to_string()
        .parse()
        .ok()
        .filter(|float: &f32| float.is_finite())
}

impl<'de> Deserializer<'de> for Source<'de> {
    type Error = SerdeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Cow::Borrowed(Value::String(text)) = self.value {
            return visitor.visit_borrowed_str(text);
        }
        match &*self.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(truth) => visitor.visit_bool(*truth),
            Value::Number(number) => visit_number(number, &self.name, visitor),
            Value::String(text) => visitor.visit_str(text),
            Value::Array(array) => {
                let count = array.len();
                let mut parts = self.parts(count)?;
                visitor
                    .visit_seq(&mut parts)
                    .and_then(|result| parts.end(result))
            }
            Value::Object(object) => {
                let count = object.len();
                let mut parts = self.parts(count)?;
                visitor
                    .visit_map(&mut parts)
                    .and_then(|result| parts.end(result))
            }
            opaque @ Value::Opaque(_) => {
                Err(SerdeError::invalid_type(unexpected(opaque), &visitor))
            }
        }
    }

    deserialize_number! {
        deserialize_i128, visit_i128, "i128": Number::as_i128;
        deserialize_u128, visit_u128, "u128": Number::as_u128;
        deserialize_f32, visit_f32, "f32": nearest_f32;
        deserialize_f64, visit_f64, "f64": wide::nearest_f64;
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_null() {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        if name == wide::RAW_NAME {
            let text = Writer::new().text(&self.value).map_err(SerdeError::new)?;
            return visitor.visit_map(MapDeserializer::new([(name, text)].into_iter()));
        }
        visitor.visit_newtype_struct(Self {
            depth: self.depth.deeper()?,
            ..self
        })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match &*self.value {
            Value::String(variant) => visitor.visit_enum(StrDeserializer::new(variant)),
            Value::Object(object) if object.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(self.parts(1)?))
            }
            other => Err(SerdeError::invalid_type(
                unexpected(other),
                &"a variant's name, or an object with that one name",
            )),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map struct identifier
    }
}

/// Hands a visitor a number that lies under the property `name`.
fn visit_number<'de, V: Visitor<'de>>(number: &Number, name: &str, visitor: V) -> Result<V::Value> {
    if let Some(integer) = number.as_u64() {
        return visitor.visit_u64(integer);
    } else if let Some(integer) = number.as_i64() {
        return visitor.visit_i64(integer);
    } else if let Some(float) = wide::exact_f64(number) {
        buffered::remember(float, number);
        return visitor.visit_f64(float);
    }
    let wants_json = wide::is_same::<V::Value, serde_json::Value>()
        || wide::is_same::<V::Value, serde_json::Number>();
    if wants_json && wide::has_arbitrary_precision() {
        let json = number.to_string().parse::<serde_json::Number>();
        return json
            .and_then(|json| json.deserialize_any(visitor))
            .map_err(SerdeError::new);
    }
    // Decimal types read their digits from a string. No other type may get one: a `String` would take it.
    if type_name::<V::Value>().ends_with("Decimal") {
        return visitor.visit_string(number.to_string());
    }
    let (expected, bytes) = (
        (&visitor as &dyn Expected).to_string(),
        wide::encode(number, name),
    );
    if expected == buffered::BUFFER_EXPECTS && buffered::is_retry() {
        return match buffered::rounded(number, name) {
            Some(float) => visitor.visit_f64(float),
            None => visitor.visit_bytes(&bytes),
        };
    }
    // Bytes in a newtype survive serde's buffering, and no JSON-like type takes them for data.
    visitor
        .visit_newtype_struct(BytesDeserializer::<SerdeError>::new(&bytes))
        .map_err(|_| wide::too_wide(number, &expected))
}

/// The elements of an array or the properties of an object, from `next` on.
struct Parts<'de> {
    whole: Cow<'de, Value>,
    name: Str,
    depth: Depth,
    next: usize,
    count: usize,
}

/// The name, which is empty in an array, and the value of part `index`.
fn part(whole: &Value, index: usize) -> Option<(&str, &Value)> {
    Component::of(whole, index).map(|part| (part.name.map_or("", Str::as_str), part.value))
}

impl<'de> Parts<'de> {
    fn read_next<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let index = self.next;
        let value = match &self.whole {
            Cow::Borrowed(whole) => part(whole, index).map(|(_, value)| Cow::Borrowed(value)),
            Cow::Owned(whole) => part(whole, index).map(|(_, value)| Cow::Owned(value.clone())),
        };
        let Some(value) = value else { return Ok(None) };
        self.next += 1;
        let name = self
            .whole
            .as_object()
            .map_or(&self.name, |object| &object.entries()[index].0);
        let result = Source::new(value, name.clone(), self.depth)
            .and_then(|source| seed.deserialize(source));
        result.map(Some).map_err(|error| self.locate(error, index))
    }

    fn locate(&self, error: SerdeError, index: usize) -> SerdeError {
        match &*self.whole {
            Value::Object(object) => error.under(&object.entries()[index].0),
            _ => error.under(index),
        }
    }

    /// Passes `result` on if the visitor took every part.
    fn end<T>(&self, result: T) -> Result<T> {
        if self.next < self.count {
            return Err(SerdeError::invalid_length(
                self.count,
                &format!("{} parts", self.next).as_str(),
            ));
        }
        Ok(result)
    }
}

impl<'de> SeqAccess<'de> for Parts<'de> {
    type Error = SerdeError;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.read_next(seed)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.count - self.next)
    }
}

impl<'de> MapAccess<'de> for Parts<'de> {
    type Error = SerdeError;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let name = match &self.whole {
            Cow::Borrowed(whole) => part(whole, self.next).map(|(name, _)| Cow::Borrowed(name)),
            Cow::Owned(whole) => {
                part(whole, self.next).map(|(name, _)| Cow::Owned(name.to_owned()))
            }
        };
        name.map(|name| seed.deserialize(Name(name)))
            .transpose()
            .map_err(|error| self.locate(error, self.next))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.read_next(seed)?
            .ok_or_else(|| SerdeError::new("a value was asked for after the last name"))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.count - self.next)
    }
}

macro_rules! deserializer {
    ($($value:ty: $cow:path),*) => {$(
        impl<'de> Deserializer<'de> for $value {
            type Error = SerdeError;

            forward_to_source! { $cow:
                deserialize_any() deserialize_i128() deserialize_u128() deserialize_f32() deserialize_f64()
                deserialize_option() deserialize_ignored_any() deserialize_newtype_struct(name: &'static str)
                deserialize_enum(name: &'static str, variants: &'static [&'static str])
            }

            forward_to_deserialize_any! {
                bool i8 i16 i32 i64 u8 u16 u32 u64 char str string bytes byte_buf unit unit_struct
                seq tuple tuple_struct map struct identifier
            }
        }

        impl<'de> IntoDeserializer<'de, SerdeError> for $value {
            type Deserializer = Self;

            fn into_deserializer(self) -> Self {
                self
            }
        }
    )*};
}

macro_rules! forward_to_source {
    ($cow:path: $($method:ident($($name:ident: $kind:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $kind,)* visitor: V) -> Result<V::Value> {
            Source::new($cow(self), Str::new(), Depth::default())?.$method($($name,)* visitor)
        }
    )*};
}

deserializer!(Value: Cow::Owned, &'de Value: Cow::Borrowed);
