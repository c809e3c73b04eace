//! Closures, calls and tail calls.

use std::any::Any;
use std::mem::{self, ManuallyDrop};
use std::ops::ControlFlow;
use std::sync::Arc;

use vo_methods::internal::{self, Callable, arguments, callable, combine, take};
use vo_methods::{Combiner, Context, Error, Kind, Operand, Result, stack};
use vo_value::heap::Held;
use vo_value::{Str, Value};

use super::code::{Call, Function, Lambda, Node, Position};
use super::operands::store;
use super::trace::in_callback;
use super::{EMPTY, Frame, with_operands};
use crate::cost;
use crate::explain::Recorder;
use crate::tree::placed;

pub(super) struct Closure {
    function: Arc<Function>,
    pub(super) captures: Vec<Value>,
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

    /// Makes the call as an ordinary one.
    pub(super) fn complete(self, cx: &mut Context<'_>) -> Result<Value> {
        let mut arguments = Vec::from_iter(self.arguments.into_iter().map(Operand::Owned));
        let result = combine(cx, &self.callee, &mut arguments);
        if let Some((recorder, count)) = self.open {
            recorder.close(count, &result);
        }
        result
    }
}

/// The closure that `value` is, if it is one that takes `count` arguments.
#[inline(always)]
pub(super) fn as_closure(value: &Value, count: usize) -> Option<&Closure> {
    let closure = (callable(value)? as &dyn Any).downcast_ref::<Closure>()?;
    (closure.function.parameters == count).then_some(closure)
}

