//! The methods of combiners.

use vo_value::Value;
use vo_value::heap::Held;

use crate::{Combiner, Methods, Operand, Rest, cost, methods};

pub(super) static TABLE: Methods = Methods::new(&[METHODS]);

methods!(
    static METHODS: &[Method];

    /// The result of calling the combiner with `arguments`.
    #[method("combine", Core, intrinsic = Combine)]
    #[signature("Combiner.(Value...) -> Value")]
    #[example("(1::plus).combine(2)", "3")]
    fn combine(cx: &mut Context, combiner: Combiner, arguments: Rest) -> Result<Value> {
        let _held = Held::new(size_of_val(&*arguments));
        let mut arguments = Vec::from_iter(arguments.into_vec().into_iter().map(Operand::Owned));
        combiner.call(cx, &mut arguments)
    }

    /// The combiner that hands its arguments to the target, and the result to `next`.
    #[method("concatenate", Core)]
    #[signature("Combiner.(Value -> Value) -> Combiner")]
    #[example("(1::plus).concatenate(10::times)(2)", "30")]
    fn concatenate(cx: &mut Context, first: Combiner, next: Combiner) -> Result<Combiner> {
        cx.charge(cost::ALLOCATION)?;
        Ok(Combiner::concatenation(first, next))
    }
);
