//! From files and readers to blocks of UTF-8.

mod blocks;
mod decode;
mod source;

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

pub(crate) use self::blocks::{Block, Blocks};
use self::decode::Decoder;
use self::source::Source;
use crate::location::Position;
use crate::{Cause, Error, Location, Result};

/// A text to read, with its name for errors.
///
/// It may be in UTF-8, UTF-16 or UTF-32. As a [`Read`], it gives UTF-8 with no byte-order mark.
///
/// ```
/// let utf16 = vo_records::Input::reader("data", &b"\xff\xfe[\0]\0"[..]);
/// assert_eq!(utf16.into_text(1000)?, "[]");
/// # Ok::<(), vo_records::Error>(())
/// ```
pub struct Input<'a> {
    name: Arc<str>,
    decoder: Decoder<Source<'a>>,
}

impl<'a> Input<'a> {
    /// The file at `path`, which is opened when it is first read.
    pub fn file(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        Self::new(&path.to_string_lossy(), Source::Unopened(path.to_owned()))
    }

    /// Standard input, named `<stdin>`.
    pub fn stdin() -> Self {
        Self::reader("<stdin>", io::stdin())
    }

    /// Any reader. A run that fails or is cancelled does not wait for a read that is under way.
    pub fn reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self::new(name, Source::MayBlock(Box::new(reader)))
    }

    /// A reader that borrows, such as a slice. A run cannot end while a read of it is under way.
    pub fn borrowed(name: &str, reader: impl Read + Send + 'a) -> Self {
        Self::new(name, Source::Direct(Box::new(reader)))
    }

    fn new(name: &str, source: Source<'a>) -> Self {
        Self {
            name: name.into(),
            decoder: Decoder::new(source),
        }
    }

    /// The name that errors give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// All of the text, if it has at most `max_bytes` in UTF-8.
    pub fn into_text(mut self, max_bytes: u64) -> Result<String> {
        let mut bytes = Vec::new();
        let read = (self.by_ref().take(max_bytes.saturating_add(1))).read_to_end(&mut bytes);
        if read.map_err(|error| self.unreadable(error))? as u64 > max_bytes {
            return Err(Cause::RecordTooLarge { allowed: max_bytes }.into());
        }
        String::from_utf8(bytes).map_err(|error| {
            let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
            let location = Location::new(&self.name, Position::after(&bytes[..at]));
            Error::of_encoding(&bytes[at..]).at(location, bytes, at)
        })
    }

    fn unreadable(&self, error: io::Error) -> Error {
        let name = self.name.to_string();
        Cause::Read { name, error }.into()
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer)
    }
}

impl std::fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Input").field(&self.name).finish()
    }
}
