//! Reading a case, and running it.

use vo_expr::{Error, Explainer, Explanation, Program};
use vo_methods::{describe, nearest};
use vo_value::json::NonData;
use vo_value::{Object, Str, Value};

use super::Invalid;
use super::difference::{Match, SHOWN_CHARS, differences};
use crate::run::merged;

const PROPERTIES: [&str; 4] = ["name", "input", "expect", "throws"];
const FORM: &str =
    r#"a test is {"name": …, "input": …, "expect": …}, or has "throws" in place of "expect""#;

/// An input, with what a program must give or throw for it.
#[derive(Clone, Debug)]
pub struct Case {
    name: Str,
    input: Value,
    /// The result, or else what is thrown.
    expected: Result<Value, Value>,
}

/// How a [`Case`] failed.
#[derive(Clone, Debug)]
pub struct Mismatch {
    differences: Vec<String>,
    error: Option<Error>,
    explanation: Explanation,
}

impl Case {
    /// The cases in `file`: an array of one or more `{name, input, expect}` or `{name, input, throws}`.
    pub fn all(file: &Value) -> Result<Vec<Self>, Invalid> {
        let Some(cases) = file.as_array() else {
            let message = format!("expected an array of tests, but got {}", describe(file));
            return Err(Invalid::new(message, "put the tests between `[` and `]`"));
        };
        if cases.is_empty() {
            return Err(Invalid::new("the array has no tests", FORM));
        }
        let numbered = |(at, case): (usize, &Value)| {
            Self::new(case).map_err(|Invalid { message, hint }| {
                let name = case.get("name").filter(|name| name.as_str().is_some());
                let name = name.map_or(String::new(), |name| format!(", {},", name.abridged(80)));
                Invalid::new(format!("test {}{name} {message}", at + 1), hint)
            })
        };
        cases.iter().enumerate().map(numbered).collect()
    }

    fn new(case: &Value) -> Result<Self, Invalid> {
        let malformed = |message: String| Invalid::new(message, FORM);
        let Some(case) = case.as_object() else {
            return Err(malformed(format!("is {}, not an object", describe(case))));
        };
        if let Some(name) = case
            .names()
            .find(|name| !PROPERTIES.contains(&name.as_str()))
        {
            let quoted = Value::from(name.clone()).abridged(80);
            let hint = nearest(name, PROPERTIES).map(|near| format!("did you mean {near:?}?"));
            let message = format!("has the unknown property {quoted}");
            return Err(Invalid::new(message, hint.as_deref().unwrap_or(FORM)));
        }
        let required = |name| {
            case.get(name)
                .ok_or_else(|| malformed(format!("has no {name:?}")))
        };
        let Value::String(name) = required("name")? else {
            return Err(malformed(r#"has a "name" that is no string"#.into()));
        };
        Ok(Self {
            name: name.clone(),
            input: required("input")?.clone(),
            expected: match (case.get("expect"), case.get("throws")) {
                (Some(result), None) => Ok(result.clone()),
                (None, Some(thrown)) => Err(thrown.clone()),
                (None, None) => Err(malformed(r#"has neither "expect" nor "throws""#.into()))?,
                _ => Err(malformed(r#"has both "expect" and "throws""#.into()))?,
            },
        })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Runs the explainer's program once, and so adds to its [coverage](Explainer::coverage).
    ///
    /// `properties` are put into an input that is an object, as by [`Runner::merge`](crate::Runner::merge).
    ///
    /// The result is compared as the JSON that it prints as, with streams as arrays. `throws` matches an equal value,
    /// an object that has at least its properties, or, if it is a string, an object with that `kind` or `type`.
    pub fn run(&self, explainer: &Explainer, properties: &Object) -> Result<(), Mismatch> {
        let program = explainer.program();
        let result = program.evaluate(&merged(&self.input, properties));
        let explanation = explainer.take();
        // The outer error is no exception of the program's, so no `throws` matches it.
        let printed = match &result {
            Ok(value) => as_json(program, value, NonData::Refuse).map(Ok),
            Err(error) => (error.clone().caught())
                .and_then(|thrown| as_json(program, &thrown, NonData::Quoted).map(Err)),
        };
        let shown = |value: &Value| value.abridged(SHOWN_CHARS);
        let differences = match (&self.expected, &printed) {
            (Ok(expected), Ok(Ok(value))) => differences("$", expected, value, Match::Whole),
            (Err(Value::String(kind)), Ok(Err(thrown @ Value::Object(_))))
                if let Some(name) = ["kind", "type"]
                    .into_iter()
                    .find(|&name| thrown.get(name).is_some()) =>
            {
                let path = format!("error.{name}");
                differences(&path, &kind.clone().into(), &thrown[name], Match::Whole)
            }
            (Err(expected), Ok(Err(thrown))) => differences("error", expected, thrown, Match::Part),
            (Err(expected), Ok(Ok(value))) => vec![format!(
                "expected it to throw {}, but got {}",
                shown(expected),
                shown(value)
            )],
            (Ok(expected), _) => vec![format!("expected {}, but got an error", shown(expected))],
            (Err(expected), Err(_)) => vec![format!(
                "expected it to throw {}, but got an error that is not thrown",
                shown(expected)
            )],
        };
        match differences.is_empty() {
            true => Ok(()),
            false => Err(Mismatch {
                differences,
                error: result.err().or(printed.err()),
                explanation,
            }),
        }
    }
}

/// What `value` prints as, in which a timestamp is a string. Printing is held to the program's limits.
fn as_json(program: &Program, value: &Value, non_data: NonData) -> Result<Value, Error> {
    let limits = *program.context().limits();
    let text = program.context().run(|cx| cx.json_text(value, non_data))?;
    let malformed = |error| vo_expr::Cause::Input(error).into();
    (limits.reader().read(&text)).map_err(|error| Error::from_json(error, &limits, malformed))
}

impl Mismatch {
    /// What differs, a line for each path: the first ten, and then how many more there are.
    pub fn differences(&self) -> &[String] {
        &self.differences
    }

    /// The error that the program ended with, or that its result could not be printed for.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Why the program gave what it did.
    pub fn explanation(&self) -> &Explanation {
        &self.explanation
    }
}
