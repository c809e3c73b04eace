//! Reading the parts of a value, by jq's rules.

use std::ops::Range;

use jaq_core::ValR;
use jaq_core::box_iter::{BoxIter, box_once};
use vo_methods::{Context, Error, Kind, Result, describe};
use vo_value::{Array, Number, Object, Value};

use super::{Origin, Val, attempt, wrong_type};
use crate::jq::budget;
use crate::jq::compile::within_nesting;
use crate::jq::cost;

impl Val {
    /// The part that `read` takes, one step further along any path.
    #[inline]
    pub(super) fn step(
        self,
        read: impl FnOnce(&mut Context<'_>, &Value) -> Result<Value>,
    ) -> ValR<Self> {
        attempt(
            |cx| Ok(Self::from(read(cx, &self.value)?).with_origin(self.origin.one_deeper(cx)?)),
        )
    }
}

impl Origin {
    #[inline]
    fn one_deeper(self, cx: &Context<'_>) -> Result<Self> {
        match self {
            Self::Reached(length) => {
                within_nesting(cx, length as usize + 1).map(|()| Self::Reached(length + 1))
            }
            _ => Ok(Self::None),
        }
    }
}

/// The elements or properties of a value, each with its key.
pub(in crate::jq) struct Children {
    parent: Val,
    left: Range<usize>,
}

impl Children {
    /// Nothing, if `parent` is no array or object.
    pub(in crate::jq) fn new(parent: Val) -> Self {
        let left = 0..count(&parent.value).unwrap_or(0);
        let origin = match parent.origin {
            Origin::Reached(_) if !left.is_empty() => {
                budget::with(|cx| parent.origin.one_deeper(cx)).ok()
            }
            _ => None,
        };
        Self {
            parent: parent.with_origin(origin.unwrap_or(Origin::None)),
            left,
        }
    }

    pub(super) fn of<T: 'static>(
        parent: Val,
        pick: impl Fn(Value, Val) -> T + 'static,
    ) -> BoxIter<'static, ValR<T, Val>> {
        match count(&parent.value) {
            Some(_) => Box::new(Self::new(parent).map(move |(key, child)| Ok(pick(key, child)))),
            None => box_once(attempt(|_| Err(not_iterable(&parent.value)))),
        }
    }
}

