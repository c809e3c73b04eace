//! Where an error points, and what it says.

use vo_crlf::{Engine, Error, Limit, Limits, Stream, Value, value};

use crate::{compile, run};

fn failure(filter: &str) -> Error {
    let input = value!({"a": 1, "xs": [1, "two", 3]});
    run(filter, &input, Limits::DEFAULT).unwrap_err()
}

fn underlined(error: &Error) -> Option<&str> {
    let (text, span) = error.place()?.span()?;
    Some(&text[span])
}

#[test]
fn the_term_that_throws_is_underlined() {
    for (filter, term) in [
        (".xs | map(. + 1) | add", ". + 1"),
        ("1, (.a.b.c | length)", ".a.b"),
        ("[.xs[] | -.]", "-."),
        (".xs[] | select(. == 3) | keys", "keys"),
        ("def f: ltrimstr(1); .a | tostring | f", "ltrimstr(1)"),
        (
            "def f: if . < 20000 then . + 1 | f else .[] end; 0 | f",
            ".[]",
        ),
        ("1 | {ok: 1, (.): 2} | .ok", "{ok: 1, (.): 2}"),
        (".xs[] |= . * {}", ". * {}"),
        (".b = 2 | .xs[] -= 1", ".xs[] -= 1"),
        (".xs[-9] = 1 | .a", ".xs[-9] = 1"),
        (r#"try error("a") catch error("b")"#, r#"error("b")"#),
        ("(.a[]?, .a.b?), (try (1 / 0) catch 0), 2 % 0", "2 % 0"),
        (".a as [$first] | $first", ".a as [$first]"),
        ("label $out | (1, break $out), 2 | 1 / 0", "1 / 0"),
        (r#""é\(1 | implode)é""#, "implode"),
        (r#". | @csv "a\(.a)""#, r#"@csv "a\(.a)""#),
        (".a | lenght", "lenght"),
        (".a | then", "then"),
        ("1 as $limits | $limits + $limit", "$limit"),
    ] {
        assert_eq!(underlined(&failure(filter)), Some(term), "{filter}");
    }
}

#[test]
fn each_exception_of_a_stream_has_its_own_term() {
    let program = compile("1 / 0, 2, error(3), {}[0]", Limits::DEFAULT).unwrap();
    let cx = &mut program.context();
    let result = program.evaluate_in(cx, &Value::Null).unwrap();
    let mut cursor = result.downcast_ref::<Stream>().unwrap().cursor();
    let errors = Vec::from_iter(std::iter::from_fn(|| cursor.next(cx)).filter_map(Result::err));
    let terms = Vec::from_iter(errors.iter().filter_map(underlined));
    assert_eq!(terms, ["1 / 0", "error(3)", "{}[0]"]);
}

#[test]
fn within_a_vo_program_the_term_is_found_in_its_text() {
    let text = "let n = 1;\n{lang: 'jq', ast: '$n | keys'}.value().first";
    let program = Engine::default().compile_text(text).unwrap();
    let error = program.evaluate(&Value::Null).unwrap_err();
    let start = text.find("keys").unwrap();
    assert_eq!(
        error.place().unwrap().span(),
        Some((text, start..start + 4))
    );
}

#[test]
fn the_search_for_the_term_keeps_to_the_limits() {
    let filter = "last(range(2000) | . + 1 + 1 + 1 + 1) | keys";
    let with = |steps| {
        run(
            filter,
            &Value::Null,
            Limits::DEFAULT.with(Limit::Steps, steps),
        )
    };
    let mut errors = (1..40).map(|n| with(n * 20_000).unwrap_err());
    let just_enough = errors.find(|error| error.limit().is_none()).unwrap();
    assert_eq!(underlined(&just_enough), None);
    assert_eq!(just_enough.place().unwrap().pointer().unwrap(), "/ast");
    assert_eq!(underlined(&errors.next_back().unwrap()), Some("keys"));
}

/// Each row has a filter, what its error says, the filter with that advice taken, and its outputs in jq.
#[test]
fn an_error_gives_its_cause_in_the_terms_of_jq() {
    for (filter, words, mended, outputs) in [
        (
            "$ENV.HOME",
            "cannot read the environment",
            "$a",
            value!([1]),
        ),
        ("$ARGS.named.a", "by its own name", "$a", value!([1])),
        ("$b", "write `.b`", ".b", value!([null])),
        (
            r#""ab" | test("a(?=b)")"#,
            "look-ahead",
            r#""ab" | capture("(?<x>a)b").x"#,
            value!(["a"]),
        ),
        (
            r#""aa" | test("a++")"#,
            "drop the last `+`",
            r#""aa" | test("a+")"#,
            value!([true]),
        ),
        (
            r#""aa" | test("(?>a)")"#,
            "use `(?:…)`",
            r#""aa" | test("(?:a)")"#,
            value!([true]),
        ),
        (
            r#""aa" | scan("(a*)+")"#,
            "make it need a character",
            r#""aa" | scan("(a+)+")"#,
            value!([["aa"]]),
        ),
        (
            r#""é" | test("\\xe9")"#,
            r"`\x{e9}`",
            r#""é" | test("\\x{e9}")"#,
            value!([true]),
        ),
        (
            r#""a\n" | test("(?m)^a\\Z")"#,
            r#"`rtrimstr("\n")`"#,
            r#""a\n" | rtrimstr("\n") | test("(?m)^a\\Z")"#,
            value!([true]),
        ),
        (
            r#""a" | test("\\p{Odd}")"#,
            r#""\\p{Odd}" cannot be used"#,
            r#""a" | test("\\p{L}")"#,
            value!([true]),
        ),
        (
            r#""YWJj\n" | @base64d"#,
            r"'\n' at byte 4",
            r#""YWJj" | @base64d"#,
            value!(["abc"]),
        ),
        (
            r#""/w==" | @base64d"#,
            "not UTF-8",
            r#""Lw==" | @base64d"#,
            value!(["/"]),
        ),
        (
            r#""a%" | @urid"#,
            "`%` at byte 1",
            r#""a%25" | @urid"#,
            value!(["a%"]),
        ),
        (
            r#""ab" | reverse"#,
            "`explode`",
            r#""ab" | explode | reverse"#,
            value!([[98, 97]]),
        ),
    ] {
        let message = failure(filter).to_string();
        assert!(
            message.contains(words) && !message.contains("$?"),
            "{message}"
        );
        assert_eq!(
            run(mended, &value!({"a": 1}), Limits::DEFAULT).unwrap(),
            outputs
        );
    }
}

#[test]
fn a_variable_that_the_host_does_not_give_is_warned_of() {
    let engine = Engine::builder().variable("rate", 3).build();
    let document = value!({"lang": "jq", "ast": "1 as $own | $own + $rate + $a"});
    let program = engine.compile(&document).unwrap();
    let [warning] = program.warnings() else {
        panic!("{:?}", program.warnings());
    };
    assert!(warning.to_string().contains(r#""$a""#), "{warning}");
    assert_eq!(program.evaluate_json(r#"{"a": 1}"#).unwrap(), value!([5]));
}
