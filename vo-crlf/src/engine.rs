//! The engine, and the choices that a host makes for it.

use std::error::Error;
use std::sync::LazyLock;

use vo_expr::{Combiner, Compiler, Language, Limits, Program, Result, Source};
use vo_value::{Str, Value};

use crate::jsonlogic::{self, Operators};

/// Engines share the one table of languages until they change it.
static BUILT_IN: LazyLock<Compiler> = LazyLock::new(crate::languages::built_in);

/// Compiles documents of any language into [`Program`]s. It is cheap to make and to clone.
///
/// ```
/// use vo_crlf::{Engine, value};
///
/// let document = value!({"lang": "JSON", "ast": "[0.10, 1e2]"});
/// let program = Engine::new().compile(&document)?;
/// assert_eq!(program.evaluate(&value!({}))?, value!([0.1, 100]));
/// # Ok::<(), vo_crlf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Engine(pub(crate) Compiler);

impl Engine {
    /// An engine with every built-in language and the default limits.
    pub fn new() -> Self {
        Self(BUILT_IN.clone())
    }

    /// The options of [`Engine::new`], to change.
    pub fn builder() -> EngineBuilder {
        EngineBuilder {
            compiler: BUILT_IN.clone(),
            allowed: None,
            jsonlogic: jsonlogic::Options::default(),
        }
    }

    /// Compiles a crlf document: `{"lang": ..., "ast": ...}`.
    pub fn compile(&self, document: &Value) -> Result<Program> {
        self.0.compile(document)
    }

    /// Compiles the text form of VO, which may hold documents of the other languages.
    pub fn compile_text(&self, source: &str) -> Result<Program> {
        self.0.compile_text(source)
    }

    /// The document that a text stands for, with what it imports inside it. See [`Compiler::parse`].
    pub fn parse(&self, source: &str) -> Result<Value> {
        self.0.parse(source)
    }

    /// The JSONLogic operators that a library defines, each as `fn NAME(arguments)` or `fn NAME(arguments, data)`.
    ///
    /// Names that start with `_` are private. The library's imports go to this engine's resolver.
    ///
    /// ```
    /// use vo_crlf::{Engine, Source, value};
    ///
    /// let operators = Engine::new().operators(Source::new("ours.vo", "fn twice(arguments) = 2 * arguments[0];"))?;
    /// let engine = Engine::builder().operators(operators).build();
    /// let rule = engine.compile(&value!({"lang": "JSONLogic", "ast": {"twice": {"var": "n"}}}))?;
    /// assert_eq!(rule.evaluate(&value!({"n": 21}))?, 42);
    /// # Ok::<(), vo_crlf::Error>(())
    /// ```
    pub fn operators(&self, source: Source) -> Result<Operators> {
        let name = source.name().to_owned();
        let mut languages = self.languages().filter_map(|name| self.language(name));
        Operators::written(
            &name,
            &self.0.library(source)?,
            languages.all(Language::is_pure),
        )
    }

    /// The names of the languages that documents may be in.
    pub fn languages(&self) -> impl Iterator<Item = &str> {
        self.0.languages()
    }

    /// The language called `name`, if it is allowed. VO itself is no [`Language`].
    ///
    /// ```
    /// assert!(vo_crlf::Engine::new().language("JSON").unwrap().is_textual());
    /// ```
    pub fn language(&self, name: &str) -> Option<&dyn Language> {
        self.0.find_language(name)
    }

    /// The name of the language that a bare `ast` seems to be in. It is a guess, fit only for advice.
    ///
    /// ```
    /// use vo_crlf::{Engine, value};
    ///
    /// assert_eq!(Engine::new().guess_language(&value!({"var": "a"})), Some("JSONLogic"));
    /// assert_eq!(Engine::new().guess_language(&value!({"kind": "value", "value": 1})), Some("VO"));
    /// ```
    pub fn guess_language(&self, ast: &Value) -> Option<&str> {
        let recognizes = |name: &&str| self.language(name).is_some_and(|own| own.recognizes(ast));
        let is_vo = |name: &&str| *name == "VO" && ast.get("kind").is_some();
        (self.languages().find(recognizes)).or_else(|| self.languages().find(is_vo))
    }
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

/// The options of an [`Engine`].
///
/// ```
/// use vo_crlf::{Engine, Limit, Limits, Value};
///
/// let engine = Engine::builder()
///     .limits(Limits::default().with(Limit::Steps, 10_000))
///     .variable("minimum", 2)
///     .function("count", |arguments| Ok(arguments.len().into()))
///     .allow(["VO", "JSON"])
///     .build();
/// let rule = engine.compile_text("count(a, b) >= minimum")?;
/// assert_eq!(rule.evaluate_json(r#"{"a": 0, "b": 0}"#)?, Value::from(true));
/// # Ok::<(), vo_crlf::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct EngineBuilder {
    compiler: Compiler,
    allowed: Option<Vec<String>>,
    jsonlogic: jsonlogic::Options,
}

