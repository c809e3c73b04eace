//! The texts that documents print as.

use vo_expr::Kind;

use crate::{combination, document, method, parse, print, value, variable};

#[test]
fn a_plain_text_prints_as_it_was_written() {
    let texts = [
        "(a + b) * c - (d - e)",
        "(a < b) == (c in d)",
        "a != b && !(a < b)",
        "-(1) + -1.abs - (-1).abs + (-a).abs",
        "(a.b)(c) + (a?.b)(c) + a.b(c)",
        "a::m + a::(b)(c) + VO.zero + VO.property(\"a\")",
        "{a, if: [b, 1], \"c d\": 2, [e]: 3}",
        "VO.arrayOf(1) + VO.objectOf(a)",
        "`a \\` \"b\"`.`0`.in + `in`",
        "(x => x)(1) ?? (x, y) => if x then y else try 1 catch error",
        "a * (if b then c else d) + 1",
        "1::plus @ 2 + f @ {\"a\": [1]}",
        "let a = 1;\nfn f(x) = x;\nf(a)",
    ];
    for text in texts {
        assert_eq!(print(&parse(text)), text);
    }
}

#[test]
fn a_long_text_is_indented() {
    let text = r#"let subtotal = order.items
  .filter(item => item.quantity > 0 && item.category != "samples")
  .map(item => item.price * item.quantity)
  .sum;
let rate =
  if customer.tier == "gold" && subtotal >= 100 then 0.2
  else if customer.tier == "silver" && subtotal >= 100 then 0.1
  else 0;
{
  id,
  due: (subtotal * (1 - rate)).round(2),
  isEligible: customer.age >= 18
    && customer.country in ["France", "Germany", "Italy"]
    && subtotal > 10
}"#;
    assert_eq!(print(&parse(text)), text);
}

#[test]
fn a_long_constant_fills_its_lines() {
    let printed = print(&parse(&format!("[{}]", "1000, ".repeat(160))));
    assert_eq!(printed.lines().count(), 2 + 160 / 16);
    assert!(printed.lines().all(|line| line.len() <= 100));
}

#[test]
fn a_tree_that_no_text_gives_is_printed_for_the_reader() {
    let noted = r#"{"kind":"variable","name":"a","note":"the age"}"#;
    let rows = [
        (combination(&method(noted, "plus"), "2"), "a + 2"),
        (
            combination(&method(noted, "m"), &format!("[1,[{noted}]]")),
            "a.m(1, [a])",
        ),
        (
            combination(&method(noted, "quote"), "[1]"),
            "a::quote @ [1]",
        ),
        (
            combination(noted, r#"[{"kind":"value"}]"#),
            r#"a @ [{"kind": "value"}]"#,
        ),
    ];
    for (tree, text) in rows {
        assert_eq!(print(&document(&tree)), text);
    }
}

#[test]
fn a_quoted_node_keeps_the_order_of_its_properties() {
    let text = r#"VO.quote @ [{"name": "a", "kind": "variable"}]"#;
    assert_eq!(print(&parse(text)), text);
}

#[test]
fn only_a_well_formed_vo_document_prints() {
    let rows = [
        (
            document(&method(r#"{"kind":"variable"}"#, "m")),
            Kind::Syntax,
        ),
        (document(&combination("1", "[]")), Kind::Syntax),
        (variable("a").parse().unwrap(), Kind::Syntax),
        (
            format!(r#"{{"lang":"jq","ast":{}}}"#, value("1"))
                .parse()
                .unwrap(),
            Kind::Language,
        ),
    ];
    for (document, kind) in rows {
        assert_eq!(vo_expr::print(&document).unwrap_err().kind(), Some(kind));
    }
}
