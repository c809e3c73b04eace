//! The one place where input is decoded: any Unicode encoding in, UTF-8 with no byte-order mark out.
//!
//! Faults pass through as bytes that are not UTF-8, so that whoever reads them can say where they are.

use std::io::{self, Read};

use vo_value::json::{ErrorKind, Reader};

/// The first bytes of the formats that the JSON reader can name: gzip, zip, zstd, bzip2 and xz.
const PACKED: [u8; 5] = [0x1f, b'P', 0x28, b'B', 0xfd];

/// The first byte of a longer character. It stands for one that the end of the input cuts off.
const CUT_OFF: u8 = 0xe2;

/// U+D800 as UTF-8 would have it, if it could. It stands for any half of a surrogate pair.
const SURROGATE: [u8; 3] = [0xed, 0xa0, 0x80];

const CHUNK_BYTES: usize = 32 << 10;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Utf8,
    /// UTF-16 or UTF-32.
    Wide {
        width: usize,
        is_big_endian: bool,
    },
}

pub struct Decoder<R> {
    pub source: R,
    /// Unknown until the first reading.
    encoding: Option<Encoding>,
    undecoded: Vec<u8>,
    decoded: io::Cursor<Vec<u8>>,
    /// A terminal ends its input only once, and would wait if it were read again.
    has_ended: bool,
    consumed: usize,
}

impl<R: Read> Decoder<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            encoding: None,
            undecoded: Vec::new(),
            decoded: io::Cursor::default(),
            has_ended: false,
            consumed: 0,
        }
    }

    /// How many bytes of the source were read since this was last asked.
    pub fn take_consumed(&mut self) -> usize {
        std::mem::take(&mut self.consumed)
    }

    fn read_source(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended && !buffer.is_empty() {
            match self.source.read(buffer) {
                Ok(0) => self.has_ended = true,
                Ok(length) => {
                    self.consumed += length;
                    return Ok(length);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(0)
    }

    fn fetch(&mut self) -> io::Result<()> {
        let mut undecoded = std::mem::take(&mut self.undecoded);
        let kept = undecoded.len();
        undecoded.resize(kept + CHUNK_BYTES, 0);
        let length = self.read_source(&mut undecoded[kept..])?;
        undecoded.truncate(kept + length);
        self.undecoded = undecoded;
        Ok(())
    }

    fn detect(&mut self) -> io::Result<Encoding> {
        // A slow pipe may send a whole record of two bytes, and then wait for the answer.
        let is_enough = |head: &[u8]| {
            head.len() >= 4 || head.len() >= 2 && head.iter().all(|byte| matches!(byte, 9..0x80))
        };
        while !is_enough(&self.undecoded) && !self.has_ended {
            self.fetch()?;
        }
        let wide = |width, is_big_endian| Encoding::Wide {
            width,
            is_big_endian,
        };
        let (encoding, mark) = match self.undecoded[..] {
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
            [0xff, 0xfe, 0, 0, ..] => (wide(4, false), 4),
            [0, 0, 0xfe, 0xff, ..] => (wide(4, true), 4),
            [0xff, 0xfe, ..] => (wide(2, false), 2),
            [0xfe, 0xff, ..] => (wide(2, true), 2),
            [1..=0xff, 0, 0, 0, ..] => (wide(4, false), 0),
            [0, 0, 0, 1..=0xff, ..] => (wide(4, true), 0),
            [1..=0xff, 0, ..] => (wide(2, false), 0),
            [0, 1..=0xff, ..] => (wide(2, true), 0),
            _ => refuse_packed(&self.undecoded).map(|()| (Encoding::Utf8, 0))?,
        };
        self.undecoded.drain(..mark);
        if encoding == Encoding::Utf8 {
            self.decoded = io::Cursor::new(std::mem::take(&mut self.undecoded));
        }
        Ok(*self.encoding.insert(encoding))
    }

    fn transcode(&mut self, width: usize, is_big_endian: bool) {
        let unit = |bytes: &[u8]| {
            let join = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
            match is_big_endian {
                true => bytes.iter().fold(0, join),
                false => bytes.iter().rev().fold(0, join),
            }
        };
        let mut units = self.undecoded.chunks_exact(width).map(unit).peekable();
        let (mut text, mut used) = (Vec::with_capacity(self.undecoded.len()), 0);
        while let Some(mut code) = units.next() {
            if width == 2 && matches!(code, 0xd800..0xdc00) {
                if let Some(low) = units.next_if(|low| matches!(low, 0xdc00..0xe000)) {
                    code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
                    used += width;
                } else if units.peek().is_none() {
                    break;
                }
            }
            used += width;
            match char::from_u32(code) {
                Some(character) => text.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
                None => text.extend(SURROGATE),
            }
        }
        self.undecoded.drain(..used);
        if self.has_ended && !self.undecoded.is_empty() {
            self.undecoded.clear();
            text.push(CUT_OFF);
        }
        self.decoded = io::Cursor::new(text);
    }
}

fn refuse_packed(head: &[u8]) -> io::Result<()> {
    if head.first().is_some_and(|byte| PACKED.contains(byte))
        && let Err(error) = Reader::new().read_bytes(head)
        && (error.kind(), error.offset()) == (ErrorKind::Encoding, 0)
    {
        return Err(io::Error::new(io::ErrorKind::InvalidData, error.cause()));
    }
    Ok(())
}

/// Each reading gives what has arrived, and waits only if nothing has.
impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let encoding = self.encoding.map_or_else(|| self.detect(), Ok)?;
        loop {
            let length = self.decoded.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let Encoding::Wide {
                width,
                is_big_endian,
            } = encoding
            else {
                return self.read_source(buffer);
            };
            self.transcode(width, is_big_endian);
            match (self.decoded.get_ref().is_empty(), self.has_ended) {
                (true, true) => return Ok(0),
                (true, false) => self.fetch()?,
                (false, _) => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Trickle(std::vec::IntoIter<u8>);

    impl Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            Ok(self.0.next().map(|byte| buffer[0] = byte).iter().count())
        }
    }

    #[test]
    fn every_encoding_decodes_a_byte_at_a_time() {
        for text in ["", "1", "\"é😀恵\"\n[]"] {
            for marked in [text.to_owned(), format!("\u{feff}{text}")] {
                let codes = || marked.chars().map(u32::from);
                let encodings: [Vec<u8>; 5] = [
                    marked.clone().into_bytes(),
                    marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                    marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                    codes().flat_map(u32::to_le_bytes).collect(),
                    codes().flat_map(u32::to_be_bytes).collect(),
                ];
                for bytes in encodings {
                    let decoder = Decoder::new(Trickle(bytes.clone().into_iter()));
                    assert_eq!(io::read_to_string(decoder).unwrap(), text, "{bytes:x?}");
                }
            }
        }
    }
}
