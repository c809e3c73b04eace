//! From documents to expressions, checking them on the way.

use std::collections::HashSet;

use vo_methods::internal::{Intrinsic, quote};
use vo_methods::{Context, Error, Kind, Result, describe, nearest};
use vo_value::heap::Held;
use vo_value::{Str, Value};

use super::{Expr, Fragment, Lambda, Op, Parameter, Registry};
use crate::cost;

const KINDS: [&str; 4] = ["value", "variable", "method", "combination"];

/// The most names of a node that a hint is chosen from, so that a fault costs little in a huge one.
const HINT_NAMES: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Loader<'r>(pub(crate) &'r Registry);

impl Loader<'_> {
    pub(crate) fn document(self, cx: &mut Context<'_>, document: &Fragment) -> Result<Expr> {
        let lang = document.field("lang");
        let name = lang.as_ref().and_then(|lang| lang.value().as_string());
        let is_vo = name.is_some_and(|name| name == "VO");
        let (Some(lang), Some(name), Some(ast)) = (&lang, name, document.field_in("ast", is_vo))
        else {
            return Err(not_a_document(document));
        };
        match self.0.find(name) {
            Some(language) => ast.visit(cx, |cx| language.lower(cx, &ast)),
            None if is_vo && !self.0.forbids_vo => self.node(cx, &ast),
            None => {
                let message = format!("the language {} is unknown or not allowed", quote(name));
                let allowed = Vec::from_iter(self.0.names()).join(", ");
                let error = lang.error(Kind::Language, message);
                let error = error.with_hint(format!("the languages here are: {allowed}"));
                Err(error.suggesting(name, self.0.names()))
            }
        }
    }

    pub(crate) fn node(self, cx: &mut Context<'_>, node: &Fragment) -> Result<Expr> {
        node.visit(cx, |cx| {
            let kind = node.value().as_object().and_then(|node| node.get("kind"));
            let expr = match kind.and_then(Value::as_str) {
                Some("value") => Expr::constant(part(node, "value")?.value().clone()),
                Some("variable") => {
                    Expr::variable(text(&part(node, "name")?, "a variable's name")?)
                }
                Some("method") => Expr::method(
                    self.node(cx, &part(node, "target")?)?,
                    self.node(cx, &part(node, "selector")?)?,
                ),
                Some("combination") => return self.combination(cx, node),
                _ => return Err(not_a_node(node, kind)),
            };
            Ok(expr.at(node).mark_generated())
        })
    }

    fn combination(self, cx: &mut Context<'_>, node: &Fragment) -> Result<Expr> {
        let written = part(node, "operative")?;
        let mut operative = self.node(cx, &written)?;
        let parameter = part(node, "parameter")?;
        let (intrinsic, target) = match &*operative.op {
            Op::Invoke(method, Parameter::Absent) => (method.intrinsic, operative.operands.first()),
            _ => (None, None),
        };
        let is_ambient = target.is_some_and(Expr::is_ambient);
        let literal = target.and_then(Expr::as_literal).and_then(Value::as_object);
        let document = literal.and_then(|_| written.field("target")?.field("value"));
        let expr = match (intrinsic, document, parameter.value()) {
            (Some(Intrinsic::Quote), _, value) if is_ambient => Expr::constant(value.clone()),
            (Some(Intrinsic::Lambda), ..) if is_ambient => {
                deferred(self.lambda(cx, &parameter), cx)?
            }
            (Some(Intrinsic::Let), ..) if is_ambient => {
                deferred(self.bindings(cx, &parameter), cx)?
            }
            (Some(Intrinsic::If), _, Value::Object(_)) => {
                self.choice(cx, operative.operands.swap_remove(0), &parameter)?
            }
            (Some(Intrinsic::Try), Some(document), Value::Object(handlers))
                if handlers.contains("catch") || handlers.contains("default") =>
            {
                self.attempt(cx, &document, &parameter)?
            }
            (Some(Intrinsic::Value), Some(document), Value::Array(list)) if list.is_empty() => {
                return deferred(self.document(cx, &document), cx);
            }
            (.., list @ Value::Array(_)) => operative.combined(
                Parameter::List(list.clone()),
                self.arguments(cx, &parameter)?,
            ),
            (.., literal) => operative.combined(Parameter::Literal(literal.clone()), []),
        };
        Ok(expr.at(node).mark_generated())
    }

    fn arguments(self, cx: &mut Context<'_>, list: &Fragment) -> Result<Vec<Expr>> {
        let argument = |argument: Fragment| match argument.value() {
            Value::Object(_) => deferred(self.node(cx, &argument), cx),
            Value::Array(_) => {
                argument.visit(cx, |cx| self.arguments(cx, &argument).map(Expr::array))
            }
            scalar => argument.visit(cx, |_| Ok(Expr::constant(scalar.clone()))),
        };
        list.elements()
            .into_iter()
            .flatten()
            .map(argument)
            .collect()
    }

    fn choice(self, cx: &mut Context<'_>, condition: Expr, branches: &Fragment) -> Result<Expr> {
        let mut branch = |name: &str| {
            let absent = format!("the argument of `if` has no property {name:?}");
            let branch = branches
                .field(name)
                .ok_or_else(|| branches.error(Kind::Missing, absent));
            deferred(branch.and_then(|branch| self.document(cx, &branch)), cx)
        };
        Ok(Expr::choose(condition, branch("then")?, branch("else")?))
    }

    fn attempt(self, cx: &mut Context<'_>, body: &Fragment, handlers: &Fragment) -> Result<Expr> {
        let mut load = |document: &Fragment| deferred(self.document(cx, document), cx);
        let (body, handler) = (
            load(body)?,
            handlers.field("catch").as_ref().map(load).transpose()?,
        );
        let default = handlers.field("default").map(|value| value.value().clone());
        Ok(Expr::new(
            Op::Try { default },
            [body].into_iter().chain(handler),
        ))
    }

    pub(crate) fn lambda(self, cx: &mut Context<'_>, lambda: &Fragment) -> Result<Expr> {
        let (mut parameters, mut seen) = (Vec::new(), HashSet::new());
        let mut held = Held::default();
        for parameter in list(&part(lambda, "parameters")?, "a lambda's parameters")? {
            let name = binding_name(cx, &parameter)?;
            if !seen.insert(name.clone()) {
                let message = format!("two parameters are named {}", quote(&name));
                return Err(parameter
                    .error(Kind::Syntax, message)
                    .with_hint("rename one"));
            }
            parameters.push(name);
            held.set(parameters.len() * cost::BINDING_BYTES);
        }
        let name = lambda.field("name").map(|name| binding_name(cx, &name));
        let (name, body) = (name.transpose()?, part(lambda, "body")?);
        let body = deferred(self.node(cx, &body), cx)?;
        Ok(Expr::new(Op::Lambda(Lambda { name, parameters }), [body]))
    }

    pub(crate) fn bindings(self, cx: &mut Context<'_>, form: &Fragment) -> Result<Expr> {
        let (mut names, mut operands) = (Vec::new(), Vec::new());
        for binding in list(&part(form, "bindings")?, "the bindings of a let")? {
            names.push(binding_name(cx, &part(&binding, "name")?)?);
            operands.push(deferred(self.node(cx, &part(&binding, "value")?), cx)?);
        }
        operands.push(deferred(self.node(cx, &part(form, "body")?), cx)?);
        Ok(Expr::new(Op::Let(names), operands))
    }
}

