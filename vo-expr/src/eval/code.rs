//! Compiled code: what the compiler makes and the evaluator runs.
//!
//! Variables are slots, methods are found for each class of data, and the commonest ones are nodes of
//! their own. Every such node keeps the declared method too, for the operands that its shortcut leaves.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;

use vo_methods::internal;
use vo_methods::{Combiner, Error, stack};
use vo_value::heap::Held;
use vo_value::{Object, ShortStr, Str, Type, Value};

use super::fast::{Probe, Shortcut};
use crate::explain::{self, Counter, Recorder};
use crate::tree::{Operator, Parameter, Site};

/// A program, or the body of a closure.
pub(crate) struct Function {
    pub(crate) body: Block,
    /// The parameters are the first slots.
    pub(crate) parameters: usize,
    /// Every binding has a slot of its own.
    pub(crate) slots: usize,
    pub(crate) name: Option<Str>,
    pub(crate) _held: Held,
}

/// Code that is charged for at once, when it starts.
pub(crate) struct Block {
    pub(crate) cost: u32,
    pub(crate) node: Node,
}

#[repr(u8)]
pub(crate) enum Node {
    Constant(Value),
    Read(Read),
    Arithmetic(Box<Binary>),
    Test(Box<Test>),
    /// Keys applied to a computed value.
    Path(Box<(Node, Vec<Key>)>),
    OrElse(Box<[Node; 2]>),
    Coerce(Box<Coerce>),
    If(Box<If>),
    Let(Box<Let>),
    Try(Box<Try>),
    /// Statements, then the result.
    Sequence(Vec<Node>, Box<Node>),
    Array(Vec<Node>),
    /// Properties whose names are known to differ.
    Object(Vec<(Str, Node)>),
    Invoke(Box<Invoke>),
    Call(Box<Call>),
    /// Code that may end in a tail call, which is made here because its value is needed after all.
    Complete(Box<Node>),
    Loop(Box<Loop>),
    Lambda(Box<Lambda>),
    Throw(Error),
    Guard(Box<Guard>),
    Trace(Box<Trace>),
}

