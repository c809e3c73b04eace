//! Compiling method expressions and combinations.

use std::collections::HashSet;
use std::slice;

use vo_methods::internal::Selector;
use vo_methods::{Result, own_methods, types_with_methods};
use vo_value::{Str, Value};

use super::{ALLOCATION_COST, Mode, Unit};
use crate::eval::code::{
    Body, Call, General, Invoke, Loop, Named, Node, Parameter, Position, Read, Role, Root, Search,
    Selection,
};
use crate::tree::expr::{Expr, Form, Lambda, Operator};

/// Each inlined loop compiles its callback twice, so their nesting has to be bounded.
const INLINED_LOOPS: usize = 4;

/// Steps for a call, besides its operands and what it charges itself.
const CALL_COST: usize = 2;

/// The parameter of a combination.
#[derive(Clone, Copy)]
pub(super) enum Written<'e> {
    /// None: the expression is a bare method expression.
    Nothing,
    List(&'e [Expr], &'e Value),
    Literal(&'e Value),
}

impl Unit<'_, '_> {
    pub(super) fn combination(
        &mut self,
        operative: &Expr,
        written: Written<'_>,
        tail: bool,
    ) -> Result<Node> {
        let Form::Method { .. } = *operative.form else {
            return self.call(operative, written, tail);
        };
        if let Some((target, name)) = operative.as_named_method() {
            let literal;
            let arguments = match written {
                Written::List(arguments, _) => Some(arguments),
                // An object may hold documents, which only the general way gives their context.
                Written::Literal(Value::Object(_)) | Written::Nothing => None,
                Written::Literal(scalar) => {
                    literal = Expr::constant(scalar.clone());
                    Some(slice::from_ref(&literal))
                }
            };
            if let (Written::List(..), "combine") = (written, name.as_str()) {
                return self.call(target, written, tail);
            }
            if let Some(arguments) = arguments
                && let Some(node) = self.intrinsic(operative, target, name, arguments, tail)?
            {
                return Ok(node);
            }
        }
        self.method(operative, written)
    }

    /// The node of its own that a common method has, if it has one for these arguments.
    fn intrinsic(
        &mut self,
        method: &Expr,
        target: &Expr,
        name: &Str,
        arguments: &[Expr],
        tail: bool,
    ) -> Result<Option<Node>> {
        if let (Some(operator), [right]) = (Operator::of_method(name), arguments) {
            let (left, right) = (self.node(target)?, self.node(right)?);
            let general = General::Method(Box::new(self.named(method, name)));
            return Ok(Some(self.binary(operator, left, right, general)));
        }
        let key = arguments.first().and_then(Expr::as_constant);
        let property = key.and_then(Value::as_string);
        Ok(Some(match (name.as_str(), arguments) {
            ("not", []) => self.not(target)?,
            ("and", [right]) => self.logic("and", target, right)?,
            ("or", [right]) => self.logic("or", target, right)?,
            ("orElse", [other]) => {
                Node::OrElse(Box::new([self.node(target)?, self.result(other, tail)?]))
            }
            ("value", [_]) if let Some(key) = key => self.index(target, key)?,
            ("property", [_]) if let Some(name) = property => {
                self.property(target, name, None, &method.site)?
            }
            ("property", [_, default])
                if let (Some(name), Some(default)) = (property, default.as_constant()) =>
            {
                self.property(target, name, Some(default), &method.site)?
            }
            ("arrayOf", elements) if target.is_ambient() => self.array(elements)?,
            ("objectOf", properties) if target.is_ambient() => return self.object(properties),
            ("sequence", [effects @ .., last]) if target.is_ambient() => {
                Node::Sequence(self.nodes(effects)?, Box::new(self.result(last, tail)?))
            }
            (_, [others @ .., callback]) if let Form::Lambda(lambda) = &*callback.form => {
                return self.inlined_loop(method, target, name, others, lambda);
            }
            _ => return Ok(None),
        }))
    }

    fn named(&self, method: &Expr, name: &Str) -> Named {
        Named {
            selector: Selector::new(name.clone()),
            site: method.site.clone().or_else(|| self.site.clone()),
        }
    }

    /// `VO.objectOf` with names that are constant and differ.
    fn object(&mut self, properties: &[Expr]) -> Result<Option<Node>> {
        let (pairs, odd) = properties.as_chunks();
        let mut seen = HashSet::new();
        let mut names = Vec::new();
        for [name, _] in pairs {
            let name = name.as_constant().and_then(Value::as_string);
            self.cx.charge_text(name.map_or(0, |name| name.len()))?;
            names.extend(name.filter(|name| seen.insert(*name)));
        }
        if names.len() < pairs.len() || !odd.is_empty() {
            return Ok(None);
        }
        self.cost +=
            2 * ALLOCATION_COST + names.iter().map(|name| 1 + name.len() / 16).sum::<usize>();
        let named = names.into_iter().zip(pairs);
        let named = named.map(|(name, [_, value])| Ok((name.clone(), self.node(value)?)));
        named.collect::<Result<_>>().map(Node::Object).map(Some)
    }