/// Keeps an exception for the moment when the expression is reached. A limit cannot wait.
fn deferred(loaded: Result<Expr>, cx: &mut Context<'_>) -> Result<Expr> {
    match loaded {
        Err(error) if error.thrown().is_some() => {
            cx.charge(cost::CATCH)?;
            Ok(Expr::new(Op::Malformed(error), []))
        }
        loaded => loaded,
    }
}

fn part(whole: &Fragment, name: &str) -> Result<Fragment> {
    whole.field(name).ok_or_else(|| {
        let message = match whole.value() {
            Value::Object(_) => format!("the property {name:?} is missing"),
            other => format!(
                "expected an object with {name:?}, but got {}",
                describe(other)
            ),
        };
        let names = whole
            .value()
            .as_object()
            .into_iter()
            .flat_map(|object| object.names());
        let hint = match nearest(name, names.take(HINT_NAMES).map(Str::as_str)) {
            Some(near) => format!("is {near:?} a slip for it?"),
            None => format!("add {name:?}"),
        };
        whole.error(Kind::Syntax, message).with_hint(hint)
    })
}

fn mistyped(fragment: &Fragment, what: &str, class: &str) -> Error {
    let message = format!(
        "{what} must be {class}, but got {}",
        describe(fragment.value())
    );
    fragment.error(Kind::Syntax, message)
}

fn text(fragment: &Fragment, what: &str) -> Result<Str> {
    let text = fragment.value().as_string().cloned();
    text.ok_or_else(|| mistyped(fragment, what, "a string"))
}

fn list(fragment: &Fragment, what: &str) -> Result<impl Iterator<Item = Fragment>> {
    fragment
        .elements()
        .ok_or_else(|| mistyped(fragment, what, "an array"))
}

fn binding_name(cx: &mut Context<'_>, fragment: &Fragment) -> Result<Str> {
    let name = fragment.visit(cx, |_| text(fragment, "a name"))?;
    cx.charge_text(name.len())?;
    if name == "VO" {
        let error = fragment.error(Kind::Syntax, "no binding can shadow `VO`");
        return Err(error.with_hint("choose another name"));
    }
    Ok(name)
}

fn not_a_node(node: &Fragment, kind: Option<&Value>) -> Error {
    let message = match (node.value(), kind) {
        (Value::Object(_), None) => "an expression needs a \"kind\"".to_owned(),
        (_, Some(kind)) => format!("{} is no kind of expression", describe(kind)),
        (other, _) => format!(
            "an expression must be an object, but got {}",
            describe(other)
        ),
    };
    let hint = match kind {
        Some(_) => format!("the kinds are: {}", KINDS.join(", ")),
        None => r#"write a constant as {"kind": "value", "value": ...}"#.to_owned(),
    };
    let error = node.error(Kind::Syntax, message).with_hint(hint);
    error.suggesting(kind.and_then(Value::as_str).unwrap_or(""), KINDS)
}

fn not_a_document(document: &Fragment) -> Error {
    let has = |name| {
        document
            .value()
            .as_object()
            .is_some_and(|o| o.contains(name))
    };
    let hint = match document.value() {
        _ if has("ast") => r#"add "lang": "VO", or the name of its language"#,
        _ if has("lang") => r#"put the program under "ast""#,
        _ if has("kind") => r#"this is a bare tree: wrap it as {"lang": "VO", "ast": ...}"#,
        Value::Object(rule) if rule.len() == 1 => {
            r#"if this is a JSONLogic rule, wrap it as {"lang": "JSONLogic", "ast": ...}"#
        }
        _ => r#"a document is {"lang": "VO", "ast": ...}"#,
    };
    let message = r#"a document must be an object with a string "lang" and an "ast""#;
    document.error(Kind::Syntax, message).with_hint(hint)
}