/// A variable, and the keys applied to it.
pub(crate) struct Read {
    pub(crate) root: Root,
    /// Whether nothing reads this part of the slot later, so that it can be moved out.
    pub(crate) is_last: bool,
    pub(crate) keys: Vec<Key>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Root {
    Input,
    Slot(u32),
    Capture(u32),
}

impl Root {
    /// The closure that is running. It is no variant, because with four of them every read would jump through a table.
    pub(crate) const THIS: Self = Self::Capture(u32::MAX);
}

/// One step of a path.
pub(crate) struct Key {
    /// `name` if it is short, else what matches no string.
    pub(crate) short: ShortStr,
    /// The property to read of an object.
    pub(crate) name: Option<Str>,
    /// The element to read of an array.
    pub(crate) index: Option<u32>,
    /// Where the property was last found.
    pub(crate) position: AtomicU32,
    pub(crate) miss: Box<Miss>,
}

impl Key {
    pub(crate) fn new(name: Option<Str>, index: Option<u32>, miss: Miss) -> Self {
        Self {
            short: name.as_ref().and_then(Str::short).unwrap_or_default(),
            name,
            index,
            position: AtomicU32::new(0),
            miss: Box::new(miss),
        }
    }
}

/// What a [`Key`] does where there is no such property or element.
pub(crate) struct Miss {
    pub(crate) action: Action,
    pub(crate) site: Site,
}

pub(crate) enum Action {
    /// Throws `variable`, with this hint if the input suggests no better one.
    Variable(Str, Option<crate::tree::Hint>),
    /// Does as `property` does. `owner` is the path so far, for messages.
    Property {
        selector: internal::Selector,
        default: Option<Value>,
        owner: Str,
    },
    /// Calls the method `value` with this argument. It is flagged if a pattern stands for it.
    Index(internal::Selector, Value, bool),
    Give(Value),
}

/// An operator with its operands.
pub(crate) struct Binary {
    pub(crate) operator: Operator,
    pub(crate) shortcut: Shortcut,
    pub(crate) left: Node,
    pub(crate) right: Node,
    pub(crate) general: General,
    pub(crate) site: Site,
}

/// What an operator means.
pub(crate) enum General {
    Method(Box<Named>),
    Function(Combiner),
}

/// A constant selector, with the place of its name.
pub(crate) struct Named {
    pub(crate) selector: internal::Selector,
    pub(crate) site: Site,
}

/// Code that gives a boolean, in a register.
#[repr(u8)]
pub(crate) enum Test {
    /// With a [`Probe`] if the left operand is a read and the right a fitting constant.
    Compare(Binary, Option<Probe>),
    /// `and` when the decisive outcome is `false`, `or` when it is `true`.
    Chain(bool, Vec<Test>),
    Not(Box<Test>),
    /// Any other code, which must give a boolean.
    Value(Node, Role, Site),
}

/// Why a boolean is needed, which decides the exception for anything else.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Target(&'static str),
    Argument(&'static str),
    Callback(&'static str),
}

pub(crate) struct Coerce {
    pub(crate) operand: Node,
    pub(crate) class: &'static Type,
    pub(crate) convert: Combiner,
    pub(crate) site: Site,
}

pub(crate) struct If {
    pub(crate) condition: Test,
    pub(crate) then: Block,
    pub(crate) otherwise: Block,
}

pub(crate) struct Let {
    pub(crate) bindings: Vec<(u32, Node)>,
    pub(crate) body: Node,
}

pub(crate) struct Try {
    pub(crate) body: Node,
    /// With the slot of `error`.
    pub(crate) catch: Option<(u32, Block)>,
    pub(crate) default: Option<Value>,
}

/// A method expression, alone or combined.
pub(crate) struct Invoke {
    pub(crate) target: Node,
    pub(crate) selector: Selector,
    pub(crate) arguments: Vec<Node>,
    pub(crate) parameter: Parameter,
    /// Whether it is in tail position, and the method may be one that passes that on.
    pub(crate) is_tail: bool,
    /// Present where the method may evaluate documents.
    pub(crate) scope: Option<Snapshot>,
    pub(crate) site: Site,
}

pub(crate) enum Selector {
    Named(Named),
    Computed(Node),
}

/// The context of a combination, for documents that are known only when it runs.
pub(crate) struct Snapshot {
    pub(crate) has_input: bool,
    pub(crate) constants: Object,
    pub(crate) bindings: Vec<(Str, Node)>,
}

/// A combination of a stored combiner.
pub(crate) struct Call {
    pub(crate) callee: Node,
    pub(crate) arguments: Vec<Node>,
    /// The parameter, if it is no argument list.
    pub(crate) literal: Option<Value>,
    pub(crate) scope: Option<Snapshot>,
    pub(crate) position: Position,
    pub(crate) site: Site,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Position {
    Inner,
    /// An inner call of the running closure, with the right count.
    Recur,
    Tail,
    /// A tail call of the running closure with the right count: the frame is used again.
    Repeat,
}

/// An array method whose literal callback runs in the caller's frame.
pub(crate) struct Loop {
    pub(crate) source: Node,
    /// What a message calls the source.
    pub(crate) name: Option<Arc<internal::Source>>,
    /// The element's slot. Every slot from here on belongs to the loop.
    pub(crate) slot: u32,
    pub(crate) cost: u32,
    pub(crate) body: Body,
    /// For a source that is no array: the method, and the callback as a closure.
    pub(crate) method: Named,
    pub(crate) callback: Node,
    pub(crate) site: Site,
}

pub(crate) enum Body {
    Map(Node),
    /// The accumulator has the slot after the element's.
    Reduce {
        initial: Node,
        step: Node,
    },
    Search(Search, Test),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Search {
    Filter,
    Any,
    All,
    Count,
    Find,
}

pub(crate) struct Lambda {
    pub(crate) function: Arc<Function>,
    pub(crate) captures: Vec<Node>,
    pub(crate) reads_input: bool,
}

/// Wraps deeply nested code at intervals, so that running or dropping it has stack to spare.
pub(crate) struct Guard(pub(crate) Node);

impl Drop for Guard {
    fn drop(&mut self) {
        let node = mem::replace(&mut self.0, Node::Constant(Value::Null));
        stack::guard(|| drop(node));
    }
}

/// Records a sub-expression's value. Only code compiled for an explanation has these.
pub(crate) struct Trace {
    pub(crate) node: Node,
    pub(crate) role: explain::Role,
    /// If it is a path from the element of an inlined loop: that binding, and the text of the keys.
    pub(crate) element: Option<(usize, Str)>,
    pub(crate) counters: Vec<Arc<Counter>>,
    pub(crate) recorder: Recorder,
}

impl Node {
    pub(crate) fn as_constant(&self) -> Option<&Value> {
        match self {
            Self::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// The slot, if this is the last use of one by itself.
    ///
    /// As a target it is moved only after the arguments are evaluated, since they may read it too.
    #[inline]
    pub(crate) fn as_moved_slot(&self) -> Option<u32> {
        match self {
            Self::Read(Read {
                root: Root::Slot(slot),
                keys,
                is_last: true,
            }) if keys.is_empty() => Some(*slot),
            _ => None,
        }
    }
}
