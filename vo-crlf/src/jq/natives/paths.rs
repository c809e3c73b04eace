//! Finding paths, and changing a value at them.

use jaq_core::box_iter::{box_once, then};
use jaq_core::compile::TermId;
use jaq_core::native::{Fun, v};
use jaq_core::path::Opt;
use jaq_core::{Bind, Ctx, Cv, Native, ValT, ValX, ValXs};
use vo_methods::{Context, Operand, Result};
use vo_value::{Array, Object, Value};

use super::{array, invoke, plain};
use crate::jq::budget;
use crate::jq::cost;
use crate::jq::run::Types;
use crate::jq::value::index::{self, Children, not_indexable, position, slice_ends, slice_range};
use crate::jq::value::{Origin, Val, attempt, update};

/// `..` without recursion.
pub(in crate::jq) const DESCEND: &str = "!descend";
/// `places |= update` as jq does it: all the paths are found first, and deletions come last.
pub(in crate::jq) const MODIFY: &str = "!modify";

type Updated<'a> = ValX<'a, Value, Val>;

pub(super) fn natives() -> Vec<Fun<Types>> {
    let descend = Native::<Types>::new(|(_, input)| {
        Box::new(descendants((input, ()), |(), _| ()).map(|(value, ())| Ok(value)))
    })
    .with_paths(|(_, input)| {
        Box::new(descendants(input, |path, key| path.clone().cons(key.into())).map(Ok))
    });
    let set_path = Native::<Types>::new(|(mut environment, input)| {
        let (path, new) = (environment.pop_var().value, environment.pop_var().value);
        let set = || set(input.value, attempt(|_| array("setpath", &path))?, &new);
        box_once(set().map(Val::from))
    });
    let delete_paths = Native::<Types>::new(|(mut environment, input)| {
        box_once(delete(input.value, environment.pop_var().value).map(Val::from))
    });
    let filters = |count| vec![Bind::Fun(()); count].into();
    let mut natives = plain! {
        "_path", 0 => |_, path, []| Ok(array("getpath", &path)?.clone().into()),
    };
    natives.extend([
        (DESCEND, v(0), descend),
        (
            MODIFY,
            filters(2),
            Native::new(|cv| box_once(modify(cv).map(Val::from))),
        ),
        ("path", filters(1), Native::new(|cv| Box::new(paths(cv)))),
        (
            "walk",
            filters(1),
            Native::new(|(mut environment, input)| walk(&environment.pop_fun(), input)),
        ),
        ("setpath", v(2), set_path),
        ("delpaths", v(1), delete_paths),
    ]);
    natives
}

/// The paths of the last argument.
fn paths<'a>((mut environment, input): Cv<'a, Types>) -> impl Iterator<Item = ValX<'a, Val>> {
    let (filter, environment) = environment.pop_fun();
    let start = (input.with_origin(Origin::Reached(0)), Default::default());
    filter.paths((environment, start)).map(|place| {
        let (_, path) = place?;
        let keys = Vec::from_iter(path.iter());
        Ok(keys.into_iter().rev().cloned().collect())
    })
}

fn modify<'a>((mut environment, input): Cv<'a, Types>) -> Updated<'a> {
    let (update, update_environment) = environment.pop_fun();
    // The paths are collected first, as their search shares the input, which could then not change in place.
    let mut failure = Ok(());
    let found = paths((environment, input.clone()));
    let found = Val::from_iter(found.map_while(|path| path.map_err(|e| failure = Err(e)).ok()));
    let (mut value, mut deleted) = (input.value, Array::new());
    for path in attempt(|_| array(MODIFY, &found.value))? {
        let keys = attempt(|_| array(MODIFY, path))?;
        let old = attempt(|cx| {
            cx.charge(keys.len())?;
            let mut keys = keys.iter();
            keys.try_fold(value.clone(), |parent, key| index::child(cx, &parent, key))
        })?;
        let new = update.run((update_environment.clone(), old.into())).next();
        match new.transpose()? {
            Some(new) => value = set(value, keys, &new.value)?,
            None => attempt(|cx| cx.push(&mut deleted, path.clone()))?,
        }
    }
    failure?;
    delete(value, deleted.into())
}

/// Runs `filter` from the leaves up. An element gives way to all its outputs, and a property to the first.
fn walk<'a>(filter: &(TermId, Ctx<'a, Types>), value: Val) -> ValXs<'a, Val> {
    let rebuilt = match value.value {
        Value::Array(_) => Children::new(value)
            .flat_map(|(_, child)| walk(filter, child))
            .collect(),
        Value::Object(_) if budget::tick(cost::CHILD_TICKS) => {
            value.map_values(Opt::Essential, |child| walk(filter, child))
        }
        _ => Ok(value),
    };
    then(rebuilt, |value| filter.0.run((filter.1.clone(), value)))
}

