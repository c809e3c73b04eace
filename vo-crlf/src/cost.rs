//! What this crate charges for its work, in steps.

pub(crate) use vo_methods::cost::ALLOCATION;

// JSONLogic.

/// Lowering an operator, besides its node: it may become several expressions.
pub(crate) const OPERATOR: usize = 60;
/// Looking one name up among the operators.
pub(crate) const OPERATOR_NAME: usize = 8;
/// Making the message and the hint of an error.
pub(crate) const DIAGNOSTIC: usize = 400;
/// Following one key of a computed path.
pub(crate) const KEY: usize = 4;
/// Finding two positions in a string.
pub(crate) const SUBSTRING: usize = 16;
/// The bytes that one step searches, at worst.
pub(crate) const SEARCH_BYTES_PER_STEP: usize = 4;
/// Rewriting a numeral as JSON, besides its length.
pub(crate) const NUMERAL: usize = 8;
/// The bytes of a numeral that one step checks and rewrites.
pub(crate) const NUMERAL_BYTES_PER_STEP: usize = 2;
/// The bytes of a string that one step goes through as UTF-16.
pub(crate) const UTF16_BYTES_PER_STEP: usize = 2;
/// Encoding and hashing one value as CBOR, besides its text.
pub(crate) const CBOR_ITEM: usize = 12;

// Grammars.

/// Defining all the core rules.
pub(crate) const CORE_RULES: usize = 600;
/// Checking one pattern for left recursion and endless repetition.
pub(crate) const ANALYSIS: usize = 12;
/// Starting a match, and making its result.
pub(crate) const MATCH: usize = 30;
/// Trying one pattern.
pub(crate) const TRY: usize = 2;
/// Looking in the memo table, or adding to it.
pub(crate) const MEMO: usize = 8;
