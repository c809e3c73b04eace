//! Deep and long texts, on a small stack.

use vo_expr::Limit;

use crate::{parse, print};

fn on_small_stack(test: fn()) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(test);
    thread.unwrap().join().unwrap();
}

const NESTS: [(&str, &str); 14] = [
    (r#""\("#, ")\""),
    ("a?.m(", ")"),
    ("([x]) => ", ""),
    ("let {a} = ", "; a"),
    ("(", ")"),
    ("[", "]"),
    ("{a: ", "}"),
    ("f(", ")"),
    ("a || b && c == d ?? e + f * a[", "]"),
    ("!", ""),
    ("(x) => ", ""),
    ("if a then b else ", ""),
    ("try ", " catch 1"),
    ("let a = ", "; a"),
];

fn nest((open, close): (&str, &str), levels: usize) -> String {
    format!("{}a{}", open.repeat(levels), close.repeat(levels))
}

#[track_caller]
fn assert_round_trip(text: &str) {
    let document = parse(text);
    let printed = print(&document);
    assert!(printed.len() < 200 * text.len());
    assert!(parse(&printed) == document, "{}", &text[..40]);
}

#[test]
fn deep_texts_parse_and_print() {
    on_small_stack(|| {
        for brackets in NESTS {
            assert_round_trip(&nest(brackets, 2_000));
        }
        assert_round_trip(&nest(("[", "]"), 10_000).replace('a', "1"));
    });
}

#[test]
fn nesting_has_its_limit() {
    on_small_stack(|| {
        for brackets in NESTS {
            let error = vo_expr::parse(&nest(brackets, 10_001)).unwrap_err();
            assert_eq!(error.limit(), Some(Limit::Nesting), "{brackets:?}");
        }
    });
}

#[test]
fn a_flat_text_does_not_nest_however_long() {
    on_small_stack(|| {
        parse(&format!("1{}", " + 1".repeat(100_000)));
        parse(&format!("{}a", "let a = 1; ".repeat(100_000)));
        for link in [
            " + 1",
            ".plus(1).times(2)",
            ".not()",
            "?.m()",
            ".contains(1)",
            ".property('a')()",
        ] {
            assert_round_trip(&format!("a{}", link.repeat(10_500)));
        }
    });
}

#[test]
fn digits_have_their_limit() {
    assert_eq!(
        vo_expr::parse("1e100001").unwrap_err().limit(),
        Some(Limit::Digits)
    );
}
