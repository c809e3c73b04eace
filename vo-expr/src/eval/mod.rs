//! The evaluator of compiled code.

mod call;
mod invoke;
mod iterate;
mod operator;
mod read;

use vo_methods::internal::{CATCH_STEPS, take};
use vo_methods::{Context, Error, Operand, Result, stack};
use vo_value::heap::Held;
use vo_value::{Array, Object, Str, Value};

use self::call::Next;
use crate::code::{Block, Coerce, Function, Let, Node, Trace, Try};
use crate::expr::Site;

/// The variables of one call. What lives for `'a` is read without touching a reference count.
struct Frame<'a, 's> {
    slots: &'s mut [Operand<'a>],
    input: &'a Value,
    captures: &'a [Value],
    this: &'a Value,
    /// Set by a tail call, whose own result then means nothing.
    next: Next,
}

static NULL: Value = Value::Null;

const EMPTY: Operand<'static> = Operand::Borrowed(&NULL);

/// Gives `error` the place `site`, unless it has one from further in.
#[cold]
pub(crate) fn blame(error: Error, site: &Site) -> Error {
    match site {
        Some(place) if error.place().is_none() => error.at(place.clone()),
        _ => error,
    }
}

/// Runs `task` on `count` empty operands, which are on the stack if they are few.
#[inline(always)]
fn with_operands<'a, T>(count: usize, task: impl FnOnce(&mut [Operand<'a>]) -> T) -> T {
    let (mut few, mut several, mut many);
    let operands = if count <= 2 {
        few = [EMPTY; 2];
        &mut few[..count]
    } else if count <= 6 {
        several = [EMPTY; 6];
        &mut several[..count]
    } else {
        many = (vec![EMPTY; count], Held::new(count * size_of::<Operand>()));
        &mut many.0[..]
    };
    task(operands)
}

impl Function {
    /// Runs a program, which is a function with no parameters and no tail calls.
    #[inline]
    pub(crate) fn run(&self, cx: &mut Context<'_>, input: &Value) -> Result<Value> {
        let run = |cx: &mut Context<'_>, slots: &mut [_]| {
            Frame::outermost(slots, input).block(cx, &self.body)
        };
        match self.slots {
            0 => run(cx, &mut []),
            count => with_operands(count, |slots| run(cx, slots)),
        }
    }
}

/// Evaluates code that reads no variable.
pub(crate) fn evaluate_closed(cx: &mut Context<'_>, node: &Node) -> Result<Value> {
    Frame::outermost(&mut [], &NULL).eval(cx, node)
}

