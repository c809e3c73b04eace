//! Compile and evaluate VO: exact, bounded, explainable rules over JSON.

mod text;

#[doc(hidden)]
pub use text::{is_incomplete, split_definitions};
pub use text::{parse_document as parse, print_document as print};
