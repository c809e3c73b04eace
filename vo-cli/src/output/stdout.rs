//! Standard output, on which data cannot control a terminal.

use std::io::{self, IsTerminal, Write};

use crate::report::{Failure, Result, escape_lines};

/// It keeps nothing back, so give it large pieces.
pub struct Stdout {
    is_terminal: bool,
}

impl Stdout {
    pub fn new() -> Self {
        Self {
            is_terminal: io::stdout().is_terminal(),
        }
    }

    /// Writes whole characters.
    pub fn send(&self, text: &[u8]) -> Result {
        let mut stdout = io::stdout().lock();
        let written = match self.is_terminal {
            true => stdout.write_all(escape_lines(&String::from_utf8_lossy(text)).as_bytes()),
            false => stdout.write_all(text),
        };
        (written.and_then(|()| stdout.flush())).map_err(Failure::of_writing)
    }
}

pub fn print(text: impl AsRef<[u8]>) -> Result {
    Stdout::new().send(text.as_ref())
}
