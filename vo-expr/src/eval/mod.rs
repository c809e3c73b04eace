//! The evaluator of compiled code.

mod call;
pub(crate) mod code;
pub(crate) mod fast;
mod invoke;
mod operands;
mod operator;
mod read;
mod tail;
mod trace;

use std::mem::ManuallyDrop;

use vo_methods::internal::catch;
use vo_methods::{Context, Error, Operand, Result, stack};
use vo_value::heap::Held;
use vo_value::{Array, Object, Str, Value};

use self::call::{Closure, Next};
use self::code::{Block, Function, If, Let, Node, Try};
use self::fast::Shortcut;
pub(crate) use self::operands::map_value;
use self::operands::with_operands;
pub(crate) use self::trace::keys_text;

/// The variables of one call. What lives for `'a` is read without touching a reference count.
struct Frame<'a, 's> {
    slots: &'s mut [Operand<'a>],
    input: &'a Value,
    /// The closure whose body this is, and the same as a value.
    running: Option<(&'a Closure, &'a Value)>,
    /// Set by a tail call, whose own result then means nothing.
    next: Next,
}

static NULL: Value = Value::Null;

const EMPTY: Operand<'static> = Operand::Borrowed(&NULL);

#[inline(never)]
fn copy(value: &Value) -> Result<Value> {
    Ok(value.clone())
}

#[cold]
#[inline(never)]
fn throw(error: &Error) -> Result<Value> {
    Err(error.clone())
}

impl Function {
    /// Runs a program, which is a function with no parameters and no tail calls.
    #[inline(always)]
    pub(crate) fn run(&self, cx: &mut Context<'_>, input: &Value) -> Result<Value> {
        match self.slots {
            0 => self.run_on(cx, &mut [], input),
            count => with_operands(count, |slots| self.run_on(cx, slots, input)),
        }
    }

    #[inline(always)]
    fn run_on<'a>(
        &'a self,
        cx: &mut Context<'_>,
        slots: &mut [Operand<'a>],
        input: &'a Value,
    ) -> Result<Value> {
        // With no tail calls the frame never owns anything.
        ManuallyDrop::new(Frame::outermost(slots, input)).block(cx, &self.body)
    }
}

impl<'a, 's> Frame<'a, 's> {
    #[inline(always)]
    fn outermost(slots: &'s mut [Operand<'a>], input: &'a Value) -> Self {
        Self {
            slots,
            input,
            running: None,
            next: Next::Return,
        }
    }

    #[inline(always)]
    fn block(&mut self, cx: &mut Context<'_>, block: &'a Block) -> Result<Value> {
        cx.charge(block.cost as usize)?;
        self.eval(cx, &block.node)
    }

    /// Only dispatches, so that it needs no frame: each kind of node has a function of its own.
    #[inline(never)]
    fn eval(&mut self, cx: &mut Context<'_>, node: &'a Node) -> Result<Value> {
        match node {
            Node::Constant(value) => copy(value),
            Node::Read(read) => self.read(cx, read),
            Node::Arithmetic(binary) => match binary.shortcut {
                Shortcut::None => self.arithmetic_in_full(cx, binary),
                _ => self.arithmetic(cx, binary),
            },
            Node::Test(test) => self.test_value(cx, test),
            Node::If(choice) => self.choose(cx, choice),
            Node::Path(path) => self.path(cx, &path.0, &path.1),
            Node::OrElse(_) | Node::Coerce(_) | Node::Call(_) => self.owned(cx, node),
            Node::Let(form) => self.bindings(cx, form),
            Node::Try(form) => self.attempt(cx, form),
            Node::Sequence(effects, last) => self.sequence(cx, effects, last),
            Node::Array(elements) => self.array(cx, elements),
            Node::Object(properties) => self.object(cx, properties),
            Node::Invoke(invoke) => self.invoke(cx, invoke),
            Node::Complete(node) => self.complete(cx, node),
            Node::Loop(each) => self.iterate(cx, each),
            Node::Lambda(lambda) => self.closure(cx, lambda),
            Node::Throw(error) => throw(error),
            Node::Guard(guard) => self.guarded(cx, &guard.0),
            Node::Trace(trace) => self.trace(cx, trace),
        }
    }

    #[inline(never)]
    fn choose(&mut self, cx: &mut Context<'_>, mut choice: &'a If) -> Result<Value> {
        // Two separate ways on: picking a branch as a value would make all that follows wait for the test.
        while !self.test(cx, &choice.condition)? {
            let Node::If(next) = &choice.otherwise.node else {
                return self.branch(cx, &choice.otherwise);
            };
            cx.charge(choice.otherwise.cost as usize)?;
            choice = next;
        }
        self.branch(cx, &choice.then)
    }

    #[inline(always)]
    fn branch(&mut self, cx: &mut Context<'_>, branch: &'a Block) -> Result<Value> {
        cx.charge(branch.cost as usize)?;
        match self.short(&branch.node) {
            Some(short) => Ok(Value::Number(short.into())),
            None => self.eval(cx, &branch.node),
        }
    }

    #[inline(never)]
    fn owned(&mut self, cx: &mut Context<'_>, node: &'a Node) -> Result<Value> {
        let mut operand = EMPTY;
        self.put(cx, node, &mut operand)?;
        Ok(operand.into_owned())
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
            self.put_in_slot(cx, value, *slot)?;
        }
        let result = self.eval(cx, &form.body);
        for (slot, _) in &form.bindings {
            self.slots[*slot as usize] = EMPTY;
        }
        result
    }

    #[inline(never)]
    fn attempt(&mut self, cx: &mut Context<'_>, form: &'a Try) -> Result<Value> {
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
}
