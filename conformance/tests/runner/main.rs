//! Tests of the `vo-conformance` command. They need `python3`.

mod choosing;
mod misbehaviour;
mod planted;
mod reporting;

use std::process::Command;

use serde_json::Value;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Run {
    fn of(arguments: &[&str]) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vo-conformance"));
        command
            .env("PYTHONDONTWRITEBYTECODE", "1")
            .current_dir(ROOT);
        let output = command.args(arguments).output().unwrap();
        Run {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Runs the sample cases against a server that does `act` on the case `alpha/sample/second`.
    fn acting(act: &str, options: &[&str]) -> Run {
        let server = ["--", "python3", "tests/runner/actor.py", act];
        Run::of(&[&["--cases", "tests/runner/sample"], options, &server].concat())
    }

    fn report(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}", self.stderr))
    }
}
