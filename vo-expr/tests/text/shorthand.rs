//! Interpolation, raw strings, `?.` and patterns are shown as they were written, and read selectively.

use vo_expr::{Program, value};

use crate::{parse, print};

#[test]
fn each_prints_as_it_is_written() {
    let texts = [
        r#""Order \(id): \(total.toFixed(2))""#,
        r#""\("a\(b + ")")")\n\\(\(c)""#,
        r#"[r"\d+", "\"\\", {"\\": 1}]"#,
        "a?.m(x, b?.[0])?.[k].p?.q",
        "(a + 1)?.quote(x)(y)",
        "let {a, b: c, \"d e\": [f, _, _], if: {`g h`}} = o;\na",
        "fn f(x, [k, v], {a}) = k;\n([k, v]) => v",
        "let `~` = 1;\nlet [`~~`] = a;\nb?.m(`~`)",
        "let `~` = a;\nif `~` == null then null else `~`.m(`~`)",
        "let `~{a}` = o;\nlet a = `~{a}`.b;\na",
    ];
    for text in texts {
        assert_eq!(print(&parse(text)), text);
    }
}

#[test]
fn only_what_is_named_is_read() {
    let rows: [(&str, &[&str]); 6] = [
        ("let {a, b: {c}} = o; a + c", &["o.a", "o.b.c"]),
        (
            "xs.map(({price, qty}) => price * qty).sum",
            &["xs[].price", "xs[].qty"],
        ),
        ("let [first] = xs; first.id", &["xs[].id"]),
        ("o?.items?.map(i => i.sku)", &["o.items[].sku"]),
        ("o?.['a'].b", &["o.a.b"]),
        (r#""\(o.id)""#, &["o.id"]),
    ];
    for (text, paths) in rows {
        assert_eq!(
            Program::from_text(text).unwrap().input_paths(),
            paths,
            "{text}"
        );
    }
}

#[test]
fn an_error_underlines_what_was_written() {
    let rows = [
        (r#""a \(o.a + o.x) b""#, "x"),
        (r#""a \(x => x) b""#, r"\(x => x)"),
        ("let {a, x} = o; a", "x"),
        ("let {a: {deep}} = o; 1", "deep"),
        ("[[1]].map(([k, v]) => k)", "v"),
        ("o.a?.upper()", "upper"),
        ("let f = ([k, v]) => k; f(1, 2)", "f(1, 2)"),
    ];
    for (text, underlined) in rows {
        let program = Program::from_text(text).unwrap();
        let (outcome, explanation) = program.explain(&value!({"o": {"a": 1}}));
        let error = outcome.unwrap_err();
        let place = error.place().unwrap();
        let (whole, span) = place.span().unwrap();
        assert_eq!(&whole[span], underlined, "{text}");
        let (excerpt, faults) = (place.excerpt(), program.check());
        let shown = format!("{error} {excerpt} {explanation} {faults:?}");
        assert!(!shown.contains('~'), "{shown}");
    }
}

#[test]
fn an_explanation_has_no_generated_step() {
    let rows = [
        (
            r#""n: \(n + 1)""#,
            "\"n: \\(n + 1)\" => \"n: 3\"\n└─ n + 1 => 3\n   └─ n => 2\n",
        ),
        ("n?.plus(n)", "n?.plus(n) => 4\n├─ n => 2\n└─ n => 2\n"),
        (
            "let [x] = xs; x",
            "let [x] = xs; x => 5\n├─ xs => [5]\n└─ x => 5\n",
        ),
        (
            "(([x]) => x)(xs)",
            "(([x]) => x)(xs) => 5\n├─ xs => [5]\n└─ x => 5\n",
        ),
    ];
    for (text, expected) in rows {
        for program in [
            Program::from_text(text),
            Program::from_document(&parse(text)),
        ] {
            let (_, explanation) = program.unwrap().explain(&value!({"n": 2, "xs": [5]}));
            assert_eq!(explanation.to_string(), expected);
        }
    }
}

#[test]
fn checking_knows_that_null_is_passed_over() {
    let faults = |text| Program::from_text(text).unwrap().check().len();
    assert_eq!(faults("let x = null; x?.upper()"), 0);
    assert_eq!(faults("x?.uper()"), 1);
}

#[test]
fn a_catch_that_gives_a_function_is_warned_of() {
    let program = |text: &str| Program::from_text(text).unwrap();
    let slip = program("try a catch e => 1");
    let hint = slip.warnings()[0].hint().unwrap();
    let mended = program(hint.split('`').nth(1).unwrap());
    assert_eq!(mended.evaluate(&value!({"b": 1})).unwrap(), 1);
    assert!(mended.warnings().is_empty());
    assert!(program("try a catch (e => 1)").warnings().is_empty());
}
