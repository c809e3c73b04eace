//! What jq's work costs, in steps, and what jaq's own structures hold, in bytes.
//!
//! A *tick* is a step of jaq's own work. It costs more than one step in a filter that nests deeply.

pub(super) use vo_methods::cost::{CATCH, LOOKUP};

/// Compiling the built-in definitions.
pub(super) const PRELUDE: usize = 10_000;
pub(super) const PRELUDE_BYTES: usize = 16 << 10;
/// Compiling one character outside strings and comments.
pub(super) const CODE: usize = 100;
pub(super) const CODE_BYTES: usize = 400;

/// Making the stream of one run.
pub(super) const START: usize = 20;
/// Moving to jaq's stack and back, for one output.
pub(super) const OUTPUT: usize = 4;

/// One term, besides what it clones.
pub(super) const TERM_TICKS: usize = 3;
/// A call that is no tail call, which takes kilobytes of stack.
pub(super) const CALL_TICKS: usize = 12;
/// Asking a call for one more output, or an update for its first.
pub(super) const RESUME_TICKS: usize = 4;
/// Going to one element or property, through jaq's layers of iterators.
pub(super) const CHILD_TICKS: usize = 6;
/// A value in one of jaq's lists or iterators.
pub(super) const SLOT_BYTES: usize = 80;

/// One turn of a loop over elements, properties or pieces of text.
pub(super) const ITEM: usize = 2;
/// Starting on a slice, a merge, a word or an occurrence.
pub(super) const PART: usize = 4;
/// Bytes of text that one step searches or compares.
pub(super) const SEARCHED_PER_STEP: usize = 8;
/// Bytes of text that one step goes through character by character.
pub(super) const SCANNED_PER_STEP: usize = 4;
/// Bytes of text that one step escapes, encodes or decodes.
pub(super) const CODED_PER_STEP: usize = 2;
/// Bytes of a name that one step hashes.
pub(super) const HASHED_PER_STEP: usize = 16;
/// A function on floats, with the conversions.
pub(super) const FLOAT: usize = 12;

/// Translating one byte of a pattern.
#[cfg(feature = "regex")]
pub(super) const PATTERN: usize = 4;
#[cfg(feature = "regex")]
pub(super) const PATTERN_BYTES: usize = 64;
/// One calculation on the calendar.
#[cfg(feature = "time")]
pub(super) const DATE: usize = 30;
/// One conversion of a date's format, such as `%Y`.
#[cfg(feature = "time")]
pub(super) const CONVERSION: usize = 12;
