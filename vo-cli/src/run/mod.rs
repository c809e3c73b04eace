//! `vo eval` and `vo run`: a program over the records of some files.

mod draft;
mod slurp;
mod task;
mod threads;
mod writer;

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::sync::Arc;

use vo_value::Object;

pub use self::slurp::slurp;
pub use self::task::Task;
use self::writer::Writer;
use crate::arguments::{Format, RunOptions};
use crate::input::{Files, STANDARD_INPUT};
use crate::program::{self, Loaded, Origin, Source};
use crate::report::{Failure, Result, Status};

pub fn run(source: &Source, options: &RunOptions) -> Result<Status> {
    let variables = program::variables(&options.variables, &options.limits)?;
    let engine = program::engine(options.limits.limits(), &variables);
    let loaded = source.load(&engine, options.lang.as_deref(), &options.limits)?;
    let reads_input = reads_input(source, &loaded, options)?;
    let task = Arc::new(Task::new(loaded, variables, options)?);
    let mut writer = Writer::new(Arc::clone(&task), options);
    let outcome = if !reads_input {
        writer.once(Object::new().into())
    } else if options.slurp {
        let values = slurp(&options.files, &options.limits, Some(&mut writer));
        values.and_then(|values| writer.once(values.into()))
    } else {
        let files = Files::new(&options.files);
        return Ok(threads::run(task, files, writer, thread_count(options)));
    };
    Ok(writer.finish(outcome))
}

fn reads_input(source: &Source, loaded: &Loaded, options: &RunOptions) -> Result<bool> {
    let took_stdin = source.origin == Origin::StandardInput;
    if took_stdin && options.files.iter().any(|file| file == STANDARD_INPUT) {
        let failure = Failure::invalid("standard input cannot be both the program and its input");
        return Err(failure.with_hint("put one of them in a file"));
    }
    let is_self_contained = || {
        source.origin == Origin::Argument
            && loaded.language == "VO"
            && !(options.filter || options.slurp)
            && loaded.program.input_paths().is_empty()
            && !reads_variables(source, options)
    };
    Ok(!options.files.is_empty()
        || !(options.no_input || took_stdin || is_self_contained() || io::stdin().is_terminal()))
}

/// Whether the program reads a variable of `--var` or `--string`. Without them, it would read the input.
fn reads_variables(source: &Source, options: &RunOptions) -> bool {
    if options.variables.var.is_empty() && options.variables.string.is_empty() {
        return false;
    }
    let engine = program::engine(options.limits.limits(), &Object::new());
    let loaded = source.load(&engine, options.lang.as_deref(), &options.limits);
    !loaded.is_ok_and(|loaded| loaded.program.input_paths().is_empty())
}

/// Counting the cores reads several files, so it waits until the input proves large.
fn thread_count(options: &RunOptions) -> impl FnOnce() -> usize {
    let is_serial = options.explain || matches!(options.output, Format::Table | Format::Csv);
    let chosen = is_serial.then_some(NonZeroUsize::MIN).or(options.threads);
    move || {
        let count = chosen.or_else(|| std::thread::available_parallelism().ok());
        count.map_or(1, NonZeroUsize::get)
    }
}