fn set<'a>(value: Value, path: &[Value], new: &Value) -> Updated<'a> {
    match path.split_first() {
        Some((key, rest)) if budget::tick(cost::CHILD_TICKS) => {
            update::child(value, key, Opt::Essential, &|old| {
                set(old, rest, new).map(Some)
            })
        }
        _ => Ok(new.clone()),
    }
}

/// Deletes all of `paths` at once, so that one deletion does not move the place of another.
fn delete<'a>(value: Value, paths: Value) -> Updated<'a> {
    if attempt(|_| array("delpaths", &paths))?.is_empty() {
        return Ok(value);
    }
    let sorted = attempt(|cx| invoke(cx, "sort", &mut [Operand::Owned(paths)]))?;
    let paths = attempt(|cx| {
        let paths = array("delpaths", &sorted)?;
        cx.reserve(paths.len() * size_of::<&[Value]>())?;
        let paths = paths.iter().map(|path| array("delpaths", path));
        paths
            .map(|path| path.map(Array::as_slice))
            .collect::<Result<Vec<_>>>()
    })?;
    match paths.first() {
        Some([]) => Ok(Value::Null),
        _ => delete_below(value, &paths, 0),
    }
}

/// `value` is at the first `depth` keys of each of the sorted `paths`, all of which go on.
fn delete_below<'a>(mut value: Value, mut paths: &[&[Value]], depth: usize) -> Updated<'a> {
    let mut keys = Array::new();
    while let Some(first) = paths.first()
        && budget::tick(cost::CHILD_TICKS)
    {
        let (key, mut count) = (&first[depth], 1);
        while count < paths.len() && attempt(|cx| cx.equal(key, &paths[count][depth]))? {
            count += 1;
        }
        let (group, rest) = paths.split_at(count);
        if first.len() == depth + 1 {
            attempt(|cx| cx.push(&mut keys, key.clone()))?;
        } else if !attempt(|cx| index::child(cx, &value, key))?.is_null() {
            let delete = |child| delete_below(child, group, depth + 1).map(Some);
            value = update::child(value, key, Opt::Essential, &delete)?;
        }
        paths = rest;
    }
    Ok(attempt(|cx| without(cx, value, &keys))?)
}

/// `value` without its children at `keys`.
fn without(cx: &mut Context<'_>, value: Value, keys: &[Value]) -> Result<Value> {
    let len = match &value {
        _ if keys.is_empty() || value.is_null() => return Ok(value),
        Value::Array(array) => array.len(),
        Value::Object(object) => object.len(),
        other => return Err(not_indexable(other, &keys[0])),
    };
    cx.reserve(len)?;
    let mut stays = vec![true; len];
    for key in keys {
        let one = |at: Option<usize>| at.filter(|&at| at < len).map_or(0..0, |at| at..at + 1);
        let deleted = match (&value, key) {
            (Value::Object(object), Value::String(name)) => {
                cx.charge_text(name.len())?;
                one(object.position(name))
            }
            (Value::Array(_), Value::Number(index)) => one(position(cx, index, len)?),
            (Value::Array(_), Value::Object(ends)) => slice_range(cx, slice_ends(ends)?, len)?,
            _ => return Err(not_indexable(&value, key)),
        };
        cx.charge_text(deleted.len())?;
        stays[deleted].fill(false);
    }
    cx.charge(cost::ITEM * len)?;
    let mut stays = stays.into_iter();
    let mut stays = || stays.next() == Some(true);
    if let Value::Object(object) = &value {
        let mut kept = Object::new();
        for (name, value) in object.iter().filter(|_| stays()) {
            cx.insert(&mut kept, name.clone(), value.clone())?;
        }
        return Ok(kept.into());
    }
    let mut kept = Array::new();
    for element in array("delpaths", &value)?.iter().filter(|_| stays()) {
        cx.push(&mut kept, element.clone())?;
    }
    Ok(kept.into())
}

/// A value and all within it, a parent before its children. `extend` gives a child's path from its key.
fn descendants<P: Clone>(
    root: (Val, P),
    extend: impl Fn(&P, Value) -> P,
) -> impl Iterator<Item = (Val, P)> {
    let (mut root, mut parents) = (Some(root), Vec::<(Children, P)>::new());
    std::iter::from_fn(move || {
        let (value, path) = root.take().or_else(|| {
            loop {
                let (children, path) = parents.last_mut()?;
                match children.next() {
                    Some((key, child)) => return Some((child, extend(path, key))),
                    None => parents.pop(),
                };
            }
        })?;
        parents.push((Children::new(value.clone()), path.clone()));
        Some((value, path))
    })
}
