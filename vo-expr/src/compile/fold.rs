//! Constant folding: running, while compiling, the calls whose operands are all known.

use vo_methods::internal::callable;
use vo_methods::{Context, Limit};
use vo_value::Value;

use super::{Mode, Unit};
use crate::eval::code::{Binary, General, Node, Parameter, Selection, Test};
use crate::eval::evaluate_closed;

/// The steps that one program's folding may take in all. What is left over runs with the program.
pub(super) const TOTAL_STEPS: u64 = 2_000_000;

/// Folded constants may hold, in all, this fraction of the memory limit.
pub(super) const MEMORY_SHARE: u64 = 8;

const STEPS_EACH: u64 = 200_000;
const BYTES_EACH: u64 = 1 << 20;

impl Unit<'_, '_> {
    /// The node's value as a constant if it can be had now; else, and if that throws, the node.
    pub(super) fn folded(&mut self, node: Node) -> Node {
        let Mode::Program(allowed) = self.mode else {
            return node;
        };
        if self.fold_steps == 0 || !is_closed(&node) {
            return node;
        }
        // A constant is charged when it is reached, so one that costs more than a whole evaluation is of no use.
        let steps = self
            .fold_steps
            .min(STEPS_EACH)
            .min(allowed.get(Limit::Steps));
        let limits = *self.cx.limits();
        let limits = limits
            .with(Limit::Steps, steps)
            .with(Limit::Memory, self.fold_bytes.min(BYTES_EACH));
        let cx = Context::new(&limits).with_documents(self.cx.documents());
        let (outcome, used) = cx.run(|cx| {
            let value = evaluate_closed(cx, &node);
            (cx.check_memory(0).and(value), cx.usage())
        });
        self.fold_steps = self.fold_steps.saturating_sub(used.steps);
        let Ok(value) = outcome else {
            return node;
        };
        // Folding saves time, not budget: a limit means the same with it and without.
        self.cost += used.steps as usize;
        self.fold_bytes = self.fold_bytes.saturating_sub(used.memory);
        Node::Constant(value)
    }
}

/// Whether the node is a built-in method of constants. A host's function may count its calls, so is not run.
fn is_closed(node: &Node) -> bool {
    match node {
        Node::Arithmetic(binary) => is_closed_binary(binary),
        Node::Test(test) => matches!(&**test, Test::Compare(binary, _) if is_closed_binary(binary)),
        Node::Path(path) => is_inert(&path.0),
        Node::Invoke(invoke) => {
            let has_inert_parameter = match &invoke.parameter {
                Parameter::None => true,
                Parameter::Literal(value) => is_inert_value(value),
                Parameter::List(arguments) => arguments.iter().all(is_inert),
            };
            matches!(invoke.selector, Selection::Named(_))
                && invoke.scope.is_none()
                && is_inert(&invoke.target)
                && has_inert_parameter
        }
        _ => false,
    }
}

fn is_closed_binary<O>(binary: &Binary<O>) -> bool {
    matches!(binary.general, General::Method(_))
        && is_inert(&binary.left)
        && is_inert(&binary.right)
}

fn is_inert(node: &Node) -> bool {
    node.as_constant().is_some_and(is_inert_value)
}

fn is_inert_value(value: &Value) -> bool {
    callable(value).is_none()
}
