//! Array methods whose literal callbacks run in the caller's frame.

use std::borrow::Borrow;
use std::convert::identity;
use std::mem;

use vo_methods::{Context, Operand, Result};
use vo_value::heap::Held;
use vo_value::{Array, Value, types};

use crate::cost;
use crate::eval::code::{Body, Loop, Node, Root, Search, Test};
use crate::eval::operands::assign;
use crate::eval::read::walk;
use crate::eval::{EMPTY, Frame, map_value};
use crate::tree::placed;

/// Stands for the source of a loop that moves its elements, which an exception then cannot point at.
const MOVED: &[Value] = &[];

impl<'a> Frame<'a, '_> {
    #[inline(never)]
    pub(in crate::eval) fn iterate(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
    ) -> Result<Value> {
        let result = match self.borrowed_array(&each.source) {
            Some(array) => self.loop_over(cx, each, array, Operand::Borrowed),
            None => self.loop_over_computed(cx, each),
        };
        map_value(result, identity).map_err(|error| placed(error, &each.site))
    }

    /// The array that `node` reads, if it reads one that outlives the frame.
    #[inline(always)]
    fn borrowed_array(&self, node: &'a Node) -> Option<&'a [Value]> {
        let source = match node {
            Node::Coerce(coerce) if coerce.class == &types::ARRAY => &coerce.operand,
            source => source,
        };
        let Node::Read(read) = source else {
            return None;
        };
        Some(self.borrow(read)?.as_array()?)
    }

    #[inline(never)]
    fn loop_over_computed(&mut self, cx: &mut Context<'_>, each: &'a Loop) -> Result<Value> {
        if let Node::Loop(filter) = &each.source
            && let Body::Search(Search::Filter, test) = &filter.body
            && let Some(array) = self.borrowed_array(&filter.source)
        {
            // What a filter keeps for the next loop needs no array of its own.
            cx.reserve(size_of::<&Value>() * array.len())?;
            let _held = Held::new(size_of::<&Value>() * array.len());
            let (mut kept, mut from) = (Vec::with_capacity(array.len()), 0);
            while let Some(at) =
                self.position(cx, filter, (test, true), (array, from), Operand::Borrowed)?
            {
                kept.push(&array[at]);
                from = at + 1;
            }
            return self.loop_over(cx, each, &kept, |element| Operand::Borrowed(element));
        }
        match self.operand(cx, &each.source)? {
            Operand::Borrowed(Value::Array(array)) => {
                self.loop_over(cx, each, array, Operand::Borrowed)
            }
            Operand::Owned(Value::Array(array)) => self.loop_over_owned(cx, each, array),
            other => self.call_method(cx, each, other),
        }
    }

    /// The elements of an array that nothing else refers to are moved, so that they can change in place.
    #[inline(never)]
    fn loop_over_owned(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
        mut array: Array,
    ) -> Result<Value> {
        let moved = |element: &mut Value| Operand::Owned(mem::take(element));
        let result = match (&each.body, array.is_shared()) {
            (Body::Map(step), false) => self.map(
                cx,
                each,
                step,
                array.make_mut().iter_mut().map(moved),
                MOVED,
            ),
            (Body::Reduce { initial, step }, false) => self.reduce(
                cx,
                each,
                (initial, step),
                array.make_mut().iter_mut().map(moved),
                MOVED,
            ),
            _ => self.loop_over(cx, each, &array, |element| Operand::Owned(element.clone())),
        };
        self.slots[each.slot as usize] = EMPTY;
        result
    }

    /// Runs the loop over `source`. `to_operand` turns an element into what its slot holds.
    #[inline(always)]
    fn loop_over<'v, E: Borrow<Value>>(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
        source: &'v [E],
        to_operand: impl Fn(&'v E) -> Operand<'a> + Copy,
    ) -> Result<Value> {
        let elements = source.iter().map(to_operand);
        let (search, test) = match &each.body {
            Body::Map(step) => return self.map(cx, each, step, elements, source),
            Body::Reduce { initial, step } => {
                return self.reduce(cx, each, (initial, step), elements, source);
            }
            Body::Search(search, test) => (*search, test),
        };
        let first = self.position(
            cx,
            each,
            (test, search != Search::All),
            (source, 0),
            to_operand,
        )?;
        match (search, first) {
            (Search::Any, _) => Ok(Value::Bool(first.is_some())),
            (Search::All, _) => Ok(Value::Bool(first.is_none())),
            (Search::Find, Some(at)) => Ok(source[at].borrow().clone()),
            (Search::Find, None) => Ok(Value::Null),
            (Search::Filter | Search::Count, _) => {
                let (mut kept, mut count) = (Array::new(), 0usize);
                let mut next = first;
                while let Some(at) = next {
                    if search == Search::Filter {
                        cx.push(&mut kept, source[at].borrow().clone())?;
                    }
                    count += 1;
                    next = self.position(cx, each, (test, true), (source, at + 1), to_operand)?;
                }
                Ok(if search == Search::Filter {
                    kept.into()
                } else {
                    count.into()
                })
            }
        }
    }

    /// The index of the first of `elements`, starting at `from`, for which `test` gives `wanted`.
    #[inline(never)]
    fn position<'v, E: Borrow<Value>>(
        &mut self,
        cx: &mut Context<'_>,
        each: &Loop,
        (test, wanted): (&'a Test, bool),
        (elements, from): (&'v [E], usize),
        to_operand: impl Fn(&'v E) -> Operand<'a>,
    ) -> Result<Option<usize>> {
        // A probe of the element itself needs no slot.
        let probe = test
            .as_probe()
            .filter(|(read, _)| read.root == Root::Slot(each.slot));
        for (at, element) in (from..).zip(&elements[from..]) {
            cx.charge(each.cost as usize)?;
            let probed =
                probe.and_then(|(read, probe)| probe.outcome(walk(element.borrow(), &read.keys)?));
            let verdict = match probed {
                Some(verdict) => verdict,
                None => {
                    assign(&mut self.slots[each.slot as usize], to_operand(element));
                    self.test_in_full(cx, test)
                        .map_err(|error| self.in_loop(error, each, at, Some(element.borrow())))?
                }
            };
            if verdict == wanted {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn begin_iteration(
        &mut self,
        cx: &mut Context<'_>,
        each: &Loop,
        element: Operand<'a>,
    ) -> Result<()> {
        assign(&mut self.slots[each.slot as usize], element);
        cx.charge(each.cost as usize)
    }

    #[inline(never)]
    fn map(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
        step: &'a Node,
        elements: impl ExactSizeIterator<Item = Operand<'a>>,
        source: &[impl Borrow<Value>],
    ) -> Result<Value> {
        cx.reserve(Array::bytes_for(elements.len()))?;
        let held = Held::new(Array::bytes_for(elements.len()));
        let mut results = Vec::with_capacity(elements.len());
        for element in elements {
            self.begin_iteration(cx, each, element)?;
            map_value(self.eval(cx, step), |value| results.push(value)).map_err(|error| {
                let at = results.len();
                self.in_loop(error, each, at, source.get(at).map(Borrow::borrow))
            })?;
        }
        drop(held);
        Ok(Value::Array(results.into()))
    }

    #[inline(never)]
    fn reduce(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
        (initial, step): (&'a Node, &'a Node),
        mut elements: impl ExactSizeIterator<Item = Operand<'a>>,
        source: &[impl Borrow<Value>],
    ) -> Result<Value> {
        let accumulator = each.slot + 1;
        self.put_in_slot(cx, initial, accumulator)?;
        let count = elements.len();
        while let Some(element) = elements.next() {
            self.begin_iteration(cx, each, element)?;
            self.put_in_slot(cx, step, accumulator).map_err(|error| {
                let at = count - elements.len() - 1;
                self.in_loop(error, each, at, source.get(at).map(Borrow::borrow))
            })?;
        }
        Ok(mem::replace(&mut self.slots[accumulator as usize], EMPTY).into_owned())
    }

    /// The general way, for a stream or a host's class.
    #[inline(never)]
    fn call_method(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
        source: Operand<'a>,
    ) -> Result<Value> {
        let method = each.method.find(&source)?;
        let initial = match &each.body {
            Body::Reduce { initial, .. } => Some(self.operand(cx, initial)?),
            _ => None,
        };
        let captures = match &each.callback {
            Node::Lambda(lambda) => lambda.captures.len(),
            _ => 0,
        };
        cx.charge(2 * cost::ALLOCATION + captures)?;
        let callback = self.operand(cx, &each.callback)?;
        match initial {
            Some(initial) => method.call(cx, &mut [source, initial, callback]),
            None => method.call(cx, &mut [source, callback]),
        }
    }
}
