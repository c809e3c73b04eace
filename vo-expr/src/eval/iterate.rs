//! Array methods whose literal callbacks run in the caller's frame.

use std::convert::identity;
use std::mem;

use vo_methods::internal::ALLOCATION_STEPS;
use vo_methods::{Context, Operand, Result};
use vo_value::heap::Held;
use vo_value::{Array, Value, types};

use super::deliver::{assign, into_value};
use super::{EMPTY, Frame, NULL, blame, relay};
use crate::code::{Body, Loop, Node, Search, Test};

impl<'a> Frame<'a, '_> {
    #[inline(never)]
    pub(super) fn iterate(&mut self, cx: &mut Context<'_>, each: &'a Loop) -> Result<Value> {
        let result = match self.borrowed_array(&each.source) {
            Some(array) => {
                let elements = array.iter().map(Operand::Borrowed);
                self.turns(cx, each, |at| &array[at], elements)
            }
            None => self.turns_of_computed(cx, each),
        };
        relay(result, identity).map_err(|error| blame(error, &each.site))
    }

    /// The array that `node` reads, if it reads one that outlives the frame.
    #[inline(always)]
    fn borrowed_array(&self, node: &'a Node) -> Option<&'a [Value]> {
        let read = match node {
            Node::Read(read) => read,
            Node::Coerce(coerce)
                if coerce.class == &types::ARRAY
                    && let Node::Read(read) = &coerce.operand =>
            {
                read
            }
            _ => return None,
        };
        Some(self.borrow(read)?.as_array()?)
    }

    #[inline(never)]
    fn turns_of_computed(&mut self, cx: &mut Context<'_>, each: &'a Loop) -> Result<Value> {
        if let Node::Loop(filter) = &each.source
            && let Body::Search(Search::Filter, test) = &filter.body
            && let Some(array) = self.borrowed_array(&filter.source)
        {
            // What a filter keeps for the next loop needs no array of its own.
            cx.reserve(size_of::<&Value>() * array.len())?;
            let _held = Held::new(size_of::<&Value>() * array.len());
            let mut kept = Vec::with_capacity(array.len());
            for element in array {
                self.begin_turn(cx, filter, Operand::Borrowed(element))?;
                if self.test(cx, test)? {
                    kept.push(element);
                }
            }
            let elements = kept.iter().copied().map(Operand::Borrowed);
            return self.turns(cx, each, |at| kept[at], elements);
        }
        match self.operand(cx, &each.source)? {
            Operand::Borrowed(Value::Array(array)) => {
                let elements = array.iter().map(Operand::Borrowed);
                self.turns(cx, each, |at| &array[at], elements)
            }
            Operand::Owned(Value::Array(array)) => self.turns_of_owned(cx, each, array),
            other => self.call_method(cx, each, other),
        }
    }

    #[inline(never)]
    fn turns_of_owned(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
        mut array: Array,
    ) -> Result<Value> {
        let keeps_elements = matches!(each.body, Body::Search(Search::Filter | Search::Find, _));
        let result = if keeps_elements || array.is_shared() {
            self.turns(
                cx,
                each,
                |at| &array[at],
                array.iter().cloned().map(Operand::Owned),
            )
        } else {
            let elements = array.make_mut().iter_mut().map(mem::take);
            self.turns(cx, each, |_| &NULL, elements.map(Operand::Owned))
        };
        self.slots[each.slot as usize] = EMPTY;
        result
    }

    /// Runs the loop over `elements`. A search that keeps elements takes them from `source`, by index.
    #[inline(always)]
    fn turns<'v>(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
        source: impl Fn(usize) -> &'v Value,
        elements: impl ExactSizeIterator<Item = Operand<'a>>,
    ) -> Result<Value> {
        match &each.body {
            Body::Map(step) => self.map(cx, each, step, elements),
            Body::Reduce { initial, step } => self.reduce(cx, each, initial, step, elements),
            Body::Search(search, test) => self.search(cx, each, *search, test, source, elements),
        }
    }

    #[inline(always)]
    fn begin_turn(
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
    ) -> Result<Value> {
        cx.reserve(Array::bytes_for(elements.len()))?;
        let held = Held::new(Array::bytes_for(elements.len()));
        let mut results = Vec::with_capacity(elements.len());
        for element in elements {
            self.begin_turn(cx, each, element)?;
            relay(self.eval(cx, step), |value| results.push(value))?;
        }
        drop(held);
        Ok(Value::Array(results.into()))
    }

    #[inline(never)]
    fn reduce(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
        initial: &'a Node,
        step: &'a Node,
        elements: impl Iterator<Item = Operand<'a>>,
    ) -> Result<Value> {
        let accumulator = each.slot + 1;
        self.put_in_slot(cx, initial, accumulator)?;
        for element in elements {
            self.begin_turn(cx, each, element)?;
            self.put_in_slot(cx, step, accumulator)?;
        }
        Ok(into_value(mem::replace(
            &mut self.slots[accumulator as usize],
            EMPTY,
        )))
    }

    #[inline(never)]
    fn search<'v>(
        &mut self,
        cx: &mut Context<'_>,
        each: &'a Loop,
        search: Search,
        test: &'a Test,
        source: impl Fn(usize) -> &'v Value,
        elements: impl Iterator<Item = Operand<'a>>,
    ) -> Result<Value> {
        let (mut kept, mut count) = (Array::new(), 0usize);
        for (at, element) in elements.enumerate() {
            self.begin_turn(cx, each, element)?;
            match (search, self.test(cx, test)?) {
                (Search::Any, true) => return Ok(Value::Bool(true)),
                (Search::All, false) => return Ok(Value::Bool(false)),
                (Search::Find, true) => return Ok(source(at).clone()),
                (Search::Filter, true) => cx.push(&mut kept, source(at).clone())?,
                (_, holds) => count += usize::from(holds),
            }
        }
        Ok(match search {
            Search::Any => Value::Bool(false),
            Search::All => Value::Bool(true),
            Search::Find => Value::Null,
            Search::Filter => Value::Array(kept),
            Search::Count => Value::from(count),
        })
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
        cx.charge(2 * ALLOCATION_STEPS + captures)?;
        let callback = self.operand(cx, &each.callback)?;
        match initial {
            Some(initial) => method.call(cx, &mut [source, initial, callback]),
            None => method.call(cx, &mut [source, callback]),
        }
    }
}
