//! The programs that the benchmarks run.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

const JAQ_VERSION: &str = "3.1.2";

pub fn folder() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// What a command prints. It must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let ran = command.stderr(Stdio::inherit()).output();
    let ran = ran.with_context(|| format!("cannot run {:?}; install it", command.get_program()))?;
    ensure!(ran.status.success(), "{command:?} failed: {}", ran.status);
    Ok(String::from_utf8(ran.stdout)?)
}

/// Runs Cargo for the workspace at `root`, and gives the folder that it builds in.
pub fn cargo(root: &Path, arguments: &[&str]) -> Result<PathBuf> {
    let target = root.join("target");
    output(
        Command::new(env!("CARGO"))
            .current_dir(root)
            .args(arguments)
            .arg("--target-dir")
            .arg(&target),
    )?;
    Ok(target)
}

/// The `vo` command, in the default release build.
pub fn vo() -> Result<PathBuf> {
    let target = cargo(
        &folder().join(".."),
        &["build", "--release", "--package", "vo-cli"],
    )?;
    Ok(target.join("release/vo"))
}

/// The `jaq` on the path, or else one installed in the build folder.
pub fn jaq() -> Result<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let local = folder().join("target/tools/bin/jaq");
    let mut places = env::split_paths(&path)
        .map(|folder| folder.join("jaq"))
        .chain([local.clone()]);
    if let Some(found) = places.find(|place| place.is_file()) {
        return Ok(found);
    }
    cargo(
        folder(),
        &[
            "install",
            "--locked",
            "jaq",
            "--version",
            JAQ_VERSION,
            "--root",
            "target/tools",
        ],
    )?;
    Ok(local)
}

/// The interpreter itself, as `python3` may be a version manager's slow wrapper.
pub fn python() -> Result<PathBuf> {
    let path = output(Command::new("python3").args(["-c", "import sys; print(sys.executable)"]))?;
    Ok(path.trim().into())
}

/// The most memory that a command has resident, in bytes.
///
/// GNU time starts it, because a direct child would inherit this process's own peak.
pub fn peak_memory(command: &Command) -> Result<f64> {
    let mut timed = Command::new("time");
    timed
        .args(["-f", "%M"])
        .arg(command.get_program())
        .args(command.get_args());
    let ran = timed
        .stdout(Stdio::null())
        .output()
        .context("cannot run GNU time; install it")?;
    let printed = String::from_utf8(ran.stderr)?;
    ensure!(ran.status.success(), "{timed:?} failed: {printed}");
    Ok(printed.trim().parse::<f64>()? * 1024.0)
}
