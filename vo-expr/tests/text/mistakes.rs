//! What an error underlines, and what it says to write.

use vo_expr::{Error, Kind, Program};

/// Each row is a text, the part that is underlined, and a part of the hint.
#[track_caller]
fn assert_hints(rows: &[(&str, &str, &str)], fail: fn(&str) -> Error) {
    for &(text, underlined, hint) in rows {
        let error = fail(text);
        let (whole, span) = error.place().and_then(|place| place.span()).expect(text);
        assert_eq!(&whole[span], underlined, "{text}: {error}");
        assert!(
            error.hint().is_some_and(|own| own.contains(hint)),
            "{text}: {error}"
        );
    }
}

fn syntax_error(text: &str) -> Error {
    let error = vo_expr::parse(text).expect_err(text);
    assert_eq!(error.kind(), Some(Kind::Syntax), "{text}");
    error
}

#[test]
fn habits_from_other_languages() {
    let rows = [
        ("a = 1", "=", "`==`"),
        ("f(a = 1)", "=", "`==`"),
        ("if a = 1 then b else c", "=", "`==`"),
        ("a === 1", "===", "`==`"),
        ("a !== 1", "!==", "`!=`"),
        ("a <> 1", "<>", "`!=`"),
        ("a and b", "and", "`&&`"),
        ("(a or b)", "or", "`||`"),
        ("a && not b", "not", "`!a`"),
        ("a not in b", "not", "`!(x in xs)`"),
        ("a & b", "&", "`&&`"),
        ("a // note", "//", "`#`"),
        ("/* note */ a", "/*", "`#`"),
        ("c ? a : b", "?", "if c then a else b"),
        ("a if c else b", "if", "if c then a else b"),
        ("0 < a < 9", "<", "a < b && b < c"),
        ("xs.map(x -> x)", "->", "=>"),
        ("a >= 1 && a => 2 => 3", "=>", ">="),
        ("2 ** 3", "**", "power"),
        ("$price", "price", "without `$`"),
        (".price", ".", "`name`"),
        ("xs[1:2]", ":", "slice"),
        ("const a = 1; a", "a", "let name"),
        ("let f(x) = x; f", "(", "fn name"),
        ("a.b.0", "0", "`[0]`"),
        ("a?.m(1)", "m", "??"),
        ("a?.[0]", "[", "get"),
    ];
    assert_hints(&rows, syntax_error);
}

#[test]
fn literals() {
    let rows = [
        ("a == “gold”", "“", "straight quote"),
        ("a == \"gold”", "\"gold”", "straight quote"),
        ("'a\nb'", "'a", "\\n"),
        (r"'\d+'", r"\d", r"\\"),
        (r"'\ud83d!'", r"\ud83d", "pair"),
        (r"'\u12'", r"\u", "00e9"),
        ("'a\tb'", "\t", "\\u0009"),
        ("a\u{a0}+ 1", "\u{a0}", "space"),
        ("a * .5", ".", "`0.5`"),
        ("5. + 1", "+", "digits"),
        ("-007", "-007", "leading zero"),
        ("1_000", "1_000", "underscores"),
        ("0x1F", "0x1F", "decimal"),
        ("f @ [a]", "[a]", "f(x)"),
        ("{1: 2}", "1", "[expression]"),
    ];
    assert_hints(&rows, syntax_error);
}

#[test]
fn missing_parts() {
    let rows = [
        ("if a then b\n", "", "else"),
        ("try a", "", "catch"),
        ("let a = 1\na", "a", ";"),
        ("let a = 1;", "", "result"),
        ("1 +\n f(2, [3]", "", "`(` at line 2, column 3"),
        ("[1, (2]", "]", "`(` at line 1, column 5"),
        ("[1 2]", "2", "comma"),
        ("1)", ")", "closes nothing"),
        ("a; b", "b", "`let`"),
        ("let in = 1; 2", "in", "backquotes"),
        ("let VO = 1; 2", "VO", "another name"),
        ("(x, x) => 1", "x", "rename"),
    ];
    assert_hints(&rows, syntax_error);
}

#[test]
fn an_error_reads_as_one_line() {
    assert_eq!(
        syntax_error("# é\r\n'é' +* 2").to_string(),
        "expected an expression, but found `*` (at line 2, column 6)"
    );
}

#[test]
fn slips_that_show_only_when_the_program_runs() {
    let rows = [
        ("items.lenght", "lenght", "\"length\""),
        ("customer.emial", "emial", "\"email\""),
        ("custmer.email", "custmer", "\"customer\""),
        ("customer.names", "names", "`.names()`"),
        ("customer.phone", "phone", "`?.`"),
        ("customer?.phone.area", "area", "`?.`"),
        ("items.isEmpty == True", "True", "`true`"),
        ("customer.email != None", "None", "`null`"),
        ("not(items.isEmpty)", "not", "`!a`"),
    ];
    assert_hints(&rows, |text| {
        let input = r#"{"items": [1], "customer": {"email": "a@example.com"}}"#;
        Program::from_text(text)
            .unwrap()
            .evaluate_json(input)
            .expect_err(text)
    });
}
