//! An evaluator that follows the specification step by step: it walks the document, and its context is a map.
//!
//! Every operand is borrowed, so no method can change a value in place.

use vo_expr::{Combiner, Context, Error, Kind, Limits, Operand, Result, Value};
use vo_methods::internal::{self, Callable, Documents, Expression, Scope};
use vo_methods::{Method, ambient, find_method};
use vo_value::{Array, Str};

pub fn evaluate(document: &Value, input: &Value, limits: &Limits) -> Result<Value> {
    let mut cx = Context::new(limits).with_documents(&Naive);
    Naive.evaluate(&mut cx, document, &of_input(input))
}

fn of_input(input: &Value) -> Scope {
    Scope {
        input: Some(input.clone()),
        ..Scope::default()
    }
}

fn with(scope: &Scope, name: &Str, value: Value) -> Scope {
    let mut scope = scope.clone();
    scope.bindings.insert(name.clone(), value);
    scope
}

fn fault(kind: Kind) -> Error {
    Error::new(kind, "said the naive evaluator")
}

fn field<'v>(object: &'v Value, name: &str) -> Option<&'v Value> {
    object.as_object()?.get(name)
}

fn part<'v>(object: &'v Value, name: &str) -> Result<&'v Value> {
    field(object, name).ok_or_else(|| fault(Kind::Syntax))
}

fn text<'v>(object: &'v Value, name: &str) -> Result<&'v Str> {
    part(object, name)?
        .as_string()
        .ok_or_else(|| fault(Kind::Syntax))
}

fn list<'v>(object: &'v Value, name: &str) -> Result<&'v Array> {
    part(object, name)?
        .as_array()
        .ok_or_else(|| fault(Kind::Syntax))
}

fn binder(name: &Value) -> Result<Str> {
    let name = name.as_string().filter(|name| *name != "VO");
    name.cloned().ok_or_else(|| fault(Kind::Syntax))
}

fn check(node: &Value) -> Result<()> {
    match text(node, "kind")?.as_str() {
        "value" => part(node, "value").map(drop),
        "variable" => text(node, "name").map(drop),
        "method" => check(part(node, "target")?).and(check(part(node, "selector")?)),
        "combination" => check(part(node, "operative")?).and(part(node, "parameter").map(drop)),
        _ => Err(fault(Kind::Syntax)),
    }
}

fn load(document: &Value) -> Result<&Value> {
    let (lang, ast) = (text(document, "lang")?, part(document, "ast")?);
    match lang.as_str() {
        "VO" => check(ast).map(|()| ast),
        _ => Err(fault(Kind::Language)),
    }
}

fn checked(cx: &mut Context<'_>, node: &Value, scope: &Scope) -> Result<Value> {
    check(node)?;
    eval(cx, node, scope)
}

fn eval(cx: &mut Context<'_>, node: &Value, scope: &Scope) -> Result<Value> {
    cx.charge(1)?;
    cx.nested(|cx| match text(node, "kind")?.as_str() {
        "value" => part(node, "value").cloned(),
        "variable" => variable(text(node, "name")?, scope).ok_or_else(|| fault(Kind::Variable)),
        "method" => {
            let (target, method) = find(cx, node, scope)?;
            internal::select(cx, method, Operand::Borrowed(&target))
        }
        _ => combination(
            cx,
            part(node, "operative")?,
            part(node, "parameter")?,
            scope,
        ),
    })
}

fn variable(name: &str, scope: &Scope) -> Option<Value> {
    match (name, scope.bindings.get(name)) {
        ("VO", _) => Some(ambient().clone()),
        (_, Some(bound)) => Some(bound.clone()),
        ("$", None) => scope.input.clone(),
        _ => field(scope.input.as_ref()?, name).cloned(),
    }
}

fn find(cx: &mut Context<'_>, node: &Value, scope: &Scope) -> Result<(Value, &'static Method)> {
    let target = eval(cx, part(node, "target")?, scope)?;
    let selector = eval(cx, part(node, "selector")?, scope)?;
    let name = selector.as_str().ok_or_else(|| fault(Kind::Type))?;
    let method = find_method(target.class(), name).ok_or_else(|| fault(Kind::Method))?;
    Ok((target, method))
}

fn arguments(cx: &mut Context<'_>, parameter: &Value, scope: &Scope) -> Result<Vec<Value>> {
    let Value::Array(elements) = parameter else {
        return Ok(vec![parameter.clone()]);
    };
    let argument = |element: &Value| match element {
        Value::Object(_) => checked(cx, element, scope),
        Value::Array(_) => Ok(Array::from(arguments(cx, element, scope)?).into()),
        scalar => Ok(scalar.clone()),
    };
    elements.iter().map(argument).collect()
}

fn borrowed(values: &[Value]) -> Vec<Operand<'_>> {
    values.iter().map(Operand::Borrowed).collect()
}

