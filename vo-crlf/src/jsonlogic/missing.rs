//! The operators that list the paths at which the data has nothing.

use vo_expr::{Context, Expr, Fragment, Result};
use vo_methods::describe;
use vo_value::{Array, Number, Value, types};

use super::coercion::{invalid_arguments, to_number};
use super::operation::Operation;
use super::term::{Term, call};
use super::{Lowering, path};

pub(super) fn missing(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let written = match (operation.values(), operation.argument(0)) {
        ([Value::Array(_)], Some(list)) => {
            of_written(lowering, cx, list.elements().into_iter().flatten())?
        }
        _ => of_written(lowering, cx, operation.arguments())?,
    };
    let expr = match written {
        Some(expr) => expr,
        None => {
            let arguments = Expr::array(lowering.exprs(cx, operation.arguments())?);
            let paths = call("missing", [arguments], |_, arguments| {
                Ok(match arguments[0].as_array().map(Array::as_slice) {
                    Some([list @ Value::Array(_)]) => list.clone(),
                    _ => Value::clone(&arguments[0]),
                })
            });
            of_computed(lowering, paths)
        }
    };
    Ok(Term::of(&types::ARRAY, expr))
}

pub(super) fn missing_some(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    if let Some(invalid) = operation.miscounted(2..=2) {
        return Ok(invalid);
    }
    let (needed, paths) = (lowering.fresh_name(), lowering.fresh_name());
    let list = operation.argument(1);
    let written = list.as_ref().and_then(Fragment::elements);
    let written = written
        .map(|rules| of_written(lowering, cx, rules))
        .transpose()?;
    let missing = written.flatten();
    let missing = missing.unwrap_or_else(|| of_computed(lowering, Expr::variable(paths.clone())));
    let operands = [
        Expr::variable(needed.clone()),
        Expr::variable(paths.clone()),
        missing,
    ];
    let body = call("missing_some", operands, |cx, operands| {
        let count = |at: usize| operands[at].as_array().map_or(0, |paths| paths.len());
        let needed = to_number(cx, &operands[0])?;
        let present = Number::from(count(1) - count(2));
        Ok(match cx.order(&present.into(), &needed.into())?.is_ge() {
            true => Array::new().into(),
            false => Value::clone(&operands[2]),
        })
    });
    let values = lowering.exprs(cx, operation.arguments())?;
    let bindings = [needed, paths].into_iter().zip(values).rev();
    let expr = bindings.fold(body, |body, (name, value)| Expr::bind(name, value, body));
    Ok(Term::of(&types::ARRAY, expr))
}

pub(super) fn is_missing(found: &Value) -> bool {
    found.is_null() || found.as_str() == Some("")
}

/// Those of `paths` that are missing, if all are written out. Only these paths are then read.
pub(super) fn of_written(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    paths: impl Iterator<Item = Fragment>,
) -> Result<Option<Expr>> {
    let (mut names, mut reads) = (Array::new(), Vec::new());
    for rule in paths {
        let Some(keys) = rule.visit(cx, |cx| path::written(cx, &rule))? else {
            return Ok(None);
        };
        cx.push(&mut names, rule.value().clone())?;
        reads.push(path::read(
            cx,
            lowering.dialect,
            lowering.scopes.data(0),
            &keys,
            Value::Null,
        )?);
    }
    Ok(Some(call("missing", reads, move |cx, found| {
        let mut missing = Array::new();
        for (name, _) in names
            .iter()
            .zip(found)
            .filter(|(_, found)| is_missing(found))
        {
            cx.push(&mut missing, name.clone())?;
        }
        Ok(missing.into())
    })))
}

/// Those of the array `paths` that are missing.
fn of_computed(lowering: &mut Lowering, paths: Expr) -> Expr {
    call(
        "missing",
        [lowering.scopes.data(0).whole(), paths],
        |cx, pair| {
            let Value::Array(paths) = &*pair[1] else {
                let got = describe(&pair[1]);
                return Err(invalid_arguments(format!(
                    "the paths must be an array, not {got}"
                )));
            };
            let mut missing = Array::new();
            for path in paths {
                cx.charge(2)?;
                if is_missing(&path::find_dotted(cx, &pair[0], path)?.unwrap_or_default()) {
                    cx.push(&mut missing, path.clone())?;
                }
            }
            Ok(missing.into())
        },
    )
}
