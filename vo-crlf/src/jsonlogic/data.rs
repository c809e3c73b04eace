//! The operators that read a rule's data.

use vo_expr::{Context, Expr, Result};
use vo_value::{Custom, Type, Value};

use super::operation::Operation;
use super::term::{Term, call};
use super::{Lowering, is_scalar, path};

/// What a read gives where it must tell an absent value from null. It never leaves its operator.
struct Absent;

impl Custom for Absent {
    fn class(&self) -> &'static Type {
        static ABSENT: Type = Type::new("Absent");
        &ABSENT
    }
}

fn is_present(found: Expr) -> Expr {
    call("exists", [found], |_, found| {
        Ok(found[0].downcast_ref::<Absent>().is_none().into())
    })
}

pub(super) fn preserve(
    _: &mut Lowering,
    _: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    Ok(Term::constant(operation.written.value().clone()))
}

pub(super) fn var(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    if let Some(invalid) = operation.miscounted(0..=2) {
        return Ok(invalid);
    }
    let Some(default) = operation.argument(1) else {
        return Ok(dotted(lowering, cx, operation, Value::Null)?.into());
    };
    if is_scalar(default.value()) {
        return Ok(dotted(lowering, cx, operation, default.value().clone())?.into());
    }
    let found = dotted(lowering, cx, operation, Value::custom(Absent))?;
    let name = lowering.fresh_name();
    let own = || Expr::variable(name.clone());
    let body = Expr::choose(is_present(own()), own(), lowering.rule(cx, &default)?.expr);
    Ok(Expr::bind(name.clone(), found, body).into())
}

pub(super) fn val(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    Ok(listed(lowering, cx, operation, Value::Null)?.into())
}

pub(super) fn exists(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let found = listed(lowering, cx, operation, Value::custom(Absent))?;
    Ok(Term::boolean(is_present(found)))
}

/// The value at the dotted path that is the first argument, or `absent`.
fn dotted(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
    absent: Value,
) -> Result<Expr> {
    let data = lowering.scopes.data(0);
    let Some(rule) = operation.argument(0) else {
        return Ok(data.whole());
    };
    if let Some(keys) = path::written(cx, &rule)? {
        return path::read(cx, lowering.dialect, data, &keys, absent);
    }
    let arguments = [data.whole(), lowering.rule(cx, &rule)?.expr];
    Ok(call(operation.name, arguments, move |cx, pair| {
        Ok(path::find_dotted(cx, &pair[0], &pair[1])?.unwrap_or_else(|| absent.clone()))
    }))
}

/// The value at the keys that are the arguments, or `absent`.
fn listed(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
    absent: Value,
) -> Result<Expr> {
    let levels = operation.values().first().and_then(levels_out);
    let data = lowering.scopes.data(levels.unwrap_or(0));
    let mut rules = operation
        .arguments()
        .skip(usize::from(levels.is_some()))
        .peekable();
    let mut keys = Vec::new();
    while let Some(key) =
        rules.next_if(|key| matches!(key.value(), Value::String(_) | Value::Number(_)))
    {
        keys.extend(key.visit(cx, |cx| path::text(cx, key.value()))?);
    }
    let rest = match rules.peek() {
        None => return path::read(cx, lowering.dialect, data, &keys, absent),
        Some(only) if operation.is_computed() => lowering.rule(cx, only)?.expr,
        Some(_) => Expr::array(lowering.exprs(cx, rules)?),
    };
    let arguments = [
        path::read(cx, lowering.dialect, data, &keys, Value::Null)?,
        rest,
    ];
    Ok(call(operation.name, arguments, move |cx, pair| {
        Ok(path::find_listed(cx, &pair[0], &pair[1])?.unwrap_or_else(|| absent.clone()))
    }))
}

/// How many levels a first key such as `[2]` or `[-2]` climbs.
fn levels_out(key: &Value) -> Option<usize> {
    match key.as_array()?.as_slice() {
        [Value::Number(levels)] => usize::try_from(levels.as_i64()?.unsigned_abs()).ok(),
        _ => None,
    }
}
