//! Replacing the parts of a value, by jq's rules: the first output takes the place, and none deletes it.

use std::mem;
use std::ops::Range;

use jaq_core::ValX;
use jaq_core::path::Opt;
use vo_methods::{Context, Error, Kind, Result};
use vo_value::{Array, Number, Object, Str, Value};

use super::index::{not_indexable, not_iterable, position, slice_ends, slice_range};
use super::{Val, attempt, wrong_type};
use crate::jq::budget;
use crate::jq::cost;

type Updated<'a> = ValX<'a, Value, Val>;
type Replace<'a, 'f> = &'f dyn Fn(Value) -> ValX<'a, Option<Value>, Val>;

pub(super) fn first_output<'a, I: Iterator<Item = ValX<'a, Val>>>(
    outputs: impl Fn(Val) -> I,
) -> impl Fn(Value) -> ValX<'a, Option<Value>, Val> {
    move |old| {
        budget::tick(cost::RESUME_TICKS);
        Ok(outputs(old.into()).next().transpose()?.map(|new| new.value))
    }
}

fn fail_unless_optional<'a>(
    value: Value,
    opt: Opt,
    error: impl FnOnce(&Value) -> Error,
) -> Updated<'a> {
    match opt {
        Opt::Optional => Ok(value),
        Opt::Essential => Ok(attempt(|_| Err(error(&value)))?),
    }
}

/// `.[] |= replace`.
pub(super) fn each<'a>(value: Value, opt: Opt, replace: Replace<'a, '_>) -> Updated<'a> {
    match value {
        Value::Array(mut array) => {
            attempt(|cx| cx.reserve(array.growth(0)))?;
            let (elements, mut kept) = (array.make_mut(), 0);
            for at in 0..elements.len() {
                if let Some(new) = replace(mem::take(&mut elements[at]))? {
                    elements[kept] = new;
                    kept += 1;
                }
            }
            Ok(array.slice(0..kept).into())
        }
        Value::Object(mut object) => {
            attempt(|cx| cx.reserve(object.growth(0)))?;
            let mut stays = Vec::new();
            for value in object.values_mut() {
                let new = replace(mem::take(value))?;
                stays.push(new.map(|new| *value = new).is_some());
            }
            if stays.contains(&false) {
                attempt(|cx| charge_removal(cx, &object))?;
                let mut stays = stays.into_iter();
                object.retain(|_, _| stays.next() == Some(true));
            }
            Ok(object.into())
        }
        other => fail_unless_optional(other, opt, not_iterable),
    }
}

/// `.[key] |= replace`. Null becomes the object or array that `key` needs.
pub(in crate::jq) fn child<'a>(
    value: Value,
    key: &Value,
    opt: Opt,
    replace: Replace<'a, '_>,
) -> Updated<'a> {
    match (value, key) {
        (Value::Object(object), Value::String(name)) => property(object, name, replace),
        (Value::Array(array), Value::Number(index)) => element(array, index, replace),
        (Value::Null, Value::String(_) | Value::Number(_) | Value::Object(_)) => {
            let Some(new) = replace(Value::Null)? else {
                return Ok(Value::Null);
            };
            let empty = key
                .as_str()
                .map_or(Array::new().into(), |_| Object::new().into());
            child(empty, key, opt, &|_| Ok(Some(new.clone())))
        }
        (Value::Array(array), Value::Object(ends)) => {
            slice(array, attempt(|_| slice_ends(ends))?, replace)
        }
        (text @ Value::String(_), Value::Object(_)) => fail_unless_optional(text, opt, |text| {
            wrong_type("assigning to a slice", "an array", text)
        }),
        (other, _) => fail_unless_optional(other, opt, |value| not_indexable(value, key)),
    }
}

fn property<'a>(mut object: Object, name: &Str, replace: Replace<'a, '_>) -> Updated<'a> {
    attempt(|cx| cx.reserve(object.growth(0)).and(cx.charge_text(name.len())))?;
    let new = replace(object.get_mut(name).map(mem::take).unwrap_or_default())?;
    attempt(|cx| match (new, object.get_mut(name)) {
        (Some(new), Some(place)) => {
            *place = new;
            Ok(())
        }
        (Some(new), None) => cx.insert(&mut object, name.clone(), new),
        (None, Some(_)) => charge_removal(cx, &object).map(|()| drop(object.remove(name))),
        (None, None) => Ok(()),
    })?;
    Ok(object.into())
}

/// Removing a property moves the others and indexes them anew.
fn charge_removal(cx: &mut Context<'_>, object: &Object) -> Result<()> {
    cx.charge(
        object
            .names()
            .map(|name| cost::ITEM + name.len() / cost::HASHED_PER_STEP)
            .sum(),
    )
}

fn element<'a>(mut array: Array, index: &Number, replace: Replace<'a, '_>) -> Updated<'a> {
    let Some(at) = attempt(|cx| position(cx, index, array.len()))? else {
        if replace(Value::Null)?.is_none() {
            return Ok(array.into());
        }
        let message = format!(
            "a negative index is before the start: the length is {}",
            array.len()
        );
        return fail_unless_optional(array.into(), Opt::Essential, |_| {
            Error::new(Kind::Range, message)
        });
    };
    attempt(|cx| cx.reserve(array.growth(0)))?;
    let old = array.make_mut().get_mut(at).map(mem::take);
    match (old.is_some(), replace(old.unwrap_or_default())?) {
        (true, Some(new)) => array.make_mut()[at] = new,
        (true, None) => array = attempt(|cx| spliced(cx, &array, at..at + 1, &[]))?,
        (false, Some(new)) => {
            let padding = at - array.len();
            attempt(|cx| {
                cx.reserve(array.growth(padding.saturating_add(1)))
                    .and(cx.charge(padding))
            })?;
            array.extend(std::iter::repeat_n(Value::Null, padding).chain([new]));
        }
        (false, None) => {}
    }
    Ok(array.into())
}

/// `.[from:upto] |= replace`.
fn slice<'a>(array: Array, ends: (&Value, &Value), replace: Replace<'a, '_>) -> Updated<'a> {
    let range = attempt(|cx| slice_range(cx, ends, array.len()))?;
    match replace(array.slice(range.clone()).into())?.unwrap_or(Array::new().into()) {
        Value::Array(middle) => Ok(attempt(|cx| spliced(cx, &array, range, &middle))?.into()),
        other => fail_unless_optional(other, Opt::Essential, |other| {
            wrong_type("a slice", "an array in its place", other)
        }),
    }
}

fn spliced(
    cx: &mut Context<'_>,
    array: &[Value],
    range: Range<usize>,
    middle: &[Value],
) -> Result<Array> {
    cx.reserve(Array::bytes_for(array.len() - range.len() + middle.len()))?;
    Ok([&array[..range.start], middle, &array[range.end..]]
        .concat()
        .into())
}
