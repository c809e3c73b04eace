//! Tab at the prompt.

use rustyline::completion::{Completer, longest_common_prefix};
use rustyline::highlight::Highlighter;
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;

use super::Session;

const COMMANDS: [&str; 4] = ["explain", "help", "methods", "quit"];

/// The most names that are listed, which a small terminal still has room for.
const MOST_LISTED: usize = 100;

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
        let (start, names) = match line[..cursor].strip_prefix(':') {
            Some(typed) if typed.chars().all(char::is_alphabetic) => {
                let fitting = COMMANDS.into_iter().filter(|name| name.starts_with(typed));
                (1, fitting.map(String::from).collect())
            }
            _ => vo_crlf::complete(&line[..cursor], &self.input, &self.variables, self.limits),
        };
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
