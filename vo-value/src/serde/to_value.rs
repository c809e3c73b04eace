//! Making a value of any `Serialize` type.

use serde::ser::{self, Serialize};

use super::deserialize::read_text;
use super::name::name_of;
use super::{Depth, SerdeError, wide};
use crate::{Number, Object, Str, Value};

type Result<T = Value> = std::result::Result<T, SerdeError>;

/// The value of any `Serialize` type, laid out as `serde_json` would.
///
/// A float becomes the exact number with its shortest decimal. It is an error to meet NaN or an infinity,
/// a map's key that is no string, number or boolean, or more than 256 levels.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Item { sku: &'static str, price: f64 }
///
/// let item = vo_value::to_value(Item { sku: "tea", price: 19.99 })?;
/// assert_eq!(item, vo_value::value!({"sku": "tea", "price": 19.99}));
/// # Ok::<(), vo_value::SerdeError>(())
/// ```
pub fn to_value(source: impl Serialize) -> Result {
    source.serialize(Maker(Depth::default()))
}

#[derive(Clone, Copy)]
struct Maker(Depth);

impl Maker {
    fn deeper(self) -> Result<Self> {
        self.0.deeper().map(Self)
    }

    fn items(self, variant: Option<&'static str>, length: usize) -> Result<Items> {
        Ok(Items {
            inner: self.deeper()?,
            variant,
            items: Vec::with_capacity(length),
        })
    }

    fn entries(self, variant: Option<&'static str>, length: usize) -> Result<Entries> {
        Ok(Entries {
            inner: self.deeper()?,
            variant,
            is_text: false,
            entries: Vec::with_capacity(length),
            name: Str::new(),
        })
    }
}

fn finite(number: Option<Number>, float: f64) -> Result {
    let refusal = || {
        SerdeError::new(format_args!(
            "{float} is not a JSON number; use an Option for a number that may be absent"
        ))
    };
    number.map(Value::Number).ok_or_else(refusal)
}

/// An enum's variant is an object with its one name.
fn tagged(variant: Option<&'static str>, contents: Value) -> Value {
    match variant {
        Some(variant) => Value::Object(Object::from_distinct(vec![(variant.into(), contents)])),
        None => contents,
    }
}

fn within(variant: Option<&'static str>, error: SerdeError) -> SerdeError {
    variant.into_iter().fold(error, SerdeError::under)
}

macro_rules! serialize_from {
    ($($method:ident: $source:ty),*) => {$(
        fn $method(self, source: $source) -> Result {
            Ok(source.into())
        }
    )*};
}

impl ser::Serializer for Maker {
    type Ok = Value;
    type Error = SerdeError;
    type SerializeSeq = Items;
    type SerializeTuple = Items;
    type SerializeTupleStruct = Items;
    type SerializeTupleVariant = Items;
    type SerializeMap = Entries;
    type SerializeStruct = Entries;
    type SerializeStructVariant = Entries;

    serialize_from!(serialize_bool: bool, serialize_char: char, serialize_str: &str, serialize_bytes: &[u8]);
    serialize_from!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64, serialize_i128: i128);
    serialize_from!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_u128: u128);

    fn serialize_f32(self, float: f32) -> Result {
        finite(Number::from_f32(float), float.into())
    }

    fn serialize_f64(self, float: f64) -> Result {
        finite(Number::from_f64(float), float)
    }

    fn serialize_none(self) -> Result {
        Ok(Value::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, source: &T) -> Result {
        source.serialize(self)
    }

    fn serialize_unit(self) -> Result {
        Ok(Value::Null)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result {
        Ok(Value::Null)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        source: &T,
    ) -> Result {
        source.serialize(self.deeper()?)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        source: &T,
    ) -> Result {
        let contents = source
            .serialize(self.deeper()?)
            .map_err(|error| error.under(variant))?;
        Ok(tagged(Some(variant), contents))
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Items> {
        self.items(None, length.unwrap_or(0))
    }

    fn serialize_tuple(self, length: usize) -> Result<Items> {
        self.items(None, length)
    }

    fn serialize_tuple_struct(self, _: &'static str, length: usize) -> Result<Items> {
        self.items(None, length)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<Items> {
        self.items(Some(variant), length)
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Entries> {
        self.entries(None, length.unwrap_or(0))
    }

    fn serialize_struct(self, name: &'static str, length: usize) -> Result<Entries> {
        let is_text = matches!(name, wide::RAW_NAME | wide::NUMBER_NAME);
        Ok(Entries {
            is_text,
            ..self.entries(None, length)?
        })
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<Entries> {
        self.entries(Some(variant), length)
    }
}

struct Items {
    inner: Maker,
    variant: Option<&'static str>,
    items: Vec<Value>,
}

macro_rules! serialize_items {
    ($($kind:ident::$method:ident),*) => {$(
        impl ser::$kind for Items {
            type Ok = Value;
            type Error = SerdeError;

            fn $method<T: Serialize + ?Sized>(&mut self, source: &T) -> Result<()> {
                let item = source.serialize(self.inner);
                let item = item.map_err(|error| within(self.variant, error.under(self.items.len())))?;
                self.items.push(item);
                Ok(())
            }

            fn end(self) -> Result {
                Ok(tagged(self.variant, Value::Array(self.items.into())))
            }
        }
    )*};
}

serialize_items!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field,
    SerializeTupleVariant::serialize_field
);

struct Entries {
    inner: Maker,
    variant: Option<&'static str>,
    /// Whether this is how `serde_json` passes JSON text, in one field, and not an object.
    is_text: bool,
    entries: Vec<(Str, Value)>,
    /// The key whose value comes next.
    name: Str,
}

impl Entries {
    fn add<T: Serialize + ?Sized>(&mut self, name: Str, source: &T) -> Result<()> {
        let value = source
            .serialize(self.inner)
            .map_err(|error| within(self.variant, error.under(&name)))?;
        self.entries.push((name, value));
        Ok(())
    }

    fn finish(self) -> Result {
        if let (true, [(_, Value::String(text))]) = (self.is_text, &self.entries[..]) {
            return read_text(text);
        }
        Ok(tagged(self.variant, Value::Object(self.entries.into())))
    }
}

impl ser::SerializeMap for Entries {
    type Ok = Value;
    type Error = SerdeError;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.name = name_of(key.serialize(self.inner)?)?;
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, source: &T) -> Result<()> {
        let name = std::mem::take(&mut self.name);
        self.add(name, source)
    }

    fn end(self) -> Result {
        self.finish()
    }
}

macro_rules! serialize_fields {
    ($($kind:ident),*) => {$(
        impl ser::$kind for Entries {
            type Ok = Value;
            type Error = SerdeError;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, source: &T) -> Result<()> {
                self.add(name.into(), source)
            }

            fn end(self) -> Result {
                self.finish()
            }
        }
    )*};
}

serialize_fields!(SerializeStruct, SerializeStructVariant);
