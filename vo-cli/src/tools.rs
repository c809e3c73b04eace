//! The commands that work on a program without running it, and shell completions.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;
use vo_expr::{Context, Limits};
use vo_value::Object;

use crate::arguments::{Command, Format, LimitOptions};
use crate::output::{append_line, print};
use crate::program::{self, Source};
use crate::report::{Failure, Result, Status};

pub fn check(path: &Path, lang: Option<&str>, limits: &LimitOptions) -> Result<Status> {
    let engine = program::engine(limits.limits(), &Object::new());
    let loaded = Source::file(path, limits)?.load(&engine, lang, limits)?;
    let mistakes = loaded.program.check();
    let report = |error| loaded.places.failure(error).before_running().report();
    if let Some(status) = mistakes.iter().map(report).max() {
        return Ok(status);
    }
    let paths = loaded.program.input_paths();
    print(String::from_iter(
        paths.iter().map(|path| format!("{path}\n")),
    ))?;
    Ok(Status::Success)
}

pub fn compile(path: &Path, pretty: bool) -> Result {
    let source = Source::file(path, &LimitOptions::DEFAULT)?;
    let format = if pretty { Format::Pretty } else { Format::Json };
    let mut text = Vec::new();
    let compiled = vo_expr::parse(&source.text).and_then(|document| {
        append_line(
            &mut Context::new(&Limits::DEFAULT),
            format,
            &document,
            &mut text,
        )
    });
    compiled.map_err(|error| untranslatable(source.places().failure(&error)))?;
    print(text)
}

pub fn decompile(path: &Path) -> Result {
    let source = Source::file(path, &LimitOptions::DEFAULT)?;
    let text = vo_expr::print(
        &source
            .json(&LimitOptions::DEFAULT)
            .map_err(untranslatable)?,
    );
    print(text.map_err(|error| untranslatable(source.places().failure(&error)))? + "\n")
}

fn untranslatable(failure: Failure) -> Failure {
    match failure.status() {
        Status::Limit => {
            failure.with_hint("translating keeps to the default limits; `vo run` can raise them")
        }
        _ => failure.before_running(),
    }
}

pub fn completions(shell: Shell) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "vo", &mut script);
    print(script)
}
