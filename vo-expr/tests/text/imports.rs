//! Imports: what is in scope, where errors point, and how large the document is.

use std::collections::HashMap;

use vo_expr::{Compiler, Error, Limit, Limits, Program, Source, Value, value};

fn compiler<S: ToString>(files: &[(S, S)]) -> Compiler {
    let files = files.iter().map(|(a, b)| (a.to_string(), b.to_string()));
    let files = HashMap::<_, _>::from_iter(files);
    Compiler::new().resolver(move |path, _| {
        let text = files.get(path).ok_or("there is no such file")?;
        Ok(Source::new(path, text.as_str()))
    })
}

/// The result of `text`, which its document and the printed form of that must give too, with no resolver.
#[track_caller]
fn run(compiler: &Compiler, text: &str) -> Value {
    let input = value!({"rate": 1000, "helper": "input"});
    let result = compiler.compile_text(text).unwrap().evaluate(&input);
    let (result, document) = (result.unwrap(), compiler.parse(text).unwrap());
    assert_eq!(crate::parse(&crate::print(&document)), document);
    let stored = Program::from_document(&document).unwrap();
    assert_eq!(stored.evaluate(&input).unwrap(), result);
    result
}

#[track_caller]
fn assert_at(error: &Error, file: Option<&str>, underlined: &str, words: &str) {
    let place = error.place().unwrap();
    let (text, span) = place.span().unwrap();
    assert_eq!((place.file(), &text[span]), (file, underlined), "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

const TAX: &str = "let rate = 0.2;\nfn helper(x) = x * rate;\nfn tax(x) = helper(x);\nlet unused = VO.throw('no')";

#[test]
fn names_neither_leak_nor_are_captured() {
    let compiler = compiler(&[("tax", TAX)]);
    let rows = [
        (
            "import {tax} from 'tax'; [tax(10), rate, helper]",
            value!([2, 1000, "input"]),
        ),
        (
            "let rate = 5; import {tax} from 'tax'; let helper = 0; [tax(10), rate]",
            value!([2, 5]),
        ),
        (
            "import {tax as rate, rate as tax,} from 'tax'; [rate(10), tax]",
            value!([2, 0.2]),
        ),
        (
            "let `import \"tax\"` = 7; import {tax} from 'tax'; [tax(5), `import \"tax\"`]",
            value!([1, 7]),
        ),
        (
            "let import = 1; let from = 2; let as = 3; import * from + as",
            value!(5),
        ),
    ];
    for (text, expected) in rows {
        assert_eq!(run(&compiler, text), expected, "{text}");
    }
}

#[test]
fn a_library_keeps_the_meaning_of_its_definitions() {
    let library = r#"
        let n = 1; fn early() = n; let n = 2;
        let {a, b: [c]} = {a: n, b: [3]};
        fn down(k) = if k == 0 then try VO.throw(c) catch error else down(k - 1);
        fn show([x]) = "\(x?.plus(a))";
        let hidden = 9;
        fn document() = {lang: "VO", ast: {kind: "variable", name: "hidden"}}.value();
        let quoted = VO.quote(free).length;
    "#;
    let compiler = compiler(&[("lib", library)]);
    let rows = [
        ("early", "early()", value!(1)),
        ("n", "n", value!(2)),
        ("down", "down(20000)", value!(3)),
        ("show", "show([1])", value!("3")),
        ("document", "document()", value!(9)),
        ("quoted", "quoted", value!(1)),
    ];
    for (name, body, expected) in rows {
        let text = format!("import {{{name}}} from 'lib'; {body}");
        assert_eq!(run(&compiler, &text), expected, "{text}");
    }
}

#[test]
#[rustfmt::skip]
fn a_refusal_points_into_the_right_file() {
    let compiler = compiler(&[
        ("tax", TAX),
        ("open", "fn f(x) = x * vat;"),
        ("input", "fn f(x) = $.a;"),
        ("order", "fn f(x) = g(x); fn g(x) = x;"),
        ("body", "fn f(x) = x; f(1)"),
        ("export", "export fn f(x) = x;"),
        ("broken", "\nfn f(x) = x +;"),
        ("via", "import {tax} from 'tax';"),
        ("a", "import {g} from 'b'; fn f(x) = x;"),
        ("b", "import {f} from 'a'; fn g(x) = x;"),
    ]);
    let rows = [
        ("import {helpre} from 'tax'; 1", None, "helpre", r#"did you mean "helper"?"#),
        ("import {other} from 'tax'; 1", None, "other", r#"defines "rate", "helper", "tax", "unused""#),
        ("import {tax} from 'via'; 1", None, "tax", "only imports that name"),
        ("import {f} from 'none'; 1", None, "'none'", "there is no such file"),
        ("let vat = 1; import {f} from 'open'; 1", Some("open"), "vat", "as a parameter"),
        ("import {f} from 'input'; 1", Some("input"), "$", "neither the input"),
        ("import {f} from 'order'; 1", Some("order"), "g", "move this one up"),
        ("import {f} from 'body'; 1", Some("body"), "f", "holds only"),
        ("import {f} from 'export'; 1", Some("export"), "export", "leave this word out"),
        ("import {f} from 'broken'; 1", Some("broken"), ";", "line 2, column 14 of broken"),
        ("import {f} from 'a'; 1", Some("b"), "'a'", "circle, a -> b -> a"),
        ("[import {tax} from 'tax'; 1]", None, "import", "top of the file"),
    ];
    for (text, file, underlined, words) in rows {
        assert_at(&compiler.compile_text(text).unwrap_err(), file, underlined, words);
    }
    let error = Program::from_text("import {f} from 'a'; 1").unwrap_err();
    assert_at(&error, None, "'a'", "imports are not allowed");
}

#[test]
fn advice_on_the_imports_of_other_languages_works() {
    let compiler = compiler(&[("lib.vo", "fn f(x) = x; fn g(x) = x;")]);
    let texts = [
        "import lib",
        "import 'lib.vo';",
        "import * as lib from 'lib.vo';",
        "import f from 'lib.vo';",
        "import {} from 'lib.vo';",
        "import {f} from lib;",
        "import {f: g} from 'lib.vo';",
        "from lib import f",
        "include 'lib';",
        "use lib::f;",
        "require('lib.vo')",
    ];
    for text in texts {
        let outcome = compiler.compile_text(text);
        let error = outcome.and_then(|program| program.evaluate(&value!({})));
        let error = error.unwrap_err();
        let import = error.hint().and_then(|hint| hint.split('`').nth(1));
        let mended = format!("{} g(7)", import.expect(text));
        assert_eq!(run(&compiler, &mended), 7, "{text}");
    }
}

#[test]
fn running_checking_and_explaining_see_into_a_library() {
    let compiler = compiler(&[("tax", TAX)]);
    let program = compiler.compile_text("import {tax as t} from 'tax'; t(net)");
    let program = program.unwrap();
    let error = program.evaluate(&value!({"net": true})).unwrap_err();
    assert_at(&error, Some("tax"), "*", "line 2, column 18 of tax");
    let explanation = program.explain(&value!({"net": 5})).1.to_string();
    let first = "import {tax as t} from \"tax\"; t(net) => 1\n└─ t(net) => 1\n";
    assert!(explanation.starts_with(first), "{explanation}");
    assert!(explanation.contains("x * rate => 1"), "{explanation}");
    let wrong = compiler.compile_text("import {tax} from 'tax'; tax(1, 2)");
    assert_at(&wrong.unwrap().check()[0], None, "tax(1, 2)", "takes 1");
}

/// Libraries `0` to `count`, each of which imports the one before it twice.
fn doubling(count: usize) -> Compiler {
    let file = |n: usize| match n.checked_sub(1) {
        Some(below) => format!(
            "import {{n as a}} from '{below}'; import {{n as b}} from '{below}'; let n = a + b;"
        ),
        None => "let n = 1;".to_owned(),
    };
    compiler(&Vec::from_iter(
        (0..=count).map(|n| (n.to_string(), file(n))),
    ))
}

#[test]
fn a_library_is_in_the_document_once() {
    let (compiler, text) = (doubling(60), "import {n} from '60'; n");
    assert_eq!(run(&compiler, text), Value::from(1_u64 << 60));
    assert!(compiler.parse(text).unwrap().to_string().len() < 60 * 3000);
}

#[test]
fn imports_are_held_to_the_limits() {
    let limit = |compiler: Compiler, limit, amount| {
        let compiler = compiler.limits(Limits::DEFAULT.with(limit, amount));
        let error = compiler.compile_text("import {f} from '1'; 1").unwrap_err();
        assert_eq!(error.limit(), Some(limit), "{error}");
    };
    let endless = |padding: usize| {
        Compiler::new().resolver(move |path, _| {
            let next = path.parse::<u64>()? + 1;
            let text = format!("import {{f}} from '{next}';{}", " ".repeat(padding));
            Ok(Source::new(path, text))
        })
    };
    limit(endless(0), Limit::Nesting, 10_000);
    limit(endless(1 << 20), Limit::Memory, 16 << 20);
}

#[test]
fn a_library_lists_its_definitions() {
    let text =
        "import {tax} from 'tax'; let k = 1; fn f(a, [b]) = a; let [x] = [1]; let k = () => 2";
    let library = compiler(&[("tax", TAX)]).library(Source::new("lib", text));
    let library = library.unwrap();
    let listed = library.definitions().map(|d| (d.name(), d.parameters()));
    assert!(listed.eq([("f", Some(2)), ("x", None), ("k", Some(0))]));
}

#[test]
fn a_prompt_knows_an_import_without_reading_it() {
    let names = vo_expr::split_definitions("import {f as g} from 'a'; let [x, {y}] = 1");
    assert_eq!(names.unwrap(), ["g", "x", "y"]);
    assert!(vo_expr::is_incomplete("import {f} from 'a'; f("));
    assert!(!vo_expr::is_incomplete("import {f} from 'a';"));
}
