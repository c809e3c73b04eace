//! Compiled programs, and running them.

use std::convert::identity;
use std::fmt;
use std::sync::Arc;

use vo_methods::{Cause, Context, Error, Result};
use vo_value::Value;
use vo_value::json::{Reader, Selection};

use crate::analysis::{analyse, faults, input_selection, near_names};
use crate::compile::compile;
use crate::eval::code::Function;
use crate::eval::map_value;
use crate::explain::{Counters, Recorder, Recording};
use crate::tree::{Environment, Expr, Tree};
use crate::{Compiler, Explainer, Explanation};

/// A compiled program. It is cheap to clone, and runs on any number of threads at once.
///
/// ```
/// use vo_expr::{Program, Value};
///
/// let rule = Program::from_text("items.map(i => i.price * i.qty).sum")?;
/// let total = rule.evaluate_json(br#"{"items": [{"price": 0.1, "qty": 3}]}"#)?;
/// assert_eq!(total.to_string(), "0.3");
/// assert_eq!(rule.input_paths(), ["items[].price", "items[].qty"]);
/// # Ok::<(), vo_expr::Error>(())
/// ```
#[derive(Clone)]
pub struct Program(Arc<Compiled>);

struct Compiled {
    function: Function,
    selection: Selection,
    compiler: Compiler,
    tree: Arc<Tree>,
    warnings: Vec<Error>,
    /// Whether the host gave the program no code of its own.
    is_pure: bool,
}

impl Program {
    /// Compiles the text form of VO, with the default limits. [`Compiler`] has the options.
    pub fn from_text(source: &str) -> Result<Self> {
        Compiler::new().compile_text(source)
    }

    /// Compiles a VO document, with the default limits. [`Compiler`] has the options.
    pub fn from_document(document: &Value) -> Result<Self> {
        Compiler::new().compile(document)
    }

    pub(crate) fn new(
        cx: &mut Context<'_>,
        compiler: Compiler,
        document: Option<&Value>,
        expr: Expr,
        warnings: Vec<Error>,
    ) -> Result<Self> {
        let environment = Environment {
            constants: &compiler.variables,
            has_input: true,
            wants_hints: true,
        };
        let tree = analyse(cx, expr, environment, Some(&compiler.limits))?;
        Ok(Self(Arc::new(Compiled {
            function: compile(cx, &tree, None)?,
            selection: input_selection(cx, &tree)?,
            is_pure: compiler.is_pure(document),
            compiler,
            tree: Arc::new(tree),
            warnings,
        })))
    }

    /// This program, compiled to report to a recording. An explanation shows values whole, so all is read.
    pub(crate) fn recording(&self) -> Result<(Self, Recording)> {
        let Compiled { compiler, tree, .. } = &*self.0;
        let recording = Recording {
            recorder: Recorder::default(),
            counters: Counters::new(tree),
        };
        let program = Self(Arc::new(Compiled {
            function: compiler.compiling(|cx| compile(cx, tree, Some(&recording)))?,
            selection: Selection::whole(),
            compiler: compiler.clone(),
            tree: Arc::clone(tree),
            is_pure: self.0.is_pure,
            warnings: self.0.warnings.clone(),
        }));
        Ok((program, recording))
    }

    /// The result for `input`. A stream anywhere in it is collected into an array.
    #[inline]
    pub fn evaluate(&self, input: &Value) -> Result<Value> {
        match self.0.is_pure {
            true => self.evaluate_on(self.plain_context(), input),
            false => self.evaluate_with_account(input),
        }
    }

    /// This is apart so that the context of a pure program is built in place, and never moved.
    #[inline(never)]
    fn evaluate_with_account(&self, input: &Value) -> Result<Value> {
        self.evaluate_on(self.context(), input)
    }

    #[inline(always)]
    fn evaluate_on(&self, cx: Context<'_>, input: &Value) -> Result<Value> {
        cx.run(
            #[inline(always)]
            |cx| {
                let result = self.0.function.run(cx, input);
                match &result {
                    Ok(Value::Bool(_)) => map_value(result, identity),
                    Ok(Value::Number(number)) if number.short().is_some() => {
                        map_value(result, identity)
                    }
                    _ => result
                        .and_then(|value| finish(cx, value))
                        .map_err(|error| error.locate(input)),
                }
            },
        )
    }

    /// The result for the input that `json` is the text of.
    ///
    /// All of the text is validated, and only the parts that the program reads are built.
    pub fn evaluate_json(&self, json: impl AsRef<[u8]>) -> Result<Value> {
        let (json, limits) = (json.as_ref(), &self.0.compiler.limits);
        let input = self.reader().read_bytes(json);
        let malformed = |error| Cause::Input(error).into();
        let input = input.map_err(|error| Error::from_json(error, limits, malformed))?;
        self.evaluate(&input)
            .map_err(|error| self.improve_hint(error, json))
    }

