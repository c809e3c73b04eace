//! Very deep and very long programs, through every stage, on the least stack.

use std::thread;

use vo_crlf::{Engine, Program, Value, value};

/// Two levels of each of these fit the `nesting` limit.
const DEEP: usize = 4_000;
const LONG: usize = if cfg!(debug_assertions) {
    5_000
} else {
    40_000
};

/// Compiles, evaluates, explains, checks, shows and drops a program, which must give `expected` for `{a: 1}`.
fn assert_all_stages(name: &str, compile: impl FnOnce() -> Program + Send, expected: Value) {
    let stages = || {
        let (program, input) = (compile(), value!({"a": 1}));
        assert_eq!(program.evaluate_json(input.to_string()).unwrap(), expected);
        let (result, explanation) = program.explain(&input);
        assert_eq!(result.unwrap(), expected);
        assert!(explanation.to_string().len() < 1 << 20);
        assert!(format!("{program:?}").len() < 1000);
        for fault in program.check().iter().take(3) {
            assert!(!fault.to_string().is_empty());
        }
    };
    thread::scope(|scope| {
        let small_stack = thread::Builder::new()
            .name(name.into())
            .stack_size(crate::LEAST_STACK);
        small_stack.spawn_scoped(scope, stages).unwrap();
    });
}

fn assert_text(text: String, expected: impl Into<Value>) {
    let compile = || Engine::new().compile_text(&text).unwrap();
    assert_all_stages(&text[..40], compile, expected.into());
}

fn assert_document(lang: &str, ast: Value, expected: impl Into<Value>) {
    let name = ast.abridged(40);
    let compile = move || {
        Engine::new()
            .compile(&value!({"lang": lang, "ast": ast}))
            .unwrap()
    };
    assert_all_stages(&name, compile, expected.into());
}

fn numbered(part: impl Fn(usize) -> String) -> String {
    (0..LONG).rev().map(part).collect()
}

#[test]
fn deep_texts() {
    for (open, close) in [
        ("[", "][0]"),
        ("{a: ", "}.a"),
        ("0 + (", ")"),
        ("(x => x)(", ")"),
        ("(() => ", ")()"),
        ("if a < 0 then 0 else ", ""),
        ("try ", " catch 0"),
        ("try b catch ", ""),
        ("let a = ", "; a"),
        ("[a].map(a => ", ").first"),
    ] {
        assert_text(format!("{}a{}", open.repeat(DEEP), close.repeat(DEEP)), 1);
    }
}

#[test]
fn long_chains() {
    assert_text(format!("a{}", " + a".repeat(LONG)), LONG + 1);
    assert_text(format!("1{}", " + 1".repeat(LONG)), LONG + 1);
    assert_text(format!("a > 0{}", " && a > 0".repeat(LONG)), true);
    assert_text(format!("a{}", " ?? 0".repeat(LONG)), 1);
    assert_text(format!("a{}", ".abs".repeat(LONG)), 1);
    assert_text(format!("a{}", ".max(0)".repeat(LONG)), 1);
    assert_text(format!("$?.b{}", "?.b".repeat(LONG)), Value::Null);
    assert_text(format!("{}a", "let a = a + 1; ".repeat(LONG)), LONG + 1);
}

#[test]
fn many_names() {
    let reads = numbered(|n| format!("x?.p{n:06}, "));
    assert_text(format!("let x = $; [{reads}].length"), LONG);
    assert_text(format!("{{{}}}.p0", numbered(|n| format!("p{n}: a, "))), 1);

    let names = numbered(|n| format!("binding{n}, "));
    let bindings = numbered(|n| format!("let binding{n} = a; "));
    assert_text(format!("{bindings} (() => [{names}].sum)()"), LONG);
    assert_text(
        format!("(({names}) => binding0)({})", "a, ".repeat(LONG)),
        1,
    );

    let slips = "bindinXYZW, ".repeat(LONG / 10);
    assert_text(format!("{bindings} if a > 0 then 1 else [{slips}]"), 1);
    let wrong_calls = "f(), ".repeat(LONG / 10);
    assert_text(
        format!("fn f({names}) = 0; if a > 0 then 1 else [{wrong_calls}]"),
        1,
    );
}

#[test]
fn deep_and_long_documents() {
    let nested =
        |innermost, wrap: fn(Value) -> Value| (0..LONG).fold(innermost, |ast, _| wrap(ast));
    let a = value!({"kind": "variable", "name": "a"});
    let abs = |target| value!({"kind": "method", "target": target, "selector": {"kind": "value", "value": "abs"}});
    assert_document("VO", nested(a.clone(), abs), 1);

    let identity = |operand| {
        let body = value!({"kind": "variable", "name": "x"});
        let operator = value!({"kind": "abstraction", "parameter": "x", "body": body});
        value!({"kind": "application", "operator": operator, "operand": operand})
    };
    assert_document("lambda", nested(a, identity), 1);

    let a = value!({"var": "a"});
    let many = Value::Array(std::iter::repeat_n(a.clone(), LONG / 2).collect());
    assert_document(
        "JSONLogic",
        nested(a, |rule| value!({"+": [rule, 1]})),
        LONG + 1,
    );
    assert_document("JSONLogic", value!({"and": many.clone()}), 1);
    assert_document("JSONLogic", value!({"try": many.clone()}), 1);
    assert_document("JSONLogic", value!({"<=": many}), true);
}
