//! What can be learnt of a program without running it. Every analysis works on the resolved tree.
//!
//! Folding, classes and last uses leave what they find on the expressions; the others give a result of their own.

mod check;
mod classes;
mod fold;
mod forks;
mod last_use;
pub(crate) mod near_names;
mod reads;
mod signature;

use vo_methods::{Context, Limits, Result};

pub(crate) use self::check::faults;
pub(crate) use self::classes::is_plain_json;
pub(crate) use self::forks::{Fork, Question, ShortCircuit, forks, uncoerced};
pub(crate) use self::reads::input_selection;
use crate::tree::{Environment, Expr, Tree};

/// Resolves `expr` and annotates it for the compiler.
///
/// `limits` are those of the evaluations of the host's program. Code that runs once has none, and gains nothing
/// from folding or from classes.
pub(crate) fn analyse(
    cx: &mut Context<'_>,
    expr: Expr,
    environment: Environment<'_>,
    limits: Option<&Limits>,
) -> Result<Tree> {
    let mut tree = Tree::resolve(cx, expr, environment)?;
    if let Some(limits) = limits {
        fold::fold_constants(cx, &mut tree, limits);
        classes::infer(&mut tree);
    }
    last_use::mark(cx, &mut tree)?;
    Ok(tree)
}
