//! Long chains, deep recursion and long readings.

use vo_methods::{Context, Limit, Limits, Result, Stream, ambient};
use vo_value::{Array, Value, heap, value};

use crate::{call, function, stream};

const LONG: i64 = 1_000_000;

fn on_a_small_stack(test: impl FnOnce(&mut Context) + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    let run = || {
        let before = heap::held();
        test(&mut Context::new(&Limits::DEFAULT));
        assert_eq!(heap::held(), before);
    };
    thread.spawn(run).unwrap().join().unwrap();
}

fn one(value: Value) -> Value {
    Stream::from(Array::from(vec![value])).into()
}

#[test]
fn a_million_stages_are_built_read_and_dropped() {
    on_a_small_stack(|cx| {
        let next = [function(|_, n| Ok((n.as_i64().unwrap() + 1).into()))];
        let chain = (0..LONG).fold(one(0.into()), |s, _| call(cx, s, "map", &next).unwrap());
        assert_eq!(call(cx, chain, "first", &[]).unwrap(), LONG);
    });
}

#[test]
fn a_million_concatenations_are_built_read_and_dropped() {
    on_a_small_stack(|cx| {
        let tail = [one(1.into())];
        let grow = |chain, _| call(cx, chain, "concatenate", &tail).unwrap();
        let chain = (0..LONG).fold(one(0.into()), grow);
        assert_eq!(call(cx, chain.clone(), "first", &[]).unwrap(), 0);
        assert_eq!(call(cx, chain, "sum", &[]).unwrap(), LONG);
    });
}

#[test]
fn streams_of_a_host_may_wrap_each_other_deeply() {
    on_a_small_stack(|cx| {
        let wrap = |inner: Stream, _| {
            Stream::new(move || {
                let mut cursor = inner.cursor();
                move |cx: &mut Context| cursor.next(cx)
            })
        };
        let chain = (0..30_000).fold(Stream::from(Array::from(vec![1.into(); 2])), wrap);
        assert_eq!(call(cx, chain.into(), "first", &[]).unwrap(), 1);
    });
}

fn counting_from(cx: &mut Context, n: &Value) -> Result<Value> {
    let next = one((n.as_i64().unwrap() + 1).into());
    let rest = call(cx, next, "flatMap", &[function(counting_from)])?;
    call(cx, one(n.clone()), "concatenate", &[rest])
}

#[test]
fn a_generator_that_recurs_last_runs_in_constant_memory_and_linear_steps() {
    let limits = Limits::DEFAULT
        .with(Limit::Memory, 10_000)
        .with(Limit::Depth, 5);
    let limits = limits.with(Limit::Steps, 20_000 * 200);
    let cx = &mut Context::new(&limits);
    let numbers = counting_from(cx, &0.into()).unwrap();
    let rest = call(cx, numbers, "skip", &[20_000.into()]).unwrap();
    assert_eq!(call(cx, rest, "first", &[]).unwrap(), 20_000);
}

#[test]
fn a_limit_ends_the_reading() {
    let limits = Limits::DEFAULT.with(Limit::Steps, 1000);
    let cx = &mut Context::new(&limits);
    let ones = call(cx, ambient(), "repeat", &[1.into()]).unwrap();
    let mut cursor = stream(&ones).cursor();
    let error = std::iter::from_fn(|| cursor.next(cx)).find_map(Result::err);
    assert_eq!(error.unwrap().limit(), Some(Limit::Steps));
    assert!(cursor.next(&mut Context::new(&Limits::DEFAULT)).is_none());
}

#[test]
fn reduce_moves_its_accumulator() {
    let append = vo_methods::Combiner::native("append", |_, arguments| {
        let Value::Array(mut array) = std::mem::take(arguments[0].to_mut()) else {
            panic!("the accumulator is an array");
        };
        assert!(!array.is_shared());
        array.push(arguments[1].to_mut().clone());
        Ok(array.into())
    });
    let cx = &mut Context::new(&Limits::DEFAULT);
    let numbers = call(cx, ambient(), "range", &[0.into(), 3.into()]).unwrap();
    let result = call(cx, numbers, "reduce", &[Array::new().into(), append.into()]);
    assert_eq!(result.unwrap(), value!([0, 1, 2]));
}
