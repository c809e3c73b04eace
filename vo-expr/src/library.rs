//! A file of definitions, for a language that compiles them into its own programs.

use std::fmt;
use std::sync::Arc;

use vo_methods::{Context, Error, Result};
use vo_value::Str;

use crate::syntax::{self, Libraries};
use crate::tree::{Fragment, Loader, Origin, Registry};
use crate::{Compiler, Expr, Source};

/// A parsed library, with those that it imports. It is cheap to clone.
///
/// ```
/// use vo_expr::{Compiler, Context, Expr, Fragment, Kind, Language, Library, Result, Source, value};
///
/// /// `{"lang": "Apply", "ast": "f"}` calls the library's `f` on the input.
/// struct Apply(Library);
///
/// impl Language for Apply {
///     fn name(&self) -> &str {
///         "Apply"
///     }
///
///     fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
///         let found = self.0.definitions().find(|one| ast.value() == one.name());
///         let function = found.filter(|one| one.parameters() == Some(1));
///         let function = function.ok_or_else(|| ast.error(Kind::Syntax, "no such function"))?;
///         Ok(Expr::call(function.lower(cx)?, [Expr::variable("$")]).at(ast))
///     }
/// }
///
/// let library = Compiler::new().library(Source::new("tax.vo", "let rate = 0.2; fn tax(x) = x * rate;"))?;
/// let program = Compiler::new().language(Apply(library)).compile(&value!({"lang": "Apply", "ast": "tax"}))?;
/// assert_eq!(program.evaluate(&value!(50))?, 10);
/// assert_eq!(program.evaluate(&value!(null)).unwrap_err().place().unwrap().file(), Some("tax.vo"));
/// # Ok::<(), vo_expr::Error>(())
/// ```
#[derive(Clone)]
pub struct Library {
    parsed: Arc<Parsed>,
    origin: Origin,
}

struct Parsed {
    libraries: Libraries,
    warnings: Vec<Error>,
    /// The languages that documents inside the library may be in.
    registry: Arc<Registry>,
}

/// A `let` or an `fn` of a [`Library`].
#[derive(Clone, Copy, Debug)]
pub struct Definition<'l> {
    library: &'l Library,
    number: usize,
    name: &'l Str,
    parameters: Option<usize>,
}

impl Compiler {
    /// Parses a [`Library`]. Its own imports go to the [`resolver`](Self::resolver).
    pub fn library(&self, source: Source) -> Result<Library> {
        let parse = |cx: &mut Context<'_>| syntax::parse_library(cx, &source, self.imports());
        let (libraries, spans, warnings) = self.compiling(parse)?;
        let parsed = Arc::new(Parsed {
            libraries,
            warnings,
            registry: Arc::clone(&self.registry),
        });
        let origin = Origin::Text(Arc::new(spans));
        Ok(Library { parsed, origin })
    }
}

impl Library {
    /// What can be imported from it, in the order of the text.
    pub fn definitions(&self) -> impl Iterator<Item = Definition<'_>> {
        let definitions = self.parsed.libraries.outermost();
        definitions.map(|(number, name, value)| Definition {
            library: self,
            number,
            name,
            parameters: syntax::parameter_count(value),
        })
    }

    /// This library as one whose text its users cannot open: errors point at the call, and explanations stop there.
    ///
    /// ```
    /// let library = vo_expr::Compiler::new().library(vo_expr::Source::new("built in", "fn one() = 1;"))?;
    /// assert_eq!(library.without_places().definitions().count(), 1);
    /// # Ok::<(), vo_expr::Error>(())
    /// ```
    #[must_use]
    pub fn without_places(self) -> Self {
        let origin = Origin::Computed;
        Self { origin, ..self }
    }

    /// What is legal in its text but probably not meant.
    pub fn warnings(&self) -> &[Error] {
        &self.parsed.warnings
    }
}

impl<'l> Definition<'l> {
    /// Its name.
    pub fn name(&self) -> &'l str {
        self.name
    }

    /// How many parameters it has, if it is written as a function.
    pub fn parameters(&self) -> Option<usize> {
        self.parameters
    }

    /// Its value, as an expression that holds the definitions it needs and names nothing outside itself.
    ///
    /// Errors in it point into the library. To use it more than once, [`bind`](Expr::bind) it.
    pub fn lower(&self, cx: &mut Context<'_>) -> Result<Expr> {
        let library = &*self.library.parsed;
        let tree = library.libraries.tree(cx, self.number)?;
        let root = Fragment::tree(tree, self.library.origin.clone());
        let mut expr = Loader(&library.registry).node(cx, &root)?;
        expr.is_generated = true;
        expr.operands
            .iter_mut()
            .for_each(|operand| operand.is_generated = true);
        Ok(expr)
    }
}

impl fmt::Debug for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.definitions().map(|definition| definition.name());
        f.debug_tuple("Library")
            .field(&Vec::from_iter(names))
            .finish()
    }
}
