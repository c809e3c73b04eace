//! Reading the data as JavaScript does, where a string has elements and anything is a path.

use std::cmp::Ordering;
use std::slice;

use vo_expr::{Context, Expr, Fragment, Result};
use vo_methods::stack;
use vo_value::{Array, Str, Value, types};

use super::argument;
use super::coercion::{Numeric, is_nullish, is_undefined, to_number, to_text, undefined};
use super::comparison::is;
use super::text::{length, units};
use crate::cost;
use crate::jsonlogic::coercion::invalid_arguments;
use crate::jsonlogic::missing::{is_missing, of_written};
use crate::jsonlogic::operation::Operation;
use crate::jsonlogic::path::{self, LENGTH};
use crate::jsonlogic::term::{Term, call};
use crate::jsonlogic::{Lowering, is_scalar};

/// `value[key]`, among its own properties.
fn step(cx: &mut Context<'_>, value: &Value, key: &str) -> Result<Option<Value>> {
    cx.charge(cost::KEY)?;
    Ok(match (value, path::index(key)) {
        (Value::String(text), _) if key == LENGTH => Some(length(cx, text)?.into()),
        (Value::String(text), Some(at)) if at < length(cx, text)? => {
            Some(units(cx, text, at..at + 1)?.into())
        }
        _ => path::step(value, key).map(|found| found.into_owned()),
    })
}

/// One step of a path that is written out.
pub(in crate::jsonlogic) fn lookup(target: Expr, key: &Str, absent: Value) -> Expr {
    if key != LENGTH && path::index(key).is_none() {
        return Expr::lookup_or(target, key.clone(), absent);
    }
    let key = key.clone();
    call("var", [target], move |cx, target| {
        Ok(step(cx, &target[0], &key)?.unwrap_or_else(|| absent.clone()))
    })
}

/// Whether `rule` is a path whose text is the same in JSON and in JavaScript.
fn is_plain_path(rule: &Value) -> bool {
    match rule {
        Value::Number(number) => number.as_i64().is_some(),
        other => matches!(other, Value::Null | Value::String(_)),
    }
}

/// What `var` gives for these arguments.
fn find(
    cx: &mut Context<'_>,
    data: &Value,
    path: Option<&Value>,
    default: Option<&Value>,
) -> Result<Value> {
    let Some(path) = path.filter(|path| !is_nullish(path) && path.as_str() != Some("")) else {
        return Ok(data.clone());
    };
    let path = to_text(cx, path)?;
    cx.charge_text(path.len())?;
    let mut found = data.clone();
    for key in path.split('.') {
        match step(cx, &found, key)? {
            Some(next) => found = next,
            None => return Ok(default.cloned().unwrap_or_default()),
        }
    }
    Ok(found)
}

