//! The text of a file, and where the text of an import comes from.

use std::error::Error;
use std::sync::Arc;

/// Gives the file that a path means, in the library that is named, or else in the host's own text.
pub(crate) type Resolver =
    dyn Fn(&str, Option<&str>) -> Result<Source, Box<dyn Error + Send + Sync>> + Send + Sync;

/// A file that can be imported: what a [resolver](crate::Compiler::resolver) gives.
///
/// ```
/// let source = vo_expr::Source::new("tax.vo", "let rate = 0.19;");
/// assert_eq!(vo_expr::Compiler::new().library(source)?.definitions().count(), 1);
/// # Ok::<(), vo_expr::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    /// The host's own text has none.
    pub(crate) name: Option<Arc<str>>,
    pub(crate) text: Arc<str>,
}

impl Source {
    /// A library in the text form. Errors show its `name`, and two sources of one name count as the same file.
    pub fn new(name: impl Into<Arc<str>>, text: impl Into<Arc<str>>) -> Self {
        Self {
            name: Some(name.into()),
            text: text.into(),
        }
    }

    /// The name that it was given.
    ///
    /// ```
    /// assert_eq!(vo_expr::Source::new("tax.vo", "").name(), "tax.vo");
    /// ```
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or_default()
    }

    pub(super) fn unnamed(text: &str) -> Self {
        Self {
            name: None,
            text: text.into(),
        }
    }
}