    /// A full budget for one evaluation by [`evaluate_in`](Self::evaluate_in).
    #[inline]
    pub fn context(&self) -> Context<'_> {
        let mut cx = self.plain_context();
        if !self.0.is_pure {
            cx.open_account();
        }
        cx
    }

    #[inline(always)]
    fn plain_context(&self) -> Context<'_> {
        let compiler = &self.0.compiler;
        Context::new(&compiler.limits).with_documents(&*compiler.registry)
    }

    /// The result for `input`, charged to `cx`, which the host can then ask what was used.
    ///
    /// A [`Stream`](crate::Stream) is left unread, to be read on the same budget, or by [`Context::collect_streams`].
    ///
    /// ```
    /// use vo_expr::{Cancel, Cause, Program, Value};
    ///
    /// let endless = Program::from_text("fn spin(n) = spin(n + 1); spin(0)")?;
    /// let cancel = Cancel::new();
    /// let switch = cancel.clone();
    /// std::thread::spawn(move || switch.cancel()).join().unwrap();
    ///
    /// let mut cx = endless.context().with_cancel(&cancel);
    /// let error = endless.evaluate_in(&mut cx, &Value::Null).unwrap_err();
    /// assert!(matches!(error.cause(), Cause::Cancelled));
    /// assert!(cx.usage().steps < 2_000);
    /// # Ok::<(), vo_expr::Error>(())
    /// ```
    #[inline]
    pub fn evaluate_in(&self, cx: &mut Context<'_>, input: &Value) -> Result<Value> {
        cx.resume(|cx| {
            let result = (self.0.function.run(cx, input)).map_err(|error| error.locate(input))?;
            cx.check_memory(0).map(|()| result)
        })
    }

    /// A JSON reader that keeps to the program's limits, and builds only what the program reads.
    #[inline]
    pub fn reader(&self) -> Reader<'_> {
        self.0.compiler.limits.reader().select(&self.0.selection)
    }

    /// Adds a near name to the hint of an `error` about a name that the input lacks, where `json` has one.
    ///
    /// The input from [`reader`](Self::reader) has only the names that the program reads, so the evaluation could
    /// not look. This evaluates nothing, and leaves a very large input alone.
    ///
    /// ```
    /// let (rule, json) = (vo_expr::Program::from_text("emial")?, r#"{"email": "a@example.com"}"#);
    /// let error = rule.evaluate(&rule.reader().read(json)?).unwrap_err();
    /// assert_eq!(rule.improve_hint(error, json.as_bytes()).hint(), Some(r#"did you mean "email"?"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cold]
    pub fn improve_hint(&self, error: Error, json: &[u8]) -> Error {
        near_names::suggest(
            error,
            &self.0.selection,
            self.0.compiler.limits.reader(),
            json,
        )
    }

    /// What is legal but probably not meant, each with its place and a hint: the first 100 that its languages
    /// [gave](crate::Fragment::warn). None of them is ever thrown.
    pub fn warnings(&self) -> &[Error] {
        &self.0.warnings
    }

    /// The paths of the input that the program may read, such as `customer.age` and `items[].price`.
    ///
    /// `$` stands for all of it. A program that reads no input has none.
    pub fn input_paths(&self) -> Vec<String> {
        self.0.selection.paths()
    }

    /// The result for `input`, with the tree of sub-expressions that led to it.
    ///
    /// To explain many inputs, make one [`Explainer`].
    pub fn explain(&self, input: &Value) -> (Result<Value>, Explanation) {
        match Explainer::new(self) {
            Ok(explainer) => (explainer.program().evaluate(input), explainer.take()),
            Err(error) => (Err(error), Explanation::default()),
        }
    }

    /// Whether evaluating is sure to have no effects, so that it may be done ahead of need, or twice.
    ///
    /// That is so unless the host gave the program code of its own: a value that is not plain JSON, such as a
    /// function, or a language that is not [pure](crate::Language::is_pure).
    ///
    /// ```
    /// use vo_expr::{Combiner, Compiler, Value};
    ///
    /// assert!(Compiler::new().variable("least", 18).compile_text("age >= least")?.is_pure());
    /// let log = Combiner::native("log", |_, _| Ok(Value::Null));
    /// assert!(!Compiler::new().variable("log", log).compile_text("log(age)")?.is_pure());
    /// # Ok::<(), vo_expr::Error>(())
    /// ```
    pub fn is_pure(&self) -> bool {
        self.0.is_pure
    }

    /// The faults that can be seen without an input, each with its place.
    ///
    /// They are malformed nodes inside parameters, unknown languages, unknown methods, calls such as `max(1, 2)` of
    /// what is a method here or is defined further down, and wrong argument counts for methods, callbacks and closures.
    /// Each would throw if it were reached; one inside a `try` is reported too. So is the comparison of a string's
    /// element with a string, which never holds.
    ///
    /// Where the class of a target is evident, the call is held to that class, be it a host's. Any other call must
    /// suit some built-in class, as the input is taken to be JSON. That second test is left out of a program that
    /// could meet a host's class: one that uses a variable of the host that is not data, a grammar or a function
    /// from another language, or a document that is known only when it runs.
    ///
    /// ```
    /// let program = vo_expr::Program::from_text("if rare then name.lenght() else 0")?;
    /// let faults = program.check();
    /// assert_eq!(faults.len(), 1);
    /// assert_eq!(faults[0].hint(), Some(r#"did you mean "length"?"#));
    /// # Ok::<(), vo_expr::Error>(())
    /// ```
    pub fn check(&self) -> Vec<Error> {
        let found = self.0.compiler.compiling(|cx| Ok(faults(cx, &self.0.tree)));
        found.unwrap_or_else(|error| vec![error])
    }
}

fn finish(cx: &mut Context<'_>, result: Value) -> Result<Value> {
    cx.check_memory(0)?;
    cx.collect_streams(result)
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Program").field(&self.0.tree.root).finish()
    }
}
