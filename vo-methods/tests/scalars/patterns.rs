//! Patterns against the `regex` crate, in short texts and long ones, and what they are charged.

use quickcheck::{Arbitrary, Gen};
use regex::Regex;
use vo_methods::{Context, Kind, Limit, Limits};
use vo_value::Value;

use crate::{call_in, check, measure};

#[derive(Clone, Debug)]
struct Pattern(String);

fn pattern(source: &mut Gen, depth: u32) -> String {
    let atoms = [
        "a",
        "b",
        "é",
        " ",
        ".",
        "[ab]",
        "[^a]",
        "",
        "^",
        "$",
        "(?m:^)",
        r"\b",
        r"(?-u:\b)",
        r"(?-u:\B)",
    ];
    if depth == 0 {
        return source.choose(&atoms).unwrap().to_string();
    }
    let (a, b) = (pattern(source, depth - 1), pattern(source, depth - 1));
    let repeat = source.choose(&["*", "+", "?", "*?", "+?", "{2}"]).unwrap();
    let forms = [
        format!("{a}{b}"),
        format!("(?:{a}|{b})"),
        format!("({a}){b}"),
        format!("(?:{a}){repeat}"),
        a,
    ];
    source.choose(&forms).unwrap().clone()
}

impl Arbitrary for Pattern {
    fn arbitrary(source: &mut Gen) -> Self {
        Self(format!("({})", pattern(source, 3)))
    }
}

fn assert_agrees(oracle: &Regex, pattern: &str, text: &str, replacement: &str) {
    let operands = [text, pattern, replacement].map(Value::from);
    let call = |method, count| measure(method, &operands[..count]).0.unwrap();
    let groups = oracle
        .captures(text)
        .map(|all| Value::from_iter(all.iter().map(|one| one.map(|one| one.as_str()))));
    assert_eq!(call("matches", 2), oracle.is_match(text));
    assert_eq!(call("captures", 2), Value::from(groups));
    assert_eq!(
        call("replacePattern", 3),
        *oracle.replace_all(text, replacement)
    );
}

#[test]
fn results_are_those_of_the_regex_crate() {
    fn property(Pattern(pattern): Pattern, letters: Vec<u8>, is_ascii: bool) {
        let alphabet = ['a', 'b', 'a', ' ', '\n', if is_ascii { 'c' } else { 'é' }];
        let text: String = letters
            .iter()
            .map(|&n| alphabet[usize::from(n) % 6])
            .collect();
        // A branch that never matches but is very wide makes even a short search a measured one.
        for pattern in [pattern.clone(), format!("{pattern}|z{{4000}}")] {
            assert_agrees(&Regex::new(&pattern).unwrap(), &pattern, &text, "<$0|$1>");
        }
    }
    check(100, property as fn(_, _, _));
}

#[test]
fn a_compressed_alphabet_changes_no_result() {
    fn property(parts: Vec<u8>, letters: Vec<u8>, is_anchored: bool) {
        let atoms = [
            r"\w",
            r"\W",
            r"(\d)",
            r"\s?",
            r"\p{Greek}",
            r"(?i:é)",
            r"(?i:k)",
            "日",
            r"[^éß]",
            r"(.)",
            r"\b",
            r"\B",
            r"(\pL{1,3})",
            r"[\x{7ff}-\x{e000}]",
            r"(?:😀|ß)",
            "$",
        ];
        let alphabet = Vec::from_iter(
            "ak1 éÉßλΩ٣\u{a0}\u{7ff}\u{800}日本\u{212a}\u{2003}\u{d7ff}\u{e000}𝐀😀\u{10ffff}"
                .chars(),
        );
        let body = String::from_iter(
            parts
                .iter()
                .take(3)
                .map(|&n| atoms[usize::from(n) % atoms.len()]),
        );
        let text = String::from_iter(
            letters
                .iter()
                .map(|&n| alphabet[usize::from(n) % alphabet.len()]),
        );
        let start = if is_anchored { "^" } else { "" };
        let oracle = Regex::new(&format!("{start}{body}")).unwrap();
        // The second branch never matches, but has enough ranges for the alphabet to be compressed.
        for never in [r"z\p{Lu}{50}", r"z\p{Mn}{90}z{4000}"] {
            assert_agrees(
                &oracle,
                &format!("{start}(?:{body}|{never})"),
                &text,
                "<$0>",
            );
        }
    }
    check(100, property as fn(_, _, _));
}

