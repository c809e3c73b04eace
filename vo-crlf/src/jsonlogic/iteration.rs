//! The operators that run a rule for each element of an array, as VO's array methods do a literal closure.

use vo_expr::{Context, Expr, Fragment, Operand, Result};
use vo_methods::describe;
use vo_value::{Array, Str, Value, types};

use super::coercion::invalid_arguments;
use super::operation::Operation;
use super::scope::Data;
use super::term::{Term, call};
use super::{Dialect, Lowering};

/// What an operator does with an array that is null.
#[derive(Clone, Copy, PartialEq)]
enum OnNull {
    TakeAsEmpty,
    Throw,
}

/// An array, and a rule for each of its elements.
struct Loop {
    /// The elements; or, if the rule reads its index, pairs of an element and its index.
    source: Expr,
    body: Term,
    vars: Variables,
}

/// The variables that a loop binds for each element.
struct Variables {
    element: Str,
    index: Option<Str>,
    accumulator: Option<Str>,
}

impl Variables {
    /// The closure that gives `body` for what the loop's source holds.
    fn closure(&self, body: Expr) -> Expr {
        let item = || Expr::variable(self.element.clone());
        let body = match &self.index {
            Some(index) => {
                let body = Expr::bind(self.element.clone(), self.element_of(item()), body);
                Expr::bind(index.clone(), Expr::lookup(item(), "1"), body)
            }
            None => body,
        };
        let parameters = self.accumulator.iter().chain([&self.element]);
        Expr::lambda(parameters.cloned(), body)
    }

    /// The element in an item of the loop's source.
    fn element_of(&self, item: Expr) -> Expr {
        match self.index {
            Some(_) => Expr::lookup(item, "0"),
            None => item,
        }
    }
}

impl Lowering<'_> {
    fn rule_or_null(&mut self, cx: &mut Context<'_>, rule: Option<Fragment>) -> Result<Term> {
        rule.map_or_else(
            || Ok(Term::constant(Value::Null)),
            |rule| self.rule(cx, &rule),
        )
    }

    /// The loop of the first two arguments, or else what the operation lowers to.
    fn each(
        &mut self,
        cx: &mut Context<'_>,
        operation: &Operation,
        on_null: OnNull,
        accumulator: Option<Str>,
    ) -> Result<Result<Loop, Term>> {
        let name = operation.name;
        if let Some(invalid) = operation.unlisted(2..=2 + accumulator.iter().len()) {
            return Ok(Err(invalid));
        }
        let is_lenient = self.dialect == Dialect::JavaScript;
        let [source, body] = [0, 1].map(|at| operation.argument(at));
        let has_null = || operation.values().iter().take(2).any(Value::is_null);
        if !is_lenient && on_null == OnNull::TakeAsEmpty && has_null() {
            let hint =
                format!("{name:?} needs an array and a rule, and neither may be written as null");
            return Ok(Err(Term::invalid(hint)));
        }
        let source = self
            .rule_or_null(cx, source)?
            .coerced(&types::ARRAY, move |_, source| match &*source[0] {
                _ if is_lenient => Ok(Array::new().into()),
                Value::Null if on_null == OnNull::TakeAsEmpty => Ok(Array::new().into()),
                other => {
                    let got = describe(other);
                    Err(invalid_arguments(format!(
                        "{name:?} needs an array, but got {got}"
                    )))
                }
            });

        let (element, index) = (self.fresh_name(), self.fresh_name());
        let data = match accumulator.clone() {
            Some(so_far) => {
                Data::Record(vec![("current", element.clone()), ("accumulator", so_far)])
            }
            None => Data::Variable(element.clone()),
        };
        // An accumulator comes from the rule's own end, which is not lowered yet.
        self.may_have_specials |= is_lenient && accumulator.is_some();
        self.scopes.enter(data, Some(index));
        let body = self.rule_or_null(cx, body)?;
        let index = self.scopes.leave();

        let source = match index {
            Some(_) => call(name, [source], with_indexes),
            None => source,
        };
        let vars = Variables {
            element,
            index,
            accumulator,
        };
        Ok(Ok(Loop { source, body, vars }))
    }
}

