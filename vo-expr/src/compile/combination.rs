//! Compiling method expressions and combinations.

use std::collections::HashSet;

use vo_methods::Result;
use vo_methods::internal::{Intrinsic, Selector};
use vo_value::Value;

use super::{Tail, Unit, trace};
use crate::cost;
use crate::eval::code::{
    self, Body, Call, Invoke, Loop, Named, Node, Position, Read, Role, Root, Search, Snapshot,
};
use crate::explain::Part;
use crate::tree::{Expr, MethodName, Op, Parameter};

/// Each inlined loop compiles its callback twice, so their nesting has to be bounded.
const INLINED_LOOPS: usize = 4;

impl Unit<'_, '_> {
    /// The node of its own that a tagged method has, if it has one for these arguments.
    pub(super) fn intrinsic(&mut self, expr: &Expr, tail: Tail) -> Result<Option<Node>> {
        let Some((intrinsic, target, arguments)) = expr.as_intrinsic() else {
            return Ok(None);
        };
        Ok(Some(match (intrinsic, arguments) {
            (Intrinsic::Combine, _) => {
                self.call(expr, target, &Parameter::List(Value::Null), arguments, tail)?
            }
            (Intrinsic::Not, []) => self.not(target)?,
            (Intrinsic::And | Intrinsic::Or, [right]) => self.logic(intrinsic, target, right)?,
            (Intrinsic::OrElse, [other]) => {
                Node::OrElse(Box::new([self.node(target)?, self.result(other, tail)?]))
            }
            (Intrinsic::ArrayOf, elements) if target.is_ambient() => self.array(elements)?,
            (Intrinsic::ObjectOf, properties) if target.is_ambient() => {
                return self.object(properties);
            }
            (Intrinsic::Sequence, [effects @ .., last]) if target.is_ambient() => {
                Node::Sequence(self.nodes(effects)?, Box::new(self.result(last, tail)?))
            }
            (_, [others @ .., callback]) if callback.is_callback(others.len() + 1) => {
                return self.inlined_loop(expr, intrinsic, others, callback);
            }
            _ => return Ok(None),
        }))
    }

    /// The selector of the method that `expr` calls, if it is constant.
    pub(super) fn named(&self, expr: &Expr) -> Option<Named> {
        let Op::Invoke(method, _) = &*expr.op else {
            return None;
        };
        Some(Named {
            selector: Selector::new(method.name.clone()?),
            site: method.site.clone().or_else(|| self.site.clone()),
        })
    }

    /// `VO.objectOf` with names that are constant and differ.
    fn object(&mut self, properties: &[Expr]) -> Result<Option<Node>> {
        let (pairs, odd) = properties.as_chunks();
        let mut seen = HashSet::new();
        let mut names = Vec::new();
        for [name, _] in pairs {
            let name = name.as_literal().and_then(Value::as_string);
            self.cx.charge_text(name.map_or(0, |name| name.len()))?;
            names.extend(name.filter(|name| seen.insert(*name)));
        }
        if names.len() < pairs.len() || !odd.is_empty() {
            return Ok(None);
        }
        self.cost += 2 * cost::ALLOCATION
            + names
                .iter()
                .map(|name| 1 + name.len() / cost::NAME_BYTES_PER_STEP)
                .sum::<usize>();
        let named = names.into_iter().zip(pairs);
        let named = named.map(|(name, [_, value])| Ok((name.clone(), self.node(value)?)));
        named.collect::<Result<_>>().map(Node::Object).map(Some)
    }

