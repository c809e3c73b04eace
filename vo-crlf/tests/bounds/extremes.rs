//! Limits of nothing and of everything, and counts that do not depend on the run.

use std::thread;

use vo_crlf::{Engine, Limit, Limits, Program, Result, Value, value};

/// It calls, builds, reads JSON, calculates with a long number and catches.
const BUSY: &str = "fn twice(x) = [x, x].map(y => y.asJSON.parseJSON.value);
    twice(xs.append(n.power(50))).flatten.length + (try xs.lenght catch 1)";

fn run(source: &str, limits: Limits) -> Result<Value> {
    let program = Engine::builder()
        .limits(limits)
        .build()
        .compile_text(source)?;
    program.evaluate(&value!({"xs": [1], "n": 9}))
}

#[test]
fn a_limit_of_zero_refuses_by_its_name() {
    for &limit in Limit::ALL {
        let error = run(BUSY, Limits::DEFAULT.with(limit, 0)).unwrap_err();
        assert_eq!(error.limit(), Some(limit), "{error}");
    }
}

#[test]
fn the_greatest_limits_change_no_result() {
    let unlimited = |limits: Limits, &limit| limits.with(limit, u64::MAX);
    let all = Limit::ALL.iter().fold(Limits::DEFAULT, unlimited);
    assert_eq!(run(BUSY, all).unwrap(), 5);
    for limit in Limit::ALL {
        assert_eq!(run(BUSY, unlimited(Limits::DEFAULT, limit)).unwrap(), 5);
    }
}

#[test]
fn without_a_depth_limit_the_stack_counts_as_memory() {
    let limits = Limits::DEFAULT.with(Limit::Depth, u64::MAX);
    let error = run("fn f() = 1 + f(); f()", limits.with(Limit::Memory, 8 << 20)).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Memory));
}

#[test]
fn without_a_memory_limit_no_one_value_passes_4_gib() {
    let source = "fn doubled(x, n) = if n == 0 then x else doubled(x + x, n - 1);
        doubled([doubled('a', 20)], 13).join()";
    let error = run(source, Limits::DEFAULT.with(Limit::Memory, u64::MAX)).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Memory));
}

#[test]
fn steps_do_not_depend_on_hash_seeds_caches_or_the_thread() {
    let mut sources = vec![
        BUSY,
        "VO.range(0, 5000).reduce({}, (o, i) => o.append(i.asText, i)).without('7').asJSON().parseJSON",
        "let s = VO.range(200, 900).asArray.asString; [s[600], (s + 'x').take(650).append(233)[640]]",
        "[{a: 1, b: 2}, {b: 2, a: 1}, [1], 'a'].map(x => try x.a catch x.length).unique",
        "fn f(n) = if n == 0 then 0 else 1 + f(n - 1); f(3000)",
    ];
    if cfg!(feature = "regex") {
        sources.push(
            "xs.map(x => (x.asText + 'aé').replacePattern('\\\\w+', '$0!').matches('[0-9]a'))",
        );
    }
    if cfg!(feature = "time") {
        sources.push("VO.timestamp('2024-01-01').inZone('Europe/Paris').plus(VO.duration('P' + n.asText + 'M'))");
    }
    let steps = |program: &Program| {
        let mut cx = program.context();
        program
            .evaluate_in(&mut cx, &value!({"xs": [1, 2], "n": 9}))
            .unwrap();
        cx.usage().steps
    };
    for source in sources {
        let compile = || Engine::new().compile_text(source).unwrap();
        let program = compile();
        let first = steps(&program);
        assert_eq!(steps(&program), first, "{source}");
        let elsewhere = thread::scope(|scope| scope.spawn(|| steps(&compile())).join());
        assert_eq!(elsewhere.unwrap(), first, "{source}");
    }
}

#[test]
fn the_parameters_of_a_document_count_as_memory() {
    let source = "let parameters = VO.range(0, 20000).map(n => 'p' + n.asText).asArray;
        let operative = {kind: 'method', target: {kind: 'variable', name: 'VO'}, selector: {kind: 'value', value: 'lambda'}};
        let parameter = {parameters, body: {kind: 'value', value: 1}};
        {lang: 'VO', ast: {kind: 'combination', operative, parameter}}.value()";
    let error = run(source, Limits::DEFAULT.with(Limit::Memory, 2 << 20)).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Memory));
}
