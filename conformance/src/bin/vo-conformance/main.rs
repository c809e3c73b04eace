//! Runs the conformance suite against a command that speaks the line protocol.

mod options;
mod report;
mod server;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use options::{Action, Options};
use report::Report;
use server::Server;
use vo_conformance::{Case, SuiteError, Verdict, built_in, protocol_cases};

/// Why a run could not be made.
#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("{0}\nTry `vo-conformance --help`.")]
    Usage(#[from] lexopt::Error),
    #[error(transparent)]
    Suite(#[from] SuiteError),
    #[error("the folder has no cases; lay it out as <level>/<topic>.json")]
    EmptySuite,
    #[error("no cases at level {level:?}; the levels are {known}")]
    UnknownLevel { level: String, known: String },
    #[error("no case of the chosen levels has {0:?} in its name")]
    NoMatch(String),
    #[error("cannot start `{program}`: {cause}")]
    Start { program: String, cause: io::Error },
    #[error("cannot write the report: {0}")]
    Output(#[from] io::Error),
}

fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(Error::Output(cause)) if cause.kind() == io::ErrorKind::BrokenPipe => ExitCode::from(1),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Tells whether every chosen case passed.
fn run() -> Result<bool, Error> {
    let options = match options::parse()? {
        Action::Run(options) => options,
        Action::Print(text) => return Ok(writeln!(io::stdout(), "{text}").map(|()| true)?),
    };
    let mut report = Report::new(io::stdout().lock(), options.json);
    let mut idle: Option<Server> = None;
    for case in choose(&options)? {
        if let Some(used) = idle.take_if(|_| case.must_be_first()) {
            used.finish();
        }
        let mut server = idle.take().map_or_else(|| start(&options), Ok)?;
        // A server that broke the protocol is dropped: what it says next cannot be trusted.
        let verdict = match server.ask(&case.request()) {
            Ok(response) if case.is_answered_by(&response) => {
                idle = Some(server);
                case.judge(response.trim_end())
            }
            Ok(line) => Verdict::Fail(stray(&line)),
            Err(fault) => Verdict::Fail(fault),
        };
        report.record(&case, &verdict)?;
    }
    if let Some(server) = idle {
        server.finish();
    }
    Ok(report.finish()?)
}

fn choose(options: &Options) -> Result<Vec<Case>, Error> {
    let mut cases = match &options.folder {
        Some(folder) => vo_conformance::from_folder(folder)?,
        None => [protocol_cases()?, built_in()?].concat(),
    };
    let mut known: Vec<_> = cases.iter().map(Case::level).collect();
    known.dedup();
    if known.is_empty() {
        return Err(Error::EmptySuite);
    }
    for level in &options.levels {
        if !known.iter().any(|name| name.eq_ignore_ascii_case(level)) {
            let (level, known) = (level.clone(), known.join(", "));
            return Err(Error::UnknownLevel { level, known });
        }
    }
    cases.retain(|case| {
        let is_its_level = |level: &String| level.eq_ignore_ascii_case(case.level());
        (options.levels.is_empty() || options.levels.iter().any(is_its_level))
            && case.name().contains(&options.name_part)
    });
    if cases.is_empty() {
        return Err(Error::NoMatch(options.name_part.clone()));
    }
    Ok(cases)
}

fn start(options: &Options) -> Result<Server, Error> {
    Server::start(options).map_err(|cause| Error::Start {
        program: options.program.display().to_string(),
        cause,
    })
}

fn stray(line: &str) -> String {
    let line = line.trim_end();
    let start = &line[..line.floor_char_boundary(200)];
    let start = start.replace(char::is_control, "\u{fffd}");
    let shown = match line.len() {
        0 => "a blank line".to_owned(),
        1..=200 => start,
        _ => start + " …",
    };
    format!("expected a JSON object with this request's id, got {shown}")
}
