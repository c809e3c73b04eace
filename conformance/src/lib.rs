//! The VO conformance suite, as data that a test can run.
//!
//! A [`Case`] gives its [`Subject`] as exact JSON text, or as a request of the line protocol, and
//! judges the response. The `vo-conformance` command does this for a whole implementation.
//!
//! ```
//! use vo_conformance::{Layer, Verdict};
//!
//! let cases = vo_conformance::built_in()?;
//! let case = cases.iter().find(|case| case.name() == "core/arithmetic/plus-tenths").unwrap();
//! assert_eq!(case.layer(), Layer::Call);
//! assert!(case.request().starts_with(r#"{"id":"core/arithmetic/plus-tenths","document":"#));
//!
//! assert_eq!(case.judge(r#"{"value": 0.30}"#), Verdict::Pass);
//! assert_eq!(
//!     case.judge(r#"{"value": 0.30000000000000004}"#).to_string(),
//!     "expected 0.3, got 0.30000000000000004",
//! );
//! # Ok::<(), vo_conformance::SuiteError>(())
//! ```

mod case;
mod compare;
mod folder;
mod format;
mod json;
mod judge;
mod suite;

pub use case::{Case, Expected, Layer, Subject};
pub use judge::Verdict;
pub use suite::{LEVELS, SuiteError, built_in, from_folder, protocol_cases};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
