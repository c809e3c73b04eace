//! Evaluating a node straight into the place where its value is needed.
//!
//! A value is written field by field but moved as a block, and a processor cannot forward narrow stores
//! to a wide load: moving a fresh value stalls for longer than computing it took. So numbers, booleans
//! and borrows travel in registers, and are written once.

use std::mem::{self, ManuallyDrop};
use std::slice;

use vo_methods::{Context, Operand, Result};
use vo_value::Value;
use vo_value::heap::Held;

use super::code::{Coerce, Node};
use super::{EMPTY, Frame, NULL};
use crate::tree::placed;

/// `result.map(to)`, through registers if the result is a boolean or a short number.
#[inline(always)]
pub(crate) fn map_value<T>(result: Result<Value>, to: impl FnOnce(Value) -> T) -> Result<T> {
    let short = match &result {
        Ok(Value::Bool(truth)) => {
            let truth = *truth;
            mem::forget(result);
            return Ok(to(Value::Bool(truth)));
        }
        Ok(Value::Number(number)) => number.short(),
        _ => None,
    };
    let Some(short) = short else {
        return result.map(to);
    };
    // It owns nothing, so this only spares a call of its destructor.
    mem::forget(result);
    Ok(to(Value::Number(short.into())))
}

/// Puts a function's result in `place`, which must own nothing.
#[inline(always)]
pub(super) fn store(result: Result<Value>, place: &mut Operand<'_>) -> Result<()> {
    map_value(result, |value| write(place, Operand::Owned(value)))
}

// A place may belong to a callee's frame, which lives for `'b`.
impl<'a: 'b, 'b> Frame<'a, '_> {
    /// Evaluates `node` into `place`, which must be empty. What outlives the frame is borrowed.
    #[inline(always)]
    pub(super) fn put(
        &mut self,
        cx: &mut Context<'_>,
        node: &'a Node,
        place: &mut Operand<'b>,
    ) -> Result<()> {
        match node {
            Node::Constant(value) => write(place, Operand::Borrowed(value)),
            Node::Call(call) => return self.call(cx, call, place),
            Node::Arithmetic(_) if let Some(short) = self.short(node) => {
                write(place, Operand::Owned(Value::Number(short.into())));
            }
            _ => return self.put_other(cx, node, place),
        }
        Ok(())
    }

    #[inline(never)]
    fn put_other(
        &mut self,
        cx: &mut Context<'_>,
        node: &'a Node,
        place: &mut Operand<'b>,
    ) -> Result<()> {
        match node {
            Node::Read(read) if let Some(value) = self.borrow(read) => {
                write(place, Operand::Borrowed(value));
            }
            Node::Read(_) if let Some(short) = self.short(node) => {
                write(place, Operand::Owned(Value::Number(short.into())));
            }
            // `put` has tried the shortcut.
            Node::Arithmetic(binary) => return store(self.arithmetic_in_full(cx, binary), place),
            Node::OrElse(pair) => return self.or_else(cx, pair, place),
            Node::Coerce(coerce) => return self.coerce(cx, coerce, place),
            _ => return store(self.eval(cx, node), place),
        }
        Ok(())
    }

    #[inline(never)]
    fn or_else(
        &mut self,
        cx: &mut Context<'_>,
        [first, other]: &'a [Node; 2],
        place: &mut Operand<'b>,
    ) -> Result<()> {
        self.put(cx, first, place)?;
        if place.is_null() {
            write(place, EMPTY);
            self.put(cx, other, place)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn coerce(
        &mut self,
        cx: &mut Context<'_>,
        coerce: &'a Coerce,
        place: &mut Operand<'b>,
    ) -> Result<()> {
        #[inline(never)]
        fn convert(cx: &mut Context<'_>, coerce: &Coerce, place: &mut Operand<'_>) -> Result<()> {
            let converted = coerce.convert.call(cx, slice::from_mut(place));
            *place = Operand::Owned(converted.map_err(|mut error| {
                error.trail_mut().note_operands([&**place]);
                placed(error, &coerce.site)
            })?);
            Ok(())
        }
        self.put(cx, &coerce.operand, place)?;
        match place.class() == coerce.class {
            true => Ok(()),
            false => convert(cx, coerce, place),
        }
    }

    /// As [`put`](Self::put), for code that is not hot.
    pub(super) fn operand(&mut self, cx: &mut Context<'_>, node: &'a Node) -> Result<Operand<'a>> {
        let mut operand = EMPTY;
        self.put(cx, node, &mut operand).map(|()| operand)
    }

    /// Evaluates `node` into one of this frame's slots, which it may read.
    #[inline(always)]
    pub(super) fn put_in_slot(
        &mut self,
        cx: &mut Context<'_>,
        node: &'a Node,
        slot: u32,
    ) -> Result<()> {
        if let Node::Arithmetic(_) | Node::Constant(_) = node
            && let Some(short) = self.short(node)
        {
            let place = &mut self.slots[slot as usize];
            release(place);
            write(place, Operand::Owned(Value::Number(short.into())));
            return Ok(());
        }
        let operand = self.operand(cx, node)?;
        assign(&mut self.slots[slot as usize], operand);
        Ok(())
    }

    /// Evaluates `nodes` into `operands`, in order.
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        cx: &mut Context<'_>,
        operands: &mut [Operand<'b>],
        nodes: &'a [Node],
    ) -> Result<()> {
        for (operand, node) in operands.iter_mut().zip(nodes) {
            self.put(cx, node, operand)?;
        }
        Ok(())
    }
}

/// Frees what `operand` owns, with no call in the usual case that it owns nothing.
#[inline(always)]
fn release(operand: &mut Operand<'_>) {
    #[inline(never)]
    fn free(value: &mut Value) {
        *value = Value::Null;
    }
    match operand {
        Operand::Borrowed(_) => {}
        Operand::Owned(Value::Number(number)) if number.short().is_some() => {}
        Operand::Owned(value) => free(value),
    }
}

/// `*place = operand`, where `place` owns nothing.
#[inline(always)]
fn write<'a>(place: &mut Operand<'a>, operand: Operand<'a>) {
    mem::forget(mem::replace(place, operand));
}

/// `*place = operand`, with no call in the usual case.
#[inline(always)]
pub(super) fn assign<'a>(place: &mut Operand<'a>, operand: Operand<'a>) {
    release(place);
    write(place, operand);
}

/// Runs `task` on `count` empty operands, which are on the stack unless they are many.
#[inline(always)]
pub(super) fn with_operands<'a, T>(count: usize, task: impl FnOnce(&mut [Operand<'a>]) -> T) -> T {
    let empty = || Operand::Borrowed(&NULL);
    let mut few = ManuallyDrop::new([empty(), empty(), empty(), empty()]);
    let Some(operands) = few.get_mut(..count) else {
        return with_many_operands(count, task);
    };
    // Released once the result is in its place, which spares moving it.
    let operands = Releasing(operands);
    task(operands.0)
}

struct Releasing<'s, 'a>(&'s mut [Operand<'a>]);

impl Drop for Releasing<'_, '_> {
    #[inline(always)]
    fn drop(&mut self) {
        for operand in &mut *self.0 {
            release(operand);
        }
    }
}

#[inline(never)]
fn with_many_operands<'a, T>(count: usize, task: impl FnOnce(&mut [Operand<'a>]) -> T) -> T {
    let (mut several, mut many);
    task(if count <= 16 {
        several = [EMPTY; 16];
        &mut several[..count]
    } else {
        many = (vec![EMPTY; count], Held::new(count * size_of::<Operand>()));
        &mut many.0
    })
}
