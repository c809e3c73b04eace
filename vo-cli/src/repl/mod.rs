//! `vo repl`: the prompt.

mod completion;
mod session;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, fs};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use vo_value::{Object, Value};

use self::session::Session;
use crate::arguments::{LimitOptions, VariableOptions};
use crate::output::print;
use crate::report::{Failure, Places, Result, tell};
use crate::{program, tools};

const HELP: &str = "\
EXPRESSION       evaluate it; `$` is the input, and its properties are variables
let x = 1        keep a variable
fn f(x) = x + 1  keep a function
:explain EXPR    show each sub-expression with its value
:methods TOPIC   show the methods of a type, or of that name
:help, :quit
Tab completes, Ctrl-C stops an evaluation or drops a line, and Ctrl-D quits.
";

type Prompt = Editor<Session, FileHistory>;

pub fn repl(file: Option<PathBuf>, variables: &VariableOptions, limits: &LimitOptions) -> Result {
    let input = file.map_or(Ok(Object::new().into()), |file| read(&file, limits))?;
    let interrupted = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted))
        .map_err(|error| Failure::invalid(format!("cannot listen for Ctrl-C: {error}")))?;
    let variables = program::variables(variables, limits)?;
    let cancel = Arc::clone(&interrupted).into();

    let config = Config::builder().completion_type(CompletionType::List);
    let mut prompt = Prompt::with_config(config.build()).map_err(unusable)?;
    prompt.set_helper(Some(Session::new(
        input,
        variables,
        limits.limits(),
        cancel,
    )));
    let is_interactive = io::stdin().is_terminal();
    let history = history_file().filter(|_| is_interactive);
    // The prompt works without a history.
    let _ = history.as_ref().map(|file| prompt.load_history(file));
    if is_interactive {
        tell(concat!(
            "vo ",
            env!("CARGO_PKG_VERSION"),
            ". Type :help for help.\n"
        ));
    }
    while let Some(entry) = read_entry(&mut prompt)? {
        let _ = prompt.add_history_entry(&entry);
        let _ = history.as_ref().map(|file| prompt.append_history(file));
        interrupted.store(false, Ordering::Relaxed);
        match prompt.helper_mut().map(|session| obey(session, &entry)) {
            Some(Err(failure)) if failure.is_fatal() => return Err(failure),
            Some(Err(failure)) => {
                // The terminal has echoed `^C`.
                tell(if interrupted.load(Ordering::Relaxed) {
                    "\n"
                } else {
                    ""
                });
                failure.report();
            }
            _ => {}
        }
    }
    Ok(())
}

/// The one value of `file`, or the array of its values.
fn read(file: &Path, limits: &LimitOptions) -> Result<Value> {
    match vo_records::read_all([program::input(file)], &limits.limits(), limits.max_input.0) {
        Ok(values) if values.len() == 1 => Ok(values[0].clone()),
        Ok(values) => Ok(values.into()),
        Err(error) => Err(Failure::of_records(&error, &Places::named(""))),
    }
}

fn obey(session: &mut Session, entry: &str) -> Result {
    let (first, rest) = entry.trim().split_once(' ').unwrap_or((entry.trim(), ""));
    match first {
        ":quit" | ":q" | ":exit" => Err(Failure::quiet()),
        ":help" | ":h" | "?" => print(HELP),
        ":methods" => tools::methods(Some(rest.trim()).filter(|topic| !topic.is_empty()), false),
        ":explain" => session.explain(rest),
        "help" | "quit" | "exit" if rest.is_empty() => {
            let hint = "type :help for the commands, or :quit to leave";
            session
                .enter(entry)
                .map_err(|failure| failure.with_hint(hint))
        }
        _ if first.starts_with(':') => {
            let failure = Failure::invalid(format!("there is no command {first}"));
            Err(failure.with_hint("type :help"))
        }
        _ => session.enter(entry),
    }
}

/// The next whole expression or definition, over as many lines as it takes.
fn read_entry(prompt: &mut Prompt) -> Result<Option<String>> {
    let mut entry = String::new();
    loop {
        match prompt.readline(if entry.is_empty() { "vo> " } else { "... " }) {
            Ok(line) if entry.is_empty() && is_blank(&line) => {}
            Ok(line) if line.trim().is_empty() => return Ok(Some(entry)),
            Ok(line) => {
                entry = if entry.is_empty() {
                    line
                } else {
                    entry + "\n" + &line
                };
                if !vo_expr::is_incomplete(&entry) {
                    return Ok(Some(entry));
                }
            }
            Err(ReadlineError::Interrupted) => entry.clear(),
            Err(ReadlineError::Eof) => return Ok(Some(entry).filter(|entry| !entry.is_empty())),
            Err(error) => return Err(unusable(error)),
        }
    }
}

fn is_blank(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    lines.all(|line| line.is_empty() || line.starts_with('#'))
}

fn unusable(error: ReadlineError) -> Failure {
    Failure::invalid(format!("cannot read from the prompt: {error}"))
}

fn history_file() -> Option<PathBuf> {
    let set = |name| env::var_os(name).filter(|value| !value.is_empty());
    if let Some(chosen) = env::var_os("VO_HISTORY") {
        return (!chosen.is_empty()).then(|| chosen.into());
    }
    let state = set("XDG_STATE_HOME")
        .or_else(|| set("LOCALAPPDATA"))
        .map(PathBuf::from);
    let folder = state
        .or_else(|| Some(env::home_dir()?.join(".local/state")))?
        .join("vo");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