impl EngineBuilder {
    /// Sets the limits of each evaluation.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.compiler = self.compiler.limits(limits);
        self
    }

    /// Adds a variable, which wins over a property of the input and is no part of `$`.
    ///
    /// `VO` and `$` cannot be given: compiling then fails.
    pub fn variable(mut self, name: impl Into<Str>, value: impl Into<Value>) -> Self {
        self.compiler = self.compiler.variable(name, value);
        self
    }

    /// Adds a variable that is a function of the host. It checks its own arguments.
    ///
    /// A call is charged a few steps, whatever it does. Where the work grows with the arguments, give
    /// [`variable`](Self::variable) a [`Combiner::native`], which is handed the budget.
    pub fn function(
        self,
        name: &str,
        function: impl Fn(&[Value]) -> Result<Value> + Send + Sync + 'static,
    ) -> Self {
        let combiner = Combiner::native(name, move |cx, operands| {
            cx.reserve(operands.len() * size_of::<Value>())?;
            let arguments = operands.iter().map(|operand| Value::clone(operand));
            let arguments = Vec::from_iter(arguments);
            cx.call_host(|| function(&arguments))
        });
        self.variable(name, combiner)
    }

    /// Adds a set of [`Operators`] to every document in `JSONLogic` and `JSONLogic-js`.
    pub fn operators(self, operators: Operators) -> Self {
        self.with_jsonlogic(|options| options.operators.push(operators))
    }

    /// Adds an operator that is a function of the host, as [`function`](Self::function) adds a variable.
    ///
    /// ```
    /// use vo_crlf::{Engine, value};
    ///
    /// let engine = Engine::builder().operator("count", |arguments| Ok(arguments.len().into())).build();
    /// let rule = engine.compile(&value!({"lang": "JSONLogic", "ast": {"count": [7, 8]}}))?;
    /// assert_eq!(rule.evaluate(&value!({}))?, 2);
    /// assert!(!rule.is_pure());
    /// # Ok::<(), vo_crlf::Error>(())
    /// ```
    pub fn operator(
        self,
        name: &str,
        function: impl Fn(&[Value]) -> Result<Value> + Send + Sync + 'static,
    ) -> Self {
        let combiner = Combiner::native(name, move |cx, only| {
            let arguments = only[0].as_array().map_or(&[][..], |list| list);
            cx.call_host(|| function(arguments))
        });
        self.operators(Operators::native(name, combiner))
    }

    /// Makes programs also [warn](Program::warnings) of what is worth knowing in a review, but not on every run:
    /// where a rule would answer differently in `JSONLogic` and `JSONLogic-js`.
    ///
    /// ```
    /// use vo_crlf::{Engine, value};
    ///
    /// let rule = value!({"lang": "JSONLogic", "ast": {"==": [{"var": "stock"}, null]}});
    /// assert_eq!(Engine::new().compile(&rule)?.warnings().len(), 0);
    /// assert_eq!(Engine::builder().lints().build().compile(&rule)?.warnings().len(), 1);
    /// # Ok::<(), vo_crlf::Error>(())
    /// ```
    pub fn lints(self) -> Self {
        self.with_jsonlogic(|options| options.lints = true)
    }

    fn with_jsonlogic(mut self, change: impl FnOnce(&mut jsonlogic::Options)) -> Self {
        change(&mut self.jsonlogic);
        self.compiler = self.jsonlogic.apply(self.compiler);
        self
    }

    /// Adds a language, in place of any with its name.
    pub fn language(mut self, language: impl Language) -> Self {
        self.compiler = self.compiler.language(language);
        self
    }

    /// Allows `import`, which is refused without this. See [`Compiler::resolver`].
    ///
    /// ```
    /// use vo_crlf::{Engine, Source, Value};
    ///
    /// let engine = Engine::builder().resolver(|path, _| Ok(Source::new(path, "fn twice(x) = 2 * x;"))).build();
    /// let rule = engine.compile_text(r#"import {twice} from "lib.vo"; twice(21)"#)?;
    /// assert_eq!(rule.evaluate(&Value::Null)?, 42);
    /// # Ok::<(), vo_crlf::Error>(())
    /// ```
    pub fn resolver(
        mut self,
        resolve: impl Fn(&str, Option<&str>) -> Result<Source, Box<dyn Error + Send + Sync>>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.compiler = self.compiler.resolver(resolve);
        self
    }

    /// Allows these languages and no other, in nested documents too. Any other throws `language`.
    ///
    /// Names are case-sensitive. `"VO"` and the host's own languages must be named like the rest.
    pub fn allow(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.allowed = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// The engine.
    #[must_use]
    pub fn build(self) -> Engine {
        let Self {
            compiler, allowed, ..
        } = self;
        Engine(match allowed {
            Some(names) => compiler.allow(names),
            None => compiler,
        })
    }
}
