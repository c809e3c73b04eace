//! Shortcuts: quicker ways to the results that the rest of the evaluator and the declared methods define.
//!
//! None of them decides anything. Each gives what the general way would, or gives up before it has had an effect.
//! One stays only while a benchmark row is measurably slower without it; `benchmarks/instructions.sh` tells.

mod arithmetic;
mod comparison;
mod keys;
mod loops;

pub(crate) use self::arithmetic::Shortcut;
pub(super) use self::arithmetic::calculate;
pub(crate) use self::comparison::Probe;
pub(super) use self::comparison::compare;
