//! Compile and evaluate VO: exact, bounded, explainable rules over JSON.

mod text;

pub use text::parse_document as parse;
#[doc(hidden)]
pub use text::{is_incomplete, split_definitions};
