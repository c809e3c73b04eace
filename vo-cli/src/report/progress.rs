//! A line on the terminal that shows how far a long run has come.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::tell;

/// A run that is over sooner shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

/// It shows only if the inputs are files, someone watches, and results will not run into it.
pub struct Progress(Option<Mutex<Line>>);

struct Line {
    total: u64,
    due: Instant,
    width: usize,
}

impl Progress {
    pub fn through(paths: &[PathBuf]) -> Self {
        if paths.is_empty() || !io::stderr().is_terminal() || io::stdout().is_terminal() {
            return Self(None);
        }
        let length = |path: &PathBuf| {
            let metadata = path.metadata().ok()?;
            metadata.is_file().then_some(metadata.len())
        };
        let (total, due) = (
            paths.iter().map(length).sum::<Option<u64>>(),
            Instant::now() + DELAY,
        );
        Self(total.map(|total| {
            Mutex::new(Line {
                total,
                due,
                width: 0,
            })
        }))
    }

    /// Notes that `done` bytes of the files are dealt with.
    pub fn show(&self, done: u64) {
        if let Some(Ok(mut line)) = self.0.as_ref().map(Mutex::lock)
            && Instant::now() >= line.due
        {
            // A file may grow while it is read.
            let total = line.total.max(done).max(1);
            let text = format!(
                "vo: {}% of {:.1} MB",
                done * 100 / total,
                total as f64 / 1e6
            );
            (line.due, line.width) = (Instant::now() + INTERVAL, text.len());
            tell(&format!("\r{text}"));
        }
    }

    /// Wipes the line, to make way for a message.
    pub fn clear(&self) {
        if let Some(Ok(mut line)) = self.0.as_ref().map(Mutex::lock)
            && line.width > 0
        {
            tell(&format!(
                "\r{}\r",
                " ".repeat(std::mem::take(&mut line.width))
            ));
        }
    }
}
