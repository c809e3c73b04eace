//! What collections, casts and tuples are charged.

use vo_methods::{Combiner, Context, Limit, Limits, Operand, Result, ambient, find_method};
use vo_value::{Value, types, value};

use crate::call;

const MEMORY: u64 = 1 << 20;

static TIGHT: Limits = Limits::DEFAULT
    .with(Limit::Steps, 400_000)
    .with(Limit::Memory, MEMORY);

fn limit_of<const N: usize>(name: &str, operands: [Value; N]) -> Option<Limit> {
    let result = call(&mut Context::new(&TIGHT), name, operands);
    result.err()?.limit()
}

fn repeated(element: Value, count: usize) -> Value {
    vec![element; count].into()
}

/// An array of 2^60 leaves, in 60 allocations.
fn immense() -> Value {
    (0..60).fold(value!(0), |half, _| repeated(half, 2))
}

#[test]
fn walks_over_shared_structure_end_at_a_limit() {
    let unary = "asText debugString display asTuple embeddedComponents simpleComponents asTable \
        sort unique min max";
    for name in unary.split(' ') {
        assert!(limit_of(name, [immense()]).is_some(), "{name}");
    }
    for name in ["perEq", "perOrder", "totalEq", "totalOrder"] {
        assert!(limit_of(name, [immense(), immense()]).is_some(), "{name}");
    }
    for name in ["contains", "indexOf"] {
        let operands = [value!([immense()]), immense()];
        assert_eq!(limit_of(name, operands), Some(Limit::Steps), "{name}");
    }
    assert!(limit_of("cast", [ambient(), (&types::OBJECT).into(), immense()]).is_some());
}

#[test]
fn results_quadratic_in_their_operands_pass_the_memory_limit() {
    let long = || Value::from("x".repeat(5000));
    let deep = (0..2000).fold(value!(0), |inner, _| value!({"name": inner}));
    let diagonal = Vec::from_iter((0..1000).map(|n| value!({(n.to_string()): n})));
    let square = repeated(repeated(value!(0), 1000), 1000);
    let refusals = [
        limit_of("join", [repeated(long(), 1000)]),
        limit_of("join", [repeated(value!(""), 1000), long()]),
        limit_of("flatten", [square]),
        limit_of("embeddedComponents", [deep]),
        limit_of("asTable", [diagonal.into()]),
    ];
    assert_eq!(refusals, [Some(Limit::Memory); 5]);

    let mut operands = vec![Operand::Owned(ambient()), Operand::Owned(long())];
    operands.resize(1000, Operand::Owned(Value::Null));
    let construct = find_method(ambient().class(), "construct").unwrap();
    let refusal = construct.call(&mut Context::new(&TIGHT), &mut operands);
    assert_eq!(refusal.unwrap_err().limit(), Some(Limit::Memory));
}

fn steps(run: impl FnOnce(&mut Context<'_>) -> Result<Value>) -> u64 {
    let mut cx = Context::new(&Limits::DEFAULT);
    run(&mut cx).unwrap();
    cx.usage().steps
}

#[test]
fn a_method_is_charged_at_least_a_step_an_element() {
    const COUNT: usize = 5000;
    let numbers = || repeated(value!(97), COUNT);
    for name in ["sum", "sort", "unique", "min", "reverse", "flatten"] {
        assert!(
            steps(|cx| call(cx, name, [numbers()])) >= COUNT as u64 - 1,
            "{name}"
        );
    }
    let to_string = [numbers(), (&types::STRING).into()];
    assert!(steps(|cx| call(cx, "castToward", to_string)) >= COUNT as u64);
}

#[test]
fn joining_in_reduce_is_linear() {
    let steps_for = |count: usize, initial: Value, element: fn(usize) -> Value| {
        let elements = Vec::from_iter((0..count).map(element));
        steps(|cx| {
            let plus = Combiner::try_from(call(cx, "op", [ambient(), value!("+")])?).unwrap();
            call(cx, "reduce", [elements.into(), initial, plus.into()])
        })
    };
    let growth = |initial: Value, element| {
        steps_for(10_000, initial.clone(), element) / steps_for(1000, initial, element)
    };
    // Copying the accumulator each turn would make it a hundredfold.
    assert!(growth(value!([]), |n| value!([n])) < 20);
    assert!(growth(value!({}), |n| value!({(n.to_string()): n})) < 20);
}
