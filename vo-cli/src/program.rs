//! From what the user gave as a program to a compiled one.

use std::path::{Path, PathBuf};

use vo_crlf::{Engine, EngineBuilder, Operators};
use vo_expr::{Error, Kind, Language, Limits, Program};
use vo_records::{Cause, Input};
use vo_value::{Object, Value};

use crate::arguments::{LimitOptions, OperatorOptions, VariableOptions};
use crate::imports::Imports;
use crate::report::{Failure, Places, Result};

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";

/// A program as it was written.
pub struct Source {
    name: String,
    file: Option<PathBuf>,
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

impl Source {
    pub fn argument(text: String) -> Self {
        Self {
            name: "<expression>".to_owned(),
            file: None,
            text,
            origin: Origin::Argument,
        }
    }

    pub fn file(path: &Path, limits: &LimitOptions) -> Result<Self> {
        let is_text = |extension: &std::ffi::OsStr| extension.eq_ignore_ascii_case("vo");
        let input = input(path);
        let name = input.name().to_owned();
        let text = input.into_text(limits.max_input.0).map_err(|error| {
            let failure = Failure::of_records(&error, &Places::named(&name));
            match error.cause() {
                Cause::RecordTooLarge { .. } => failure.with_note(format!("in {name}")),
                _ => failure,
            }
        })?;
        Ok(Self {
            name,
            file: (path != STANDARD_INPUT).then(|| path.to_owned()),
            text,
            origin: match path.extension() {
                Some(extension) if is_text(extension) => Origin::TextFile,
                _ if path == STANDARD_INPUT => Origin::StandardInput,
                _ => Origin::DocumentFile,
            },
        })
    }

    /// An engine that reads this program's imports.
    pub fn engine(&self, limits: &LimitOptions, variables: &Object) -> Engine {
        self.builder(limits, variables).build()
    }

    pub fn builder(&self, limits: &LimitOptions, variables: &Object) -> EngineBuilder {
        let imports = Imports::new(self.file.as_deref(), limits);
        builder(limits.limits(), variables, imports)
    }

    pub fn places(&self) -> Places {
        Places::named(&self.name)
    }

    /// The text as one JSON value.
    pub fn json(&self, limits: &LimitOptions) -> Result<Value> {
        let value = limits.reader().read(&self.text);
        value.map_err(|error| {
            let failure = Failure::of_json(&self.name, &self.text, &error, limits.max_input);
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
        let document = match (lang, self.origin) {
            (Some(lang), _) => Some(self.wrapped(engine, lang, limits)?),
            (None, Origin::Argument | Origin::TextFile) => None,
            (None, _) => Some(self.json(limits)?),
        };
        let mut places = self.places();
        places.bare_ast = lang.and(document.as_ref()).map(|d| d["ast"].clone());
        let compiled = match &document {
            Some(document) => engine.compile(document),
            None => engine.compile_text(&self.text),
        };
        let program = compiled.map_err(|error| {
            let failure = places.failure(&error).before_running();
            match self.advice(engine, &error, document.as_ref(), lang.is_some()) {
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

    /// The document that has this as its `ast`.
    fn wrapped(&self, engine: &Engine, lang: &str, limits: &LimitOptions) -> Result<Value> {
        let name = language(engine, lang)?;
        let ast = match engine.language(name).is_some_and(Language::is_textual) {
            true => self.text.as_str().into(),
            false => self.json(limits)?,
        };
        Ok(Object::from_iter([("lang", name.into()), ("ast", ast)]).into())
    }

    /// How to change the command, where the program is of another form than it says.
    fn advice(
        &self,
        engine: &Engine,
        error: &Error,
        document: Option<&Value>,
        is_bare: bool,
    ) -> Option<String> {
        let has = |value: &Value, name| value.get(name).is_some();
        let guess = match document {
            _ if error.limit().is_some() => None,
            None if error.kind() != Some(Kind::Syntax) => None,
            None => engine.guess_language(&self.text.as_str().into()),
            Some(document) if is_bare => {
                let is_whole = has(&document["ast"], "lang") && has(&document["ast"], "ast");
                return is_whole.then(|| "this is a whole document: leave out `--lang`".into());
            }
            // A textual language would take the quotes of a JSON string as part of the program.
            Some(tree) if has(tree, "lang") || has(tree, "ast") || tree.as_str().is_some() => None,
            Some(tree) => engine.guess_language(tree),
        };
        guess.map(|name| format!("if this is {name} on its own, add `--lang {name}`"))
    }
}

pub fn input(path: &Path) -> Input<'static> {
    match path == STANDARD_INPUT {
        true => Input::stdin(),
        false => Input::file(path),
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

pub fn engine(limits: Limits, variables: &Object, imports: Imports) -> Engine {
    builder(limits, variables, imports).build()
}

fn builder(limits: Limits, variables: &Object, imports: Imports) -> EngineBuilder {
    let builder = Engine::builder()
        .limits(limits)
        .resolver(move |path, importer| imports.read(path, importer));
    let variables = variables.iter().cloned();
    variables.fold(builder, |builder, (name, value)| {
        builder.variable(name, value)
    })
}

/// `builder`, with the sets and files of `--operators`.
pub fn with_operators(
    builder: EngineBuilder,
    options: &OperatorOptions,
    limits: &LimitOptions,
) -> Result<EngineBuilder> {
    options.sets.iter().try_fold(builder, |builder, name| {
        let places = Places::named(name);
        let refusal = |error| places.failure(&error).before_running();
        if !name.to_ascii_lowercase().ends_with(".vo") {
            let note = "the name of a file of operators ends in .vo";
            let set = Operators::built_in(name).map_err(|error| refusal(error).with_note(note))?;
            return Ok(builder.operators(set));
        }
        let imports = Imports::new(None, limits);
        let source = imports
            .read(name, None)
            .map_err(|error| Failure::invalid(error.to_string()))?;
        let set = engine(limits.limits(), &Object::new(), imports)
            .operators(source)
            .map_err(refusal)?;
        for warning in set.warnings() {
            places.failure(warning).into_warning().report();
        }
        Ok(builder.operators(set))
    })
}

/// The values of `--var` and `--string`.
pub fn variables(options: &VariableOptions, limits: &LimitOptions) -> Result<Object> {
    let mut variables = Object::new();
    for (name, text) in &options.var {
        let value = limits.reader().read(text).map_err(|error| {
            let flag = format!("<--var {name}>");
            let failure = Failure::of_json(&flag, text, &error, limits.max_input);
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
