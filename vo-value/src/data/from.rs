//! Conversions from Rust's types.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use super::invalid::invalid_number;
use crate::{Array, Number, Object, Opaque, Str, Value};

macro_rules! from {
    ($variant:ident: $($source:ty),*) => {$(
        impl From<$source> for Value {
            #[inline]
            fn from(source: $source) -> Self {
                Self::$variant(source.into())
            }
        }
    )*};
}

from!(Bool: bool);
from!(Number: Number, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
from!(String: Str, &str, String, char);
from!(Array: Array);
from!(Object: Object);
from!(Opaque: Opaque);

macro_rules! from_reference {
    ($($source:ty),*) => {$(
        impl From<&$source> for Value {
            #[inline]
            fn from(source: &$source) -> Self {
                <$source>::clone(source).into()
            }
        }
    )*};
}

from_reference!(
    Value, Number, Str, Array, Object, String, bool, char, f32, f64
);
from_reference!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
);

/// The exact number with the shortest decimal that reads back as the float.
///
/// NaN and the infinities are not numbers here. Each becomes an opaque value of the class
/// `InvalidNumber`, which is an error to compute with or to write as JSON. [`Number::from_f64`] tells at once.
///
/// ```
/// use vo_value::Value;
///
/// assert_eq!(Value::from(0.1).as_number(), Some(&"0.1".parse()?));
/// assert_eq!(Value::from(f64::NAN).class().name(), "InvalidNumber");
/// # Ok::<(), vo_value::NumberError>(())
/// ```
impl From<f64> for Value {
    fn from(float: f64) -> Self {
        Number::from_f64(float).map_or_else(|| invalid_number(float), Self::Number)
    }
}

/// As for `f64`, with the shortest decimal that reads back as the `f32`.
impl From<f32> for Value {
    fn from(float: f32) -> Self {
        Number::from_f32(float).map_or_else(|| invalid_number(float), Self::Number)
    }
}

impl From<Cow<'_, str>> for Value {
    fn from(text: Cow<'_, str>) -> Self {
        match text {
            Cow::Borrowed(text) => text.into(),
            Cow::Owned(text) => text.into(),
        }
    }
}

/// `null`.
impl From<()> for Value {
    fn from((): ()) -> Self {
        Self::Null
    }
}

/// `None` is `null`.
impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::Null, T::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Clone + Into<Value>> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

impl<N: Into<Str>, T: Into<Value>> From<BTreeMap<N, T>> for Value {
    fn from(map: BTreeMap<N, T>) -> Self {
        map.into_iter().collect()
    }
}

/// An object with its names sorted, since the map's own order changes from run to run.
impl<N: Into<Str>, T: Into<Value>, S> From<HashMap<N, T, S>> for Value {
    fn from(map: HashMap<N, T, S>) -> Self {
        let named = map.into_iter().map(|(name, value)| (name.into(), value));
        named.collect::<BTreeMap<Str, T>>().into()
    }
}

/// An array.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Array(items.into_iter().map(T::into).collect())
    }
}

/// An object. Of pairs with one name, the first gives the place and the last the value.
impl<N: Into<Str>, T: Into<Value>> FromIterator<(N, T)> for Value {
    fn from_iter<I: IntoIterator<Item = (N, T)>>(pairs: I) -> Self {
        Self::Object(
            pairs
                .into_iter()
                .map(|(name, value)| (name, value.into()))
                .collect(),
        )
    }
}

impl From<&String> for Str {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<Str> for String {
    fn from(text: Str) -> Self {
        text.as_str().into()
    }
}
