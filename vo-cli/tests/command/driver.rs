//! Starts the binary, and says what came of it.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_vo");

/// Far longer than anything takes: it only keeps a hang from lasting for ever.
pub const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    #[track_caller]
    pub fn prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stderr), (0, ""));
        assert_eq!(self.stdout, stdout);
    }

    /// It ended with `status`, and standard error holds each of `parts`.
    #[track_caller]
    pub fn fails(&self, status: i32, parts: &[&str]) -> &Self {
        assert_eq!(self.status, status, "{}", self.stderr);
        for part in parts {
            assert!(
                self.stderr.contains(part),
                "no {part:?} in\n{}",
                self.stderr
            );
        }
        self
    }

    #[track_caller]
    pub fn after(&self, stdout: &str) {
        assert_eq!(self.stdout, stdout);
    }
}

fn spawn(command: &mut Command, arguments: &[&str]) -> Child {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
    piped
        .stderr(Stdio::piped())
        .args(arguments)
        .spawn()
        .unwrap()
}

fn outcome(mut child: Child, input: &[u8]) -> Outcome {
    let mut stdin = child.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        // The command may end without reading it all.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Outcome {
        status: output.status.code().expect("no signal ends it"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

pub fn vo(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    outcome(spawn(&mut Command::new(BINARY), arguments), input.as_ref())
}

/// A working folder of its own.
pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn vo(&self, arguments: &[&str], input: &str) -> Outcome {
        let child = spawn(Command::new(BINARY).current_dir(&self.0), arguments);
        outcome(child, input.as_bytes())
    }
}

/// A command that is given its input bit by bit.
pub struct Dialogue {
    pub child: Child,
    pub stdin: Option<ChildStdin>,
    lines: Option<Receiver<String>>,
}

impl Dialogue {
    pub fn start(arguments: &[&str]) -> Self {
        let mut child = spawn(&mut Command::new(BINARY), arguments);
        let stdout = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = mpsc::sync_channel(64);
        thread::spawn(move || {
            stdout
                .lines()
                .try_for_each(|line| sender.send(line.ok()?).ok())
        });
        Self {
            stdin: child.stdin.take(),
            child,
            lines: Some(lines),
        }
    }

    pub fn send(&mut self, text: impl AsRef<[u8]>) {
        self.stdin
            .as_ref()
            .unwrap()
            .write_all(text.as_ref())
            .unwrap();
    }

    #[track_caller]
    pub fn line(&self) -> String {
        self.lines.as_ref().unwrap().recv_timeout(PATIENCE).unwrap()
    }

    /// Closes its output at the next line, as `head` does.
    pub fn stop_listening(&mut self) {
        self.lines = None;
    }

    /// The status and standard error, once it has ended with its input still open.
    pub fn ending(&mut self) -> (Option<i32>, String) {
        let stderr = std::io::read_to_string(self.child.stderr.take().unwrap()).unwrap();
        (self.child.wait().unwrap().code(), stderr)
    }

    /// The most memory it has had so far, where the system tells.
    pub fn peak_kib(&self) -> Option<u64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).ok()?;
        let line = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))?;
        line.trim_end_matches("kB").trim().parse().ok()
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
