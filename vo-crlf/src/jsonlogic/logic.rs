//! Conditions, choices and exceptions.

use vo_expr::{Context, Error, Expr, Result};
use vo_value::{Value, types, value};

use super::operation::{MANY, Operation};
use super::scope::Data;
use super::term::{Term, call};
use super::{Dialect, Lowering};

pub(super) fn choose(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    if let Some(invalid) = operation.unlisted(0..=MANY) {
        return Ok(invalid);
    }
    let mut terms = lowering.terms(cx, operation.arguments())?;
    if let Some(only) = take_only(&mut terms) {
        return Ok(only);
    }
    let otherwise = (terms.len() % 2 == 1).then(|| terms.pop()).flatten();
    let mut result = otherwise.unwrap_or_else(|| Term::constant(Value::Null));
    while let (Some(then), Some(condition)) = (terms.pop(), terms.pop()) {
        result = then.when(lowering.condition(condition), result);
    }
    Ok(result)
}

pub(super) fn and(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    first_that_decides(lowering, cx, operation, false)
}

pub(super) fn or(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    first_that_decides(lowering, cx, operation, true)
}

/// The first argument whose truth is `decisive`, else the last.
fn first_that_decides(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
    decisive: bool,
) -> Result<Term> {
    if let Some(invalid) = operation.unlisted(0..=MANY) {
        return Ok(invalid);
    }
    let mut terms = lowering.terms(cx, operation.arguments())?;
    if let Some(only) = take_only(&mut terms) {
        return Ok(only);
    }
    let result = if terms.iter().all(|term| term.is(&types::BOOLEAN)) {
        // VO's methods have the names of the operators.
        let join = |left: Term, right: Term| Expr::invoke(left.expr, operation.name, [right.expr]);
        let join = |left, right| Term::boolean(join(left, right));
        terms.into_iter().reduce(join)
    } else {
        // A last argument that is an `if` is enclosed, or an explanation would flatten it as an `else if`.
        let last = terms.pop().map(Term::enclosed);
        let terms = last.into_iter().chain(terms.into_iter().rev());
        terms.reduce(|rest, term| {
            let name = lowering.fresh_name();
            let own = || Expr::variable(name.clone());
            let truth = lowering.condition(own().into());
            // The rest goes in the `else` branch, where a long chain compiles in linear time.
            let decides = match decisive {
                true => truth,
                false => Expr::invoke(truth, "not", []),
            };
            Expr::bind(
                name.clone(),
                term.expr,
                Expr::choose(decides, own(), rest.expr),
            )
            .into()
        })
    };
    Ok(result.unwrap_or_else(|| match lowering.dialect {
        Dialect::Community => Term::constant(false),
        Dialect::JavaScript => Term::constant(Value::Null),
    }))
}

pub(super) fn not(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    unary(lowering, cx, operation, |lowering, operand| {
        Term::boolean(Expr::invoke(lowering.condition(operand), "not", []))
    })
}

pub(super) fn truth(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    // Always coercing gives the operand its own line in an explanation. The compiler drops a needless coercion.
    unary(lowering, cx, operation, |lowering, operand| {
        Term::boolean(lowering.condition(operand.expr.into()))
    })
}

/// Evaluation is pure, so nothing is written: an explanation shows the value.
pub(super) fn log(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    unary(lowering, cx, operation, |_, operand| operand.enclosed())
}

pub(super) fn throw(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    unary(lowering, cx, operation, |_, operand| {
        Term::from(call("throw", [operand.expr], |_, thrown| {
            Err(Error::throw(match Value::clone(&thrown[0]) {
                object @ Value::Object(_) => object,
                other => value!({"type": other}),
            }))
        }))
    })
}

/// An operator of one argument, which is null if it is left out.
fn unary(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
    apply: impl FnOnce(&Lowering, Term) -> Term,
) -> Result<Term> {
    if let Some(invalid) = operation.miscounted(0..=1) {
        return Ok(invalid);
    }
    let mut terms = lowering.terms(cx, operation.arguments())?;
    let operand = match terms.len() {
        ..2 => terms.pop().unwrap_or_else(|| Term::constant(Value::Null)),
        // json-logic-js evaluates the arguments that it has no use for.
        _ => Expr::lookup(Expr::array(terms.into_iter().map(|term| term.expr)), "0").into(),
    };
    Ok(apply(lowering, operand))
}

pub(super) fn coalesce(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let mut terms = lowering.terms(cx, operation.arguments())?;
    if let Some(only) = take_only(&mut terms) {
        return Ok(only);
    }
    let or_else = |rest: Term, first: Term| Expr::invoke(first.expr, "orElse", [rest.expr]).into();
    let result = terms.into_iter().rev().reduce(or_else);
    Ok(result.unwrap_or_else(|| Term::constant(Value::Null)))
}

pub(super) fn attempt(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let mut arguments = operation.arguments();
    let Some(first) = arguments.next() else {
        return Ok(Term::invalid("\"try\" needs a rule to try".to_owned()));
    };
    let mut result = lowering.rule(cx, &first)?;
    if operation.values().len() == 1 {
        return Ok(result.enclosed());
    }
    for handler in arguments {
        // The name `error` would be hidden by a `try` inside the handler.
        let thrown = lowering.fresh_name();
        lowering.scopes.enter(Data::Variable(thrown.clone()), None);
        let handler = lowering.rule(cx, &handler)?;
        lowering.scopes.leave();
        let handler = Expr::bind(thrown, Expr::variable("error"), handler.expr);
        result = Expr::attempt(result.expr, handler).into();
    }
    Ok(result)
}

/// The value of an operator that gives its argument when it has just one.
fn take_only(terms: &mut Vec<Term>) -> Option<Term> {
    let only = (terms.len() == 1).then(|| terms.pop());
    only.flatten().map(Term::enclosed)
}
