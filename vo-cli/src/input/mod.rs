//! From files and pipes to JSON values.

mod boundary;
mod decode;
mod fault;
mod files;
mod position;
mod records;
mod recovery;
mod splitter;
mod stop;

pub use self::boundary::Starts;
pub use self::decode::Decoder;
pub use self::fault::of_whole_text;
pub use self::files::{BLOCK_BYTES, Block, Files, STANDARD_INPUT, name_of, open, read_text};
pub use self::position::Position;
pub use self::records::Records;
pub use self::splitter::{Splitter, Visitor};

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}
