//! The options that programs are compiled with.

use std::error;
use std::fmt;
use std::sync::Arc;

use vo_methods::{Context, Error, Kind, Limit, Limits, Result};
use vo_value::{Object, Str, Value};

use crate::analysis::is_plain_json;
use crate::syntax::{Imports, Resolver, Source};
use crate::tree::{Fragment, Language, Loader, MOST_WARNINGS, Origin, Registry};
use crate::{Program, syntax};

/// The memory that compiling may use, however low the limit on evaluations is.
const LEAST_COMPILE_MEMORY: u64 = 16 << 20;

/// Makes [`Program`]s with chosen limits, variables and languages.
///
/// ```
/// use vo_expr::{Compiler, Limit, Limits, Value};
///
/// let compiler = Compiler::new()
///     .limits(Limits::default().with(Limit::Steps, 10_000))
///     .variable("minimum", 18);
/// let rule = compiler.compile_text("age >= minimum")?;
/// assert_eq!(rule.evaluate_json(br#"{"age": 21}"#)?, Value::from(true));
/// # Ok::<(), vo_expr::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Compiler {
    pub(crate) limits: Limits,
    pub(crate) variables: Object,
    pub(crate) registry: Arc<Registry>,
    resolver: Option<Arc<Resolver>>,
}

impl Compiler {
    /// A compiler of VO alone, with the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits of each evaluation.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Adds a variable, which wins over a property of the input. It may be a [`Combiner`](crate::Combiner).
    ///
    /// `VO` and `$` cannot be given: compiling then fails.
    #[must_use]
    pub fn variable(mut self, name: impl Into<Str>, value: impl Into<Value>) -> Self {
        self.variables.insert(name, value.into());
        self
    }

    /// Adds a language, in place of any with its name.
    #[must_use]
    pub fn language(mut self, language: impl Language) -> Self {
        let others = &mut Arc::make_mut(&mut self.registry).others;
        others.retain(|known| known.name() != language.name());
        others.push(Arc::new(language));
        self
    }

    /// Allows `import`, which is refused without this.
    ///
    /// `resolve` gets the path as it is written, and the name of the library that imports it, or `None` for the text
    /// that is being compiled. It is called only while compiling, and it alone decides what a text can reach.
    ///
    /// ```
    /// use vo_expr::{Compiler, Source, Value};
    ///
    /// let compiler = Compiler::new().resolver(|path, _importer| match path {
    ///     "tax.vo" => Ok(Source::new(path, "let rate = 0.2; fn tax(x) = x * rate;")),
    ///     _ => Err("there is no such library".into()),
    /// });
    /// let rule = compiler.compile_text(r#"import {tax} from "tax.vo"; tax(50)"#)?;
    /// assert_eq!(rule.evaluate(&Value::Null)?, 10);
    /// # Ok::<(), vo_expr::Error>(())
    /// ```
    #[must_use]
    pub fn resolver(
        mut self,
        resolve: impl Fn(&str, Option<&str>) -> Result<Source, Box<dyn error::Error + Send + Sync>>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.resolver = Some(Arc::new(resolve));
        self
    }

    pub(crate) fn imports(&self) -> Imports<'_> {
        self.resolver
            .as_deref()
            .map_or(Imports::Refused, Imports::Resolved)
    }

    /// Keeps only the languages, VO among them, that are named. Any other throws `language`.
    #[must_use]
    pub fn allow(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let names = Vec::from_iter(names.into_iter().map(Into::into));
        let is_allowed = |name: &str| names.iter().any(|allowed| allowed == name);
        let registry = Arc::make_mut(&mut self.registry);
        registry
            .others
            .retain(|language| is_allowed(language.name()));
        registry.forbids_vo |= !is_allowed("VO");
        self
    }

    /// The names of the languages that documents may be in.
    pub fn languages(&self) -> impl Iterator<Item = &str> {
        self.registry.names()
    }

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

    /// Compiles a crlf document: `{"lang": ..., "ast": ...}`.
    pub fn compile(&self, document: &Value) -> Result<Program> {
        self.build(|_| Ok((document.clone(), Origin::Document, Vec::new())))
    }

    /// Compiles the text form of VO.
    pub fn compile_text(&self, source: &str) -> Result<Program> {
        self.build(|cx| {
            let parsed = syntax::parse(cx, source, self.imports())?;
            let origin = Origin::Text(Arc::new(parsed.spans));
            Ok((parsed.document, origin, parsed.warnings))
        })
    }

    /// The document that a text stands for. It holds what the text imports, so it needs no resolver to run.
    ///
    /// ```
    /// use vo_expr::{Compiler, Program, Source, Value};
    ///
    /// let compiler = Compiler::new().resolver(|path, _| Ok(Source::new(path, "let answer = 42;")));
    /// let document = compiler.parse(r#"import {answer} from "lib.vo"; answer"#)?;
    /// assert_eq!(Program::from_document(&document)?.evaluate(&Value::Null)?, 42);
    /// # Ok::<(), vo_expr::Error>(())
    /// ```
    pub fn parse(&self, source: &str) -> Result<Value> {
        self.compiling(|cx| Ok(syntax::parse(cx, source, self.imports())?.document))
    }

    fn build(
        &self,
        read: impl FnOnce(&mut Context<'_>) -> Result<(Value, Origin, Vec<Error>)>,
    ) -> Result<Program> {
        if let Some(name) = ["VO", "$"]
            .into_iter()
            .find(|name| self.variables.contains(name))
        {
            let error = Error::new(Kind::Syntax, format!("no variable can shadow `{name}`"));
            return Err(error.with_hint("choose another name"));
        }
        self.compiling(|cx| {
            let (document, origin, mut warnings) = read(cx)?;
            let given = matches!(origin, Origin::Document).then(|| document.clone());
            let load = |root: &Fragment| Loader(&self.registry).document(cx, root);
            let (expr, more) = Fragment::load_root(document, origin, &self.variables, load)?;
            warnings.extend(more);
            warnings.truncate(MOST_WARNINGS);
            Program::new(cx, self.clone(), given.as_ref(), expr, warnings)
        })
    }

    /// Runs `task` on a budget of its own: limits meant for one small evaluation would not let a program load.
    pub(crate) fn compiling<T>(
        &self,
        task: impl FnOnce(&mut Context<'_>) -> Result<T>,
    ) -> Result<T> {
        let at_least =
            |limits: Limits, limit, least: u64| limits.with(limit, limits.get(limit).max(least));
        let limits = at_least(self.limits, Limit::Steps, Limits::DEFAULT.get(Limit::Steps));
        let limits = at_least(limits, Limit::Memory, LEAST_COMPILE_MEMORY);
        Context::new(&limits)
            .with_documents(&*self.registry)
            .run(task)
    }
}

impl fmt::Debug for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiler")
            .field("limits", &self.limits)
            .field("variables", &self.variables)
            .field("languages", &Vec::from_iter(self.languages()))
            .finish()
    }
}
