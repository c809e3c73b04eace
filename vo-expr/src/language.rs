//! Other languages, and the registry through which a running program reaches any document.

use std::sync::Arc;

use vo_methods::internal::{self, Documents, Expression, Scope};
use vo_methods::{Context, Error, Result};
use vo_value::{Object, Value};

use crate::Compiler;
use crate::analysis::{analyse, is_plain_json};
use crate::compile::compile;
use crate::eval::code::Function;
use crate::tree::{Environment, Expr, Fragment, Loader, Origin};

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

impl Compiler {
    /// The language called `name`, if it is allowed. VO itself is no [`Language`].
    ///
    /// ```
    /// assert!(vo_expr::Compiler::new().find_language("COBOL").is_none());
    /// ```
    pub fn find_language(&self, name: &str) -> Option<&dyn Language> {
        self.registry.find(name)
    }

    /// Whether a program compiled from `document`, or else from text, is pure.
    pub(crate) fn is_pure(&self, document: Option<&Value>) -> bool {
        let mut languages = self.registry.others.iter();
        languages.all(|language| language.is_pure())
            && is_plain_json(self.variables.values().chain(document).collect())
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

    fn load(&self, cx: &mut Context<'_>, document: &Value) -> Result<Expr> {
        Loader(self).document(cx, &Fragment::root(document.clone(), Origin::Computed))
    }

    fn run(&self, cx: &mut Context<'_>, expr: Expr, scope: &Scope) -> Result<Value> {
        let function = compile_once(cx, expr, &scope.bindings, scope.input.is_some())?;
        cx.nested(|cx| function.run(cx, scope.input.as_ref().unwrap_or(&Value::Null)))
    }
}

impl Documents for Registry {
    fn evaluate(&self, cx: &mut Context<'_>, document: &Value, scope: &Scope) -> Result<Value> {
        let expr = self.load(cx, document)?;
        self.run(cx, expr, scope)
    }

    fn compile(&self, cx: &mut Context<'_>, document: &Value) -> Result<Value> {
        let expr = self.load(cx, document)?;
        let language = text_at(document, &["lang"]).and_then(|name| self.find(name));
        let class = match (language, text_at(document, &["ast", "kind"])) {
            (Some(language), _) if language.is_constant() => {
                return self.run(cx, expr, &Scope::default());
            }
            (Some(_), _) => &internal::EXPRESSION,
            (None, Some("value")) => &internal::VALUE_EXPR,
            (None, Some("variable")) => &internal::VARIABLE_EXPR,
            (None, Some("method")) => &internal::METHOD_EXPR,
            (None, _) => &internal::COMBINE_EXPR,
        };
        let function = compile_once(cx, expr, &Object::new(), true)?;
        let expression = Expression::new(class, move |cx, input| function.run(cx, input));
        Ok(Value::custom(expression))
    }

    fn bind(
        &self,
        cx: &mut Context<'_>,
        form: &str,
        parameter: &Value,
        scope: &Scope,
    ) -> Result<Value, Error> {
        let parameter = Fragment::root(parameter.clone(), Origin::Computed);
        let expr = match form {
            "lambda" => Loader(self).lambda(cx, &parameter)?,
            _ => Loader(self).bindings(cx, &parameter)?,
        };
        self.run(cx, expr, scope)
    }
}

/// Compiles a document that a running program met.
fn compile_once(
    cx: &mut Context<'_>,
    expr: Expr,
    constants: &Object,
    has_input: bool,
) -> Result<Function> {
    let environment = Environment {
        constants,
        has_input,
        wants_hints: false,
    };
    let tree = analyse(cx, expr, environment, None)?;
    compile(cx, &tree, None)
}

fn text_at<'v>(value: &'v Value, path: &[&str]) -> Option<&'v str> {
    let step = |value: &'v Value, name: &&str| value.as_object()?.get(name);
    path.iter().try_fold(value, step)?.as_str()
}
