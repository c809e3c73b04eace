//! Which terms have at most one output.
//!
//! jaq cannot tell that of a recursive call, so it keeps every finished one in case it has more to give.

use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::{BinaryOp, Pattern};
use jaq_core::path::Part;

use super::Term;
use super::rewrite::Signature;

/// The terms looked at before giving up, which keeps nested calls from costing quadratic time.
const PATIENCE: usize = 200;

/// Common built-in filters that have at most one output if each argument does.
const SINGLE: &[&str] = &[
    "abs", "add", "empty", "error", "false", "first", "floor", "has", "keys", "last", "length",
    "map", "max", "min", "not", "null", "select", "tostring", "true", "type",
];

/// Whether `term` surely has at most one output. `defined` says that of a filter, if it is not built in.
pub(super) fn is_single<'s>(
    term: &Term<'s>,
    defined: &dyn Fn(Signature<'s>) -> Option<bool>,
) -> bool {
    let mut pending = vec![term];
    for _ in 0..PATIENCE {
        let Some(term) = pending.pop() else {
            return true;
        };
        match term {
            Term::Id | Term::Num(_) | Term::Var(_) | Term::Arr(_) => {}
            Term::Neg(inner) => pending.push(inner),
            Term::Str(None, parts) => pending.extend(parts.iter().filter_map(|part| match part {
                StrPart::Term(inner) => Some(inner),
                _ => None,
            })),
            Term::Obj(properties) => {
                pending.extend(
                    properties
                        .iter()
                        .flat_map(|(key, value)| value.iter().chain([key])),
                );
            }
            Term::BinOp(left, operator, right) if combines_pairs(operator) => {
                pending.extend([&**left, &**right])
            }
            Term::IfThenElse(branches, otherwise) => {
                pending.extend(
                    branches
                        .iter()
                        .flat_map(|(condition, then)| [condition, then]),
                );
                pending.extend(otherwise.as_deref());
            }
            Term::Call(name, arguments)
                if defined((name, arguments.len())).unwrap_or(SINGLE.contains(name)) =>
            {
                pending.extend(arguments);
            }
            Term::Path(target, path) => {
                pending.push(target);
                for (part, _) in &path.0 {
                    match part {
                        Part::Index(index) => pending.push(index),
                        Part::Range(None, None) => return false,
                        Part::Range(from, upto) => pending.extend(from.iter().chain(upto)),
                    }
                }
            }
            _ => return false,
        }
    }
    false
}

/// Whether the operator has at most one output for each pair of its operands' outputs.
fn combines_pairs(operator: &BinaryOp<&str>) -> bool {
    use BinaryOp::{Alt, And, Cmp, Math, Or, Pipe};
    matches!(
        operator,
        Pipe(None | Some(Pattern::Var(_))) | Alt | And | Or | Math(_) | Cmp(_)
    )
}
