//! Casts: conversions between classes that keep the data.

use crate::types::{ARRAY, BOOLEAN, NUMBER, OBJECT, STRING};
use crate::{Array, Meter, Number, Str, Type, Unmetered, Value, cost};

impl Value {
    /// The value as a `class`, if it is one or can be made one.
    ///
    /// The value is asked first, through [`cast_toward`](Self::cast_toward). Unless that gives a
    /// `class`, its result, or else the value itself, goes to [`Type::cast_from`].
    ///
    /// | from | to |
    /// |---|---|
    /// | a number, a boolean | a string of its JSON text, and back |
    /// | a string | an array of its code points, and back |
    /// | an array | an object, as [`to_tuple`](Self::to_tuple) gives it |
    ///
    /// ```
    /// use vo_value::{Value, types};
    ///
    /// assert_eq!(Value::from("42").cast(&types::NUMBER), Some(Value::from(42)));
    /// assert_eq!(Value::from("forty-two").cast(&types::NUMBER), None);
    /// ```
    pub fn cast(&self, class: &'static Type) -> Option<Value> {
        let Ok(cast) = self.cast_within(class, &mut Unmetered);
        cast
    }

    /// [`cast`](Self::cast), with `meter` bounding the work.
    pub fn cast_within<M: Meter>(
        &self,
        class: &'static Type,
        meter: &mut M,
    ) -> Result<Option<Value>, M::Error> {
        match self.cast_toward_within(class, meter)? {
            Some(nearer) => class.cast_from_within(&nearer, meter),
            // Both sides know the same casts of data, so only the class's own remains to try.
            None => class.custom_cast_from(self, meter),
        }
    }

    /// The value's own half of a cast: it as a `class`, or as something that `class` may cast from.
    pub fn cast_toward(&self, class: &'static Type) -> Option<Value> {
        let Ok(cast) = self.cast_toward_within(class, &mut Unmetered);
        cast
    }

    /// [`cast_toward`](Self::cast_toward), with `meter` bounding the work.
    pub fn cast_toward_within<M: Meter>(
        &self,
        class: &'static Type,
        meter: &mut M,
    ) -> Result<Option<Value>, M::Error> {
        match self {
            _ if self.class().is(class) => Ok(Some(self.clone())),
            Value::Opaque(opaque) => {
                meter.charge(cost::CUSTOM_CONVERT)?;
                Ok(opaque.custom().cast_toward(class))
            }
            data => cast_data(data, class, meter),
        }
    }
}

impl Type {
    /// The type's own half of a cast: `value` as one of this type, if the type knows how to make it.
    pub fn cast_from(&self, value: &Value) -> Option<Value> {
        let Ok(cast) = self.cast_from_within(value, &mut Unmetered);
        cast
    }

    /// [`cast_from`](Self::cast_from), with `meter` bounding the work.
    pub fn cast_from_within<M: Meter>(
        &self,
        value: &Value,
        meter: &mut M,
    ) -> Result<Option<Value>, M::Error> {
        if value.class().is(self) {
            return Ok(Some(value.clone()));
        }
        match cast_data(value, self, meter)? {
            None => self.custom_cast_from(value, meter),
            cast => Ok(cast),
        }
    }

    fn custom_cast_from<M: Meter>(
        &self,
        value: &Value,
        meter: &mut M,
    ) -> Result<Option<Value>, M::Error> {
        meter.charge(
            cost::CUSTOM_CONVERT + value.as_str().map_or(0, str::len) / cost::BYTES_PARSED,
        )?;
        let cast = self.own_cast_from(value);
        Ok(cast.filter(|cast| cast.class().is(self)))
    }
}

fn cast_data<M: Meter>(
    value: &Value,
    class: &Type,
    meter: &mut M,
) -> Result<Option<Value>, M::Error> {
    Ok(match value {
        Value::Bool(truth) if class == &STRING => Some(truth.to_string().into()),
        Value::Number(_) if class == &STRING => Some(value.display_text_within(meter)?.into()),
        Value::String(text) if class == &BOOLEAN => text.parse().ok().map(Value::Bool),
        Value::String(text) if class == &NUMBER => number(text, meter)?.map(Value::from),
        Value::String(text) if class == &ARRAY => Some(code_points(text, meter)?.into()),
        Value::Array(codes) if class == &STRING => from_code_points(codes, meter)?.map(Value::from),
        Value::Array(_) if class == &OBJECT => Some(value.to_tuple_within(meter)?),
        _ => None,
    })
}

fn number<M: Meter>(text: &str, meter: &mut M) -> Result<Option<Number>, M::Error> {
    meter.charge(text.len() / cost::BYTES_PARSED)?;
    let before = Number::work();
    let number = text.parse().ok();
    meter.charge(Number::work().wrapping_sub(before))?;
    Ok(number)
}

fn code_points<M: Meter>(text: &Str, meter: &mut M) -> Result<Array, M::Error> {
    meter.reserve(Array::bytes_for(text.char_count()))?;
    let mut codes = Vec::with_capacity(text.char_count());
    codes.extend(text.chars().map(|c| Value::from(u32::from(c))));
    Ok(codes.into())
}

/// The text whose code points are `codes`, if they all are code points.
fn from_code_points<M: Meter>(codes: &Array, meter: &mut M) -> Result<Option<String>, M::Error> {
    let character = |code: &Value| char::from_u32(u32::try_from(code.as_u64()?).ok()?);
    meter.charge(cost::CODE_POINT * codes.len())?;
    let widths = codes.iter().map(|code| character(code).map(char::len_utf8));
    let Some(bytes) = widths.sum() else {
        return Ok(None);
    };
    meter.reserve(bytes)?;
    let mut text = String::with_capacity(bytes);
    text.extend(codes.iter().filter_map(character));
    Ok(Some(text))
}
