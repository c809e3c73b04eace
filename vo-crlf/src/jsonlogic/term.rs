//! Lowered rules, each with what is known of its class.

use vo_expr::{Combiner, Context, Expr, Fragment, Operand, Result};
use vo_value::{Type, Value, types};

use super::coercion::{invalid_arguments, is_truthy};

pub(super) struct Term {
    pub(super) expr: Expr,
    /// The class of every value that it can have, if that is known.
    class: Option<&'static Type>,
}

/// A function that a rule calls as it runs. It charges for what it touches.
pub(super) trait Native:
    Fn(&mut Context<'_>, &mut [Operand<'_>]) -> Result<Value> + Send + Sync + 'static
{
}

impl<F> Native for F where
    F: Fn(&mut Context<'_>, &mut [Operand<'_>]) -> Result<Value> + Send + Sync + 'static
{
}

/// `function(arguments)`.
pub(super) fn call(
    name: &str,
    arguments: impl IntoIterator<Item = Expr>,
    function: impl Native,
) -> Expr {
    Expr::call(Expr::constant(Combiner::native(name, function)), arguments)
}

impl Term {
    pub(super) fn of(class: &'static Type, expr: Expr) -> Self {
        let class = Some(class);
        Self { expr, class }
    }

    pub(super) fn boolean(expr: Expr) -> Self {
        Self::of(&types::BOOLEAN, expr)
    }

    pub(super) fn constant(value: impl Into<Value>) -> Self {
        let value = value.into();
        Self::of(value.class(), Expr::constant(value))
    }

    /// Throws `Invalid Arguments` when it is reached.
    pub(super) fn invalid(hint: String) -> Self {
        call("throw", [], move |_, _| Err(invalid_arguments(&hint))).into()
    }

    /// `if condition then self else otherwise`.
    pub(super) fn when(self, condition: Expr, otherwise: Self) -> Self {
        Self {
            class: self.class.filter(|_| self.class == otherwise.class),
            expr: Expr::choose(condition, self.expr, otherwise.expr),
        }
    }

    /// The same value from an expression of its own, so that an explanation shows both rules.
    pub(super) fn enclosed(self) -> Self {
        let expr = Expr::invoke(Expr::variable("VO"), "sequence", [self.expr]);
        Self { expr, ..self }
    }

    pub(super) fn at(self, rule: &Fragment) -> Self {
        let expr = self.expr.at(rule);
        Self { expr, ..self }
    }

    pub(super) fn is(&self, class: &Type) -> bool {
        self.class == Some(class)
    }

    /// The value if it is a `class`, else what `convert` makes of it.
    pub(super) fn coerced(self, class: &'static Type, convert: impl Native) -> Expr {
        match self.is(class) {
            true => self.expr,
            false => Expr::coerce(self.expr, class, Combiner::native(class.name(), convert)),
        }
    }

    /// Whether the value is truthy, by the built-in rule.
    pub(super) fn truthiness(self) -> Expr {
        self.coerced(&types::BOOLEAN, |_, value| Ok(is_truthy(&value[0]).into()))
    }
}

impl From<Expr> for Term {
    fn from(expr: Expr) -> Self {
        Self { expr, class: None }
    }
}
