//! What grammars cost, in steps.

pub(super) use vo_methods::cost::ALLOCATION;

/// Defining all the core rules.
pub(super) const CORE_RULES: usize = 600;
/// Checking one pattern for left recursion and endless repetition.
pub(super) const ANALYSIS: usize = 12;
/// Starting a match, and making its result.
pub(super) const MATCH: usize = 30;
/// Trying one pattern.
pub(super) const TRY: usize = 2;
/// Looking in the memo table, or adding to it.
pub(super) const MEMO: usize = 8;
