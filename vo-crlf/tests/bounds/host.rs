//! What a host can do to an evaluation, and learn of it.

use std::sync::{Arc, Barrier};
use std::thread;

use vo_crlf::{Cancel, Cause, Engine, Limit, Limits, Value, value};

#[test]
fn another_thread_cancels_an_evaluation_under_way() {
    let started = Arc::new(Barrier::new(2));
    let signal = Arc::clone(&started);
    let engine = Engine::builder()
        .limits(Limits::DEFAULT.with(Limit::Steps, u64::MAX))
        .function("start", move |_| Ok(signal.wait().is_leader().into()))
        .build();
    let source = "fn spin(n) = spin(n); try spin(start()) catch 'caught'";
    let program = engine.compile_text(source).unwrap();
    let cancel = Cancel::new();
    let error = thread::scope(|scope| {
        scope.spawn(|| {
            started.wait();
            cancel.cancel();
        });
        program.evaluate_in(&mut program.context().with_cancel(&cancel), &Value::Null)
    });
    assert!(matches!(error.unwrap_err().cause(), Cause::Cancelled));
}

#[test]
fn the_steps_used_are_exactly_those_needed() {
    let source = "xs.map(x => x.asText + '!').sort.join(',')";
    let input = value!({"xs": [3, 1, 2]});
    let program = Engine::new().compile_text(source).unwrap();
    let mut cx = program.context();
    program.evaluate_in(&mut cx, &input).unwrap();
    let steps = cx.usage().steps;

    let within = |steps| {
        let engine = Engine::builder()
            .limits(Limits::DEFAULT.with(Limit::Steps, steps))
            .build();
        engine.compile_text(source).unwrap().evaluate(&input)
    };
    assert_eq!(within(steps).unwrap(), "1!,2!,3!");
    assert_eq!(within(steps - 1).unwrap_err().limit(), Some(Limit::Steps));
}

#[test]
fn the_memory_used_covers_what_was_built_and_dropped() {
    let program = Engine::new()
        .compile_text("VO.range(0, n).asArray.length")
        .unwrap();
    let mut cx = program.context();
    program
        .evaluate_in(&mut cx, &value!({"n": 10_000}))
        .unwrap();
    assert!(cx.usage().memory >= 10_000 * size_of::<Value>() as u64);
}

#[test]
fn a_refusal_names_the_limit_and_how_to_raise_it() {
    let program = Engine::new().compile_text("fn f() = [f()]; f()").unwrap();
    let message = program.evaluate(&Value::Null).unwrap_err().to_string();
    assert!(message.contains("depth limit of 10000"), "{message}");
    assert!(message.contains("Limits::with(Limit::Depth"), "{message}");
}
