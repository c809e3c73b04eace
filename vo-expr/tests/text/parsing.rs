//! The trees that texts stand for.

use vo_expr::{is_incomplete, split_definitions};

use crate::{combination, document, method, parse, value, variable};

#[track_caller]
fn assert_tree(text: &str, tree: &str) {
    assert_eq!(parse(text).to_string(), document(tree).to_string());
}

#[track_caller]
fn assert_same(pairs: &[(&str, &str)]) {
    for (text, spelled_out) in pairs {
        assert_eq!(parse(text), parse(spelled_out), "{text}");
    }
}

#[test]
fn the_four_node_kinds() {
    let (a, b) = (variable("a"), variable("b"));
    assert_tree("a", &a);
    assert_tree("a::m", &method(&a, "m"));
    assert_tree("VO.zero", &method(&variable("VO"), "zero"));
    assert_tree(
        "a::(b)",
        &format!(r#"{{"kind":"method","target":{a},"selector":{b}}}"#),
    );
    assert_tree(
        "a(b, 1)",
        &combination(&a, &format!("[{b},{}]", value("1"))),
    );
    assert_tree("a @ [1, {b: 2}]", &combination(&a, r#"[1,{"b":2}]"#));
}

#[test]
fn a_constant_is_one_node() {
    for json in [
        "-1",
        "1e3",
        "-0.5E-2",
        r#"[1,{"a":-2}]"#,
        "{}",
        r#""\ud83d\ude00\/\b""#,
    ] {
        assert_tree(json, &value(json));
    }
    assert_tree("{a: (1), ['b']: [2,], a: 3}", &value(r#"{"a":3,"b":[2]}"#));
    assert_tree(r#"'it\'s "so"'"#, &value(r#""it's \"so\"""#));
}

#[test]
fn names() {
    for name in ["$", "größe", "价格", "_1", "and", "iffy"] {
        assert_tree(name, &variable(name));
    }
    assert_tree(r"`a \` \\ \u0041`", &variable(r"a ` \ A"));
    assert_tree("\u{feff}# note\r\n`if` # note\r\n;\r\n", &variable("if"));
}

#[test]
fn sugar() {
    let [a, b, c] = ["a", "b", "c"].map(|name| document(&variable(name)));
    let (x, y) = (variable("x"), variable("y"));
    let function = format!("{{parameters: ['x'], body: {x}, name: 'f'}}");
    let function = combination(&method(&variable("VO"), "lambda"), &function);
    let bindings = format!("[{{name: 'x', value: {y}}}, {{name: 'f', value: {function}}}]");
    assert_same(&[
        ("a.m(x)", "(a::m)(x)"),
        ("a.if", "a.property('if')"),
        ("a?.`b c`", "a.property('b c', null)"),
        ("a[k]", "a.value(k)"),
        ("[a, 1]", "VO.arrayOf(a, 1)"),
        (
            "{a: x, 'b c': 1, [k]: z, id}",
            "VO.objectOf('a', x, 'b c', 1, k, z, 'id', id)",
        ),
        ("-a", "a.negated()"),
        ("a != b", "a.equals(b).not()"),
        ("x in xs", "xs.contains(x)"),
        (
            "if a then b else c",
            &format!("a::if @ {{then: {b}, else: {c}}}"),
        ),
        ("try a catch b", &format!("{a}::try @ {{catch: {b}}}")),
        (
            "(x, y,) => x",
            &format!("VO.lambda @ {{parameters: ['x', 'y'], body: {x}}}"),
        ),
        (
            "let x = y; fn f(x) = x; y",
            &format!("VO.let @ {{bindings: {bindings}, body: {y}}}"),
        ),
    ]);
}

#[test]
fn precedence() {
    assert_same(&[
        (
            "a || b && c == d ?? e + f * -g.h",
            "a || (b && (c == (d ?? (e + (f * (-(g.h)))))))",
        ),
        (
            "!a * b + c ?? d < e && f || g",
            "((((((!a) * b) + c) ?? d) < e) && f) || g",
        ),
        ("a - b - c / d % e", "(a - b) - ((c / d) % e)"),
        ("a??b?.c", "a ?? (b?.c)"),
        ("-1.abs", "-(1.abs)"),
        ("- 1.abs", "-(1.abs)"),
        ("a -1", "a - 1"),
        ("1.5.round", "(1.5).round"),
        ("1.e3", "(1).e3"),
        ("f @ 1.abs", "(f @ 1).abs"),
        (
            "1 + if a then b else c + 1",
            "1 + (if a then b else (c + 1))",
        ),
        ("f ?? x => y => x || y", "f ?? (x => (y => (x || y)))"),
        ("let a = let b = 1; b; a", "let a = (let b = 1; b); a"),
    ]);
}

#[test]
fn a_prompt_can_tell_definitions() {
    let names = |text| split_definitions(text).map(|names| names.join(" "));
    assert_eq!(names("let a = 1").as_deref(), Some("a"));
    assert_eq!(
        names("let a = 1; fn f(x) = x; # done").as_deref(),
        Some("a f")
    );
    for text in ["", "a", "let a = 1; a", "let a =", "let a = 1 let b = 2"] {
        assert_eq!(names(text), None, "{text}");
    }
}

#[test]
fn a_prompt_can_tell_when_to_ask_for_more() {
    for text in [
        "1 +",
        "[1,",
        "{a",
        "f(",
        "if a then b",
        "try a",
        "x =>",
        "let a =",
        "a. # c",
    ] {
        assert!(is_incomplete(text), "{text}");
    }
    for text in [
        "",
        "# note",
        "1",
        "let a = 1",
        "let a = 1;",
        "1 + )",
        "'abc",
        "a = 1",
    ] {
        assert!(!is_incomplete(text), "{text}");
    }
}
