//! Random texts that use every form of the grammar, whether or not they mean anything.

use quickcheck::{Arbitrary, Gen};

use crate::dice::Dice;
use crate::{method, value, variable};

#[derive(Clone, Debug)]
pub struct Text(pub String);

impl Arbitrary for Text {
    fn arbitrary(source: &mut Gen) -> Self {
        let mut dice = Dice(source);
        let depth = 1 + dice.below(5);
        Self(expression(&mut dice, depth))
    }
}

const NAMES: [&str; 12] = [
    "`~`",
    "`~~[a]`",
    "a",
    "b",
    "$",
    "é",
    "`if`",
    "`a b`",
    "`\\``",
    "``",
    "e3",
    "a_rather_long_name",
];

const METHODS: [&str; 25] = [
    "get", "join", "asText", "plus", "times", "minus", "negated", "not", "equals", "contains",
    "orElse", "and", "property", "value", "arrayOf", "objectOf", "quote", "lambda", "let", "if",
    "try", "e1", "`0`", "$", "map",
];

const OPERATORS: [&str; 15] = [
    "*", "/", "%", "+", "-", "??", "<", "<=", ">", ">=", "==", "!=", "in", "&&", "||",
];

fn constant(dice: &mut Dice<'_>) -> String {
    let constants = [
        "1",
        "-1",
        "0.5",
        "1e400",
        "null",
        "true",
        "'a'",
        r"r'\d'",
        "''",
        "\"\\\\\\\"\\n\"",
        "[]",
        "{}",
        "[1, [-2]]",
        "{if: 1, 'a b': [null]}",
    ];
    dice.pick(&constants).to_owned()
}

/// A parameter that a form could have, or nearly.
fn parameter(dice: &mut Dice<'_>) -> String {
    let mut node = || {
        let nodes = [
            value("1"),
            variable("a"),
            method(&variable("VO"), "zero"),
            "{name: 'a', kind: 'variable'}".to_owned(),
            "{kind: 'value', value: 1, note: 2}".to_owned(),
            "{kind: 'value'}".to_owned(),
            "2".to_owned(),
        ];
        dice.pick(&nodes)
    };
    let (a, b) = (node(), node());
    let names = dice.pick(&["[]", "['a']", "['a', 'a']", "['VO']", "[1]"]);
    let name = dice.pick(&["'a'", "'b'", "'VO'", "null"]);
    let parameters = [
        format!("[{a}, {b}]"),
        format!("[{a}]"),
        format!("[[{a}]]"),
        format!("{{then: {{lang: 'VO', ast: {a}}}, else: {{lang: 'VO', ast: {b}}}}}"),
        format!("{{catch: {{lang: 'VO', ast: {a}}}, default: 1}}"),
        format!("{{parameters: {names}, body: {a}}}"),
        format!("{{parameters: {names}, body: {a}, name: {name}}}"),
        format!("{{bindings: [{{name: {name}, value: {a}}}], body: {b}}}"),
        format!("{{bindings: [], body: {b}}}"),
        constant(dice),
    ];
    dice.pick(&parameters)
}

fn pattern(dice: &mut Dice<'_>) -> &'static str {
    dice.pick(&[
        "[a]",
        "{a}",
        "[_, _, `~`]",
        "{a: b, 'c d': [e, {if: `in`}], $}",
        "{r'\\': {a}, a: b}",
    ])
}

/// Text that is what a shorthand is short for, or nearly.
fn longhand(dice: &mut Dice<'_>, a: &str, b: &str) -> String {
    let held = dice.pick(&["`~`", "`~~`"]);
    let whole = dice.pick(&[
        "`~[a]`",
        "`~~[a]`",
        "`~[a, a]`",
        "`~[a ]`",
        "`~{a}`",
        "`~[`",
    ]);
    let texts = [
        format!("let {held} = {a}; if {held} == null then null else {held}.m({b})"),
        format!("let {whole} = {a}; let a = {whole}[0]; {b}"),
        format!("let {whole} = {a}; let a = {whole}[0]; let a = {whole}[1]; {b}"),
        format!(
            "({whole}, {}) => let a = {whole}[0]; {b}",
            dice.pick(&["a", "b"])
        ),
        format!("[{a}, {b}.asText()].join('')"),
    ];
    dice.pick(&texts)
}

fn expression(dice: &mut Dice<'_>, depth: usize) -> String {
    if depth == 0 || dice.one_in(12) {
        return match dice.below(5) {
            0 => "VO".to_owned(),
            1 | 2 => constant(dice),
            _ => dice.pick(&NAMES).to_owned(),
        };
    }
    let inner = |dice: &mut Dice<'_>| format!("({})", expression(dice, depth - 1));
    let (a, name, method) = (inner(dice), dice.pick(&NAMES), dice.pick(&METHODS));
    match dice.below(35) {
        0..=5 => format!("{a} {} {}", dice.pick(&OPERATORS), inner(dice)),
        6 | 7 => format!("{}{a}", dice.pick(&["-", "!"])),
        8 | 9 => format!("{a}{}{method}", dice.pick(&[".", "?.", "::"])),
        10 | 11 => format!("{a}.{method}({})", dice.list(2, inner)),
        12 => format!("VO.{method}({})", dice.list(2, inner)),
        13 => format!("{a}({})", dice.list(2, inner)),
        14 => format!("{a}{}", dice.pick(&["[1]", "[a + 1]", "::(a)", "::(1)"])),
        15 => format!("{a} @ {}", parameter(dice)),
        16 => {
            let operative = dice.pick(&["VO.lambda", "VO.let", "VO.quote", "a::if", "a::plus"]);
            format!("{operative} @ {}", parameter(dice))
        }
        17 => format!("[{a}, {}]", dice.list(2, inner)),
        18 => format!(
            "{{{method}: {a}, {}}}",
            dice.pick(&["", name, "[a]: 1", "[1]: 1"])
        ),
        19 => format!("if {a} then {} else {}", inner(dice), inner(dice)),
        20 => format!("try {a} catch {}", inner(dice)),
        21 => format!("{} => {a}", dice.pick(&[name, "()", "(a, `in`)"])),
        22 => format!("let {name} = {a}; {}", inner(dice)),
        23 => format!("fn {name}(x) = {a}; let b = 1; {}", inner(dice)),
        24 | 25 => format!("{a}?.{method}({})", dice.list(2, inner)),
        26 => format!("{a}?.[{}]", inner(dice)),
        27 => format!(r"'\({a})'"),
        28 => format!(r#""a\\\({a})\({})'\"""#, inner(dice)),
        29 => format!("let {} = {a}; {}", pattern(dice), inner(dice)),
        30 => format!("({}, z) => {a}", pattern(dice)),
        31 => format!("fn {name}({}) = {a}; {}", pattern(dice), inner(dice)),
        32 | 33 => {
            let b = inner(dice);
            longhand(dice, &a, &b)
        }
        _ => format!("{a}.{method}(b).{name}(c)"),
    }
}
