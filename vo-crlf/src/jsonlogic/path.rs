//! Following paths: as expressions where they are written out, and as a rule runs where they are computed.

use std::borrow::Cow;

use vo_expr::{Context, Expr, Fragment, Result};
use vo_methods::describe;
use vo_value::json::NonData;
use vo_value::{Str, Value};

use super::coercion::invalid_arguments;
use super::scope::Data;
use super::{Dialect, javascript};
use crate::cost;

/// The key that a string and an array have besides, as they do in JavaScript.
pub(super) const LENGTH: &str = "length";

/// The keys of a dotted path.
fn split(path: &str) -> impl Iterator<Item = &str> {
    path.split('.').filter(|_| !path.is_empty())
}

/// The text of a string or a number, as a path or a key. Null has none.
pub(super) fn text(cx: &mut Context<'_>, key: &Value) -> Result<Option<Str>> {
    match key {
        Value::Null => Ok(None),
        Value::String(text) => cx.charge_text(text.len()).map(|()| Some(text.clone())),
        Value::Number(_) => cx.json_text(key, NonData::Refuse).map(Some),
        other => {
            let got = describe(other);
            Err(invalid_arguments(format!(
                "a path is made of strings and numbers, not {got}"
            )))
        }
    }
}

/// The keys of the dotted path that `rule` is, unless it must be computed or is no path.
pub(super) fn written(cx: &mut Context<'_>, rule: &Fragment) -> Result<Option<Vec<Str>>> {
    if !matches!(
        rule.value(),
        Value::Null | Value::String(_) | Value::Number(_)
    ) {
        return Ok(None);
    }
    let path = text(cx, rule.value())?.unwrap_or_default();
    let key = |(at, key): (usize, &str)| {
        cx.check_memory(2 * at * size_of::<Str>())?;
        cx.reserve(key.len())?;
        rule.visit(cx, |_| Ok(Str::from(key)))
    };
    split(&path)
        .enumerate()
        .map(key)
        .collect::<Result<_>>()
        .map(Some)
}

/// The value at `keys` of `data`, or `absent` if there is none.
pub(super) fn read(
    cx: &mut Context<'_>,
    dialect: Dialect,
    data: Data,
    keys: &[Str],
    absent: Value,
) -> Result<Expr> {
    let lookup = match dialect {
        Dialect::Community => lookup,
        Dialect::JavaScript => javascript::lookup,
    };
    let (mut expr, keys) = data.start(keys);
    let Some((last, keys)) = keys.split_last() else {
        return Ok(expr);
    };
    for key in keys {
        cx.check_memory(0)?;
        expr = lookup(expr, key, Value::Null);
    }
    Ok(lookup(expr, last, absent))
}

fn lookup(target: Expr, key: &Str, absent: Value) -> Expr {
    if key == LENGTH {
        // Unlike a function, `property` lets the reader count an array without building its elements.
        let arguments = [key.clone().into(), absent.clone()].map(Expr::constant);
        let length = Expr::invoke(target, "property", arguments);
        return Expr::attempt(length, Expr::constant(absent));
    }
    Expr::lookup_or(target, key.clone(), absent)
}

pub(super) fn index(key: &str) -> Option<usize> {
    let is_plain = key == "0" || key.starts_with(|first| matches!(first, '1'..='9'));
    key.parse().ok().filter(|_| is_plain)
}

pub(super) fn step<'v>(value: &'v Value, key: &str) -> Option<Cow<'v, Value>> {
    match value {
        Value::Object(object) => object.get(key).map(Cow::Borrowed),
        Value::Array(array) if key == LENGTH => Some(Cow::Owned(array.len().into())),
        Value::Array(array) => array.get(index(key)?).map(Cow::Borrowed),
        Value::String(text) if key == LENGTH => Some(Cow::Owned(text.char_count().into())),
        _ => None,
    }
}

/// The value at `keys` of `start`. A key of `None` finds nothing.
fn follow<K: AsRef<str>>(
    cx: &mut Context<'_>,
    start: &Value,
    keys: impl IntoIterator<Item = Option<K>>,
) -> Result<Option<Value>> {
    let mut found = Cow::Borrowed(start);
    for key in keys {
        cx.charge(cost::KEY)?;
        // An owned value is a computed length, which is a number and so has no keys.
        let (Cow::Borrowed(value), Some(key)) = (found, key) else {
            return Ok(None);
        };
        let Some(next) = step(value, key.as_ref()) else {
            return Ok(None);
        };
        found = next;
    }
    Ok(Some(found.into_owned()))
}

/// The value at a dotted path that was computed.
pub(super) fn find_dotted(
    cx: &mut Context<'_>,
    start: &Value,
    path: &Value,
) -> Result<Option<Value>> {
    let path = text(cx, path)?.unwrap_or_default();
    follow(cx, start, split(&path).map(Some))
}

/// The value at a list of keys that was computed. Anything but an array is the only key.
pub(super) fn find_listed(
    cx: &mut Context<'_>,
    start: &Value,
    keys: &Value,
) -> Result<Option<Value>> {
    let keys = keys
        .as_array()
        .map_or(std::slice::from_ref(keys), |keys| keys);
    let mut found = Some(start.clone());
    for key in keys {
        let key = text(cx, key)?;
        found = follow(cx, &found.unwrap_or_default(), [key])?;
    }
    Ok(found)
}
