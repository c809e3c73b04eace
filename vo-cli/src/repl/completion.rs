//! Completing names at the prompt, from the declarations of the methods and from the data.

use std::collections::BTreeSet;

use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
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

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Session {
    /// Where the name that ends `line` starts, and what it may be.
    fn candidates(&self, line: &str) -> (usize, Vec<String>) {
        let before = line.trim_end_matches(is_name_part);
        let names = match before.strip_suffix('.') {
            Some(target) => self.members(target.trim_end_matches('?')),
            None if before == ":" => COMMANDS.map(String::from).into(),
            None => {
                let variables = self.variables.names().map(|name| name.to_string());
                let keywords = KEYWORDS.map(String::from);
                variables
                    .chain(properties(&self.input))
                    .chain(keywords)
                    .collect()
            }
        };
        let typed = &line[before.len()..];
        let fitting = names.into_iter().filter(|name| name.starts_with(typed));
        let written = fitting.map(|name| match is_plain(&name) {
            true => name,
            false => format!("`{name}`"),
        });
        (
            before.len(),
            BTreeSet::from_iter(written).into_iter().collect(),
        )
    }

    /// What may follow a dot after `text`. Evaluation is pure, so the target can simply be tried.
    fn members(&self, text: &str) -> Vec<String> {
        let names = |method: &Method| method.names().iter().map(|&name| name.to_owned());
        let steps = self.limits.get(Limit::Steps).min(MOST_STEPS);
        let engine = program::engine(self.limits.with(Limit::Steps, steps), &self.variables);
        let program = engine.compile_text(last_operand(text));
        match program.and_then(|program| program.evaluate_in(&mut program.context(), &self.input)) {
            Ok(target) => {
                let methods = all_methods(target.class()).flat_map(names);
                methods.chain(properties(&target)).collect()
            }
            Err(_) => types_with_methods()
                .flat_map(own_methods)
                .flat_map(names)
                .collect(),
        }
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
    let (mut depth, mut quote) = (0, None);
    let start = text.rfind(|character| {
        match (quote, character) {
            (Some(open), _) => quote = (character != open).then_some(open),
            (None, '"' | '\'' | '`') => quote = Some(character),
            (None, ')' | ']' | '}') => depth += 1,
            (None, '(' | '[' | '{') if depth > 0 => depth -= 1,
            _ => return depth == 0 && !is_name_part(character) && !".?$".contains(character),
        }
        false
    });
    &text[start.map_or(0, |at| text.ceil_char_boundary(at + 1))..]
}

impl Completer for Session {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.candidates(&line[..cursor]))
    }
}

impl Hinter for Session {
    type Hint = String;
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
            ("VO.emptyS", 3, &["emptyString"]),
            (":he", 1, &["help"]),
        ] {
            let (found_start, found) = session.candidates(line);
            assert_eq!(found_start, start, "{line}");
            assert_eq!(found, names, "{line}");
        }
        assert!(
            session
                .candidates("customer.e")
                .1
                .contains(&"`e-mail`".into())
        );
    }
}
