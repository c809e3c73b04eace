//! Constant folding: running, while compiling, the calls whose operands are all known.

use vo_methods::internal::{Convention, callable};
use vo_methods::{Context, Limit, Limits, Operand, find_method, stack};
use vo_value::Value;

use crate::cost;
use crate::tree::{Expr, Op, Parameter, Tree};

/// The steps that one program's folding may take in all. What is left over runs with the program.
const TOTAL_STEPS: u64 = 2_000_000;
/// Folded constants may hold, in all, this fraction of the memory limit.
const MEMORY_SHARE: u64 = 8;

const STEPS_EACH: u64 = 200_000;
const BYTES_EACH: u64 = 1 << 20;

/// Folds what can be had within `limits`, which are those of the program's evaluations.
pub(super) fn fold_constants(cx: &Context<'_>, tree: &mut Tree, limits: &Limits) {
    let mut folder = Folder {
        cx,
        // A constant is charged when it is reached, so one that costs more than a whole evaluation is of no use.
        steps_each: limits.get(Limit::Steps).min(STEPS_EACH),
        steps: TOTAL_STEPS,
        bytes: limits.get(Limit::Memory) / MEMORY_SHARE,
    };
    folder.expr(&mut tree.root);
}

struct Folder<'c, 'h> {
    cx: &'c Context<'h>,
    steps_each: u64,
    /// What is left for the whole program.
    steps: u64,
    bytes: u64,
}

impl Folder<'_, '_> {
    fn expr(&mut self, expr: &mut Expr) {
        for operand in &mut expr.operands {
            stack::guard(|| self.expr(operand));
        }
        let Some((value, own)) = self.value(expr) else {
            return;
        };
        // Folding saves time, not budget: a limit means the same with it and without.
        let steps = |operand: &mut Expr| operand.folded.take().map_or(1, |folded| folded.1);
        let operands = expr.operands.iter_mut().map(steps).sum::<usize>();
        expr.folded = Some(Box::new((value, own + operands)));
    }

    /// The value of `expr` and the steps of its last operation, if it can be had now and does not throw.
    fn value(&mut self, expr: &Expr) -> Option<(Value, usize)> {
        let constants = expr.operands.iter().map(Expr::as_constant);
        let (name, literal) = match &*expr.op {
            Op::Array => {
                let elements = constants
                    .map(Option::<&Value>::cloned)
                    .collect::<Option<_>>()?;
                return Some((Value::Array(elements), cost::ALLOCATION));
            }
            Op::Invoke(method, Parameter::Literal(literal)) => {
                (method.name.as_ref()?, Some(literal))
            }
            Op::Invoke(method, _) => (method.name.as_ref()?, None),
            _ => return None,
        };
        // A host's function may count its calls, so it is not run.
        let inert = |value| {
            callable(value)
                .is_none()
                .then_some(Operand::Borrowed(value))
        };
        let operands = constants
            .chain(literal.map(Some))
            .map(|value| inert(value?));
        let mut operands = operands.collect::<Option<Vec<_>>>()?;
        let _selector = operands.remove(1);
        let method = find_method(operands[0].class(), name)?;
        let is_called =
            method.is_parameterless() || !matches!(*expr.op, Op::Invoke(_, Parameter::Absent));
        let is_quoting = matches!(method.convention(), Convention::Quoting);
        if self.steps == 0 || !is_called || is_quoting || expr.captures.is_some() {
            return None;
        }
        let limits = (*self.cx.limits())
            .with(Limit::Steps, self.steps.min(self.steps_each))
            .with(Limit::Memory, self.bytes.min(BYTES_EACH));
        let cx = Context::new(&limits).with_documents(self.cx.documents());
        let (outcome, used) = cx.run(|cx| {
            let value = method.call(cx, &mut operands);
            (cx.check_memory(0).and(value), cx.usage())
        });
        self.steps = self.steps.saturating_sub(used.steps);
        let value = outcome.ok()?;
        self.bytes = self.bytes.saturating_sub(used.memory);
        Some((value, used.steps as usize))
    }
}