impl Iterator for Children {
    type Item = (Value, Val);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let at = self
            .left
            .next()
            .filter(|_| budget::tick(cost::CHILD_TICKS))?;
        let (key, child) = match &self.parent.value {
            Value::Object(object) => {
                let (name, value) = &object.entries()[at];
                (name.clone().into(), value)
            }
            array => (at.into(), array.as_array()?.get(at)?),
        };
        Some((
            key,
            Val::from(child.clone()).with_origin(self.parent.origin),
        ))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

fn count(value: &Value) -> Option<usize> {
    match value {
        Value::Array(array) => Some(array.len()),
        Value::Object(object) => Some(object.len()),
        _ => None,
    }
}

#[cold]
pub(super) fn not_iterable(value: &Value) -> Error {
    Error::new(
        Kind::Type,
        format!("cannot iterate over {}", describe(value)),
    )
}

#[cold]
pub(in crate::jq) fn not_indexable(value: &Value, key: &Value) -> Error {
    let message = format!("cannot index {} with {}", describe(value), describe(key));
    Error::new(Kind::Type, message)
}

/// `value[key]`.
#[inline]
pub(in crate::jq) fn child(cx: &mut Context<'_>, value: &Value, key: &Value) -> Result<Value> {
    let found = match (value, key) {
        (Value::Object(object), Value::String(name)) => cx.get(object, name)?,
        (Value::Array(array), Value::Number(index)) => {
            position(cx, index, array.len())?.and_then(|at| array.get(at))
        }
        (Value::Null, Value::String(_) | Value::Number(_) | Value::Object(_)) => None,
        (Value::Array(_) | Value::String(_), Value::Object(slice_key)) => {
            let (from, upto) = slice_ends(slice_key)?;
            return slice(cx, value, from, upto);
        }
        (Value::Array(array), Value::Array(run)) => {
            return occurrences(cx, array, run).map(Value::from);
        }
        _ => return Err(not_indexable(value, key)),
    };
    Ok(found.cloned().unwrap_or_default())
}

/// `value[from:upto]`.
pub(super) fn slice(
    cx: &mut Context<'_>,
    value: &Value,
    from: &Value,
    upto: &Value,
) -> Result<Value> {
    Ok(match value {
        Value::Null => Value::Null,
        Value::Array(array) => array
            .slice(slice_range(cx, (from, upto), array.len())?)
            .into(),
        Value::String(text) => text
            .slice(slice_range(cx, (from, upto), text.char_count())?)
            .into(),
        _ => return Err(wrong_type("a slice", "an array or a string", value)),
    })
}

/// The ends of a slice that is a part of a path.
pub(in crate::jq) fn slice_ends(key: &Object) -> Result<(&Value, &Value)> {
    let ends = key.get("start").zip(key.get("end"));
    ends.ok_or_else(|| {
        Error::new(
            Kind::Type,
            r#"an object as an index needs "start" and "end""#,
        )
    })
}

/// Where `index` is among `len` elements: maybe past the end, and `None` before the start.
pub(in crate::jq) fn position(
    cx: &mut Context<'_>,
    index: &Number,
    len: usize,
) -> Result<Option<usize>> {
    let toward_zero = if index.is_negative() {
        Number::ceiling
    } else {
        Number::floor
    };
    let index = integer(cx, index, toward_zero)?;
    Ok(if index < 0 {
        len.checked_sub(magnitude(index))
    } else {
        Some(magnitude(index))
    })
}

#[inline]
fn magnitude(index: i64) -> usize {
    usize::try_from(index.unsigned_abs()).unwrap_or(usize::MAX)
}

#[inline]
fn integer(cx: &mut Context<'_>, number: &Number, round: fn(&Number) -> Number) -> Result<i64> {
    if let Some(integer) = number.as_i64() {
        return Ok(integer);
    }
    let rounded = cx.calculate(number, number, |n, _, _| Ok(round(n)))?;
    let beyond_all = if number.is_negative() {
        i64::MIN
    } else {
        i64::MAX
    };
    Ok(rounded.as_i64().unwrap_or(beyond_all))
}

/// What a slice takes of `len` elements. Fractional ends widen it.
pub(in crate::jq) fn slice_range(
    cx: &mut Context<'_>,
    (from, upto): (&Value, &Value),
    len: usize,
) -> Result<Range<usize>> {
    cx.charge(cost::PART)?;
    let mut end = |end: &Value, open, round| match end {
        Value::Null => Ok(open),
        Value::Number(index) => {
            let distance = magnitude(integer(cx, index, round)?).min(len);
            Ok(if index.is_negative() {
                len - distance
            } else {
                distance
            })
        }
        other => Err(wrong_type("a slice", "numbers as its ends", other)),
    };
    let from = end(from, 0, Number::floor as fn(&Number) -> Number)?;
    Ok(from..end(upto, len, Number::ceiling)?.max(from))
}

/// The indexes at which `run` occurs in `array`.
pub(in crate::jq) fn occurrences(
    cx: &mut Context<'_>,
    array: &[Value],
    run: &[Value],
) -> Result<Array> {
    let mut indexes = Array::new();
    if run.is_empty() {
        return Ok(indexes);
    }
    'windows: for (at, window) in array.windows(run.len()).enumerate() {
        for (a, b) in window.iter().zip(run) {
            cx.charge(1)?;
            if !cx.equal(a, b)? {
                continue 'windows;
            }
        }
        cx.push(&mut indexes, at.into())?;
    }
    Ok(indexes)
}
