//! Runs the Rust examples of the manual. Its commands need the `vo` binary, so `vo-cli/tests/manual` runs those.

#[cfg(doctest)]
#[doc = include_str!("../../limits.md")]
struct Limits;

#[cfg(doctest)]
#[doc = include_str!("../../embedding.md")]
struct Embedding;
