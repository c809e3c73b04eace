//! The `jq` language: jaq's interpreter on our values, under our limits.
//!
//! jaq has no budget of its own. It is bounded from the outside, through what it asks of its host: the
//! operations on [`value::Val`], and the table of terms that [`run::Data`] hands it for every step.

mod budget;
mod compile;
mod natives;
mod run;
mod send;
mod stack;
mod value;

use std::mem;
use std::sync::Arc;

use vo_expr::{Expr, Fragment, Language};
use vo_methods::{Combiner, Context, Kind, Result, describe};
use vo_value::Array;

/// Steps for making the stream of one run.
const START_STEPS: usize = 20;

/// A document's `ast` is the text of a filter, and its result the stream of the outputs.
pub(crate) struct Jq;

impl Language for Jq {
    fn name(&self) -> &str {
        "jq"
    }

    fn is_textual(&self) -> bool {
        true
    }

    fn recognizes(&self, ast: &vo_value::Value) -> bool {
        ast.as_str()
            .is_some_and(|text| text.trim_start().starts_with('.'))
    }

    fn is_pure(&self) -> bool {
        true
    }

    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        let Some(text) = ast.value().as_str() else {
            let message = format!("a jq filter is a string, but got {}", describe(ast.value()));
            return Err(ast.error(Kind::Syntax, message));
        };
        let (filter, variables) = compile::compile(cx, ast, text)?;
        let filter = Arc::new(filter);
        let start = Combiner::native("jq", move |cx, operands| {
            cx.charge(START_STEPS + operands.len())?;
            let mut values = operands.iter_mut().map(|value| mem::take(value.to_mut()));
            let input = values.next().unwrap_or_default();
            Ok(run::outputs(Arc::clone(&filter), input, Array::from_iter(values)).into())
        });
        let operands = ["$".into()]
            .into_iter()
            .chain(variables)
            .map(Expr::variable);
        Ok(Expr::call(Expr::constant(start), operands).at(ast))
    }
}
