//! An operator with its arguments, and the ways of writing them.

use std::ops::RangeInclusive;

use vo_expr::{Context, Expr, Fragment, Operand, Result};
use vo_value::Value;
use vo_value::heap::Held;

use super::term::{Native, Term, call};
use super::{Dialect, Lowering};

/// As the end of a range of counts: as many as there are.
pub(super) const MANY: usize = usize::MAX;

pub(super) struct Operation {
    pub(super) name: &'static str,
    /// What stands after the name.
    pub(super) written: Fragment,
    /// json-logic-js neither checks the arguments as they are written nor spreads them.
    dialect: Dialect,
}

impl Operation {
    pub(super) fn of(dialect: Dialect, name: &'static str, written: Fragment) -> Self {
        Self {
            name,
            written,
            dialect,
        }
    }

    /// The arguments as they are written. Anything but an array is the only one.
    pub(super) fn values(&self) -> &[Value] {
        match self.written.value() {
            Value::Array(arguments) => arguments,
            only => std::slice::from_ref(only),
        }
    }

    /// As [`values`](Self::values), with their places.
    pub(super) fn arguments(&self) -> impl Iterator<Item = Fragment> {
        let listed = self.written.elements();
        let only = listed.is_none().then(|| self.written.clone());
        listed.into_iter().flatten().chain(only)
    }

    pub(super) fn argument(&self, index: usize) -> Option<Fragment> {
        self.arguments().nth(index)
    }

    /// Whether one rule stands for the whole list of arguments.
    pub(super) fn is_computed(&self) -> bool {
        self.dialect == Dialect::Community && matches!(self.written.value(), Value::Object(_))
    }

    /// What the operation lowers to if the number of its arguments is not in `counts`.
    pub(super) fn miscounted(&self, counts: RangeInclusive<usize>) -> Option<Term> {
        let count = self.values().len();
        (self.dialect == Dialect::Community && !counts.contains(&count))
            .then(|| Term::invalid(wrong_count(self.name, &counts, count)))
    }

    /// As [`miscounted`](Self::miscounted), for an operator whose arguments must be written as an array.
    pub(super) fn unlisted(&self, counts: RangeInclusive<usize>) -> Option<Term> {
        match self.written.value() {
            _ if self.dialect == Dialect::JavaScript => None,
            Value::Array(_) => self.miscounted(counts),
            _ => Some(Term::invalid(format!(
                "write the arguments of {:?} as an array",
                self.name
            ))),
        }
    }
}

/// The hint for an operator that got `count` arguments.
pub(super) fn wrong_count(name: &str, counts: &RangeInclusive<usize>, count: usize) -> String {
    let wanted = match (*counts.start(), *counts.end()) {
        (least, MANY) => format!("{least} or more arguments"),
        (1, 1) => "1 argument".to_owned(),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} to {most} arguments"),
    };
    format!("{name:?} takes {wanted}, but got {count}")
}

impl Lowering<'_> {
    /// Calls `function` with any number of arguments. If one rule stands for them all, and its value is an
    /// array, they are its elements.
    pub(super) fn variadic(
        &mut self,
        cx: &mut Context<'_>,
        operation: &Operation,
        function: impl Native,
    ) -> Result<Expr> {
        let arguments = self.exprs(cx, operation.arguments())?;
        if !operation.is_computed() {
            return Ok(call(operation.name, arguments, function));
        }
        Ok(call(operation.name, arguments, move |cx, only| {
            let Value::Array(elements) = &*only[0] else {
                return function(cx, only);
            };
            let bytes = elements.len() * size_of::<Operand>();
            cx.reserve(bytes)?;
            let _held = Held::new(bytes);
            function(
                cx,
                &mut Vec::from_iter(elements.iter().map(Operand::Borrowed)),
            )
        }))
    }
}