    fn inlined_loop(
        &mut self,
        method: &Expr,
        source: &Expr,
        name: &Str,
        others: &[Expr],
        lambda: &Lambda,
    ) -> Result<Option<Node>> {
        let (search, initial, element) = match (name.as_str(), others, &lambda.parameters[..]) {
            ("map", [], [element]) => (None, None, element),
            ("reduce", [initial], [accumulator, element]) => {
                (None, Some((initial, accumulator)), element)
            }
            ("filter", [], [element]) => (Some((Search::Filter, "filter")), None, element),
            ("any", [], [element]) => (Some((Search::Any, "any")), None, element),
            ("all", [], [element]) => (Some((Search::All, "all")), None, element),
            ("count", [], [element]) => (Some((Search::Count, "count")), None, element),
            ("find", [], [element]) => (Some((Search::Find, "find")), None, element),
            _ => return Ok(None),
        };
        let may_inline = |&loops: &usize| loops < INLINED_LOOPS && lambda.name.is_none();
        let Some(loops) = self.loops.filter(may_inline) else {
            return Ok(None);
        };
        let source = self.node(source)?;
        let start = initial.map(|(initial, _)| self.node(initial)).transpose()?;

        self.loops = None;
        let (_, callback) = self.costed(|unit| unit.lambda(lambda))?;

        self.loops = Some(loops + 1);
        let mark = self.names.mark();
        let slot = self.names.bind(element);
        if let Some((_, accumulator)) = initial {
            self.names.bind(accumulator);
        }
        let (cost, body) = self.costed(|unit| match (search, start) {
            (Some((search, name)), _) => Ok(Body::Search(
                search,
                unit.test(&lambda.body, Role::Callback(name))?,
            )),
            (None, Some(initial)) => {
                let step = unit.node(&lambda.body)?;
                Ok(Body::Reduce { initial, step })
            }
            (None, None) => unit.node(&lambda.body).map(Body::Map),
        })?;
        self.names.release(mark);
        self.loops = Some(loops);

        Ok(Some(Node::Loop(Box::new(Loop {
            source,
            slot,
            cost,
            body,
            method: self.named(method, name),
            callback,
            site: self.site.clone(),
        }))))
    }

    /// The general way of a method expression and of its combination.
    pub(super) fn method(&mut self, method: &Expr, written: Written<'_>) -> Result<Node> {
        let Form::Method { target, selector } = &*method.form else {
            return self.call(method, written, false);
        };
        self.cost += CALL_COST;
        let target = self.node(target)?;
        let name = selector.as_constant().and_then(Value::as_string);
        let selector = match (name, written) {
            (Some(name), _) => Selection::Named(self.named(method, name)),
            (None, Written::List(_, raw) | Written::Literal(raw)) => {
                Selection::Computed(self.node(selector)?, raw.clone())
            }
            (None, Written::Nothing) => Selection::Computed(self.node(selector)?, Value::Null),
        };
        // `quote` needs the parameter as written, which only a computed selector keeps.
        let selector = match (selector, written) {
            (Selection::Named(named), Written::List(_, raw))
                if named.selector.name() == "quote" =>
            {
                Selection::Computed(Node::Constant("quote".into()), raw.clone())
            }
            (selector, _) => selector,
        };
        let parameter = self.parameter(written)?;
        let scope = may_evaluate_documents(name, written).then(|| self.snapshot());
        let invoke = Invoke {
            target,
            selector,
            parameter,
            scope: scope.transpose()?,
            site: self.site.clone(),
        };
        Ok(self.folded(Node::Invoke(Box::new(invoke))))
    }

    fn parameter(&mut self, written: Written<'_>) -> Result<Parameter> {
        Ok(match written {
            Written::Nothing => Parameter::None,
            Written::List(arguments, _) => Parameter::List(self.nodes(arguments)?),
            Written::Literal(value) => Parameter::Literal(value.clone()),
        })
    }

    fn call(&mut self, callee: &Expr, written: Written<'_>, tail: bool) -> Result<Node> {
        self.cost += CALL_COST;
        let callee = match *callee.form {
            Form::Variable(_) => self.untraced(callee, false)?,
            _ => self.node(callee)?,
        };
        let parameter = self.parameter(written)?;
        let holds_documents = matches!(written, Written::Literal(Value::Object(_)));
        let is_recursive = match (&callee, &parameter, self.mode) {
            (_, _, Mode::Explained(_)) => false,
            (
                Node::Read(Read {
                    root: Root::THIS,
                    keys,
                    ..
                }),
                Parameter::List(arguments),
                _,
            ) => keys.is_empty() && arguments.len() == self.names.parameters(),
            _ => false,
        };
        let position = match (tail, is_recursive) {
            (false, false) => Position::Inner,
            (false, true) => Position::Recur,
            (true, false) => Position::Tail,
            (true, true) => Position::Repeat,
        };
        Ok(Node::Call(Box::new(Call {
            callee,
            parameter,
            scope: holds_documents.then(|| self.snapshot()).transpose()?,
            position,
            site: self.site.clone(),
        })))
    }
}

/// Whether a direct call needs its context. `name` is `None` for a computed selector.
fn may_evaluate_documents(name: Option<&Str>, written: Written<'_>) -> bool {
    match (name.map(Str::as_str), written) {
        (_, Written::Nothing) => false,
        (Some("value"), Written::List(arguments, _)) => arguments.is_empty(),
        (None | Some("if" | "try" | "lambda" | "let"), _) => true,
        // The result of a parameterless method gets the literal, and may be a stored `if`.
        (Some(name), Written::Literal(Value::Object(_))) => types_with_methods()
            .flat_map(own_methods)
            .any(|method| method.is_parameterless() && method.names().contains(&name)),
        _ => false,
    }
}