fn combination(
    cx: &mut Context<'_>,
    operative: &Value,
    parameter: &Value,
    scope: &Scope,
) -> Result<Value> {
    if text(operative, "kind")? != "method" {
        let operative = eval(cx, operative, scope)?;
        return apply(cx, &operative, parameter, scope);
    }
    let (target, method) = find(cx, operative, scope)?;
    let count = parameter.as_array().map_or(1, |list| list.len());
    match (method.name(), &target, count) {
        _ if method.is_parameterless() => {
            let result = method.call(cx, &mut [Operand::Borrowed(&target)])?;
            if count == 0 {
                Ok(result)
            } else {
                apply(cx, &result, parameter, scope)
            }
        }
        ("and", Value::Bool(false), 1) | ("or", Value::Bool(true), 1) => Ok(target),
        ("orElse", _, 1) if !target.is_null() => Ok(target),
        ("quote", ..) => Ok(parameter.clone()),
        (form @ ("let" | "lambda"), ..) => Naive.bind(cx, form, parameter, scope),
        _ => {
            let operands = [vec![target], arguments(cx, parameter, scope)?].concat();
            invoke(cx, method, &operands, scope)
        }
    }
}

fn apply(
    cx: &mut Context<'_>,
    operative: &Value,
    parameter: &Value,
    scope: &Scope,
) -> Result<Value> {
    if parameter.as_array().is_none() {
        return internal::apply(cx, operative, parameter, scope.clone());
    }
    let arguments = arguments(cx, parameter, scope)?;
    internal::combine(cx, operative, &mut borrowed(&arguments))
}

fn invoke(
    cx: &mut Context<'_>,
    method: &Method,
    operands: &[Value],
    scope: &Scope,
) -> Result<Value> {
    match (method.name(), operands) {
        ("value", [document @ Value::Object(_)]) => Naive.evaluate(cx, document, scope),
        ("if", [Value::Bool(truth), Value::Object(branches)]) => {
            let branch = branches.get(if *truth { "then" } else { "else" });
            Naive.evaluate(cx, branch.ok_or_else(|| fault(Kind::Missing))?, scope)
        }
        ("try", [document, Value::Object(handlers)]) => {
            let (catch, default) = (handlers.get("catch"), handlers.get("default"));
            catch.or(default).ok_or_else(|| fault(Kind::Missing))?;
            let mut outcome = Naive.evaluate(cx, document, scope);
            if let (Err(error), Some(catch)) = (&outcome, catch) {
                let scope = with(scope, &"error".into(), error.clone().caught()?);
                outcome = Naive.evaluate(cx, catch, &scope);
            }
            match (outcome, default) {
                (Err(error), Some(default)) => error.caught().map(|_| default.clone()),
                (outcome, _) => outcome,
            }
        }
        _ => method.call(cx, &mut borrowed(operands)),
    }
}

struct Naive;

impl Documents for Naive {
    fn evaluate(&self, cx: &mut Context<'_>, document: &Value, scope: &Scope) -> Result<Value> {
        eval(cx, load(document)?, scope)
    }

    fn compile(&self, _: &mut Context<'_>, document: &Value) -> Result<Value> {
        let ast = load(document)?.clone();
        let class = match text(&ast, "kind")?.as_str() {
            "value" => &internal::VALUE_EXPR,
            "variable" => &internal::VARIABLE_EXPR,
            "method" => &internal::METHOD_EXPR,
            _ => &internal::COMBINE_EXPR,
        };
        Ok(Value::custom(Expression::new(class, move |cx, input| {
            eval(cx, &ast, &of_input(input))
        })))
    }

    fn bind(
        &self,
        cx: &mut Context<'_>,
        form: &str,
        parameter: &Value,
        scope: &Scope,
    ) -> Result<Value> {
        let (body, mut scope) = (part(parameter, "body")?.clone(), scope.clone());
        if form == "let" {
            let mut bindings = Vec::new();
            for binding in list(parameter, "bindings")? {
                bindings.push((binder(part(binding, "name")?)?, part(binding, "value")?));
            }
            for (name, value) in bindings {
                scope = with(&scope, &name, checked(cx, value, &scope)?);
            }
            return checked(cx, &body, &scope);
        }
        let parameters: Vec<_> = list(parameter, "parameters")?
            .iter()
            .map(binder)
            .collect::<Result<_>>()?;
        if (0..parameters.len()).any(|at| parameters[..at].contains(&parameters[at])) {
            return Err(fault(Kind::Syntax));
        }
        let name = field(parameter, "name").map(binder).transpose()?;
        Ok(Combiner::new(Closure {
            name,
            parameters,
            body,
            scope,
        })
        .into())
    }
}

struct Closure {
    name: Option<Str>,
    parameters: Vec<Str>,
    body: Value,
    scope: Scope,
}

impl Callable for Closure {
    fn call(
        &self,
        cx: &mut Context<'_>,
        this: &Value,
        arguments: &mut [Operand<'_>],
    ) -> Result<Value> {
        if arguments.len() != self.parameters.len() {
            return Err(fault(Kind::Arity));
        }
        let mut scope = self.scope.clone();
        scope
            .bindings
            .extend(self.name.clone().map(|name| (name, this.clone())));
        let arguments = arguments.iter().map(|argument| Value::clone(argument));
        scope
            .bindings
            .extend(self.parameters.iter().cloned().zip(arguments));
        checked(cx, &self.body, &scope)
    }

    fn name(&self) -> Option<Str> {
        self.name.clone()
    }
}
