//! Closures, calls and tail calls.

use std::any::Any;
use std::convert::identity;
use std::mem::{self, ManuallyDrop};
use std::sync::Arc;

use vo_methods::internal::{self, Callable, arguments, callable, combine, take};
use vo_methods::{Combiner, Context, Error, Kind, Operand, Result};
use vo_value::heap::Held;
use vo_value::{Str, Value};

use super::{EMPTY, Frame, blame, relay, with_operands};
use crate::code::{Call, Function, Lambda, Node, Parameter, Position};
use crate::explain::Recorder;

/// Steps for a tail call that leaves its frame.
const TAIL_CALL_STEPS: usize = 6;

struct Closure {
    function: Arc<Function>,
    captures: Vec<Value>,
    input: Value,
    serial: u64,
    _held: Held,
}

/// What a closure does once its body has been evaluated.
pub(super) enum Next {
    Return,
    /// Runs again, on the arguments that are now in its slots.
    Repeat,
    Call(Box<Pending>),
}

/// A tail call that waits for its caller's frame to end.
pub(super) struct Pending {
    callee: Value,
    arguments: Vec<Value>,
    /// How many sub-expressions of an explanation have this call's result as their value.
    open: Option<(Recorder, usize)>,
}

impl Pending {
    pub(super) fn leave_open(&mut self, recorder: &Recorder) {
        self.open.get_or_insert_with(|| (recorder.clone(), 0)).1 += 1;
    }
}

/// The closure that `value` is, if it is one that takes `count` arguments.
#[inline(always)]
fn as_closure(value: &Value, count: usize) -> Option<&Closure> {
    let closure = (callable(value)? as &dyn Any).downcast_ref::<Closure>()?;
    (closure.function.parameters == count).then_some(closure)
}

impl Closure {
    /// Evaluates the body on `slots`, which start with the arguments, as far as a tail call to another closure.
    #[inline(always)]
    fn enter<'a>(
        &'a self,
        cx: &mut Context<'_>,
        this: &'a Value,
        slots: &mut [Operand<'a>],
        pending: &mut Option<Box<Pending>>,
    ) -> Result<Value> {
        // What a tail call leaves in the frame is always taken out.
        let mut frame = ManuallyDrop::new(Frame {
            slots,
            input: &self.input,
            captures: &self.captures,
            this,
            next: Next::Return,
        });
        let result = frame.block(cx, &self.function.body);
        match frame.next {
            Next::Return => result,
            _ => self.go_on(cx, &mut frame, pending),
        }
    }

    /// Follows the tail call that `frame` has ended with, for as long as it calls this closure.
    #[inline(never)]
    fn go_on<'a>(
        &'a self,
        cx: &mut Context<'_>,
        frame: &mut Frame<'a, '_>,
        pending: &mut Option<Box<Pending>>,
    ) -> Result<Value> {
        let mut result = Ok(Value::Null);
        loop {
            match mem::replace(&mut frame.next, Next::Return) {
                Next::Return => return result,
                Next::Repeat => result = frame.block(cx, &self.function.body),
                Next::Call(call) => {
                    *pending = Some(call);
                    return result;
                }
            }
        }
    }

    #[inline(always)]
    fn run<'a>(
        &'a self,
        cx: &mut Context<'_>,
        this: &'a Value,
        slots: &mut [Operand<'a>],
    ) -> Result<Value> {
        cx.nested(
            #[inline(always)]
            |cx| {
                let mut pending = None;
                let result = self.enter(cx, this, slots, &mut pending);
                match pending {
                    None => result,
                    Some(pending) => {
                        // What the ended frame held would keep the arguments from changing in place.
                        slots.fill(EMPTY);
                        finish_tail_calls(cx, *pending)
                    }
                }
            },
        )
    }

    #[cold]
    fn wrong_count(&self, count: usize) -> Error {
        let name = self.function.name.as_ref().map(internal::quote);
        let name = name.unwrap_or_else(|| "the function".to_owned());
        let expected = arguments(self.function.parameters);
        Error::new(
            Kind::Arity,
            format!("{name} takes {expected}, but got {count}"),
        )
    }
}

#[inline(never)]
fn finish_tail_calls(cx: &mut Context<'_>, mut call: Pending) -> Result<Value> {
    let mut open: Option<(Recorder, usize)> = None;
    loop {
        if let Some((recorder, count)) = call.open {
            open.get_or_insert((recorder, 0)).1 += count;
        }
        let Some(closure) = as_closure(&call.callee, call.arguments.len()) else {
            unreachable!("only a call of a closure is left pending");
        };
        let mut pending = None;
        let result = with_operands(closure.function.slots, |slots| {
            for (slot, argument) in slots.iter_mut().zip(call.arguments) {
                *slot = Operand::Owned(argument);
            }
            closure.enter(cx, &call.callee, slots, &mut pending)
        });
        let Some(next) = pending else {
            if let Some((recorder, count)) = open {
                recorder.close(count, &result);
            }
            return result;
        };
        call = *next;
    }
}

