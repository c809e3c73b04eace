//! What a host can do to an evaluation, and learn of it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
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

#[test]
fn a_host_polls_for_cancellation_on_the_same_thread() {
    let polls = Arc::new(AtomicUsize::new(0));
    let (count, home) = (Arc::clone(&polls), thread::current().id());
    let cancel = Cancel::polling(move || {
        assert_eq!(thread::current().id(), home);
        count.fetch_add(1, Relaxed) == 9
    });
    let program = Engine::new()
        .compile_text("try VO.range(0).sum catch 0")
        .unwrap();
    let mut cx = program.context().with_cancel(&cancel);
    let error = program.evaluate_in(&mut cx, &Value::Null).unwrap_err();
    assert!(matches!(error.cause(), Cause::Cancelled));
    assert_eq!(polls.load(Relaxed), 10);
    assert!(cx.usage().steps < 20_000);
}

#[test]
fn a_host_function_runs_once_for_each_call() {
    let calls = Arc::new(AtomicUsize::new(0));
    let count = Arc::clone(&calls);
    let tick = move |_: &[Value]| Ok(count.fetch_add(1, Relaxed).clamp(1, 1).into());
    let engine = Engine::builder().function("tick", tick).build();
    let json = r#"{"customer": {"email": "a"}, "items": [{"price": 1}, {"price": 2}]}"#;
    for (source, expected, near) in [
        ("tick() + customer.emial", 1, Some("email")),
        ("tick() + custmer.email", 1, Some("customer")),
        ("items.map(i => tick() + i.prise)", 1, Some("price")),
        ("tick() + 1e30 + tick() * 0.1", 2, None),
        ("tick() < 2 && tick() == 1", 2, None),
        ("[1, 2, 3].map(x => tick()).sum", 3, None),
        ("{r: VO.range(0, 3).map(x => tick())}", 3, None),
    ] {
        let program = engine.compile_text(source).unwrap();
        assert_eq!(calls.load(Relaxed), 0, "{source}");
        let hint = program
            .evaluate_json(json)
            .err()
            .map(|error| error.hint().unwrap().to_owned());
        assert_eq!(
            hint,
            near.map(|near| format!("did you mean {near:?}?")),
            "{source}"
        );
        assert_eq!(calls.swap(0, Relaxed), expected, "{source}");
        let _ = program.explain(&json.parse().unwrap());
        assert_eq!(calls.swap(0, Relaxed), expected, "{source}, explained");
    }
}

#[test]
fn a_stream_anywhere_in_a_result_is_collected_within_the_limits() {
    let engine = Engine::builder()
        .limits(Limits::DEFAULT.with(Limit::Steps, 100_000))
        .build();
    let evaluate = |source| engine.compile_text(source).unwrap().evaluate(&Value::Null);
    assert_eq!(
        evaluate("{r: VO.range(0, 3)}").unwrap(),
        value!({"r": [0, 1, 2]})
    );
    let nested = evaluate("VO.range(1, 3).map(n => [{s: VO.range(0, n)}])");
    assert_eq!(nested.unwrap(), value!([[{"s": [0]}], [{"s": [0, 1]}]]));
    for endless in ["[VO.range(0)]", "fn f() = [0].asStream.map(x => f()); f()"] {
        assert_eq!(
            evaluate(endless).unwrap_err().limit(),
            Some(Limit::Steps),
            "{endless}"
        );
    }
}
