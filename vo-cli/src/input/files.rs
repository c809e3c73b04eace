//! Opening files, and reading them in blocks.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Decoder, fault};
use crate::report::{Failure, Result};
use crate::size::Size;

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";

/// Large enough to make system calls and turns rare, and small enough to stay in a core's cache.
pub const BLOCK_BYTES: usize = 256 << 10;

/// A file's name in messages.
pub fn name_of(path: &Path) -> String {
    match path == STANDARD_INPUT {
        true => "<stdin>".to_owned(),
        false => path.display().to_string(),
    }
}

pub fn open(path: &Path) -> Result<Decoder> {
    if path == STANDARD_INPUT {
        return Ok(Decoder::new(io::stdin()));
    }
    if path.is_dir() {
        let message = format!("cannot read {}: it is a folder", name_of(path));
        let files = path.join("*.json");
        let hint = format!("name the files in it, as in {}", files.display());
        return Err(Failure::invalid(message).with_hint(hint));
    }
    let file = File::open(path).map_err(|error| unreadable(&name_of(path), &error))?;
    Ok(Decoder::new(file))
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    let message = format!("cannot read {name}: {error}");
    match message.rsplit_once("; ") {
        Some((what, advice)) if error.kind() == io::ErrorKind::InvalidData => {
            Failure::invalid(what).with_hint(advice)
        }
        _ => Failure::invalid(message),
    }
}

/// All of a file, decoded.
pub fn read_text(path: &Path, max_input: Size) -> Result<String> {
    let (name, mut bytes) = (name_of(path), Vec::new());
    let mut bounded = open(path)?.take(max_input.0.saturating_add(1));
    (bounded.read_to_end(&mut bytes)).map_err(|error| unreadable(&name, &error))?;
    if bytes.len() > max_input.bytes() {
        return Err(Failure::refusal("input", max_input).with_note(format!("in {name}")));
    }
    String::from_utf8(bytes).map_err(|error| {
        let at = error.utf8_error().valid_up_to();
        let site = crate::report::Site::in_text(&name, error.as_bytes(), at..at);
        fault::of_encoding(&error.as_bytes()[at..]).at(site)
    })
}

/// What one reading of the input brought.
pub struct Block {
    pub name: Arc<str>,
    /// How much of the buffer was filled. Nothing, or a failure, ends the file.
    pub length: Result<usize>,
    /// The bytes that it took in the file.
    pub consumed: usize,
}

/// The input files, one after another.
pub struct Files {
    paths: std::vec::IntoIter<PathBuf>,
    current: Option<(Arc<str>, Decoder)>,
}

impl Files {
    /// No path means standard input.
    pub fn new(paths: &[PathBuf]) -> Self {
        let paths = match paths {
            [] => vec![STANDARD_INPUT.into()],
            _ => paths.to_vec(),
        };
        Self {
            paths: paths.into_iter(),
            current: None,
        }
    }

    /// Reads what has arrived into `buffer`. It is `None` after the last file.
    pub fn read(&mut self, buffer: &mut [u8]) -> Option<Block> {
        let (name, opened) = match self.current.take() {
            Some((name, decoder)) => (name, Ok(decoder)),
            None => {
                let path = self.paths.next()?;
                (name_of(&path).into(), open(&path))
            }
        };
        let mut consumed = 0;
        let length = opened.and_then(|mut decoder| {
            let length = decoder.read(buffer);
            let length = length.map_err(|error| unreadable(&name, &error))?;
            consumed = decoder.take_consumed();
            self.current = (length > 0).then(|| (Arc::clone(&name), decoder));
            Ok(length)
        });
        Some(Block {
            name,
            length,
            consumed,
        })
    }
}
