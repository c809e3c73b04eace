//! Completing names in the text form, from the declarations of the methods and from the data.

use std::collections::{BTreeSet, HashSet};

use vo_expr::{Limit, Limits};
use vo_methods::{Method, all_methods, own_methods};
use vo_value::{Object, Value};

use crate::{Engine, types_with_methods};

const KEYWORDS: [&str; 12] = [
    "VO", "catch", "else", "false", "fn", "if", "in", "let", "null", "then", "true", "try",
];

/// The work that finding a target's value may take, so that an editor gets its answer at once.
const MOST_STEPS: u64 = 2_000_000;

/// How many open brackets are searched for callbacks, from the innermost.
const MOST_LEVELS: usize = 16;

/// Where the name that ends `text` starts, and what it may be. Properties come before methods.
///
/// What stands before a dot is evaluated, within `limits`, so `variables` should have no effects.
///
/// ```
/// use vo_crlf::{Limits, Object, complete, value};
///
/// let input = value!({"items": [{"price": 2}]});
/// let (start, names) = complete("items.map(i => i.pri", &input, &Object::new(), Limits::DEFAULT);
/// assert_eq!((start, names), (17, vec!["price".to_owned()]));
/// ```
pub fn complete(
    text: &str,
    input: &Value,
    variables: &Object,
    limits: Limits,
) -> (usize, Vec<String>) {
    let before = text.trim_end_matches(is_name_part);
    let names = match before.strip_suffix('.') {
        Some(target) => members(evaluate(
            target.trim_end_matches('?'),
            input,
            variables,
            limits,
        )),
        None => {
            let variables = variables.names().map(|name| name.to_string());
            sorted(
                variables
                    .chain(properties(input))
                    .chain(KEYWORDS.map(String::from)),
            )
        }
    };
    let (typed, mut seen) = (&text[before.len()..], HashSet::new());
    let fitting =
        (names.into_iter()).filter(|name| name.starts_with(typed) && seen.insert(name.clone()));
    let written = fitting.map(|name| match is_plain(&name) {
        true => name,
        false => format!("`{name}`"),
    });
    (before.len(), written.collect())
}

/// The value of the operand that ends `text`, if it has one.
fn evaluate(text: &str, input: &Value, variables: &Object, limits: Limits) -> Option<Value> {
    let steps = limits.get(Limit::Steps).min(MOST_STEPS);
    let mut engine = Engine::builder().limits(limits.with(Limit::Steps, steps));
    for (name, value) in variables.iter().cloned() {
        engine = engine.variable(name, value);
    }
    let source = parameters_as_definitions(text, MOST_LEVELS) + last_operand(text);
    let program = engine.build().compile_text(&source).ok()?;
    program
        .context()
        .run(|cx| program.evaluate_in(cx, input).ok())
}

/// What may follow a dot after `target`; any method, if that is not known.
fn members(target: Option<Value>) -> Vec<String> {
    let names = |method: &Method| method.names().iter().map(|&name| name.to_owned());
    let Some(target) = target else {
        return sorted(types_with_methods().flat_map(own_methods).flat_map(names));
    };
    let methods = sorted(all_methods(target.class()).flat_map(names));
    [sorted(properties(&target)), methods].concat()
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn sorted(names: impl Iterator<Item = String>) -> Vec<String> {
    BTreeSet::from_iter(names).into_iter().collect()
}

/// For each callback that is still open in `text`, a `let` that makes its last parameter the first element.
fn parameters_as_definitions(text: &str, levels: usize) -> String {
    let Some(open) = last_outside_brackets(text, |c| c == '(').filter(|_| levels > 0) else {
        return String::new();
    };
    let (call, outer) = (
        last_operand(&text[..open]),
        parameters_as_definitions(&text[..open], levels - 1),
    );
    let arrow = text[open + 1..].split_once("=>");
    let is_own = |(head, _): &(&str, &str)| last_outside_brackets(head, |c| c == '(').is_none();
    let parameter = arrow
        .filter(is_own)
        .map(|(head, _)| last_operand(head.trim_end_matches([' ', ')'])));
    match (call.rsplit_once('.'), parameter) {
        (Some((receiver, _)), Some(name)) => {
            format!("{outer}let {name} = try {receiver}.first catch null; ")
        }
        _ => outer,
    }
}

fn properties(value: &Value) -> impl Iterator<Item = String> {
    let names = value
        .as_object()
        .into_iter()
        .flat_map(|object| object.names());
    let can_be_typed = |name: &String| !name.contains(|c: char| c == '`' || c.is_control());
    names.map(|name| name.to_string()).filter(can_be_typed)
}

fn is_plain(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_numeric()) && name.chars().all(is_name_part)
}

/// The chain of names, calls, indexes and literals that ends `text`.
fn last_operand(text: &str) -> &str {
    let start = last_outside_brackets(text, |c| !is_name_part(c) && !".?$".contains(c));
    &text[start.map_or(0, |at| text.ceil_char_boundary(at + 1))..]
}

/// The last character that `is_wanted`, and that is in no string and no closed pair of brackets.
fn last_outside_brackets(text: &str, is_wanted: impl Fn(char) -> bool) -> Option<usize> {
    let (mut depth, mut quote) = (0, None);
    text.rfind(|character| {
        match (quote, character) {
            (Some(open), _) => quote = (character != open).then_some(open),
            (None, '"' | '\'' | '`') => quote = Some(character),
            (None, ')' | ']' | '}') => depth += 1,
            (None, '(' | '[' | '{') if depth > 0 => depth -= 1,
            _ => return depth == 0 && is_wanted(character),
        }
        false
    })
}

#[cfg(test)]
mod tests {
    use vo_value::value;

    use super::*;

    #[test]
    fn names_come_from_the_data_and_from_the_class_of_the_target() {
        let input = value!({"customer": {"email": "a@b", "e-mail": 1}, "items": [{"price": 2}]});
        let variables = Object::from_iter([("cutoff", 5.into())]);
        let candidates = |text| complete(text, &input, &variables, Limits::DEFAULT);
        for (line, start, names) in [
            ("1 + cu", 4, &["customer", "cutoff"][..]),
            ("customer.ema", 9, &["email"]),
            ("f(customer?.email.upp", 18, &["upper"]),
            ("items[0].pri", 9, &["price"]),
            ("'a (b'.startsW", 7, &["startsWith"]),
            ("1.startsW", 2, &[]),
            ("items.map(i => i.price.ceil", 23, &["ceiling"]),
            ("items.map(i => i.price.upp", 23, &[]),
            (
                "items.filter(i => i.price > 1).map(j => f(j.pri",
                44,
                &["price"],
            ),
            ("[items].map(a => a.any(b => [b.pri", 31, &["price"]),
            ("items.reduce(0, (sum, i) => sum + i.pri", 36, &["price"]),
            ("items.asStream.map(customer => customer.ema", 40, &[]),
            (
                "items.map(customer => 1).append(customer.ema",
                41,
                &["email"],
            ),
            ("VO.emptyS", 3, &["emptyString"]),
        ] {
            let (found_start, found) = candidates(line);
            assert_eq!(found_start, start, "{line}");
            assert_eq!(found, names, "{line}");
        }
        assert_eq!(candidates("items.map(i => i.").1[0], "price");
        assert!(candidates("customer.e").1.contains(&"`e-mail`".into()));
    }
}
