//! Runaway filters end with their limit, and large honest ones with their result, all on a small stack.

use vo_crlf::vo_value::heap;
use vo_crlf::{Limit, Limits, Result, Value};

use Limit::{Depth, Digits, Memory, Nesting, Steps};

/// Low enough for a debug build to reach quickly. Depth and nesting keep their defaults.
const LOW: Limits = Limits::DEFAULT.with(Steps, 400_000).with(Memory, 1 << 20);
const ROOMY: Limits = Limits::DEFAULT.with(Steps, 30_000_000);

/// An array of 2^60 leaves, in 60 allocations.
const HUGE: &str = "def huge: reduce range(60) as $_ (0; [., .]);";

fn run(filter: &str, limits: Limits) -> Result<Value> {
    let task = || {
        let before = heap::held();
        let result = crate::run(filter, &Value::Null, limits);
        assert!(
            result.is_ok() || heap::held() - before < 1 << 20,
            "memory is still held"
        );
        result
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, task).unwrap().join().unwrap())
}

#[track_caller]
fn ends_with(limit: Limit, limits: Limits, filters: &[&str]) {
    for filter in filters {
        for text in [
            format!("{HUGE} {filter}"),
            format!("{HUGE} try ({filter}) catch 0"),
        ] {
            let result = run(&text, limits).map(|outputs| outputs.abridged(50));
            assert_eq!(
                result.as_ref().err().and_then(|error| error.limit()),
                Some(limit),
                "{filter:.80}: {result:?}"
            );
        }
    }
}

#[test]
fn steps() {
    let doubling = ["(1, 1)"; 60].join(" | ") + " | empty";
    ends_with(
        Steps,
        LOW,
        &[
            "def f: f; f",
            "last(range(1e18))",
            "last(repeat(1))",
            "until(false; .)",
            "recurse(.) | empty",
            "limit(1e18; repeat(1)) | empty",
            "skip(1e18; range(1e18))",
            "range(0; 1e18; 0.5) | empty",
            "reduce range(1e18) as $x (0; .)",
            "repeat(try error catch empty)",
            "empty + repeat(1)",
            "repeat(null) // 1",
            "reduce range(1e18) as $x (0; ., .)",
            "foreach range(1e18) as $x (0; ., .) | empty",
            "reduce 1 as $x (0; repeat(1))",
            "label $out | repeat(try break $out catch empty)",
            "def f: f; f |= 1",
            "[range(2000)] | .[range(2000) as $_ | {start: 1, end: null}] |= .",
            r#""(" * 9000 | repeat(test(.)?)"#,
            r#""%c" * 9000 as $layout | repeat(0 | strftime($layout) | empty)"#,
            "0 | .[repeat(0)]?",
            &doubling,
            "huge == huge",
            "[huge, huge] | sort",
            "[huge, huge] | unique",
            "[huge, huge] | min",
            "[huge] - [huge]",
            "huge | contains(huge)",
            "[huge] | index([huge])",
            "last(huge | ..)",
            "last(huge | paths)",
            "[range(9000)] | . - . | repeat(empty)",
            r#""a" * 200000 | indices("a" * 100000)"#,
            r#""ab" * 100000 | [match("(a|b)*c|a"; "g")]"#,
            r#""a" | test("((a{99}){99}){99}")"#,
        ],
    );
}

#[test]
fn memory() {
    ends_with(
        Memory,
        LOW.with(Steps, 30_000_000),
        &[
            "[repeat(1)]",
            "[range(1e9)]",
            r#""x" * 1e12"#,
            r#""x" * 1e100"#,
            ".[1e9] = 1",
            ".[1e30] = 1",
            "setpath([1e9]; 1)",
            r#""x" | last(recurse(. + .))"#,
            "[1] | last(recurse(. + .))",
            "last(recurse([.]))",
            "last(recurse(tojson))",
            "last(recurse(@base64))",
            r#""'" | last(recurse(@sh))"#,
            r#""x" * 1e6 | explode"#,
            r#""x" * 1e6 | . / """#,
            r#""x" * 1e6 | [range(9) as $_ | .] | join("")"#,
            r#""x" * 1e4 | gsub(""; "y" * 1e4)"#,
            "huge | tojson",
            r#""\(huge)""#,
            "huge | flatten",
            "huge | walk(.)",
            "reduce range(60) as $_ ({}; {a: ., b: .}) | . * .",
            "def f: f, 1; f",
            "reduce range(1e18) as $x (0, 1; .)",
            "repeat(.a) |= 1",
            r#"0 | strftime("%999999999999d")"#,
        ],
    );
}

