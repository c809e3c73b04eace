//! `vo eval` and `vo run`: a program over the records of some files.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::sync::Mutex;

use vo_records::{Error, Input, Runner};
use vo_value::Object;

use crate::arguments::RunOptions;
use crate::output::Stdout;
use crate::program::{self, Loaded, Origin, STANDARD_INPUT, Source};
use crate::report::{Failure, Progress, Result, Status, escape_lines, tell, warn};

pub fn run(source: &Source, options: &RunOptions) -> Result<Status> {
    let variables = program::variables(&options.variables, &options.limits)?;
    let engine = source.builder(&options.limits, &variables);
    let engine = program::with_operators(engine, &options.operators, &options.limits)?.build();
    let loaded = source.load(&engine, options.lang.as_deref(), &options.limits)?;
    loaded.places.warn(&loaded.program);
    let reads_input = reads_input(source, &loaded, options)?;

    let progress = Progress::through(&options.files);
    let worst = Mutex::new(Status::Success);
    let report = |error: &Error| {
        progress.clear();
        let status = Failure::of_records(error, &loaded.places).report();
        worst
            .lock()
            .iter_mut()
            .for_each(|worst| **worst = status.max(**worst));
    };
    let mut runner = Runner::new(&loaded.program)
        .format(options.format()?)
        .filter(options.filter)
        .slurp(options.slurp)
        .threads(options.threads.map_or(0, NonZeroUsize::get))
        .max_input(options.limits.max_input.0)
        .on_warning(|warning| {
            progress.clear();
            warn(warning);
        })
        .on_progress(|bytes| progress.show(bytes));
    if (engine.language(&loaded.language)).is_some_and(|language| !language.sees_variables()) {
        runner = runner.merge(variables);
    }
    if options.keep_going {
        runner = runner.keep_going(|error| report(&error));
    }
    if options.explain {
        runner = runner.explain(|record, explanation| {
            progress.clear();
            let heading = record.map_or(String::new(), |start| format!("{start}\n"));
            tell(&escape_lines(&format!("{heading}{explanation}")));
        });
    }
    let outcome = match &options.files[..] {
        _ if !reads_input => runner.run_value(&Object::new().into(), Stdout::new()),
        [] => runner.run([Input::stdin()], Stdout::new()),
        files => runner.run(files.iter().map(|path| program::input(path)), Stdout::new()),
    };
    progress.clear();
    if let Err(error) = &outcome {
        error
            .output_error()
            .into_iter()
            .chain([error])
            .for_each(report);
    }
    Ok(worst.lock().map_or(Status::Invalid, |worst| *worst))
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
    let engine = source.engine(&options.limits, &Object::new());
    let loaded = source.load(&engine, options.lang.as_deref(), &options.limits);
    !loaded.is_ok_and(|loaded| loaded.program.input_paths().is_empty())
}