impl Closure {
    /// A frame on `slots`, which start with the arguments. What a tail call leaves in it is always taken out.
    #[inline(always)]
    fn frame<'a, 's>(
        &'a self,
        this: &'a Value,
        slots: &'s mut [Operand<'a>],
    ) -> ManuallyDrop<Frame<'a, 's>> {
        ManuallyDrop::new(Frame {
            slots,
            input: &self.input,
            running: Some((self, this)),
            next: Next::Return,
        })
    }

    /// Makes the call, as one more under way, and puts its result in `place`. The stack must have room.
    #[inline(always)]
    fn run<'a>(
        &'a self,
        cx: &mut Context<'_>,
        this: &'a Value,
        slots: &mut [Operand<'a>],
        place: &mut Operand<'_>,
    ) -> Result<()> {
        cx.descend()?;
        let mut frame = self.frame(this, slots);
        let mut outcome = store(frame.block(cx, &self.function.body), place);
        if !matches!(frame.next, Next::Return) {
            outcome = self.follow_tail_calls(cx, &mut frame, place);
        }
        cx.ascend();
        outcome
    }

    /// Runs the body again for as long as it ends by calling this closure, then gives its result or last call.
    fn repeat<'a>(
        &'a self,
        cx: &mut Context<'_>,
        frame: &mut Frame<'a, '_>,
    ) -> ControlFlow<Result<Value>, Pending> {
        let mut result = Ok(Value::Null);
        loop {
            match mem::replace(&mut frame.next, Next::Return) {
                Next::Return => return ControlFlow::Break(result),
                Next::Repeat => result = frame.block(cx, &self.function.body),
                Next::Call(call) => return ControlFlow::Continue(*call),
            }
        }
    }

    #[inline(never)]
    fn follow_tail_calls<'a>(
        &'a self,
        cx: &mut Context<'_>,
        frame: &mut Frame<'a, '_>,
        place: &mut Operand<'_>,
    ) -> Result<()> {
        let mut next = self.repeat(cx, frame);
        // What the ended frame holds would keep the arguments from changing in place.
        frame.slots.fill(EMPTY);
        let mut open: Option<(Recorder, usize)> = None;
        loop {
            let call = match next {
                ControlFlow::Continue(call) => call,
                ControlFlow::Break(result) => {
                    if let Some((recorder, count)) = open {
                        recorder.close(count, &result);
                    }
                    return store(result, place);
                }
            };
            if let Some((recorder, count)) = call.open {
                open.get_or_insert((recorder, 0)).1 += count;
            }
            let Some(closure) = as_closure(&call.callee, call.arguments.len()) else {
                unreachable!("only a call of a closure is left pending");
            };
            next = with_operands(closure.function.slots, |slots| {
                for (slot, argument) in slots.iter_mut().zip(call.arguments) {
                    *slot = Operand::Owned(argument);
                }
                let mut frame = closure.frame(&call.callee, slots);
                frame.next = Next::Repeat;
                closure.repeat(cx, &mut frame)
            });
        }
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
        if !stack::has_room() {
            return stack::guard(|| self.call(cx, this, arguments));
        }
        let mut result = EMPTY;
        with_operands(self.function.slots, |slots| {
            for (slot, argument) in slots.iter_mut().zip(&mut *arguments) {
                *slot = match argument {
                    Operand::Borrowed(value) => Operand::Borrowed(*value),
                    owned => Operand::Owned(take(owned)),
                };
            }
            (self.run(cx, this, slots, &mut result))
                .map_err(|error| in_callback(error, arguments, slots))
        })?;
        Ok(result.into_owned())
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
    pub(super) fn closure(&mut self, cx: &mut Context<'_>, lambda: &'a Lambda) -> Result<Value> {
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

    pub(super) fn values(&mut self, cx: &mut Context<'_>, nodes: &'a [Node]) -> Result<Vec<Value>> {
        let _held = Held::new(nodes.len() * size_of::<Value>());
        let mut values = Vec::with_capacity(nodes.len());
        for node in nodes {
            values.push(self.eval(cx, node)?);
        }
        Ok(values)
    }

    /// Makes a call, and puts its result in `place`.
    #[inline(never)]
    pub(super) fn call(
        &mut self,
        cx: &mut Context<'_>,
        call: &'a Call,
        place: &mut Operand<'_>,
    ) -> Result<()> {
        let nodes = &call.arguments;
        let outcome = match (call.position, self.running, &call.literal) {
            (Position::Recur, Some((closure, this)), _) => {
                self.enter(cx, closure, this, nodes, place)
            }
            (Position::Repeat, ..) => self.repeat(cx, nodes),
            (.., None) => self.call_with(cx, call, nodes, place),
            (.., Some(parameter)) => store(self.apply(cx, call, parameter), place),
        };
        outcome.map_err(|error| placed(error, &call.site))
    }

    #[inline(always)]
    fn enter(
        &mut self,
        cx: &mut Context<'_>,
        closure: &Closure,
        this: &Value,
        nodes: &'a [Node],
        place: &mut Operand<'_>,
    ) -> Result<()> {
        if !stack::has_room() {
            return self.enter_with_room(cx, closure, this, nodes, place);
        }
        with_operands(
            closure.function.slots,
            #[inline(always)]
            |slots| {
                self.fill(cx, slots, nodes)?;
                closure.run(cx, this, slots, place)
            },
        )
    }

    #[inline(never)]
    fn enter_with_room(
        &mut self,
        cx: &mut Context<'_>,
        closure: &Closure,
        this: &Value,
        nodes: &'a [Node],
        place: &mut Operand<'_>,
    ) -> Result<()> {
        stack::guard(|| self.enter(cx, closure, this, nodes, place))
    }

    #[inline(never)]
    fn call_with(
        &mut self,
        cx: &mut Context<'_>,
        call: &'a Call,
        nodes: &'a [Node],
        place: &mut Operand<'_>,
    ) -> Result<()> {
        let mut callee = EMPTY;
        self.put(cx, &call.callee, &mut callee)?;
        match as_closure(&callee, nodes.len()) {
            Some(_) if call.position == Position::Tail => {
                let arguments = self.values(cx, nodes)?;
                self.tail_call(cx, callee.into_owned(), arguments).map(drop)
            }
            Some(closure) => self.enter(cx, closure, &callee, nodes, place),
            None => store(self.call_other(cx, &callee, nodes), place),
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
            return self.tail_call(cx, callee.into_owned(), vec![parameter.clone()]);
        }
        let scope = self.scope(cx, &call.scope)?;
        internal::apply(cx, &callee, parameter, scope)
    }

    /// Ends the frame with a tail call.
    #[inline(never)]
    pub(super) fn tail_call(
        &mut self,
        cx: &mut Context<'_>,
        callee: Value,
        arguments: Vec<Value>,
    ) -> Result<Value> {
        cx.charge(cost::TAIL_CALL)?;
        self.next = Next::Call(Box::new(Pending {
            callee,
            arguments,
            open: None,
        }));
        Ok(Value::Null)
    }

    #[inline(never)]
    fn repeat(&mut self, cx: &mut Context<'_>, nodes: &'a [Node]) -> Result<()> {
        with_operands(nodes.len(), |arguments| {
            self.fill(cx, arguments, nodes)?;
            self.slots[..nodes.len()].swap_with_slice(arguments);
            self.next = Next::Repeat;
            Ok(())
        })
    }
}
