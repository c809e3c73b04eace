//! Compiling and evaluating the documents that a running program meets.
//!
//! Here the language forces a circle: evaluating may load and compile. The evaluator knows only the trait [`Documents`].

use vo_methods::internal::{self, Documents, Expression, Intrinsic, Scope};
use vo_methods::{Context, Error, Result};
use vo_value::{Object, Value};

use crate::analysis::analyse;
use crate::compile::compile;
use crate::eval::code::Function;
use crate::tree::{Environment, Expr, Fragment, Loader, Origin, Registry};

impl Registry {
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
        let expr = match Intrinsic::of(form) {
            Some(Intrinsic::Lambda) => Loader(self).lambda(cx, &parameter)?,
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
