//! The `jq` language: jaq's interpreter on our values, under our limits.
//!
//! jaq has no budget of its own. It is bounded from the outside, through what it asks of its host: the
//! operations on [`value::Val`], and the table of terms that [`run::Data`] hands it for every step.

mod budget;
mod compile;
mod cost;
mod natives;
mod place;
mod run;
mod send;
mod stack;
mod value;

use std::mem;
use std::sync::Arc;

use vo_expr::{Expr, Fragment, Language};
use vo_methods::{Combiner, Context, Kind, Result, describe};
use vo_value::{Array, Str, Value};

/// A document's `ast` is the text of a filter, and its result the stream of the outputs.
pub(crate) struct Jq;

impl Language for Jq {
    fn name(&self) -> &str {
        "jq"
    }

    fn is_pure(&self) -> bool {
        true
    }

    fn is_textual(&self) -> bool {
        true
    }

    fn recognizes(&self, ast: &Value) -> bool {
        ast.as_str()
            .is_some_and(|text| text.trim_start().starts_with('.'))
    }

    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        let Some(text) = ast.value().as_string() else {
            let message = format!("a jq filter is a string, but got {}", describe(ast.value()));
            return Err(ast.error(Kind::Syntax, message));
        };
        let (filter, variables) = compile::compile(cx, ast, text, false)?;
        let filter = Arc::new(filter);
        let start = Combiner::native("jq", move |cx, operands| {
            cx.charge(cost::START + operands.len())?;
            let mut values = operands.iter_mut().map(|value| mem::take(value.to_mut()));
            let input = values.next().unwrap_or_default();
            Ok(run::outputs(Arc::clone(&filter), input, Array::from_iter(values)).into())
        });
        let variables = variables.into_iter().map(|name| variable(ast, text, name));
        let operands = [Expr::variable("$")].into_iter().chain(variables);
        Ok(Expr::call(Expr::constant(start), operands).at(ast))
    }
}

/// The value of the free variable `$name`. If there is none, the exception says so in jq's terms rather than VO's.
fn variable(ast: &Fragment, text: &Str, name: Str) -> Expr {
    let spelling = format!("${name}");
    let hint = match name.as_str() {
        "ENV" => "a filter cannot read the environment; pass what it needs as variables".into(),
        "ARGS" => "jq's `$ARGS` is not available; read each variable by its own name".into(),
        _ => format!("pass it as a variable, or write `.{name}` for a property of the input"),
    };
    let message = format!(
        "no variable {} is given",
        Value::from(spelling.as_str()).abridged(60)
    );
    let warning = format!("{message}, so the input's property of that name is read");
    ast.warn_unless_given(&name, warning, &hint);
    let error = ast.error(Kind::Variable, message).with_hint(hint);
    let whole = text.clone();
    let error = place::narrowed(error, text, move || {
        let mut spans = whole
            .match_indices(&spelling)
            .map(|(at, _)| at..at + spelling.len());
        spans.find(|span| !whole[span.end..].starts_with(|c: char| c.is_alphanumeric() || c == '_'))
    });
    let throw = Combiner::native("jq", move |_, _| Err(error.clone()));
    Expr::attempt(Expr::variable(name), Expr::call(Expr::constant(throw), []))
}
