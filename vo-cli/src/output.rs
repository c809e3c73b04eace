//! Standard output, on which data cannot control a terminal.

use std::io::{self, IsTerminal, Write};

use crate::report::{Failure, Result, escape_lines};

/// Each write must hold whole characters.
pub struct Stdout {
    is_terminal: bool,
}

impl Stdout {
    pub fn new() -> Self {
        Self {
            is_terminal: io::stdout().is_terminal(),
        }
    }
}

impl Write for Stdout {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        match self.is_terminal {
            true => io::stdout().write_all(escape_lines(&String::from_utf8_lossy(text)).as_bytes()),
            false => io::stdout().write_all(text),
        }?;
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

pub fn print(text: impl AsRef<[u8]>) -> Result {
    let mut stdout = Stdout::new();
    let written = stdout
        .write_all(text.as_ref())
        .and_then(|()| stdout.flush());
    written.map_err(|error| Failure::of_writing(&error))
}
