//! Reading and writing JSON text.
//!
//! `str::parse` and `Display` do for most uses. A [`Reader`] sets limits, reads sequences of values and
//! builds only a [`Selection`]; a [`Writer`] bounds the text and refuses what is not data.
//!
//! ```
//! let price: vo_value::Value = r#"{"net": 19.90, "units": 1e3}"#.parse()?;
//! assert_eq!(price.to_string(), r#"{"net":19.9,"units":1000}"#);
//! # Ok::<(), vo_value::json::Error>(())
//! ```

mod build;
mod build_selected;
mod diagnose;
pub(crate) mod display;
mod error;
mod lex;
mod print;
mod reader;
mod scan;
mod selection;
mod skip;
mod window;
mod writer;

pub use error::{Error, ErrorKind};
pub use reader::{Reader, decode};
pub use selection::Selection;
pub use writer::{NonData, WriteError, Writer};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
