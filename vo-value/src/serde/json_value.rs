//! Conversions to and from `serde_json`'s value and number.

use std::slice;

use serde::de::Error;
use serde_json::{Number as JsonNumber, Value as Json, map};

use super::{to_value, wide};
use crate::data::invalid::invalid_number;
use crate::{Number, SerdeError, Str, Value};

/// Exact, at any depth.
///
/// A number past the default digits limit, which only `arbitrary_precision` lets `serde_json` hold,
/// becomes an `InvalidNumber` as a NaN does.
impl From<&Json> for Value {
    fn from(mut json: &Json) -> Self {
        let mut open = Vec::new();
        loop {
            let mut finished = match json {
                Json::Null => Some(Self::Null),
                Json::Bool(truth) => Some(truth.into()),
                Json::Number(number) => Some(number.into()),
                Json::String(text) => Some(text.as_str().into()),
                Json::Array(items) => {
                    open.push(Open::Array(items.iter(), Vec::with_capacity(items.len())));
                    None
                }
                Json::Object(entries) => {
                    open.push(Open::Object(
                        entries.iter(),
                        Vec::with_capacity(entries.len()),
                    ));
                    None
                }
            };
            json = loop {
                let Some(innermost) = open.last_mut() else {
                    return finished.unwrap_or_default();
                };
                match innermost.advance(finished) {
                    Some(next) => break next,
                    None => finished = open.pop().map(Open::close),
                }
            };
        }
    }
}

/// A composite being converted: what is left of it, and what is done.
enum Open<'a> {
    Array(slice::Iter<'a, Json>, Vec<Value>),
    Object(map::Iter<'a>, Vec<(Str, Value)>),
}

impl<'a> Open<'a> {
    /// Takes the part last handed out, converted, and hands out the next.
    fn advance(&mut self, finished: Option<Value>) -> Option<&'a Json> {
        match self {
            Self::Array(left, done) => {
                done.extend(finished);
                left.next()
            }
            Self::Object(left, done) => {
                if let (Some((_, place)), Some(value)) = (done.last_mut(), finished) {
                    *place = value;
                }
                let (name, next) = left.next()?;
                done.push((name.into(), Value::Null));
                Some(next)
            }
        }
    }

    fn close(self) -> Value {
        match self {
            Self::Array(_, items) => Value::Array(items.into()),
            Self::Object(_, entries) => Value::Object(crate::Object::from_distinct(entries)),
        }
    }
}

impl From<Json> for Value {
    fn from(json: Json) -> Self {
        let value = Self::from(&json);
        // Left to itself, a `serde_json::Value` drops by recursion.
        let mut pending = vec![json];
        while let Some(json) = pending.pop() {
            match json {
                Json::Array(items) => pending.extend(items),
                Json::Object(entries) => pending.extend(entries.into_values()),
                _ => {}
            }
        }
        value
    }
}

impl From<&JsonNumber> for Value {
    fn from(number: &JsonNumber) -> Self {
        match number.as_i64() {
            Some(integer) => integer.into(),
            None => number
                .to_string()
                .parse::<Number>()
                .map_or_else(|_| invalid_number(number), Self::Number),
        }
    }
}

/// Fails for what `serde_json` cannot hold: a number that it would round, a value with no JSON form,
/// or more than 256 levels. Without its `preserve_order` feature it sorts names.
impl TryFrom<&Value> for Json {
    type Error = SerdeError;

    fn try_from(value: &Value) -> Result<Self, SerdeError> {
        if !wide::has_arbitrary_precision() {
            refuse_wide_numbers(&to_value(value)?)?;
        }
        serde_json::to_value(value).map_err(SerdeError::custom)
    }
}

/// Fails at the first number that `serde_json` would round. `to_value` has bounded the depth of `data`.
fn refuse_wide_numbers(data: &Value) -> Result<(), SerdeError> {
    match data {
        Value::Number(number) if wide::is_wide(number) => {
            Err(wide::too_wide(number, "serde_json::Value"))
        }
        Value::Array(array) => array.iter().try_for_each(refuse_wide_numbers),
        Value::Object(object) => object.values().try_for_each(refuse_wide_numbers),
        _ => Ok(()),
    }
}

impl TryFrom<Value> for Json {
    type Error = SerdeError;

    fn try_from(value: Value) -> Result<Self, SerdeError> {
        Self::try_from(&value)
    }
}