#[test]
fn a_long_repetition_of_a_unicode_class_is_cheap_on_any_text() {
    let steps = |text: &str| {
        let (result, steps) = measure(
            "matches",
            &[text, r"^[\w.+-]{1,64}@[\w.-]{1,253}\b"].map(Value::from),
        );
        assert_eq!(result.unwrap(), true);
        steps
    };
    let first = steps("josé@example.org");
    assert!(first < 500_000, "{first}");
    assert_eq!(steps("josé@example.org"), first);
    let followed_by = |count| steps(&format!("josé@example.org {}", "é".repeat(count)));
    assert_eq!(followed_by(1000), followed_by(100_000));
}

#[test]
fn steps_do_not_depend_on_what_the_thread_has_compiled() {
    for text in ["id-77".to_owned(), "id- ".repeat(20_000)] {
        let operands = [text.as_str(), r"(?i)id-(\d+)", "$1"].map(Value::from);
        let steps = || measure("replacePattern", &operands).1;
        let fresh = std::thread::scope(|scope| scope.spawn(steps).join().unwrap());
        assert_eq!([steps(), steps()], [fresh, fresh]);
    }
}

#[test]
fn an_evaluation_pays_once_to_compile_a_pattern() {
    let operands = ["ann@example", r"^\w+@\w+$"].map(Value::from);
    let mut cx = Context::new(&Limits::DEFAULT);
    for _ in 0..100 {
        assert_eq!(call_in(&mut cx, "matches", &operands).unwrap(), true);
    }
    assert!(cx.usage().steps < 2 * measure("matches", &operands).1);
}

#[test]
fn everyday_work_on_a_long_text_is_linear() {
    let steps = |lines| {
        let text = "mail ann@example.org today\n".repeat(lines);
        measure(
            "replacePattern",
            &[text.as_str(), "([a-z]+)@[a-z.]+", "$1"].map(Value::from),
        )
        .1
    };
    let (small, large) = (steps(500), steps(5000));
    assert!(large < 11 * small && large < 5_000_000, "{small}, {large}");
}

#[test]
fn word_boundaries_in_a_long_accented_text_are_affordable() {
    let operands = ["été à l'île ".repeat(2000).as_str(), r"\b\w+\b", "x"].map(Value::from);
    let (result, steps) = measure("replacePattern", &operands);
    assert_eq!(result.unwrap(), "x x x'x ".repeat(2000));
    assert!(steps < 2_000_000, "{steps}");
}

#[test]
fn costly_patterns_end_at_the_step_limit() {
    let limits = Limits::DEFAULT.with(Limit::Steps, 1_000_000);
    let noise: String = (0..30_000_u32)
        .map(|n| {
            if n.pow(2).count_ones() % 2 == 0 {
                'a'
            } else {
                'b'
            }
        })
        .collect();
    for (text, pattern) in [
        // Every search reads to the end before it settles for one letter.
        ("a".repeat(20_000), "a*b|a".to_owned()),
        // Nearly every byte leads to a new state.
        (noise, "a[ab]{200}c".to_owned()),
        // Folding case visits every code point, in each class.
        (
            String::new(),
            format!("(?i){}", r"[\x00-\x{10FFFF}]".repeat(500)),
        ),
    ] {
        let operands = [text.as_str(), &pattern, ""].map(Value::from);
        let error = call_in(&mut Context::new(&limits), "replacePattern", &operands).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Steps), "{pattern}");
    }
}

#[test]
fn size_and_nesting_are_bounded() {
    let outcome = |pattern: String| {
        measure("captures", &["a".into(), pattern.into()])
            .0
            .map_err(|error| error.kind())
    };
    let nested = |levels| format!("{}a{}", "(".repeat(levels), ")".repeat(levels));
    assert_eq!(outcome(nested(50)), Ok(Value::from(["a"; 51])));
    for pattern in [
        nested(51),
        nested(5000),
        "a".repeat(20_000),
        "(a)".repeat(3000),
    ] {
        assert_eq!(outcome(pattern), Err(Some(Kind::Range)));
    }
}
