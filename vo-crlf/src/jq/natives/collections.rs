//! Filters on values of any class, and on arrays and objects.

use std::cmp::Ordering;

use jaq_core::native::Fun;
use vo_methods::{Combiner, Context, Error, Kind, Operand, Result, describe, stack};
use vo_value::{Array, Value};

use super::{array, invoke, plain, text};
use crate::jq::cost;
use crate::jq::run::Types;
use crate::jq::value::index::{child, not_indexable, occurrences, position};
use crate::jq::value::wrong_type;

pub(super) fn natives() -> Vec<Fun<Types>> {
    plain! {
        "null", 0 => |_, _, []| Ok(Value::Null),
        "true", 0 => |_, _, []| Ok(true.into()),
        "false", 0 => |_, _, []| Ok(false.into()),
        "not", 0 => |_, input, []| Ok(matches!(input, Value::Null | Value::Bool(false)).into()),
        "type", 0 => |_, input, []| Ok(type_name(&input).into()),
        "isboolean", 0 => |_, input, []| Ok(input.as_bool().is_some().into()),
        "isnumber", 0 => |_, input, []| Ok(input.as_number().is_some().into()),
        "isstring", 0 => |_, input, []| Ok(input.as_str().is_some().into()),
        "isarray", 0 => |_, input, []| Ok(input.as_array().is_some().into()),
        "isobject", 0 => |_, input, []| Ok(input.as_object().is_some().into()),
        "length", 0 => length,
        "has", 1 => has,
        "contains", 1 => |cx, whole, [part]| match whole.class() == part.class() && whole.as_bool() == part.as_bool() {
            true => contains(cx, &whole, &part).map(Value::from),
            false => {
                let message = format!("{} cannot contain {}", describe(&whole), describe(&part));
                Err(Error::new(Kind::Type, message))
            }
        },
        "indices", 1 => indices,
        "bsearch", 1 => bsearch,
        "reverse", 0 => reverse,
        "sort", 0 => |cx, input, []| {
            array("sort", &input)?;
            invoke(cx, "sort", &mut [Operand::Owned(input)])
        },
        "_sort_by", 1 => |cx, input, [keys]| {
            let pairs = by_keys(cx, "sortBy", &input, &keys)?;
            second_of_each(cx, &pairs)
        },
        "_group_by", 1 => |cx, input, [keys]| {
            let groups = by_keys(cx, "groupBy", &input, &keys)?;
            let groups = array("group_by", &groups)?.iter().map(|pairs| second_of_each(cx, pairs));
            groups.collect::<Result<Array>>().map(Value::from)
        },
    }
}

fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
        other => other.class().name(),
    }
}

fn length(cx: &mut Context<'_>, input: Value, []: [Value; 0]) -> Result<Value> {
    Ok(match &input {
        Value::Null => 0.into(),
        Value::Number(number) => cx.calculate(number, number, |n, _, _| Ok(n.abs()))?.into(),
        Value::String(text) => text.char_count().into(),
        Value::Array(array) => array.len().into(),
        Value::Object(object) => object.len().into(),
        other => {
            return Err(Error::new(
                Kind::Type,
                format!("{} has no length", describe(other)),
            ));
        }
    })
}

fn has(cx: &mut Context<'_>, input: Value, [key]: [Value; 1]) -> Result<Value> {
    Ok(Value::from(match (&input, &key) {
        (Value::Object(object), Value::String(name)) => cx.get(object, name)?.is_some(),
        (Value::Array(array), Value::Number(index)) => {
            position(cx, index, 0)?.is_some_and(|at| at < array.len())
        }
        (Value::Null, _) => false,
        _ => return Err(not_indexable(&input, &key)),
    }))
}

fn contains(cx: &mut Context<'_>, whole: &Value, part: &Value) -> Result<bool> {
    cx.charge(cost::ITEM)?;
    stack::guard(|| match (whole, part) {
        (Value::String(whole), Value::String(part)) => {
            cx.charge((whole.len() + part.len()) / cost::SEARCHED_PER_STEP)?;
            Ok(whole.contains(part.as_str()))
        }
        (Value::Array(elements), Value::Array(parts)) => {
            'parts: for part in parts {
                for element in elements {
                    if contains(cx, element, part)? {
                        continue 'parts;
                    }
                }
                return Ok(false);
            }
            Ok(true)
        }
        (Value::Object(object), Value::Object(parts)) => {
            for (name, part) in parts {
                match cx.get(object, name)? {
                    Some(value) if contains(cx, value, part)? => {}
                    _ => return Ok(false),
                }
            }
            Ok(true)
        }
        _ => cx.equal(whole, part),
    })
}

fn indices(cx: &mut Context<'_>, input: Value, [part]: [Value; 1]) -> Result<Value> {
    Ok(Value::from(match (&input, &part) {
        (Value::String(whole), Value::String(part)) => text::occurrences(cx, whole, part)?,
        (Value::Array(elements), Value::Array(run)) => occurrences(cx, elements, run)?,
        (Value::Array(elements), one) => occurrences(cx, elements, std::slice::from_ref(one))?,
        _ => return child(cx, &input, &part),
    }))
}

/// The index of `wanted`, or else -1 less the index at which it belongs.
fn bsearch(cx: &mut Context<'_>, input: Value, [wanted]: [Value; 1]) -> Result<Value> {
    let elements = array("bsearch", &input)?;
    let (mut low, mut high) = (0, elements.len());
    while low < high {
        let middle = (low + high) / 2;
        cx.charge(1)?;
        match cx.order(&elements[middle], &wanted)? {
            Ordering::Equal => return Ok(middle.into()),
            Ordering::Less => low = middle + 1,
            Ordering::Greater => high = middle,
        }
    }
    Ok((-1 - low as i64).into())
}

fn reverse(cx: &mut Context<'_>, input: Value, []: [Value; 0]) -> Result<Value> {
    match &input {
        Value::Array(_) => invoke(cx, "reverse", &mut [Operand::Owned(input)]),
        _ if length(cx, input.clone(), []).is_ok_and(|length| length == 0) => {
            Ok(Array::new().into())
        }
        Value::String(_) => Err(wrong_type(
            "reverse",
            "an array, such as `explode` gives",
            &input,
        )),
        other => Err(wrong_type("reverse", "an array", other)),
    }
}

/// The result of `method` on the pairs of a key and an element, going by the keys.
fn by_keys(cx: &mut Context<'_>, method: &str, elements: &Value, keys: &Value) -> Result<Value> {
    let elements = array("sorting", elements)?.clone();
    let pairs = invoke(
        cx,
        "zip",
        &mut [
            Operand::Owned(array("sorting", keys)?.clone().into()),
            Operand::Owned(elements.into()),
        ],
    )?;
    let key = Combiner::native("key", |_, pair| Ok(pair[0][0].clone()));
    invoke(cx, method, &mut [pairs, key.into()].map(Operand::Owned))
}

fn second_of_each(cx: &mut Context<'_>, pairs: &Value) -> Result<Value> {
    let pairs = array("sorting", pairs)?;
    cx.reserve(Array::bytes_for(pairs.len()))?;
    Ok(Array::from_iter(pairs.iter().map(|pair| pair[1].clone())).into())
}
