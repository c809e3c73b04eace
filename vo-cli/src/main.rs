//! The `vo` command: runs VO, JSONLogic and jq programs over JSON.

mod arguments;
mod imports;
mod output;
mod program;
mod repl;
mod report;
mod run;
mod size;
mod test;
mod tools;

use std::process::ExitCode;

use arguments::Command;
use program::Source;
use report::{Result, Status};

fn main() -> ExitCode {
    let status = execute(arguments::parse()).unwrap_or_else(|failure| failure.report());
    ExitCode::from(status as u8)
}

fn execute(command: Command) -> Result<Status> {
    match command {
        Command::Eval {
            expression,
            options,
        } => return run::run(&Source::argument(expression), &options),
        Command::Run { program, options } => {
            return run::run(&Source::file(&program, &options.limits)?, &options);
        }
        Command::Check {
            program,
            lang,
            operators,
            limits,
        } => return tools::check(&program, lang.as_deref(), &operators, &limits),
        Command::Test(options) => return test::test(&options),
        Command::Compile { file, pretty } => tools::compile(&file, pretty),
        Command::Decompile { file } => tools::decompile(&file),
        Command::Serve { limits } => tools::serve(&limits),
        Command::Repl {
            file,
            variables,
            limits,
        } => repl::repl(file, &variables, &limits),
        Command::Methods { class, markdown } => tools::methods(class.as_deref(), markdown),
        Command::Completions { shell } => tools::completions(shell),
    }?;
    Ok(Status::Success)
}
