//! The command line.

use std::{ffi::OsString, path::PathBuf, time::Duration};

use lexopt::{Arg, Parser, ValueExt};

const HELP: &str = "\
Runs the VO conformance suite against a command that speaks the line protocol.

Usage: vo-conformance [OPTION]... -- COMMAND [ARG]...

Options:
      --level NAME       Run this level, in any letter case; repeat it for several [default: all]
      --match TEXT       Run only the cases whose name contains TEXT
      --cases FOLDER     Read FOLDER/<level>/<topic>.json instead of the built-in cases
      --timeout SECONDS  How long to wait for each response [default: 30]
      --json             Report as one JSON object
  -h, --help             Print this help
  -V, --version          Print the version

Examples:
  vo-conformance -- vo serve
  vo-conformance --level core --match strings/ -- python3 my_vo.py

Exit status: 0 every chosen case passed; 1 a case failed or was unsupported; 2 the run could not be made.";

pub enum Action {
    Print(&'static str),
    Run(Options),
}

pub struct Options {
    pub levels: Vec<String>,
    pub name_part: String,
    pub folder: Option<PathBuf>,
    pub timeout: Duration,
    pub json: bool,
    pub program: OsString,
    pub arguments: Vec<OsString>,
}

pub fn parse() -> Result<Action, lexopt::Error> {
    let (mut levels, mut name_part, mut folder) = (Vec::new(), String::new(), None);
    let (mut timeout, mut json) = (Duration::from_secs(30), false);
    let mut parser = Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("level") => levels.push(parser.value()?.string()?),
            Arg::Long("match") => name_part = parser.value()?.string()?,
            Arg::Long("cases") => folder = Some(parser.value()?.into()),
            Arg::Long("timeout") => timeout = parser.value()?.parse_with(seconds)?,
            Arg::Long("json") => json = true,
            Arg::Long("help") | Arg::Short('h') => return Ok(Action::Print(HELP)),
            Arg::Long("version") | Arg::Short('V') => {
                let version = concat!("vo-conformance ", env!("CARGO_PKG_VERSION"));
                return Ok(Action::Print(version));
            }
            Arg::Value(program) => {
                return Ok(Action::Run(Options {
                    levels,
                    name_part,
                    folder,
                    timeout,
                    json,
                    program,
                    arguments: parser.raw_args()?.collect(),
                }));
            }
            _ => return Err(argument.unexpected()),
        }
    }
    Err("no command to test; give it after `--`, as in `vo-conformance -- vo serve`".into())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("--timeout takes a positive number of seconds")
}
