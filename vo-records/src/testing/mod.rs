//! Testing a program: files of cases, each an input with what it must give or throw.
//!
//! ```
//! use vo_records::testing::Case;
//! use vo_records::vo_expr::{Explainer, Object, Program, value};
//!
//! let explainer = Explainer::new(&Program::from_text("{due: net * 1.19}")?)?;
//! let cases = Case::all(&value!([
//!     {"name": "a round sum", "input": {"net": 100}, "expect": {"due": 119}},
//!     {"name": "no sum", "input": {}, "throws": "variable"},
//!     {"name": "a wrong one", "input": {"net": 10}, "expect": {"due": 12}}
//! ]))?;
//! let failures = Vec::from_iter(cases.iter().filter_map(|case| case.run(&explainer, &Object::new()).err()));
//! assert_eq!(failures.len(), 1);
//! assert_eq!(failures[0].differences(), ["$.due: expected 12, but got 11.9"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod case;
mod difference;
mod files;

pub use self::case::{Case, Mismatch};
pub use self::files::TestFile;

/// Why tests cannot be run: they cannot be found, or are malformed.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}; {hint}")]
pub struct Invalid {
    message: String,
    hint: String,
}

impl Invalid {
    fn new(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            hint: hint.into(),
        }
    }

    /// What is wrong, and where.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn hint(&self) -> &str {
        &self.hint
    }
}
