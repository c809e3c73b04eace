//! The short commands: `check`, `compile`, `decompile`, `serve`, `methods` and `completions`.

use std::io::{BufReader, Read};
use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;
use vo_crlf::{Engine, ServeError, Server, reference};
use vo_expr::{Context, Limits};
use vo_records::Input;
use vo_value::Object;
use vo_value::json::Writer;

use crate::arguments::{Command, LimitOptions, OperatorOptions};
use crate::imports::importing_all;
use crate::output::{Stdout, print};
use crate::program::{Origin, Source, with_operators};
use crate::report::{Failure, Result, Status, tell};

pub fn check(
    path: &Path,
    lang: Option<&str>,
    operators: &OperatorOptions,
    limits: &LimitOptions,
) -> Result<Status> {
    let mut source = Source::file(path, limits)?;
    let is_text = source.origin == Origin::TextFile && lang.is_none();
    if is_text && vo_expr::split_definitions(&source.text).is_some() {
        tell("note: this has no result, so it is checked as a library\n");
        let program = importing_all(path, &source.text, limits);
        source.text = program.map_err(|error| source.places().failure(&error).before_running())?;
    }
    let engine = with_operators(source.builder(limits, &Object::new()), operators, limits)?;
    let loaded = source.load(&engine.lints().build(), lang, limits)?;
    loaded.places.warn(&loaded.program);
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
    let (writer, mut text) = (Writer::new().pretty(pretty), Vec::new());
    let engine = source.engine(&LimitOptions::DEFAULT, &Object::new());
    let compiled = engine.parse(&source.text).and_then(|document| {
        Context::new(&Limits::DEFAULT).write_json(writer, &document, &mut text)
    });
    compiled.map_err(|error| untranslatable(source.places().failure(&error)))?;
    text.push(b'\n');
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

pub fn serve(limits: &LimitOptions) -> Result {
    let most = limits.max_input;
    let too_long = format!("the request is longer than {most}; to allow more, raise --max-input");
    let server =
        Server::new(Engine::builder(), limits.limits()).max_request(most.bytes(), too_long);
    // Decoding drops a byte-order mark. With one put back, the server cannot take a second for the first.
    let requests = BufReader::with_capacity(256 << 10, "\u{feff}".as_bytes().chain(Input::stdin()));
    (server.serve(requests, Stdout::new())).map_err(|error| match error {
        ServeError::Write(error) => Failure::of_writing(&error),
        error => Failure::invalid(error.to_string()),
    })
}

pub fn methods(topic: Option<&str>, as_markdown: bool) -> Result {
    print(match topic {
        Some(topic) => reference::about(topic).map_err(|error| {
            Failure::invalid(error.message()).with_hint(error.hint().unwrap_or_default())
        })?,
        None if as_markdown => reference::markdown(),
        None => reference::index(),
    })
}

pub fn completions(shell: Shell) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "vo", &mut script);
    print(script)
}
