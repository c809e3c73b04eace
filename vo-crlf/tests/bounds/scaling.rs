//! Ten times the size takes about ten times the steps and memory. Copying is charged, so it would show.

use vo_crlf::{Engine, Usage, Value, value};

const LOOP: &str = "fn times(n, x, f) = if n == 0 then x else times(n - 1, f(x, n), f);";

fn usage(source: &str, size: usize) -> Usage {
    let program = Engine::new()
        .compile_text(&format!("{LOOP} {source}"))
        .unwrap();
    let mut cx = program.context();
    let result = program.evaluate_in(&mut cx, &value!({"n": size})).unwrap();
    assert_eq!(result, Value::from(size), "{source}");
    cx.usage()
}

fn assert_linear(sources: &[&str]) {
    for source in sources {
        let (small, large) = (usage(source, 2_000), usage(source, 20_000));
        assert!(
            large.steps <= 14 * small.steps,
            "{source}: {small:?}, then {large:?}"
        );
        assert!(
            large.memory <= 14 * small.memory.max(4096),
            "{source}: {small:?}, then {large:?}"
        );
    }
}

#[test]
fn building_a_string() {
    assert_linear(&[
        "times(n, '', (s, _) => s + 'é').length",
        "times(n, '', (s, _) => s.append(97 + s.length % 26)).length",
        "fn f(s) = if s.length == n then s else f(s.concatenate('x')); f('').length",
        "VO.range(0, n).reduce('', (s, _) => s + 'x').length",
    ]);
}

#[test]
fn building_an_array() {
    assert_linear(&[
        "times(n, [], (a, i) => a.append(i)).length",
        "times(n, [], (a, _) => a + [a.length]).length",
        "times(n, [], (a, i) => let b = a.append(i); if b.length > 0 then b else []).length",
        "VO.range(0, n).asArray.reduce([], (a, i) => if i < 0 then a else a.append(i)).length",
        "times(n, {seen: [], count: 0}, (s, i) => {seen: s.seen.append(i), count: s.count + 1}).seen.length",
    ]);
}

#[test]
fn building_an_object() {
    assert_linear(&[
        "times(n, {}, (o, i) => o.append(i.asText, i)).names().length",
        "times(n, {}, (o, i) => o + {[i.asText]: o.get('1', 0)}).names().length",
        "VO.range(0, n).map(i => [i.asText, i]).asArray.asObject.names().length",
    ]);
}

#[test]
fn walking_by_skip() {
    let walk = "fn walk(x, seen) = if x.length == 0 then seen else walk(x.skip(1), seen + 1);";
    assert_linear(&[
        &format!("{walk} walk(VO.range(0, n).asArray, 0)"),
        &format!("{walk} walk(times(n, '', (s, _) => s + '😀'), 0)"),
    ]);
}

#[test]
fn indexing_a_string_that_is_not_ascii() {
    assert_linear(&[
        "let s = times(n, '', (s, _) => s + 'é'); VO.range(0, n).count(i => s[i] == 233)",
    ]);
}

#[test]
fn a_stream_is_summed_in_constant_memory() {
    let source = "VO.range(0, n).map(i => {pair: [i, 1]}).map(o => o.pair[1]).sum";
    assert!(usage(source, 50_000).memory < 4096);
}

#[test]
fn a_million_tail_calls_fit_the_default_limits() {
    usage(
        "fn f(i, sum) = if i == 0 then sum else f(i - 1, sum + 1); f(n, 0)",
        1_000_000,
    );
}

/// A debug build would take half a minute.
#[test]
#[cfg(not(debug_assertions))]
fn large_ordinary_work_fits_the_default_limits() {
    for (source, size) in [
        ("VO.range(0, n).map(x => x * 2).sum / (n - 1)", 10_000_000),
        ("VO.range(0, n).map(i => i * 7919 % n).asArray.sort.last + 1", 1_000_000),
        ("VO.range(0, n).map(i => (i * 7919 % n).asText).asArray.unique.length", 1_000_000),
        // Each element is 50 bytes of JSON, with its comma.
        (
            "let items = VO.range(0, n / 50).map(i => {id: 1000000 + i, price: 19.95, tags: ['a', 'bcdef']});
            items.asArray.asJSON.length - 1",
            50_000_000,
        ),
    ] {
        println!("{:?}: {source}", usage(source, size));
    }
}