impl Callable for Closure {
    fn call(
        &self,
        cx: &mut Context<'_>,
        this: &Value,
        arguments: &mut [Operand<'_>],
    ) -> Result<Value> {
        if arguments.len() != self.function.parameters {
            return Err(self.wrong_count(arguments.len()));
        }
        with_operands(self.function.slots, |slots| {
            for (slot, argument) in slots.iter_mut().zip(arguments) {
                *slot = match argument {
                    Operand::Borrowed(value) => Operand::Borrowed(*value),
                    owned => Operand::Owned(take(owned)),
                };
            }
            self.run(cx, this, slots)
        })
    }

    fn name(&self) -> Option<Str> {
        self.function.name.clone()
    }

    fn display(&self) -> Str {
        self.name()
            .unwrap_or_else(|| format!("Fun {}", self.serial).into())
    }
}

impl<'a> Frame<'a, '_> {
    #[inline(never)]
    pub(super) fn close(&mut self, cx: &mut Context<'_>, lambda: &'a Lambda) -> Result<Value> {
        let closure = Closure {
            function: Arc::clone(&lambda.function),
            captures: self.values(cx, &lambda.captures)?,
            input: if lambda.reads_input {
                self.input.clone()
            } else {
                Value::Null
            },
            serial: cx.next_serial(),
            _held: Held::new(lambda.captures.len() * size_of::<Value>() + 2 * size_of::<usize>()),
        };
        Ok(Combiner::new(closure).into())
    }

    fn values(&mut self, cx: &mut Context<'_>, nodes: &'a [Node]) -> Result<Vec<Value>> {
        let _held = Held::new(nodes.len() * size_of::<Value>());
        let mut values = Vec::with_capacity(nodes.len());
        for node in nodes {
            values.push(self.eval(cx, node)?);
        }
        Ok(values)
    }

    #[inline(never)]
    pub(super) fn call(&mut self, cx: &mut Context<'_>, call: &'a Call) -> Result<Value> {
        let result = match (&call.parameter, call.position) {
            (Parameter::List(nodes), Position::Repeat) => self.repeat(cx, nodes),
            (Parameter::List(nodes), _) => self.call_with(cx, call, nodes),
            (Parameter::Literal(parameter), _) => self.apply(cx, call, parameter),
            (Parameter::None, _) => self.eval(cx, &call.callee),
        };
        relay(result, identity).map_err(|error| blame(error, &call.site))
    }

    #[inline(always)]
    fn call_with(
        &mut self,
        cx: &mut Context<'_>,
        call: &'a Call,
        nodes: &'a [Node],
    ) -> Result<Value> {
        let computed;
        let callee = match &call.callee {
            Node::Read(read) if let Some(callee) = self.borrow(read) => callee,
            node => {
                computed = self.eval(cx, node)?;
                &computed
            }
        };
        match as_closure(callee, nodes.len()) {
            Some(closure) if call.position == Position::Inner => with_operands(
                closure.function.slots,
                #[inline(always)]
                |slots| {
                    self.fill(cx, slots, nodes)?;
                    closure.run(cx, callee, slots)
                },
            ),
            Some(_) => {
                let arguments = self.values(cx, nodes)?;
                self.leave(cx, callee.clone(), arguments)
            }
            None => self.call_other(cx, callee, nodes),
        }
    }

    #[inline(never)]
    fn call_other(
        &mut self,
        cx: &mut Context<'_>,
        callee: &Value,
        nodes: &'a [Node],
    ) -> Result<Value> {
        with_operands(nodes.len(), |operands| {
            self.fill(cx, operands, nodes)?;
            combine(cx, callee, operands)
        })
    }

    #[inline(never)]
    fn apply(&mut self, cx: &mut Context<'_>, call: &'a Call, parameter: &Value) -> Result<Value> {
        let callee = self.operand(cx, &call.callee)?;
        if call.position == Position::Tail && as_closure(&callee, 1).is_some() {
            return self.leave(cx, callee.into_owned(), vec![parameter.clone()]);
        }
        let scope = self.scope(cx, &call.scope)?;
        internal::apply(cx, &callee, parameter, scope)
    }

    /// Ends the frame with a tail call.
    #[inline(never)]
    fn leave(
        &mut self,
        cx: &mut Context<'_>,
        callee: Value,
        arguments: Vec<Value>,
    ) -> Result<Value> {
        cx.charge(TAIL_CALL_STEPS)?;
        self.next = Next::Call(Box::new(Pending {
            callee,
            arguments,
            open: None,
        }));
        Ok(Value::Null)
    }

    #[inline(never)]
    fn repeat(&mut self, cx: &mut Context<'_>, nodes: &'a [Node]) -> Result<Value> {
        with_operands(nodes.len(), |arguments| {
            self.fill(cx, arguments, nodes)?;
            self.slots[..nodes.len()].swap_with_slice(arguments);
            self.next = Next::Repeat;
            Ok(Value::Null)
        })
    }
}
