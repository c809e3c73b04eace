//! Telling what the text form generates from what the user wrote, so that explanations leave it out.
//!
//! This goes by the shape of the tree, so a stored document is explained as its text is.

use super::{Expr, Op};
use crate::syntax;

impl Expr {
    /// Marks this expression, or parts of it, as generated. Its operands have had their turn.
    pub(super) fn mark_generated(mut self) -> Self {
        let starts_generated = self.operands.first().is_some_and(|one| one.is_generated);
        match &*self.op {
            Op::Variable(name, _) => self.is_generated = syntax::is_generated(name),
            Op::Let(names) => {
                // The `let` that takes a function's parameters apart is no part of the text.
                let is_ours = |name: &vo_value::Str| syntax::is_generated(name);
                self.is_generated = starts_generated && !names.first().is_some_and(is_ours);
                for (name, value) in names.iter().zip(&mut self.operands) {
                    if syntax::library_of(name).is_some() {
                        value.mark_library();
                    }
                }
            }
            Op::Invoke(..) if self.is_interpolation() => {
                let parts = &mut self.operands[0];
                parts.is_generated = true;
                for part in &mut parts.operands {
                    part.is_generated = true;
                }
            }
            Op::Invoke(..) | Op::If => self.is_generated = starts_generated,
            _ => {}
        }
        self
    }

    /// Marks the `let` of a library, and the object of definitions that it ends with.
    fn mark_library(&mut self) {
        self.is_generated = true;
        if let Some(exports) = self.operands.last_mut() {
            exports.is_generated = true;
            for export in &mut exports.operands {
                export.is_generated = true;
            }
        }
    }

    /// The target and the arguments, if this calls the method `name`.
    pub(crate) fn as_call_of(&self, name: &str) -> Option<(&Self, &[Self])> {
        match (&*self.op, &self.operands[..]) {
            (Op::Invoke(method, super::Parameter::List(_)), [target, _, arguments @ ..])
                if method.name.as_deref() == Some(name) =>
            {
                Some((target, arguments))
            }
            _ => None,
        }
    }

    fn is_interpolation(&self) -> bool {
        let is_part = |part: &Self| {
            part.as_literal().is_some() || matches!(part.as_call_of("asText"), Some((_, [])))
        };
        matches!(
            self.as_call_of("join"),
            Some((parts, [separator])) if separator.as_literal().is_some_and(|text| text == "")
                && parts.as_call_of("arrayOf").is_some_and(|(_, parts)| parts.iter().all(is_part))
        )
    }
}