fn with_indexes(cx: &mut Context<'_>, source: &mut [Operand<'_>]) -> Result<Value> {
    let mut pairs = Array::new();
    for (index, element) in source[0].as_array().into_iter().flatten().enumerate() {
        cx.reserve(Array::bytes_for(2))?;
        cx.push(
            &mut pairs,
            Array::from(vec![element.clone(), index.into()]).into(),
        )?;
    }
    Ok(pairs.into())
}

pub(super) fn map(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let each = lowering.each(cx, operation, OnNull::TakeAsEmpty, None)?;
    Ok(finish(each, |Loop { source, body, vars }| {
        Term::of(
            &types::ARRAY,
            Expr::invoke(source, "map", [vars.closure(body.expr)]),
        )
    }))
}

pub(super) fn filter(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let each = lowering.each(cx, operation, OnNull::TakeAsEmpty, None)?;
    Ok(finish(each, |Loop { source, body, vars }| {
        let mut kept = Expr::invoke(source, "filter", [vars.closure(lowering.condition(body))]);
        if vars.index.is_some() {
            let element = Expr::variable(vars.element.clone());
            kept = Expr::invoke(kept, "map", [vars.closure(element)]);
        }
        Term::of(&types::ARRAY, kept)
    }))
}

pub(super) fn some(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let each = lowering.each(cx, operation, OnNull::Throw, None)?;
    Ok(finish(each, |each| Term::boolean(any(lowering, each))))
}

pub(super) fn none(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let each = lowering.each(cx, operation, OnNull::Throw, None)?;
    Ok(finish(each, |each| {
        Term::boolean(Expr::invoke(any(lowering, each), "not", []))
    }))
}

fn any(lowering: &Lowering, Loop { source, body, vars }: Loop) -> Expr {
    Expr::invoke(source, "any", [vars.closure(lowering.condition(body))])
}

pub(super) fn all(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let each = lowering.each(cx, operation, OnNull::Throw, None)?;
    let name = lowering.fresh_name();
    let array = || Expr::variable(name.clone());
    Ok(finish(each, |Loop { source, body, vars }| {
        // `all` of no elements is false. Unlike `isEmpty`, `any` adds nothing to the input paths that are read.
        let always = Expr::lambda([vars.element.clone()], Expr::constant(true));
        let has_elements = Expr::invoke(array(), "any", [always]);
        let holds = Expr::invoke(array(), "all", [vars.closure(lowering.condition(body))]);
        Term::boolean(Expr::bind(
            name.clone(),
            source,
            Expr::invoke(has_elements, "and", [holds]),
        ))
    }))
}

pub(super) fn reduce(
    lowering: &mut Lowering,
    cx: &mut Context<'_>,
    operation: &Operation,
) -> Result<Term> {
    let accumulator = Some(lowering.fresh_name());
    let Loop { source, body, vars } =
        match lowering.each(cx, operation, OnNull::TakeAsEmpty, accumulator)? {
            Ok(each) => each,
            Err(invalid) => return Ok(invalid),
        };
    let step = vars.closure(body.expr);
    let initial = operation.argument(2);
    if initial.is_some() || lowering.dialect == Dialect::JavaScript {
        let initial = lowering.rule_or_null(cx, initial)?.expr;
        return Ok(Expr::invoke(source, "reduce", [initial, step]).into());
    }
    let name = lowering.fresh_name();
    let array = || Expr::variable(name.clone());
    let first = vars.element_of(Expr::lookup(array(), "0"));
    let rest = Expr::invoke(array(), "skip", [Expr::constant(1)]);
    Ok(Expr::bind(
        name.clone(),
        source,
        Expr::invoke(rest, "reduce", [first, step]),
    )
    .into())
}

fn finish(each: Result<Loop, Term>, build: impl FnOnce(Loop) -> Term) -> Term {
    each.map_or_else(|invalid| invalid, build)
}
