//! From what the user gave as a program to a compiled one, and from its errors back to what they wrote.

use std::path::Path;

use vo_crlf::Engine;
use vo_expr::{Error, Kind, Limits, Program};
use vo_value::{Object, Value};

use crate::arguments::{LimitOptions, VariableOptions};
use crate::input::{self, STANDARD_INPUT};
use crate::report::{Failure, Result, Site};

/// The languages whose `ast` is a string, which a file holds without quotes.
const TEXTUAL: [&str; 2] = ["jq", "JSON"];

/// A program as it was written.
pub struct Source {
    name: String,
    pub text: String,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Argument,
    TextFile,
    DocumentFile,
    StandardInput,
}

/// A compiled program, with what its messages need.
pub struct Loaded {
    pub program: Program,
    pub language: String,
    pub places: Places,
}

/// Points errors at the user's own file.
#[derive(Clone)]
pub struct Places {
    name: String,
    /// Whether the file holds the `ast` alone.
    is_bare: bool,
    /// That `ast`, if it is text. Errors then have no place inside it.
    text: Option<String>,
}

impl Places {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            is_bare: false,
            text: None,
        }
    }

    pub fn failure(&self, error: &Error) -> Failure {
        let failure = Failure::of_evaluation(error);
        let Some(place) = error.place() else {
            return failure;
        };
        if let Some((text, span)) = place.span() {
            return failure.at(Site::in_text(&self.name, text.as_bytes(), span));
        }
        let pointer = place.pointer().unwrap_or_default();
        let own = pointer.strip_prefix("/ast").filter(|_| self.is_bare);
        let pointer = own.unwrap_or(&pointer);
        let printed = self.text.clone().unwrap_or_else(|| place.excerpt());
        failure.at(Site::in_document(&self.name, pointer, &printed))
    }
}

impl Source {
    pub fn argument(text: String) -> Self {
        Self {
            name: "<expression>".to_owned(),
            text,
            origin: Origin::Argument,
        }
    }

    pub fn file(path: &Path, limits: &LimitOptions) -> Result<Self> {
        let is_text = |extension: &std::ffi::OsStr| extension.eq_ignore_ascii_case("vo");
        Ok(Self {
            name: input::name_of(path),
            text: input::read_text(path, limits.max_input)?,
            origin: match path.extension() {
                Some(extension) if is_text(extension) => Origin::TextFile,
                _ if path == STANDARD_INPUT => Origin::StandardInput,
                _ => Origin::DocumentFile,
            },
        })
    }

    pub fn places(&self) -> Places {
        Places::named(&self.name)
    }

    /// The text as one JSON value.
    pub fn json(&self, limits: &LimitOptions) -> Result<Value> {
        let value = limits.reader().read(&self.text);
        value.map_err(|error| {
            let failure = input::of_whole_text(&self.name, &self.text, &error, limits.max_input);
            let looks_like_json = self.text.trim_start().starts_with(['{', '[']);
            match !looks_like_json && vo_expr::parse(&self.text).is_ok() {
                true => failure.with_hint(match self.origin {
                    Origin::Argument => "this is the text form of VO: leave out --lang",
                    _ => "this is the text form of VO: use a file whose name ends in .vo, and no --lang",
                }),
                false => failure,
            }
        })
    }

    pub fn load(
        &self,
        engine: &Engine,
        lang: Option<&str>,
        limits: &LimitOptions,
    ) -> Result<Loaded> {
        let mut places = self.places();
        places.is_bare = lang.is_some();
        let document = match (lang, self.origin) {
            (Some(lang), _) => Some(self.wrapped(language(engine, lang)?, limits)?),
            (None, Origin::Argument | Origin::TextFile) => None,
            (None, _) => Some(self.json(limits)?),
        };
        let ast = document
            .as_ref()
            .filter(|_| places.is_bare)
            .map(|d| &d["ast"]);
        places.text = ast
            .and_then(Value::as_str)
            .map(|text| text.trim().to_owned());
        let compiled = match &document {
            Some(document) => engine.compile(document),
            None => engine.compile_text(&self.text),
        };
        let program = compiled.map_err(|error| {
            let failure = places.failure(&error).before_running();
            let flag = self.advice(&error, document.as_ref(), lang.is_some());
            match flag {
                Some(advice) => failure.with_note(advice),
                None => failure,
            }
        })?;
        let language = document.as_ref().and_then(|d| d["lang"].as_str());
        Ok(Loaded {
            program,
            language: language.unwrap_or("VO").to_owned(),
            places,
        })
    }

    fn wrapped(&self, language: &str, limits: &LimitOptions) -> Result<Value> {
        let ast = match TEXTUAL.contains(&language) {
            true => self.text.as_str().into(),
            false => self.json(limits)?,
        };
        Ok(Object::from_iter([("lang", language.into()), ("ast", ast)]).into())
    }

    /// How to change the command, where the program is of another form than it says.
    fn advice(
        &self,
        error: &Error,
        document: Option<&Value>,
        is_bare: bool,
    ) -> Option<&'static str> {
        let has = |value: &Value, name| value.get(name).is_some();
        error.limit().is_none().then_some(())?;
        match document {
            None if error.kind() == Some(Kind::Syntax)
                && self.text.trim_start().starts_with('.') =>
            {
                Some("for a jq filter, add `--lang jq`")
            }
            None => None,
            Some(document) if is_bare => (has(&document["ast"], "lang")
                && has(&document["ast"], "ast"))
            .then_some("this is a whole document: leave out `--lang`"),
            Some(document) if has(document, "lang") || has(document, "ast") => None,
            Some(tree) if has(tree, "kind") => Some(match tree["kind"].as_str() {
                Some("grammar") => "to run this grammar as it is, add `--lang PEG`",
                Some("abstraction" | "application") => {
                    "to run this term as it is, add `--lang lambda`"
                }
                _ => "to run this tree as it is, add `--lang VO`",
            }),
            Some(_) => Some("to run a JSONLogic rule as it is, add `--lang JSONLogic`"),
        }
    }
}

/// The language that `name` means, in any letter case.
fn language<'e>(engine: &'e Engine, name: &str) -> Result<&'e str> {
    let found = engine
        .languages()
        .find(|own| own.eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        let known = Vec::from_iter(engine.languages()).join(", ");
        let failure = Failure::invalid(format!("there is no language {name:?}"));
        failure.with_hint(format!("--lang takes one of: {known}"))
    })
}

pub fn engine(limits: Limits, variables: &Object) -> Engine {
    let builder = Engine::builder().limits(limits);
    let variables = variables.iter().cloned();
    (variables.fold(builder, |builder, (name, value)| {
        builder.variable(name, value)
    }))
    .build()
}

/// The values of `--var` and `--string`.
pub fn variables(options: &VariableOptions, limits: &LimitOptions) -> Result<Object> {
    let mut variables = Object::new();
    for (name, text) in &options.var {
        let value = limits.reader().read(text).map_err(|error| {
            let flag = format!("<--var {name}>");
            let failure = input::of_whole_text(&flag, text, &error, limits.max_input);
            failure.with_note(format!(
                "--var takes JSON; for plain text, use --string {name}=..."
            ))
        })?;
        variables.insert(name.as_str(), value);
    }
    for (name, text) in &options.string {
        if options.var.iter().any(|(other, _)| other == name) {
            let message = format!("the variable {name:?} is given by both --var and --string");
            return Err(Failure::invalid(message).with_hint("give it once"));
        }
        variables.insert(name.as_str(), text.as_str().into());
    }
    Ok(variables)
}
