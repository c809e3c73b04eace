//! Completing names at the prompt, from the declarations of the methods and from the data.

use std::collections::HashSet;

use rustyline::completion::{Completer, longest_common_prefix};
use rustyline::highlight::Highlighter;
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use vo_crlf::types_with_methods;
use vo_expr::Limit;
use vo_methods::{Method, all_methods, own_methods};
use vo_value::Value;

use super::Session;
use crate::program;

const KEYWORDS: [&str; 12] = [
    "VO", "catch", "else", "false", "fn", "if", "in", "let", "null", "then", "true", "try",
];

const COMMANDS: [&str; 4] = ["explain", "help", "methods", "quit"];

/// The work that finding a target's value may take, so that Tab answers at once.
const MOST_STEPS: u64 = 2_000_000;

/// The most names that are listed, which a small terminal still has room for.
const MOST_LISTED: usize = 100;

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Session {
    /// Where the name that ends `line` starts, and what it may be. Properties come before methods.
    fn candidates(&self, line: &str) -> (usize, Vec<String>) {
        let before = line.trim_end_matches(is_name_part);
        let names = match before.strip_suffix('.') {
            Some(target) => self.members(target.trim_end_matches('?')),
            None if before == ":" => COMMANDS.map(String::from).into(),
            None => {
                let variables = self.variables.names().map(|name| name.to_string());
                sorted(
                    variables
                        .chain(properties(&self.input))
                        .chain(KEYWORDS.map(String::from)),
                )
            }
        };
        let (typed, mut seen) = (&line[before.len()..], HashSet::new());
        let fitting =
            (names.into_iter()).filter(|name| name.starts_with(typed) && seen.insert(name.clone()));
        let written = fitting.map(|name| match is_plain(&name) {
            true => name,
            false => format!("`{name}`"),
        });
        (before.len(), written.collect())
    }

    /// What may follow a dot after `text`. Evaluation is pure, so the target can simply be tried.
    fn members(&self, text: &str) -> Vec<String> {
        let names = |method: &Method| method.names().iter().map(|&name| name.to_owned());
        let steps = self.limits.get(Limit::Steps).min(MOST_STEPS);
        let engine = program::engine(self.limits.with(Limit::Steps, steps), &self.variables);
        let program = engine.compile_text(&(parameters_as_definitions(text) + last_operand(text)));
        match program.and_then(|program| program.evaluate_in(&mut program.context(), &self.input)) {
            Ok(target) => [
                sorted(properties(&target)),
                sorted(all_methods(target.class()).flat_map(names)),
            ]
            .concat(),
            Err(_) => sorted(types_with_methods().flat_map(own_methods).flat_map(names)),
        }
    }
}

fn sorted(names: impl Iterator<Item = String>) -> Vec<String> {
    std::collections::BTreeSet::from_iter(names)
        .into_iter()
        .collect()
}

/// For each callback that is still open in `text`, a `let` that makes its last parameter the first element.
fn parameters_as_definitions(text: &str) -> String {
    let Some(open) = last_outside_brackets(text, |c| c == '(') else {
        return String::new();
    };
    let (call, outer) = (
        last_operand(&text[..open]),
        parameters_as_definitions(&text[..open]),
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

/// The line editor gets one completion, and the choices are shown as its hint. Its own list would ask
/// questions at which it ignores Ctrl-C.
impl Completer for Session {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let (start, names) = self.candidates(&line[..cursor]);
        let typed = &line[start..cursor];
        let common = longest_common_prefix(&names).filter(|common| common.len() > typed.len());
        if names.len() > 1 {
            let listed = names[..names.len().min(MOST_LISTED)].join(" ");
            let rest = if names.len() > MOST_LISTED {
                " (and more)"
            } else {
                ""
            };
            self.choices.set(Some(Choices(format!("\n{listed}{rest}"))));
        }
        Ok((start, vec![common.unwrap_or(typed).to_owned()]))
    }
}

/// The names that Tab could not choose between. They stand under the line until the next key.
pub struct Choices(String);

impl Hint for Choices {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Session {
    type Hint = Choices;

    fn hint(&self, _: &str, _: usize, _: &rustyline::Context<'_>) -> Option<Choices> {
        self.choices.take()
    }
}

impl Highlighter for Session {}

impl Validator for Session {}

impl rustyline::Helper for Session {}

#[cfg(test)]
mod tests {
    use vo_expr::{Cancel, Limits};
    use vo_value::{Object, value};

    use super::*;

    #[test]
    fn names_come_from_the_data_and_from_the_class_of_the_target() {
        let input = value!({"customer": {"email": "a@b", "e-mail": 1}, "items": [{"price": 2}]});
        let variables = Object::from_iter([("cutoff", 5.into())]);
        let session = Session::new(input, variables, Limits::DEFAULT, Cancel::new());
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
            (":he", 1, &["help"]),
        ] {
            let (found_start, found) = session.candidates(line);
            assert_eq!(found_start, start, "{line}");
            assert_eq!(found, names, "{line}");
        }
        assert_eq!(session.candidates("items.map(i => i.").1[0], "price");
        assert!(
            session
                .candidates("customer.e")
                .1
                .contains(&"`e-mail`".into())
        );
    }
}