pub(super) fn var(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let data = lowering.scopes.data(0);
    let plain = operation
        .argument(0)
        .filter(|rule| is_plain_path(rule.value()));
    let keys = plain.map(|rule| path::written(cx, &rule)).transpose()?;
    let Some(keys) = keys.flatten() else {
        let arguments = lowering.exprs(cx, operation.arguments())?;
        let arguments = [data.whole()].into_iter().chain(arguments);
        return Ok(Term::from(call("var", arguments, |cx, operands| {
            let at = |index| {
                operands
                    .get(index)
                    .map(|operand: &vo_expr::Operand<'_>| &**operand)
            };
            find(cx, &operands[0], at(1), at(2))
        })));
    };
    let absent = match operation.values() {
        [_] => Value::Null,
        [_, default] if is_scalar(default) => default.clone(),
        _ => undefined(),
    };
    let is_settled = !is_undefined(&absent);
    let found = path::read(cx, lowering.dialect, data, &keys, absent)?;
    if is_settled {
        return Ok(found.into());
    }
    let others = lowering.exprs(cx, operation.arguments().skip(1))?;
    Ok(Term::from(call(
        "var",
        [found].into_iter().chain(others),
        |_, operands| {
            Ok(Value::clone(
                &operands[usize::from(is_undefined(&operands[0]))],
            ))
        },
    )))
}

/// Refuses data that json-logic-js would evaluate as a rule, as it does the paths that `missing` is given.
fn refuse_operations(cx: &mut Context<'_>, paths: &[Value]) -> Result<()> {
    paths.iter().try_for_each(|path| {
        cx.charge(2)?;
        match path {
            Value::Array(inner) => stack::guard(|| refuse_operations(cx, inner)),
            Value::Object(object) if object.len() == 1 => Err(invalid_arguments(
                "an object is no path, and data is never evaluated as a rule",
            )),
            _ => Ok(()),
        }
    })
}

/// What `missing` gives for these arguments.
fn missing_among(cx: &mut Context<'_>, data: &Value, arguments: &[Value]) -> Result<Array> {
    let paths = match arguments {
        [Value::Array(paths), ..] => paths,
        paths => paths,
    };
    refuse_operations(cx, paths)?;
    let mut missing = Array::new();
    for path in paths {
        let given = as_list(path);
        if is_missing(&find(cx, data, given.first(), given.get(1))?) {
            cx.push(&mut missing, path.clone())?;
        }
    }
    Ok(missing)
}

/// The arguments that an operator would have with `value` after its name.
fn as_list(value: &Value) -> &[Value] {
    value.as_array().map_or(slice::from_ref(value), |list| list)
}

/// Those of the paths in `list` that are missing, if all are written out.
fn of_plain(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    list: Option<Fragment>,
) -> Result<Option<Expr>> {
    let is_plain = |list: &Fragment| as_list(list.value()).iter().all(is_plain_path);
    match list.filter(is_plain) {
        Some(list) if list.value().as_array().is_some() => {
            of_written(lowering, cx, list.elements().into_iter().flatten())
        }
        Some(only) => of_written(lowering, cx, [only].into_iter()),
        None => Ok(None),
    }
}

pub(super) fn missing(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let list = match operation.values() {
        [Value::Array(_)] => operation.argument(0),
        _ => Some(operation.written.clone()),
    };
    if let Some(expr) = of_plain(lowering, cx, list)? {
        return Ok(Term::of(&types::ARRAY, expr));
    }
    let arguments = Expr::array(lowering.exprs(cx, operation.arguments())?);
    let expr = call(
        "missing",
        [lowering.scopes.data(0).whole(), arguments],
        |cx, pair| missing_among(cx, &pair[0], as_list(&pair[1])).map(Value::from),
    );
    Ok(Term::of(&types::ARRAY, expr))
}

pub(super) fn missing_some(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let written = of_plain(lowering, cx, operation.argument(1))?;
    let is_written = written.is_some();
    // The first operand is the missing paths if they are written out, and else the data.
    let first = written.unwrap_or_else(|| lowering.scopes.data(0).whole());
    let operands = [first]
        .into_iter()
        .chain(lowering.exprs(cx, operation.arguments())?);
    let expr = call("missing_some", operands, move |cx, operands| {
        let (needed, paths) = (argument(operands, 1), argument(operands, 2));
        if is_nullish(&paths) {
            return Err(invalid_arguments(
                r#""missing_some" needs a count and an array of paths"#,
            ));
        }
        refuse_operations(cx, as_list(&paths))?;
        let missing = match &*operands[0] {
            Value::Array(missing) if is_written => missing.clone(),
            data => missing_among(cx, data, as_list(&paths))?,
        };
        let count = step(cx, &paths, LENGTH)?.unwrap_or_else(undefined);
        let present = match to_number(cx, &count)? {
            Numeric::Finite(count) => cx
                .calculate(&count, &missing.len().into(), vo_value::Number::minus)?
                .into(),
            other => other.into(),
        };
        Ok(match is(cx, &present, &needed, Ordering::is_ge)? {
            true => Array::new().into(),
            false => missing.into(),
        })
    });
    Ok(Term::of(&types::ARRAY, expr))
}
