//! Which row of the grammar a node is printed as.

use std::collections::HashSet;
use std::slice;

use vo_methods::{Context, Result, stack};
use vo_value::{Str, Value};

use super::generated::{self, Tildes};
use super::node::{Fidelity, Node, constant, constant_name, is_variable};
use super::operator::{INFIX, Operator, PREFIX, Precedence, written};
use crate::cost;

pub(super) enum Shape<'d> {
    Constant(&'d Value),
    Variable(&'d Str),
    Array(&'d [Value]),
    /// Alternating names and values.
    Object(&'d [Value]),
    /// The texts and the calls of `asText` that a string is made of.
    Template(&'d [Value]),
    Prefix(&'static Operator, &'d Value),
    /// A left operand, and the suffix or the operator with its right operand that follows it.
    Linked(&'d Value, Link<'d>),
    If([&'d Value; 3]),
    Try([&'d Value; 2]),
    Lambda(Lambda<'d>),
    Let(&'d [Value], &'d Value),
    /// What is no node. Printing refuses it, but an excerpt shows it.
    Malformed(&'d Value),
}

pub(super) enum Link<'d> {
    Infix(&'static Operator, &'d Value),
    /// `.`, `?.` or `::`, and a name.
    Member(&'static str, &'d Str),
    Index(&'d Value),
    Method(&'d Str, &'d [Value], Fidelity),
    /// A method that is called unless the target is null.
    Optional(&'d Str, &'d [Value], Fidelity),
    Computed(&'d Value),
    Call(&'d [Value], Fidelity),
    Literal(&'d Value),
}

pub(super) struct Lambda<'d> {
    pub name: Option<&'d Str>,
    pub parameters: &'d [Value],
    pub body: &'d Value,
}

impl Link<'_> {
    pub fn precedence(&self) -> Precedence {
        match self {
            Self::Infix(operator, _) => operator.precedence,
            _ => Precedence::Postfix,
        }
    }

    /// The lowest precedence that its left operand may have without parentheses.
    pub fn follows(&self) -> Precedence {
        match self.precedence() {
            Precedence::Comparison => Precedence::Comparison.tighter(),
            own => own,
        }
    }
}

/// Gives nodes their shapes. A parameter gets a shape only if its text would compile back to it.
pub(super) struct Shaper<'s, 'h> {
    pub cx: &'s mut Context<'h>,
    pub fidelity: Fidelity,
    /// Whether the text is only to be shown, so that the nodes inside a parameter need no check.
    pub is_excerpt: bool,
    pub tildes: Tildes,
    /// Whether a `let` may be taken for the shorthand that generates it.
    pub has_shorthand: bool,
}

impl Shaper<'_, '_> {
    /// The shape of a node or an argument that was found to fit. Unless `is_sugared`, a call stays a call.
    pub fn shape<'d>(&mut self, node: &'d Value, is_sugared: bool) -> Result<Shape<'d>> {
        self.cx.charge(cost::PRINT_NODE)?;
        Ok(match (self.fidelity.node(node), node) {
            (Some(Node::Value(value)), _) => Shape::Constant(value),
            (Some(Node::Variable(name)), _) => Shape::Variable(name),
            (Some(Node::Method(target, selector)), _) => {
                let mark = if is_variable(target, "VO") { "." } else { "::" };
                let member = constant_name(selector).map(|name| Link::Member(mark, name));
                Shape::Linked(target, member.unwrap_or(Link::Computed(selector)))
            }
            (Some(Node::Combination(operative, parameter)), _) => self
                .combination(operative, parameter, is_sugared)?
                .unwrap_or(Shape::Linked(operative, Link::Literal(parameter))),
            (None, Value::Array(elements)) => Shape::Array(elements),
            (None, Value::Object(_)) => Shape::Malformed(node),
            (None, scalar) => Shape::Constant(scalar),
        })
    }

    /// The pattern in `name`, or nothing for the target of `?.`, if the name can be left for the parser to generate.
    pub fn generated<'n>(&mut self, name: &'n str) -> Result<Option<&'n str>> {
        self.cx.charge_text(name.len())?;
        let fits = self.is_excerpt || generated::tildes(name) == self.tildes.generated;
        Ok(generated::pattern_of(name).filter(|_| fits && self.has_shorthand))
    }

    fn combination<'d>(
        &mut self,
        operative: &'d Value,
        parameter: &'d Value,
        is_sugared: bool,
    ) -> Result<Option<Shape<'d>>> {
        let (method, may_quote) = match self.fidelity.node(operative) {
            Some(Node::Method(target, selector)) => {
                let name = constant_name(selector);
                (
                    name.map(|name| (target, name)),
                    name.is_none_or(|name| name == "quote"),
                )
            }
            _ => (None, false),
        };
        let fidelity = if may_quote && !self.is_excerpt {
            Fidelity::Verbatim
        } else {
            self.fidelity
        };
        let arguments = match (parameter, method) {
            (Value::Array(arguments), _) => arguments.as_slice(),
            (Value::Object(_), Some((target, name))) => return self.form(target, name, parameter),
            (_, Some((_, name))) if fidelity == Fidelity::Equivalent && infix(name).is_some() => {
                slice::from_ref(parameter)
            }
            _ => return Ok(None),
        };
        if !self.are_arguments(arguments, fidelity)? {
            return Ok(None);
        }
        let Some((target, name)) = method else {
            return Ok(Some(Shape::Linked(
                operative,
                Link::Call(arguments, fidelity),
            )));
        };
        if is_sugared
            && name == "join"
            && matches!(arguments, [separator] if constant_name(separator).is_some_and(|text| text.is_empty()))
            && let Some(parts) = self.template(target)?
        {
            return Ok(Some(Shape::Template(parts)));
        }
        let sugared = is_sugared
            .then(|| self.sugar(target, name, arguments))
            .flatten();
        Ok(sugared.or(Some(Shape::Linked(
            target,
            Link::Method(name, arguments, fidelity),
        ))))
    }

    fn sugar<'d>(
        &self,
        target: &'d Value,
        name: &str,
        arguments: &'d [Value],
    ) -> Option<Shape<'d>> {
        let is_ambient = is_variable(target, "VO");
        let is_exact = self.fidelity != Fidelity::Equivalent;
        let link = match (name, arguments) {
            ("arrayOf", _) if is_ambient => {
                let would_fold = is_exact && arguments.iter().all(|one| constant(one).is_some());
                return (!would_fold).then_some(Shape::Array(arguments));
            }
            ("objectOf", _) if is_ambient => {
                let (pairs, odd) = arguments.as_chunks();
                let folds =
                    |[name, value]: &[Value; 2]| constant_name(name).and(constant(value)).is_some();
                let would_fold = is_exact && pairs.iter().all(folds);
                return (odd.is_empty() && !would_fold).then_some(Shape::Object(arguments));
            }
            (_, []) => {
                let operator = PREFIX.iter().find(|operator| operator.method == name)?;
                return Some(Shape::Prefix(operator, target));
            }
            ("property", [name]) if !is_ambient => Link::Member(".", constant_name(name)?),
            ("property", [name, default]) if constant(default)?.is_null() => {
                Link::Member("?.", constant_name(name)?)
            }
            ("value", [key]) => Link::Index(key),
            ("contains", [part]) => {
                return Some(Shape::Linked(part, Link::Infix(infix(name)?, target)));
            }
            (_, [right]) => Link::Infix(infix(name)?, right),
            _ => return None,
        };
        Some(Shape::Linked(target, link))
    }

    /// The shape of `!operand` as `a != b`, if it is that.
    pub fn inequality<'d>(&mut self, operand: &'d Value) -> Result<Option<Shape<'d>>> {
        Ok(match self.shape(operand, true)? {
            Shape::Linked(left, Link::Infix(operator, right)) if operator.token == "==" => {
                written(&INFIX, "!=")
                    .map(|unequal| Shape::Linked(left, Link::Infix(unequal, right)))
            }
            _ => None,
        })
    }

    fn form<'d>(
        &mut self,
        target: &'d Value,
        name: &str,
        parameter: &'d Value,
    ) -> Result<Option<Shape<'d>>> {
        let fidelity = self.fidelity;
        let trees = || match name {
            "if" => {
                let [then, otherwise] = fidelity.fields(parameter, ["then", "else"])?;
                Some([fidelity.tree(then)?, fidelity.tree(otherwise)?])
            }
            "try" if parameter.as_object()?.get("default").is_none() => {
                let [handler] = fidelity.fields(parameter, ["catch"])?;
                Some([fidelity.tree(constant(target)?)?, fidelity.tree(handler)?])
            }
            _ => None,
        };
        Ok(match (name, trees()) {
            (_, Some([first, second])) if !(self.fits(first)? && self.fits(second)?) => None,
            ("if", Some([then, otherwise])) => Some(Shape::If([target, then, otherwise])),
            (_, Some(trees)) => Some(Shape::Try(trees)),
            ("let", _) if is_variable(target, "VO") => self.bindings(parameter)?,
            ("lambda", _) if is_variable(target, "VO") => self
                .lambda(parameter)?
                .filter(|lambda| lambda.name.is_none() || fidelity == Fidelity::Equivalent)
                .map(Shape::Lambda),
            _ => None,
        })
    }

    fn bindings<'d>(&mut self, parameter: &'d Value) -> Result<Option<Shape<'d>>> {
        let Some([Value::Array(bindings), body]) =
            self.fidelity.fields(parameter, ["bindings", "body"])
        else {
            return Ok(None);
        };
        let checked = if self.is_excerpt { 0 } else { bindings.len() };
        for binding in &bindings[..checked] {
            match self.binding(binding) {
                Some((_, value)) if self.fits(value)? => {}
                _ => return Ok(None),
            }
        }
        if bindings.is_empty() || !self.fits(body)? {
            return Ok(None);
        }
        let optional = self.optional_call(bindings, body)?;
        Ok(optional.or(Some(Shape::Let(bindings, body))))
    }

    /// The name and the value.
    pub fn binding<'d>(&self, binding: &'d Value) -> Option<(&'d Str, &'d Value)> {
        let [name, value] = self.fidelity.fields(binding, ["name", "value"])?;
        Some((bindable(name)?, value))
    }

    /// The value of a binding as an `fn`, if it is a closure of that `name`.
    pub fn function<'d>(&mut self, name: &Str, value: &'d Value) -> Result<Option<Lambda<'d>>> {
        if let Some(parameter) = self.fidelity.form(value, "lambda") {
            return Ok(self
                .lambda(parameter)?
                .filter(|lambda| lambda.name == Some(name)));
        }
        Ok(None)
    }

    fn lambda<'d>(&mut self, parameter: &'d Value) -> Result<Option<Lambda<'d>>> {
        let fidelity = self.fidelity;
        let parts = || {
            let (parameters, body, name) = match parameter.as_object()?.contains("name") {
                true => {
                    let [parameters, body, name] =
                        fidelity.fields(parameter, ["parameters", "body", "name"])?;
                    (parameters, body, Some(bindable(name)?))
                }
                false => {
                    let [parameters, body] = fidelity.fields(parameter, ["parameters", "body"])?;
                    (parameters, body, None)
                }
            };
            let parameters = parameters.as_array()?;
            Some(Lambda {
                name,
                parameters,
                body,
            })
        };
        let Some(lambda) = parts() else {
            return Ok(None);
        };
        let mut seen = HashSet::new();
        for parameter in lambda.parameters {
            self.cx.charge(cost::PRINT_NODE)?;
            self.cx
                .charge_text(parameter.as_str().map_or(0, str::len))?;
            if !bindable(parameter).is_some_and(|name| seen.insert(name.as_str())) {
                return Ok(None);
            }
        }
        Ok(self.fits(lambda.body)?.then_some(lambda))
    }

    fn fits(&mut self, tree: &Value) -> Result<bool> {
        Ok(self.is_excerpt || self.fidelity.bad_node(self.cx, tree)?.is_none())
    }

    pub fn are_arguments(&mut self, arguments: &[Value], fidelity: Fidelity) -> Result<bool> {
        if self.is_excerpt {
            return Ok(true);
        }
        for argument in arguments {
            self.cx.charge(1)?;
            let fits = match argument {
                Value::Object(_) => fidelity.bad_node(self.cx, argument)?.is_none(),
                _ if fidelity != Fidelity::Equivalent => false,
                Value::Array(inner) => stack::guard(|| self.are_arguments(inner, fidelity))?,
                _ => true,
            };
            if !fits {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn infix(method: &str) -> Option<&'static Operator> {
    INFIX.iter().find(|operator| operator.method == method)
}

fn bindable(name: &Value) -> Option<&Str> {
    name.as_string().filter(|name| *name != "VO")
}
