//! A line on the terminal that shows how far a long run has come.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::tell;

/// A run that is over sooner shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

pub struct Progress {
    done: u64,
    total: u64,
    due: Instant,
    shown_width: usize,
}

impl Progress {
    /// The progress through `paths`, if they are files, someone watches and results will not run into it.
    pub fn through(paths: &[PathBuf]) -> Option<Self> {
        if paths.is_empty() || !io::stderr().is_terminal() || io::stdout().is_terminal() {
            return None;
        }
        let length = |path: &PathBuf| {
            let metadata = path.metadata().ok()?;
            metadata.is_file().then_some(metadata.len())
        };
        Some(Self {
            done: 0,
            total: paths.iter().map(length).sum::<Option<u64>>()?,
            due: Instant::now() + DELAY,
            shown_width: 0,
        })
    }

    /// Notes that `bytes` more of the files are dealt with.
    pub fn advance(&mut self, bytes: usize) {
        self.done += bytes as u64;
        let now = Instant::now();
        if now < self.due {
            return;
        }
        self.due = now + INTERVAL;
        // A file may grow while it is read.
        let total = self.total.max(self.done).max(1);
        let percent = self.done * 100 / total;
        let line = format!("vo: {percent}% of {:.1} MB", total as f64 / 1e6);
        self.shown_width = line.len();
        tell(&format!("\r{line}"));
    }

    /// Wipes the line, to make way for a message.
    pub fn clear(&mut self) {
        if self.shown_width > 0 {
            tell(&format!("\r{}\r", " ".repeat(self.shown_width)));
            self.shown_width = 0;
        }
    }
}