#[test]
fn depth() {
    ends_with(
        Depth,
        ROOMY,
        &[
            "def f: 1 + f; f",
            "def f: [f]; f",
            "def f: try f catch f; f",
            "def f: (1, 2) | f | .; f",
            "def f: def g: f; 1 + g; f",
            "def f(g): f(g); f(.)",
            "def f: label $out | f; f",
            "def f: reduce f as $x (0; .); f",
            "def f: f | .; path(f)",
            "def f: .a |= f; f",
            "def f: (.a, .b) |= f; f",
            "def f: [1] | walk(f); f",
        ],
    );
}

#[test]
fn a_raised_depth_limit_still_ends_before_the_stack() {
    let limits = Limits::DEFAULT.with(Depth, u64::MAX).with(Memory, 4 << 30);
    for filter in ["def f: 1 + f; f", "def f: f | .; f |= 1"] {
        assert_eq!(run(filter, limits).unwrap_err().limit(), Some(Depth));
    }
}

#[test]
fn nesting() {
    let wrapped =
        |open: &str, close: &str| format!("{}.{}", open.repeat(10_001), close.repeat(10_001));
    ends_with(
        Nesting,
        ROOMY,
        &[
            &wrapped("[", "]"),
            &wrapped("(", ""),
            &wrapped("{a: ", "}"),
            &wrapped("\"\\(", ")\""),
            &wrapped("-", ""),
            &wrapped("try ", ""),
            &wrapped("", "? ?"),
            &format!(
                "{}.{}",
                ".[".repeat(2000),
                format!("]{}", "[1, 2]".repeat(9)).repeat(2000)
            ),
            &wrapped("if . then ", " end"),
            &wrapped("def f: ", "; f"),
            &wrapped(". as $x | ", ""),
            &["."; 100_000].join(" | "),
            &["1"; 100_000].join(" + "),
            &format!(". as [{}] | .", ["$x"; 20_000].join(",")),
            "last(path(last(recurse(.a))))",
            r#""[" * 20000 | fromjson"#,
        ],
    );
}

#[test]
fn digits() {
    ends_with(
        Digits,
        LOW.with(Digits, 1000),
        &[
            "2 | last(recurse(. * .))",
            "1e999999999",
            r#""9" * 2000 | tonumber"#,
        ],
    );
}

#[test]
fn large_filters_within_the_limits_have_their_results() {
    let wrapped =
        |open: &str, close: &str| format!("{}1{} | 1", open.repeat(9000), close.repeat(9000));
    let list = format!("[{}] | length / 30000", ["0"; 30_000].join(","));
    let escapes = format!(r#""{}" | length / 20000"#, r"\n".repeat(20_000));
    for filter in [
        &wrapped("[", "]"),
        &wrapped("(", ")"),
        &wrapped("if 1 then ", " end"),
        &wrapped("1 | ", ""),
        &list,
        &escapes,
        "def f: if . < 9000 then . + 1 | f + 0 end; 0 | f / 9000",
        "def f: if . < 50000 then . + 1 | f end; 0 | f / 50000",
        "def f(g): if . < 4000 then . + 1 | f(g) else g end; 0 | f(1)",
        "def f: if . < 9000 then (. + 1 | f | .), 2 else 1 end; first(0 | f)",
        "reduce range(50000) as $_ (1; [.]) | last(..)",
        "reduce range(20000) as $_ (1; [.]) | flatten[]",
        "reduce range(20000) as $_ (1; {a: .}) | . * . | contains(.) | if . then 1 end",
        "reduce range(20000) as $n ([]; . + [$n]) | length / 20000",
        "reduce range(20000) as $n ({}; .[$n | tostring] = $n) | length / 20000",
        r#"reduce range(20000) as $n ({}; (.a, .b)[$n] = $n) | .b | length / 20000"#,
        "reduce range(20000) as $n ([]; select($n > 0) | . + [$n]) | length / 19999",
        "[range(20000)] | (.. | numbers) |= 1 | last",
        "[range(20000)] | del(.[] | select(. != 1))[]",
    ] {
        let result = run(filter, Limits::DEFAULT).map(|outputs| outputs.to_string());
        assert_eq!(
            result.as_deref().ok(),
            Some("[1]"),
            "{filter:.80}: {result:?}"
        );
    }
}

#[test]
fn recursion_with_one_output_keeps_no_finished_calls() {
    let filter = "def fib($n): if $n < 2 then $n else fib($n - 1) + fib($n - 2) end; fib(18)";
    let outputs = run(filter, Limits::DEFAULT.with(Memory, 200_000));
    assert_eq!(outputs.unwrap().to_string(), "[2584]");
}

#[test]
fn dropping_a_reading_deep_in_recursion_needs_no_stack() {
    let filter = "def f: if . < 9000 then (. + 1 | f | .), 2 else 1, error end; 0 | f";
    assert_eq!(
        run(filter, Limits::DEFAULT).unwrap_err().thrown(),
        Some(&9000.into())
    );
}
