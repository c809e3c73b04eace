//! An evaluation's memory is its own, whatever else its thread does and wherever its values go.

use std::sync::{Mutex, mpsc};
use std::thread;

use vo_crlf::{
    Context, Cursor, Engine, EngineBuilder, Kind, Limit, Limits, Program, Result, Stream, Value,
    value,
};

const MIB: usize = 1 << 20;

fn tight() -> EngineBuilder {
    Engine::builder().limits(Limits::DEFAULT.with(Limit::Memory, MIB as u64))
}

fn text(bytes: usize) -> Value {
    "x".repeat(bytes).into()
}

fn start(program: &Program) -> (Context<'_>, Cursor) {
    let mut cx = program.context();
    let stream = program.evaluate_in(&mut cx, &Value::Null).unwrap();
    (cx, stream.downcast_ref::<Stream>().unwrap().cursor())
}

/// A channel whose values are dropped on another thread, each before the next is taken.
fn elsewhere() -> mpsc::SyncSender<Value> {
    let (sender, receiver) = mpsc::sync_channel(16);
    thread::spawn(move || receiver.into_iter().for_each(drop));
    sender
}

fn run(builder: EngineBuilder, source: &str) -> Result<Value> {
    builder.build().compile_text(source)?.evaluate(&Value::Null)
}

#[test]
fn elements_may_be_dropped_on_another_thread() {
    for source in [
        "VO.range(0).map(n => {n})",
        // Each of these is shared with the stream, which makes the next from it.
        "VO.iterate({n: 0}, last => {n: last.n + 1})",
    ] {
        let program = tight().build().compile_text(source).unwrap();
        let ((mut cx, mut cursor), sender) = (start(&program), elsewhere());
        for n in 0..100_000 {
            let element = cursor.next(&mut cx).unwrap().unwrap();
            assert_eq!(element["n"], n);
            sender.send(element).unwrap();
        }
    }
}

#[test]
fn what_the_host_does_between_elements_does_not_count() {
    let program = tight()
        .build()
        .compile_text("VO.range(0).map(n => [n])")
        .unwrap();
    let (mut cx, mut cursor) = start(&program);
    let _unrelated = text(2 * MIB);
    let kept = Vec::from_iter((0..50_000).map(|_| cursor.next(&mut cx).unwrap().unwrap()));
    assert_eq!(kept[49_999], value!([49_999]));
    assert!(cx.usage().memory < 10_000);
}

#[test]
fn what_the_host_frees_gives_no_more_room() {
    let program = tight()
        .build()
        .compile_text("VO.range(0).map(n => VO.range(0, n * 100000).asArray)");
    let (program, unrelated) = (program.unwrap(), text(50 * MIB));
    let (mut cx, mut cursor) = start(&program);
    cursor.next(&mut cx).unwrap().unwrap();
    drop(unrelated);
    assert_eq!(
        cursor.next(&mut cx).unwrap().unwrap_err().limit(),
        Some(Limit::Memory)
    );

    let unrelated = Mutex::new(Some(text(50 * MIB)));
    let free = move |_: &[Value]| Ok(unrelated.lock().unwrap().take().is_some().into());
    let error = run(
        tight().function("free", free),
        "[free(), VO.range(0, 100000).asArray]",
    );
    assert_eq!(error.unwrap_err().limit(), Some(Limit::Memory));
}

#[test]
fn one_context_serves_many_evaluations() {
    let program = tight()
        .build()
        .compile_text("VO.range(0, n).asArray")
        .unwrap();
    let mut cx = program.context();
    let input = value!({"n": 10_000, "unrelated": text(2 * MIB)});
    for _ in 0..10 {
        program.evaluate_in(&mut cx, &input).unwrap();
    }
}

#[test]
fn a_host_functions_result_counts_wherever_it_was_built() {
    let here = |_: &[Value]| Ok(text(10_000));
    let there = |_: &[Value]| {
        Ok(thread::spawn(|| value!([{"a": text(10_000)}]))
            .join()
            .unwrap())
    };
    let twice = |_: &[Value]| Ok(vec![text(10_000); 2].into());
    let host = || {
        tight()
            .function("here", here)
            .function("there", there)
            .function("twice", twice)
    };
    for name in ["here", "there", "twice"] {
        let kept = run(
            host(),
            &format!("VO.range(0, 500).map(n => {name}()).asArray.length"),
        );
        assert_eq!(kept.unwrap_err().limit(), Some(Limit::Memory), "{name}");
        let dropped = run(
            host(),
            &format!("VO.range(0, 500).map(n => [{name}()].length).sum"),
        );
        assert_eq!(dropped.unwrap(), 500, "{name}");
    }
}

#[test]
fn what_a_host_function_keeps_or_sends_away_does_not_count() {
    let cache = Mutex::new(Vec::new());
    let fill = move |_: &[Value]| {
        cache.lock().unwrap().push(text(MIB));
        Ok(1.into())
    };
    assert_eq!(
        run(tight().function("fill", fill), "fill() + fill() + fill()").unwrap(),
        3
    );

    let sender = elsewhere();
    let log =
        move |arguments: &[Value]| Ok(u8::from(sender.send(arguments[0].clone()).is_ok()).into());
    let logged = run(
        tight().function("log", log),
        "VO.range(0, 50000).map(n => log({n})).sum",
    );
    assert_eq!(logged.unwrap(), 50_000);
}

#[test]
fn a_reading_goes_on_from_other_threads() {
    let engine = tight().build();
    let mut programs = vec![engine.compile_text("VO.range(0).map(n => [n])").unwrap()];
    if cfg!(feature = "jq") {
        let filter = "foreach range(1e9) as $n (0; $n; [.])";
        programs.push(
            engine
                .compile(&value!({"lang": "jq", "ast": filter}))
                .unwrap(),
        );
    }
    for program in &programs {
        let (mut cx, mut cursor) = start(program);
        let (mut home_cx, mut home_cursor) = start(program);
        for n in 0..50 {
            let next = thread::scope(|scope| scope.spawn(|| cursor.next(&mut cx)).join().unwrap());
            assert_eq!(next.unwrap().unwrap(), value!([n]));
            home_cursor.next(&mut home_cx);
        }
        assert_eq!(cx.usage().steps, home_cx.usage().steps);
    }
}

#[test]
fn a_source_that_is_not_send_refuses_another_thread() {
    let ones = Stream::new(|| {
        let one = std::rc::Rc::new(Value::from(1));
        move |_: &mut Context| Some(Ok(Value::clone(&one)))
    });
    let (mut cx, mut cursor) = (Context::new(&Limits::DEFAULT), ones.cursor());
    assert_eq!(cursor.next(&mut cx).unwrap().unwrap(), 1);
    let rest = thread::spawn(move || (cursor.next(&mut cx), cursor.next(&mut cx)));
    let (refusal, after) = rest.join().unwrap();
    assert_eq!(refusal.unwrap().unwrap_err().kind(), Some(Kind::Type));
    assert!(after.is_none());
}
