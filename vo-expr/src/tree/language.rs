//! Other languages, and the registry of those that are allowed.

use std::sync::Arc;

use vo_methods::{Context, Result};
use vo_value::Value;

use super::{Expr, Fragment};

/// A language that documents can be written in: it turns an `ast` into an [`Expr`].
///
/// ```
/// use vo_expr::{Compiler, Context, Expr, Fragment, Kind, Language, Result, Value};
///
/// /// `{"lang": "Path", "ast": "a.b"}` reads `a.b` of the input, or gives null.
/// struct Path;
///
/// impl Language for Path {
///     fn name(&self) -> &str {
///         "Path"
///     }
///
///     fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
///         let path = ast.value().as_str().ok_or_else(|| ast.error(Kind::Syntax, "a path is a string"))?;
///         let step = |expr, name| ast.visit(cx, |_| Ok(Expr::lookup(expr, name)));
///         Ok(path.split('.').try_fold(Expr::variable("$"), step)?.at(ast))
///     }
/// }
///
/// let document = r#"{"lang": "Path", "ast": "a.b"}"#.parse()?;
/// let program = Compiler::new().language(Path).compile(&document)?;
/// assert_eq!(program.evaluate_json(br#"{"a": {"b": 7}}"#)?, Value::from(7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Language: Send + Sync + 'static {
    /// The `lang` of its documents.
    fn name(&self) -> &str;

    /// The expression that `ast` means; `syntax` if it is malformed. The work is charged to `cx`.
    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr>;

    /// Whether a document stands for a value that needs no input, as JSON text or a grammar does.
    ///
    /// `document.compile` then gives that value, and otherwise an `Expression` to `evaluate`.
    fn is_constant(&self) -> bool {
        false
    }

    /// Whether its `ast` is a string, which a file or a command line holds without quotes.
    fn is_textual(&self) -> bool {
        false
    }

    /// Whether its programs can read variables. If they see only their input, a host puts the variables there.
    fn sees_variables(&self) -> bool {
        true
    }

    /// Whether `ast` looks like one of its own. This only chooses the advice for a program that names no language.
    fn recognizes(&self, _ast: &Value) -> bool {
        false
    }

    /// Whether lowering and evaluating its documents has no effects. See [`Program::is_pure`](crate::Program::is_pure).
    fn is_pure(&self) -> bool {
        false
    }
}

/// The languages that are allowed.
#[derive(Clone, Default)]
pub(crate) struct Registry {
    pub(crate) others: Vec<Arc<dyn Language>>,
    pub(crate) forbids_vo: bool,
}

impl Registry {
    pub(crate) fn find(&self, name: &str) -> Option<&dyn Language> {
        let found = self.others.iter().find(|language| language.name() == name);
        found.map(|language| &**language)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        let vo = (!self.forbids_vo).then_some("VO");
        vo.into_iter()
            .chain(self.others.iter().map(|language| language.name()))
    }
}
