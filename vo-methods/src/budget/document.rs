//! How methods reach the evaluator of documents, which this crate knows nothing about.

use vo_value::{Object, Value};

use crate::{Context, Error, Kind, Result, cost};

/// The names that a document sees, besides `VO`.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// What `$` is, and whose properties are variables.
    pub input: Option<Value>,
    /// Names that win over the input's.
    pub bindings: Object,
}

/// Evaluates documents on behalf of `if`, `try`, `value()` and `compile`.
pub trait Documents: Send + Sync {
    /// The result of `document` in `scope`.
    fn evaluate(&self, cx: &mut Context<'_>, document: &Value, scope: &Scope) -> Result<Value>;

    /// What `document.compile` gives.
    fn compile(&self, cx: &mut Context<'_>, document: &Value) -> Result<Value>;

    /// The result of the binding form of `VO` called `form`, for a `parameter` known only now.
    fn bind(
        &self,
        cx: &mut Context<'_>,
        form: &str,
        parameter: &Value,
        scope: &Scope,
    ) -> Result<Value>;
}

pub(crate) struct NoDocuments;

impl Documents for NoDocuments {
    fn evaluate(&self, cx: &mut Context<'_>, document: &Value, _: &Scope) -> Result<Value> {
        self.compile(cx, document)
    }

    fn compile(&self, _: &mut Context<'_>, _: &Value) -> Result<Value> {
        let error = Error::new(Kind::Language, "no language is available here");
        Err(error.with_hint("take the context from `Program::context` in vo-expr"))
    }

    fn bind(&self, cx: &mut Context<'_>, _: &str, parameter: &Value, _: &Scope) -> Result<Value> {
        self.compile(cx, parameter)
    }
}

/// The thrown value of an exception, once it is paid for. Any other error passes on.
pub fn catch(cx: &mut Context<'_>, error: Error) -> Result<Value> {
    let thrown = error.caught()?;
    cx.charge(cost::CATCH)?;
    Ok(thrown)
}
