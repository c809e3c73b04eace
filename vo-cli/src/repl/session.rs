//! What lasts from one entry to the next, and evaluating an entry.

use std::cell::Cell;

use vo_expr::{Cancel, Explainer, Limits, Program};
use vo_records::Runner;
use vo_value::{Object, Str, Value};

use super::completion::Choices;
use crate::imports::Imports;
use crate::output::Stdout;
use crate::program;
use crate::report::{Failure, Places, Result, escape_lines, tell, warn};

const NAME: &str = "<prompt>";

pub struct Session {
    pub(super) input: Value,
    pub(super) variables: Object,
    pub(super) limits: Limits,
    pub(super) choices: Cell<Option<Choices>>,
    cancel: Cancel,
}

impl Session {
    pub fn new(input: Value, variables: Object, limits: Limits, cancel: Cancel) -> Self {
        Self {
            input,
            variables,
            limits,
            choices: Cell::new(None),
            cancel,
        }
    }

    /// Keeps what `entry` defines, or prints its result.
    pub fn enter(&mut self, entry: &str) -> Result {
        match vo_expr::split_definitions(entry) {
            Some(names) => self.define(entry, &names),
            None => self.show(&self.compile(entry)?),
        }
    }

    pub fn explain(&self, expression: &str) -> Result {
        let explainer = Explainer::new(&self.compile(expression)?).map_err(failure)?;
        let outcome = self.show(explainer.program());
        tell(&escape_lines(&explainer.take().to_string()));
        outcome
    }

    fn compile(&self, text: &str) -> Result<Program> {
        let engine = program::engine(self.limits, &self.variables, Imports::of_prompt());
        let program = engine.compile_text(text).map_err(failure)?;
        Places::named(NAME).warn(&program);
        Ok(program)
    }

    fn show(&self, program: &Program) -> Result {
        let runner = Runner::new(program).cancel(&self.cancel).on_warning(warn);
        runner
            .run_value(&self.input, Stdout::new())
            .map_err(failure)
    }

    /// Gives the definitions a body that lists their values.
    fn define(&mut self, definitions: &str, names: &[Str]) -> Result {
        let variables = Vec::from_iter(names.iter().map(|name| format!("`{name}`"))).join(", ");
        let ended = format!("{definitions}\n;");
        let text = match vo_expr::split_definitions(&ended) {
            Some(_) => format!("{ended}[{variables}]"),
            None => format!("{definitions}\n[{variables}]"),
        };
        let program = self.compile(&text)?;
        let cx = &mut program.context().with_cancel(&self.cancel);
        let values = program.evaluate_in(cx, &self.input).map_err(failure)?;
        for (at, name) in names.iter().enumerate() {
            match name.as_str() {
                "$" => self.input = values[at].clone(),
                _ => drop(self.variables.insert(name.clone(), values[at].clone())),
            }
        }
        Ok(())
    }
}

fn failure(error: impl Into<vo_records::Error>) -> Failure {
    Failure::of_records(&error.into(), &Places::named(NAME))
}
