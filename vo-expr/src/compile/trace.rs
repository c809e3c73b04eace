//! Compiling the nodes that record an explanation and count branches. A plain program has none of them.

use std::iter;
use std::sync::Arc;

use vo_methods::Result;
use vo_methods::internal::{Intrinsic, Source};

use super::{Tail, Unit};
use crate::analysis::{ShortCircuit, uncoerced};
use crate::eval::code::{If, Let, Node, Read, Role, Root, Trace};
use crate::eval::keys_text;
use crate::explain::{self, Part, Shape};
use crate::tree::{Expr, Op, Referent};

/// How far into a loop's source its first variable is looked for.
const SOURCE_LEVELS: usize = 16;

impl Unit<'_, '_> {
    /// `node`, the code of `expr`, with what records and counts it.
    pub(super) fn traced(&self, node: Node, expr: &Expr) -> Node {
        let Some(recording) = self.recording else {
            return node;
        };
        let place = expr.site.clone().filter(|_| is_worth_showing(expr));
        let (shape, counters) = (shape(expr), recording.counters.of(expr));
        if place.is_none() && shape == Shape::Plain && counters.is_empty() {
            return node;
        }
        let element = match &node {
            Node::Read(Read {
                root: Root::Slot(slot),
                keys,
                ..
            }) => (self.layout.elements.get(slot).copied()).zip(keys_text(keys).map(Into::into)),
            _ => None,
        };
        Node::Trace(Box::new(Trace {
            node,
            role: explain::Role {
                place,
                shape,
                part: Part::Operand,
            },
            element,
            counters: counters.to_vec(),
            recorder: recording.recorder.clone(),
        }))
    }

    /// `node`, recorded as this `part` of the expression around it.
    pub(super) fn with_part(&self, node: Node, part: Part) -> Node {
        let Some(recording) = self.recording else {
            return node;
        };
        let mut trace = match node {
            Node::Trace(trace) => trace,
            node => Box::new(Trace {
                node,
                role: explain::Role::default(),
                element: None,
                counters: Vec::new(),
                recorder: recording.recorder.clone(),
            }),
        };
        trace.role.part = part;
        Node::Trace(trace)
    }

    /// The code of the `let` that `link` is, in which a whole chain's operands are recorded side by side.
    pub(super) fn short_circuit(
        &mut self,
        expr: &Expr,
        link: &ShortCircuit<'_>,
        tail: Tail,
    ) -> Result<Node> {
        let slot = self.layout.bind(expr.bindings.clone());
        let value = self.part(link.value, Tail::No, Part::Link)?;
        let goes_on = link.rest.site.is_none()
            && ShortCircuit::of(link.rest).is_some_and(|next| next.decisive == link.decisive);
        self.cost += 1;
        let body = Node::If(Box::new(If {
            condition: self.test(link.condition, Role::Target(Intrinsic::If.name()))?,
            then: self.block(|unit| unit.result(link.then, tail))?,
            otherwise: self.block(|unit| match goes_on {
                true => unit.untraced(link.rest, tail),
                false => unit.part(link.rest, tail, Part::Link),
            })?,
        }));
        let bindings = vec![(slot, value)];
        Ok(Node::Let(Box::new(Let { bindings, body })))
    }
}

/// Whether an explanation tells the reader anything by showing the expression's value.
fn is_worth_showing(expr: &Expr) -> bool {
    !matches!(*expr.op, Op::Constant(_) | Op::Lambda(_)) && !expr.is_ambient() && !expr.is_generated
}

fn shape(expr: &Expr) -> Shape {
    match expr.as_intrinsic() {
        Some((Intrinsic::And, _, [_])) => Shape::Chain(false),
        Some((Intrinsic::Or, _, [_])) => Shape::Chain(true),
        Some((Intrinsic::All, ..)) => Shape::Search(Some(false)),
        Some((Intrinsic::Any | Intrinsic::Find, ..)) => Shape::Search(Some(true)),
        Some((Intrinsic::Filter | Intrinsic::Count, ..)) => Shape::Search(None),
        Some((Intrinsic::Map | Intrinsic::Reduce, ..)) => Shape::Loop,
        _ => ShortCircuit::of(expr).map_or(Shape::Plain, |link| Shape::Chain(link.decisive)),
    }
}

/// What names the elements of `array` where they are no part of the input, if the user wrote it.
pub(super) fn source(array: &Expr) -> Option<Arc<Source>> {
    let array = uncoerced(array);
    let place = array.site.clone().filter(|_| is_worth_showing(array))?;
    let targets = iter::successors(Some(array), |expr| expr.operands.first());
    let start = targets.take(SOURCE_LEVELS).last()?;
    let variable = match &*start.op {
        Op::Variable(name, Referent::Bound(_) | Referent::Constant(_)) => Some(name.clone()),
        _ if start.operands.is_empty() => None,
        _ => return None,
    };
    let is_operator = array.as_binary().is_some()
        || matches!(array.as_intrinsic(), Some((Intrinsic::OrElse, ..)));
    Some(Arc::new(Source {
        place,
        variable,
        is_postfix: matches!(*array.op, Op::Invoke(..) | Op::Call(_)) && !is_operator,
    }))
}