impl<'a, 's> Frame<'a, 's> {
    #[inline(always)]
    fn outermost(slots: &'s mut [Operand<'a>], input: &'a Value) -> Self {
        Self {
            slots,
            input,
            captures: &[],
            this: &NULL,
            next: Next::Return,
        }
    }

    #[inline(always)]
    fn block(&mut self, cx: &mut Context<'_>, block: &'a Block) -> Result<Value> {
        cx.charge(block.cost as usize)?;
        self.eval(cx, &block.node)
    }

    /// Only dispatches, so that its frame stays small: each kind of node has a function of its own.
    fn eval(&mut self, cx: &mut Context<'_>, mut node: &'a Node) -> Result<Value> {
        loop {
            return match node {
                Node::Constant(value) => Ok(value.clone()),
                Node::Read(read) => self.read(cx, read),
                Node::Arithmetic(binary) => self.arithmetic(cx, binary),
                Node::Test(test) => self.test(cx, test).map(Value::Bool),
                Node::If(choice) => {
                    let branch = match self.test(cx, &choice.condition)? {
                        true => &choice.then,
                        false => &choice.otherwise,
                    };
                    cx.charge(branch.cost as usize)?;
                    node = &branch.node;
                    continue;
                }
                Node::Path(path) => self.path(cx, &path.0, &path.1),
                Node::OrElse(_) | Node::Coerce(_) => self.owned(cx, node),
                Node::Let(form) => self.bindings(cx, form),
                Node::Try(form) => self.attempt(cx, form),
                Node::Sequence(effects, last) => self.sequence(cx, effects, last),
                Node::Array(elements) => self.array(cx, elements),
                Node::Object(properties) => self.object(cx, properties),
                Node::Invoke(invoke) => self.invoke(cx, invoke),
                Node::Call(call) => self.call(cx, call),
                Node::Loop(each) => self.iterate(cx, each),
                Node::Lambda(lambda) => self.close(cx, lambda),
                Node::Throw(error) => Err(error.clone()),
                Node::Guard(guard) => self.guarded(cx, &guard.0),
                Node::Trace(trace) => self.trace(cx, trace),
            };
        }
    }

    /// Evaluates `node`, to a borrow where its value outlives the frame.
    #[inline(always)]
    fn operand(&mut self, cx: &mut Context<'_>, node: &'a Node) -> Result<Operand<'a>> {
        match node {
            Node::Constant(value) => Ok(Operand::Borrowed(value)),
            Node::Read(read) => match self.borrow(read) {
                Some(value) => Ok(Operand::Borrowed(value)),
                None => self.read(cx, read).map(Operand::Owned),
            },
            Node::OrElse(pair) => self.or_else(cx, pair),
            Node::Coerce(coerce) => self.coerce(cx, coerce),
            _ => self.eval(cx, node).map(Operand::Owned),
        }
    }

    #[inline(never)]
    fn owned(&mut self, cx: &mut Context<'_>, node: &'a Node) -> Result<Value> {
        self.operand(cx, node).map(Operand::into_owned)
    }

    #[inline(never)]
    fn or_else(
        &mut self,
        cx: &mut Context<'_>,
        [first, other]: &'a [Node; 2],
    ) -> Result<Operand<'a>> {
        let first = self.operand(cx, first)?;
        if first.is_null() {
            self.operand(cx, other)
        } else {
            Ok(first)
        }
    }

    #[inline(never)]
    fn coerce(&mut self, cx: &mut Context<'_>, coerce: &'a Coerce) -> Result<Operand<'a>> {
        let operand = self.operand(cx, &coerce.operand)?;
        if operand.class() == coerce.class {
            return Ok(operand);
        }
        let converted = coerce.convert.call(cx, &mut [operand]);
        converted
            .map(Operand::Owned)
            .map_err(|error| blame(error, &coerce.site))
    }

    #[inline(never)]
    fn guarded(&mut self, cx: &mut Context<'_>, node: &'a Node) -> Result<Value> {
        // The segments that deep code needs are counted, and it may charge nothing on its way down.
        cx.check_memory(0)?;
        stack::guard(|| self.eval(cx, node))
    }

    #[inline(never)]
    fn bindings(&mut self, cx: &mut Context<'_>, form: &'a Let) -> Result<Value> {
        for (slot, value) in &form.bindings {
            self.slots[*slot as usize] = self.operand(cx, value)?;
        }
        let result = self.eval(cx, &form.body);
        for (slot, _) in &form.bindings {
            self.slots[*slot as usize] = EMPTY;
        }
        result
    }

    #[inline(never)]
    fn attempt(&mut self, cx: &mut Context<'_>, form: &'a Try) -> Result<Value> {
        let catch = |cx: &mut Context<'_>, error: Error| {
            let thrown = error.caught()?;
            cx.charge(CATCH_STEPS).map(|()| thrown)
        };
        let outcome = match (self.eval(cx, &form.body), &form.catch) {
            (Err(error), Some((slot, handler))) => {
                self.slots[*slot as usize] = Operand::Owned(catch(cx, error)?);
                self.block(cx, handler)
            }
            (outcome, _) => outcome,
        };
        match (outcome, &form.default) {
            (Err(error), Some(default)) => catch(cx, error).map(|_| default.clone()),
            (outcome, _) => outcome,
        }
    }

    #[inline(never)]
    fn sequence(
        &mut self,
        cx: &mut Context<'_>,
        effects: &'a [Node],
        last: &'a Node,
    ) -> Result<Value> {
        for effect in effects {
            self.operand(cx, effect)?;
        }
        self.eval(cx, last)
    }

    #[inline(never)]
    fn array(&mut self, cx: &mut Context<'_>, elements: &'a [Node]) -> Result<Value> {
        cx.check_memory(Array::bytes_for(elements.len()))?;
        let held = Held::new(Array::bytes_for(elements.len()));
        let mut values = Vec::with_capacity(elements.len());
        for element in elements {
            values.push(self.eval(cx, element)?);
        }
        drop(held);
        Ok(Value::Array(values.into()))
    }

    #[inline(never)]
    fn object(&mut self, cx: &mut Context<'_>, properties: &'a [(Str, Node)]) -> Result<Value> {
        cx.check_memory(Object::bytes_for(properties.len()))?;
        let held = Held::new(Object::bytes_for(properties.len()));
        let mut entries = Vec::with_capacity(properties.len());
        for (name, value) in properties {
            entries.push((name.clone(), self.eval(cx, value)?));
        }
        drop(held);
        Ok(Object::from_distinct(entries).into())
    }

    #[inline(never)]
    fn trace(&mut self, cx: &mut Context<'_>, trace: &'a Trace) -> Result<Value> {
        trace.recorder.open(&trace.place);
        let outcome = self.eval(cx, &trace.node);
        match &mut self.next {
            // The value is not known until the chain of tail calls ends.
            Next::Call(pending) => pending.leave_open(&trace.recorder),
            _ => trace.recorder.close(1, &outcome),
        }
        outcome
    }

    /// Evaluates `nodes` into `operands`, in order.
    #[inline(always)]
    fn fill<'b>(
        &mut self,
        cx: &mut Context<'_>,
        operands: &mut [Operand<'b>],
        nodes: &'a [Node],
    ) -> Result<()>
    where
        'a: 'b,
    {
        for (operand, node) in operands.iter_mut().zip(nodes) {
            *operand = self.operand(cx, node)?;
        }
        Ok(())
    }

    /// The value of a slot, which is left empty.
    #[inline]
    fn take_slot(&mut self, slot: u32) -> Value {
        take(&mut self.slots[slot as usize])
    }
}
