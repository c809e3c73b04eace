//! From blocks of UTF-8 to JSON records.

mod boundary;
mod diagnose;
mod records;
mod recovery;
mod splitter;

pub use self::boundary::Starts;
pub use self::records::Records;
pub use self::splitter::{Splitter, Visitor};

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}