    fn inlined_loop(
        &mut self,
        expr: &Expr,
        intrinsic: Intrinsic,
        others: &[Expr],
        callback: &Expr,
    ) -> Result<Option<Node>> {
        let search = match (intrinsic, others) {
            (Intrinsic::Map, []) | (Intrinsic::Reduce, [_]) => None,
            (Intrinsic::Filter, []) => Some(Search::Filter),
            (Intrinsic::Any, []) => Some(Search::Any),
            (Intrinsic::All, []) => Some(Search::All),
            (Intrinsic::Count, []) => Some(Search::Count),
            (Intrinsic::Find, []) => Some(Search::Find),
            _ => return Ok(None),
        };
        let (Some(loops @ ..INLINED_LOOPS), Some(method)) = (self.loops, self.named(expr)) else {
            return Ok(None);
        };
        let source = self.part(&expr.operands[0], Tail::No, Part::Source)?;
        let name = trace::source(&expr.operands[0]);
        let initial = self.nodes(others)?.pop();

        self.loops = None;
        let (_, closure) = self.costed(|unit| unit.lambda(callback))?;

        self.loops = Some(loops + 1);
        // The element is the last parameter, and has the first slot.
        let (slot, step) = (
            self.layout.bind(callback.bindings.clone().rev()),
            &callback.operands[0],
        );
        let binding = callback.bindings.end - 1;
        self.layout.elements.insert(slot, binding);
        let part = Part::Callback {
            binding,
            slot,
            source: name.clone(),
        };
        let (cost, body) = self.costed(|unit| {
            let node = unit.part(step, Tail::No, part)?;
            Ok(match (search, initial) {
                (Some(search), _) => Body::Search(
                    search,
                    unit.as_test(node, step, Role::Callback(intrinsic.name())),
                ),
                (None, Some(initial)) => Body::Reduce {
                    initial,
                    step: node,
                },
                (None, None) => Body::Map(node),
            })
        })?;
        self.loops = Some(loops);

        Ok(Some(Node::Loop(Box::new(Loop {
            source,
            name,
            slot,
            cost,
            body,
            method,
            callback: closure,
            site: self.site.clone(),
        }))))
    }

    /// The general way of a method expression and of its direct call.
    pub(super) fn invoke(
        &mut self,
        expr: &Expr,
        method: &MethodName,
        parameter: &Parameter,
        tail: Tail,
    ) -> Result<Node> {
        self.cost += cost::CALL;
        let target = self.node(&expr.operands[0])?;
        let selector = match self.named(expr) {
            Some(named) => code::Selector::Named(named),
            None => code::Selector::Computed(self.node(&expr.operands[1])?),
        };
        let may_pass_on = method.name.is_none()
            || matches!(method.intrinsic, Some(Intrinsic::Sequence | Intrinsic::Let));
        let is_tail = tail != Tail::No && may_pass_on;
        let arguments = match &expr.operands[2..] {
            [others @ .., last] if is_tail => {
                let mut nodes = self.nodes(others)?;
                nodes.push(Node::Complete(Box::new(self.result(last, Tail::Maybe)?)));
                nodes
            }
            arguments => self.nodes(arguments)?,
        };
        Ok(Node::Invoke(Box::new(Invoke {
            target,
            selector,
            arguments,
            parameter: parameter.clone(),
            is_tail,
            scope: self.snapshot(expr),
            site: self.site.clone(),
        })))
    }

    pub(super) fn call(
        &mut self,
        expr: &Expr,
        callee: &Expr,
        parameter: &Parameter,
        arguments: &[Expr],
        tail: Tail,
    ) -> Result<Node> {
        self.cost += cost::CALL;
        let callee = match *callee.op {
            Op::Variable(..) => self.untraced(callee, Tail::No)?,
            _ => self.node(callee)?,
        };
        let literal = match parameter {
            Parameter::Literal(literal) => Some(literal.clone()),
            _ => None,
        };
        let is_recursive = matches!(&callee, Node::Read(Read { root: Root::THIS, keys, .. }) if keys.is_empty())
            && arguments.len() == self.layout.parameters
            && literal.is_none()
            && self.recording.is_none();
        let position = match (tail, is_recursive) {
            (Tail::No, false) => Position::Inner,
            (Tail::No, true) => Position::Recur,
            (Tail::Yes, true) => Position::Repeat,
            (Tail::Yes | Tail::Maybe, _) => Position::Tail,
        };
        Ok(Node::Call(Box::new(Call {
            callee,
            arguments: self.nodes(arguments)?,
            literal,
            scope: self.snapshot(expr),
            position,
            site: self.site.clone(),
        })))
    }

    /// The code that gathers every visible name, if `expr` may evaluate a document that is known only when it runs.
    fn snapshot(&mut self, expr: &Expr) -> Option<Snapshot> {
        let captures = expr.captures.as_ref()?;
        self.hold(captures.uses.len() * cost::CAPTURE_BYTES);
        self.cost += 2 * cost::ALLOCATION;
        let bindings = captures
            .uses
            .iter()
            .map(|&read| (self.tree.names[read.binding].clone(), self.read(read)));
        Some(Snapshot {
            has_input: captures.input,
            constants: self.tree.constants.clone(),
            bindings: bindings.collect(),
        })
    }
}
