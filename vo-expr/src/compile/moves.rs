//! Finding the last use of each variable, which moves its value, so that composites change in place.
//!
//! The walk goes backwards through the order of evaluation, gathering what is still to be read.

use std::collections::{HashMap, HashSet};

use vo_methods::{Context, Result, stack};
use vo_value::Str;

use crate::eval::code::{Binary, Body, Node, Parameter, Read, Root, Selection, Snapshot, Test};

/// A slot, or one property of the object in it.
type Part = (u32, Option<Str>);

struct Later<'c, 'h> {
    cx: &'c mut Context<'h>,
    parts: HashSet<Part>,
    /// How many of `parts` each slot has.
    counts: HashMap<u32, usize>,
    /// `parts`, in the order they were added.
    log: Vec<Part>,
    /// Slots below this are from outside the loop being walked, so its next turn reads them again.
    floor: u32,
}

pub(super) fn mark_last_uses(cx: &mut Context<'_>, body: &mut Node) -> Result<()> {
    let mut later = Later {
        cx,
        parts: HashSet::new(),
        counts: HashMap::new(),
        log: Vec::new(),
        floor: 0,
    };
    later.node(body)
}

impl Later<'_, '_> {
    fn add(&mut self, part: Part) {
        if self.parts.insert(part.clone()) {
            *self.counts.entry(part.0).or_default() += 1;
            self.log.push(part);
        }
    }

    fn read(&mut self, read: &mut Read) {
        let Root::Slot(slot) = read.root else {
            return;
        };
        let part = (slot, read.keys.first().and_then(|key| key.name.clone()));
        let is_needed = match part.1 {
            None => self.counts.get(&slot).is_some_and(|&count| count > 0),
            Some(_) => self.parts.contains(&part) || self.parts.contains(&(slot, None)),
        };
        read.is_last = !is_needed && slot >= self.floor;
        self.add(part);
    }

    /// Walks two pieces of code of which only one runs.
    fn either(&mut self, one: &mut Node, other: &mut Node) -> Result<()> {
        let mark = self.log.len();
        self.node(one)?;
        let added = self.log.split_off(mark);
        for part in &added {
            self.cx
                .charge(10 + part.1.as_ref().map_or(0, |name| name.len() / 4))?;
            self.parts.remove(part);
            self.counts.entry(part.0).and_modify(|count| *count -= 1);
        }
        self.node(other)?;
        added.into_iter().for_each(|part| self.add(part));
        Ok(())
    }

    fn nodes<'n>(&mut self, nodes: impl DoubleEndedIterator<Item = &'n mut Node>) -> Result<()> {
        nodes.rev().try_for_each(|node| self.node(node))
    }

    /// Walks a target and what `rest` walks, in the order that [`Node::as_bare_slot`] describes.
    fn target(
        &mut self,
        target: &mut Node,
        rest: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if target.as_bare_slot().is_some() {
            self.node(target)?;
            rest(self)
        } else {
            rest(self)?;
            self.node(target)
        }
    }

    fn binary<O>(&mut self, binary: &mut Binary<O>) -> Result<()> {
        self.target(&mut binary.left, |later| later.node(&mut binary.right))
    }

    fn parameter(&mut self, parameter: &mut Parameter) -> Result<()> {
        match parameter {
            Parameter::List(arguments) => self.nodes(arguments.iter_mut()),
            _ => Ok(()),
        }
    }

    fn snapshot(&mut self, snapshot: &mut Option<Snapshot>) -> Result<()> {
        let bindings = snapshot
            .iter_mut()
            .flat_map(|snapshot| &mut snapshot.bindings);
        self.nodes(bindings.map(|(_, node)| node))
    }

    fn test(&mut self, test: &mut Test) -> Result<()> {
        match test {
            Test::Compare(binary, _) => self.binary(binary),
            Test::Chain(_, links) => links.iter_mut().rev().try_for_each(|link| self.test(link)),
            Test::Not(operand) => self.test(operand),
            Test::Value(node, ..) => self.node(node),
        }
    }

    fn node(&mut self, node: &mut Node) -> Result<()> {
        match node {
            Node::Constant(_) | Node::Throw(_) => Ok(()),
            Node::Read(read) => {
                self.read(read);
                Ok(())
            }
            Node::Arithmetic(binary) => self.binary(binary),
            Node::Test(test) => self.test(test),
            Node::Path(path) => self.node(&mut path.0),
            Node::OrElse(pair) => self.nodes(pair.iter_mut()),
            Node::Coerce(coerce) => self.node(&mut coerce.operand),
            Node::If(choice) => {
                self.either(&mut choice.then.node, &mut choice.otherwise.node)?;
                self.test(&mut choice.condition)
            }
            Node::Let(form) => {
                self.node(&mut form.body)?;
                self.nodes(form.bindings.iter_mut().map(|(_, value)| value))
            }
            Node::Try(form) => {
                self.nodes(form.catch.iter_mut().map(|(_, handler)| &mut handler.node))?;
                self.node(&mut form.body)
            }
            Node::Sequence(effects, last) => self.nodes(effects.iter_mut().chain([&mut **last])),
            Node::Array(elements) => self.nodes(elements.iter_mut()),
            Node::Object(properties) => self.nodes(properties.iter_mut().map(|(_, value)| value)),
            Node::Invoke(invoke) => {
                self.snapshot(&mut invoke.scope)?;
                self.target(&mut invoke.target, |later| {
                    later.parameter(&mut invoke.parameter)?;
                    match &mut invoke.selector {
                        Selection::Computed(selector, _) => later.node(selector),
                        Selection::Named(_) => Ok(()),
                    }
                })
            }
            Node::Call(call) => {
                self.snapshot(&mut call.scope)?;
                self.parameter(&mut call.parameter)?;
                self.node(&mut call.callee)
            }
            Node::Loop(each) => {
                let outer = std::mem::replace(&mut self.floor, each.slot);
                self.node(&mut each.callback)?;
                match &mut each.body {
                    Body::Map(step) | Body::Reduce { step, .. } => self.node(step)?,
                    Body::Search(_, test) => self.test(test)?,
                }
                self.floor = outer;
                if let Body::Reduce { initial, .. } = &mut each.body {
                    self.node(initial)?;
                }
                self.node(&mut each.source)
            }
            Node::Lambda(lambda) => self.nodes(lambda.captures.iter_mut()),
            Node::Guard(guard) => stack::guard(|| self.node(&mut guard.0)),
            Node::Trace(trace) => self.node(&mut trace.node),
        }
    }
}
