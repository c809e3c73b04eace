//! `delpaths`, which deletes all its paths at once, so that one deletion does not move the place of another.

use std::collections::BTreeMap;
use std::ops::Range;

use jaq_core::native::Fun;
use vo_methods::{Context, Result, stack};
use vo_value::heap::Held;
use vo_value::{Array, Object, Value};

use super::{array, plain};
use crate::jq::run::Types;
use crate::jq::value::index::{not_indexable, position, slice_ends, stretch};

/// What sorting one path by its first key costs.
const PATH_STEPS: usize = 12;
const PATH_BYTES: usize = 128;

pub(super) fn natives() -> Vec<Fun<Types>> {
    plain! {
        "delpaths"/1 => |cx, input, [paths]| {
            let paths = array("delpaths", &paths)?;
            cx.reserve(paths.len() * size_of::<&[Value]>())?;
            let paths = paths.iter().map(|path| array("delpaths", path).map(Array::as_slice));
            let paths = paths.collect::<Result<Vec<_>>>()?;
            match paths.iter().any(|path| path.is_empty()) {
                true => Ok(Value::Null),
                false => without(cx, &input, &paths),
            }
        },
    }
}

/// `value` without the places at `paths`, none of which is empty.
fn without(cx: &mut Context<'_>, value: &Value, paths: &[&[Value]]) -> Result<Value> {
    cx.charge(paths.len() * PATH_STEPS)?;
    cx.check_memory(paths.len() * PATH_BYTES)?;
    let _held = Held::new(paths.len() * PATH_BYTES);
    // For each child that a path leads to, the rest of those paths.
    let mut rests = BTreeMap::<usize, Vec<&[Value]>>::new();
    let mut deleted = Vec::new();
    for path in paths {
        match children(cx, value, path)? {
            (range, []) => deleted.push(range),
            (range, rest) => range.for_each(|at| rests.entry(at).or_default().push(rest)),
        }
    }
    deleted.sort_unstable_by_key(|range| std::cmp::Reverse(range.start));
    let mut kept = |cx: &mut Context<'_>, at: usize, child: &Value| {
        while deleted.pop_if(|range| range.end <= at).is_some() {}
        cx.charge(2)?;
        match (deleted.last(), rests.get(&at)) {
            (Some(range), _) if range.contains(&at) => Ok(None),
            (_, Some(rests)) => stack::guard(|| without(cx, child, rests)).map(Some),
            _ => Ok(Some(child.clone())),
        }
    };
    match value {
        Value::Array(elements) => {
            let mut result = Array::new();
            for (at, element) in elements.iter().enumerate() {
                kept(cx, at, element)?.map_or(Ok(()), |element| cx.push(&mut result, element))?;
            }
            Ok(result.into())
        }
        Value::Object(object) => {
            let mut result = Object::new();
            for (at, (name, value)) in object.iter().enumerate() {
                kept(cx, at, value)?
                    .map_or(Ok(()), |value| cx.insert(&mut result, name.clone(), value))?;
            }
            Ok(result.into())
        }
        other => Ok(other.clone()),
    }
}

/// The children of `value` that `path` starts with, and its rest. Only a path that ends there has several.
fn children<'p>(
    cx: &mut Context<'_>,
    value: &Value,
    mut path: &'p [Value],
) -> Result<(Range<usize>, &'p [Value])> {
    let mut window = 0..value.as_array().map_or(0, |array| array.len());
    while let Some((key, rest)) = path.split_first() {
        let at = match (value, key) {
            (Value::Null, _) => None,
            (Value::Object(object), Value::String(name)) => {
                cx.charge_text(name.len())?;
                object.position(name)
            }
            (Value::Array(_), Value::Number(index)) => {
                position(cx, index, window.len())?.and_then(|at| window.nth(at))
            }
            (Value::Array(_), Value::Object(ends)) => {
                let within = stretch(cx, slice_ends(ends)?, window.len())?;
                (window, path) = (window.start + within.start..window.start + within.end, rest);
                continue;
            }
            _ => return Err(not_indexable(value, key)),
        };
        return Ok((at.map_or(0..0, |at| at..at + 1), rest));
    }
    Ok((window, path))
}
