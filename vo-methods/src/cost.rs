//! What things cost, in steps. A step is about as much work as visiting one value.
//!
//! A host's method or language charges these prices for the same work. They may change between releases.
//!
//! ```
//! use vo_methods::{Context, Limits, cost};
//!
//! let mut cx = Context::new(&Limits::DEFAULT);
//! cx.charge(2 * cost::ALLOCATION)?;
//! # Ok::<(), vo_methods::Error>(())
//! ```
#![cfg_attr(not(all(feature = "regex", feature = "time")), allow(dead_code))]

/// One small allocation, such as a combiner or a string, and freeing it later.
pub const ALLOCATION: usize = 6;
/// Making an exception, with its message and hint. Whatever catches it pays.
pub const CATCH: usize = 150;
/// Finding a method by name while a program runs.
pub const LOOKUP: usize = 12;

/// Bytes that one step allocates and fills.
pub(crate) const BYTES_PER_STEP: usize = 16;
/// Bytes of text that one step reads.
pub(crate) const TEXT_PER_STEP: usize = 16;
/// Bytes of JSON that one step reads.
pub(crate) const JSON_PER_STEP: usize = 4;
/// Each byte of JSON before a fault.
pub(crate) const MALFORMED_BYTE: usize = 2;

/// Starting one source or stage of a stream.
pub(crate) const STREAM_START: usize = 3;
/// Asking a source for a result.
pub(crate) const STREAM_ELEMENT: usize = 3;
/// Taking a result through one stage.
pub(crate) const STREAM_STAGE: usize = 2;

/// Putting together the message of an exception that becomes an element of a stream.
pub(crate) const MESSAGE: usize = 40;
/// Asking a custom class for its JSON form.
pub(crate) const JSON_FORM: usize = 24;
/// One calculation on the calendar, and a new value to hold its result.
pub(crate) const CALENDAR: usize = 20;
/// Reading or writing one directive of a timestamp's format.
pub(crate) const DIRECTIVE: usize = 8;
/// Making room for one more member of a set.
pub(crate) const SET_MEMBER: usize = 8;
/// Bytes that one step hashes, encodes, decodes or takes apart.
pub(crate) const CODED_PER_STEP: usize = 2;
/// The last block of a SHA-256 hash, and the digits of the result.
#[cfg(feature = "sha256")]
pub(crate) const DIGEST: usize = 60;

/// Bytes of text that one step searches, at worst.
pub(crate) const SEARCHED_PER_STEP: usize = 4;
/// Finding one more occurrence of a text.
pub(crate) const OCCURRENCE: usize = 3;

/// Finding a pattern among those that are compiled, besides reading its text.
pub(crate) const PATTERN_LOOKUP: usize = 4;
/// Compiling the empty pattern.
pub(crate) const PATTERN: usize = 2000;
/// Parsing one byte of a pattern.
pub(crate) const PATTERN_BYTE: usize = 60;
/// Looking up a named class of characters.
pub(crate) const PATTERN_CLASS: usize = 2000;
/// Bytes of automaton that one step builds.
pub(crate) const AUTOMATON_PER_STEP: usize = 2;
/// Starting a search for a pattern.
pub(crate) const PATTERN_SEARCH: usize = 10;
/// Setting up the automata of a long search.
pub(crate) const PATTERN_SCANNER: usize = 1000;
/// Working out one transition of such an automaton, besides the pattern's width.
pub(crate) const PATTERN_TRANSITION: usize = 40;
