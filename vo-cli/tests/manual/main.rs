//! The examples of the manual and of `examples/` give what they say.

mod examples;
mod pages;
mod reference;

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// What `script` prints on both outputs, run from the top of the repository with `vo` on the path.
fn shell(script: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_vo"))
        .parent()
        .unwrap()
        .to_owned();
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&others))).unwrap();
    let mut command = Command::new("sh");
    command
        .args(["-c", &format!("exec 2>&1\n{script}")])
        .stdin(Stdio::null());
    let output = command
        .current_dir(repository())
        .env("PATH", path)
        .output()
        .unwrap();
    String::from_utf8(output.stdout).unwrap()
}
