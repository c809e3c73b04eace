//! Expressions: an operation, its operands, and what the analyses have found out about it.

use std::ops::Range;
use std::sync::Arc;
use std::{fmt, iter, mem};

use vo_methods::internal::Intrinsic;
use vo_methods::{Combiner, Error, Place};
use vo_value::heap::{self, Held};
use vo_value::{Str, Type, Value};

/// Where an expression is in the host's program, if it is there.
pub(crate) type Site = Option<Arc<dyn Place>>;

/// Gives `error` the place `site`, unless it has one from further in.
#[cold]
pub(crate) fn placed(error: Error, site: &Site) -> Error {
    match site {
        Some(place) if error.place().is_none() => error.at(place.clone()),
        _ => error,
    }
}

/// An expression, ready to compile. A [`Language`](crate::Language) builds one with these constructors.
///
/// What is built from variables, [`lookup`](Self::lookup)s and array methods with a literal
/// [`lambda`](Self::lambda) is read from the input selectively, like VO's own.
pub struct Expr {
    pub(crate) op: Box<Op>,
    /// Every sub-expression, in the order of evaluation. All walks of the tree go through these.
    pub(crate) operands: Vec<Expr>,
    pub(crate) site: Site,
    /// The numbers of the names that it binds, in the order that [`Op`] gives. Those of enclosing expressions are lower.
    pub(crate) bindings: Range<usize>,
    /// What a lambda takes along, or a combination that may evaluate documents in its context.
    pub(crate) captures: Option<Box<Captures>>,
    /// The class of every result, where that is evident.
    pub(crate) class: Option<&'static Type>,
    /// The result, where it was worked out beforehand, and the steps that it took.
    pub(crate) folded: Option<Box<(Value, usize)>>,
    /// Whether it is a part of what a shorthand of the text form stands for, and so not worth showing.
    pub(crate) is_generated: bool,
    pub(super) _held: Held,
}

/// What an expression does with its operands, which are given here in brackets.
pub(crate) enum Op {
    Constant(Value),
    Variable(Str, Referent),
    /// A method expression, alone or called directly: `[target, selector, arguments...]`.
    Invoke(MethodName, Parameter),
    /// Any other combination: `[callee, arguments...]`.
    Call(Parameter),
    /// `[elements...]`
    Array,
    /// `[condition, then, otherwise]`
    If,
    /// `[body]` or `[body, handler]`. It binds `error`, for the handler.
    Try {
        default: Option<Value>,
    },
    /// `[body]`. It binds the parameters, then the name.
    Lambda(Lambda),
    /// `[values..., body]`. It binds each name for the operands after its value.
    Let(Vec<Str>),
    /// A fault that is thrown when it is reached.
    Malformed(Error),
    /// `[target]`
    Lookup {
        key: Str,
        absent: Value,
    },
    /// `[left, right]`
    Operation(Operator, Combiner),
    /// `[operand]`
    Coerce(&'static Type, Combiner),
}

/// What a variable stands for.
pub(crate) enum Referent {
    /// The input's property of that name, with a hint for when there is none. All are this until they are resolved.
    Property(Option<super::Hint>),
    Input,
    /// `VO`, or a variable of the host.
    Constant(Value),
    Bound(Use),
}

/// One read of a binding.
#[derive(Clone, Copy)]
pub(crate) struct Use {
    pub(crate) binding: usize,
    pub(crate) last: Last,
}

/// Whether nothing reads the value after this use, so that it can be moved.
///
/// For a variable with a named [`Key`] on it, the value is that one property.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Last {
    No,
    Yes,
    /// It is a target that the arguments read too, as in `xs.append(xs.length)`, and must be read after them.
    AfterArguments,
}

#[derive(Default)]
pub(crate) struct Captures {
    pub(crate) uses: Vec<Use>,
    pub(crate) input: bool,
}

/// What is known of a selector.
pub(crate) struct MethodName {
    /// Absent if it is computed.
    pub(crate) name: Option<Str>,
    /// The tag of the built-in methods that have the name.
    pub(crate) intrinsic: Option<Intrinsic>,
    pub(crate) site: Site,
}

#[derive(Clone)]
pub(crate) enum Parameter {
    /// A method expression that is not combined has none.
    Absent,
    /// The arguments are operands. This is their list as it was written, for a method that quotes it.
    List(Value),
    Literal(Value),
}

pub(crate) struct Lambda {
    pub(crate) name: Option<Str>,
    pub(crate) parameters: Vec<Str>,
}

/// One constant step of a path.
#[derive(Clone, Copy)]
pub(crate) enum Key<'e> {
    /// `.name`, with its default.
    Property(&'e Str, Option<&'e Value>),
    /// `[key]`
    Index(&'e Value),
    /// A language's look-up, with what it gives for an absent part.
    Lookup(&'e Str, &'e Value),
}

impl<'e> Key<'e> {
    /// The property that it reads of an object.
    pub(crate) fn name(self) -> Option<&'e Str> {
        match self {
            Self::Property(name, _) | Self::Lookup(name, _) => Some(name),
            Self::Index(key) => key.as_string(),
        }
    }
}

/// An operation on two numbers that the evaluator does without a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `*`
    Times,
    /// `/`
    DividedBy,
    /// `%`
    Remainder,
    /// `==`
    Equals,
    /// `<`
    LessThan,
    /// `<=`
    LessEqual,
    /// `>=`
    GreaterEqual,
    /// `>`
    GreaterThan,
}

impl Operator {
    /// Whether it gives a boolean.
    pub(crate) fn is_comparison(self) -> bool {
        !matches!(
            self,
            Self::Plus | Self::Minus | Self::Times | Self::DividedBy | Self::Remainder
        )
    }
}

impl Expr {
    /// This expression and all that are inside it.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.operands.iter().rev());
            Some(next)
        })
    }

    /// The value, if it is written out.
    pub(crate) fn as_literal(&self) -> Option<&Value> {
        match &*self.op {
            Op::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// The value, if it is written out, given by the host or folded.
    pub(crate) fn as_constant(&self) -> Option<&Value> {
        match &*self.op {
            Op::Constant(value) | Op::Variable(_, Referent::Constant(value)) => Some(value),
            _ => self.folded.as_ref().map(|folded| &folded.0),
        }
    }

    pub(crate) fn is_ambient(&self) -> bool {
        matches!(&*self.op, Op::Variable(name, _) if name == "VO")
    }

    /// The tag, target and arguments, if this calls a tagged method with an argument list.
    pub(crate) fn as_intrinsic(&self) -> Option<(Intrinsic, &Self, &[Self])> {
        match (&*self.op, &self.operands[..]) {
            (Op::Invoke(method, Parameter::List(_)), [target, _, arguments @ ..]) => {
                Some((method.intrinsic?, target, arguments))
            }
            _ => None,
        }
    }

    /// The operator and its two operands, if this is a method's or a language's arithmetic or comparison.
    pub(crate) fn as_binary(&self) -> Option<(Operator, &Self, &Self)> {
        if let (Op::Operation(operator, _), [left, right]) = (&*self.op, &self.operands[..]) {
            return Some((*operator, left, right));
        }
        let (intrinsic, left, [right]) = self.as_intrinsic()? else {
            return None;
        };
        let operator = match intrinsic {
            Intrinsic::Plus => Operator::Plus,
            Intrinsic::Minus => Operator::Minus,
            Intrinsic::Times => Operator::Times,
            Intrinsic::DividedBy => Operator::DividedBy,
            Intrinsic::Remainder => Operator::Remainder,
            Intrinsic::Equals => Operator::Equals,
            Intrinsic::LessThan => Operator::LessThan,
            Intrinsic::LessEqual => Operator::LessEqual,
            Intrinsic::GreaterEqual => Operator::GreaterEqual,
            Intrinsic::GreaterThan => Operator::GreaterThan,
            _ => return None,
        };
        Some((operator, left, right))
    }

    /// The key, if this is a step of a path. What it applies to is the first operand.
    pub(crate) fn as_key(&self) -> Option<Key<'_>> {
        if let Op::Lookup { key, absent } = &*self.op {
            return Some(Key::Lookup(key, absent));
        }
        Some(match self.as_intrinsic()? {
            (Intrinsic::Value, _, [key]) => Key::Index(key.as_literal()?),
            (Intrinsic::Property, _, [name]) => {
                Key::Property(name.as_literal()?.as_string()?, None)
            }
            (Intrinsic::Property, _, [name, default]) => {
                Key::Property(name.as_literal()?.as_string()?, Some(default.as_literal()?))
            }
            _ => return None,
        })
    }

    /// Whether this is a lambda with no name that takes `count` arguments.
    ///
    /// Only the method that it is given to can then call it.
    pub(crate) fn is_callback(&self, count: usize) -> bool {
        matches!(&*self.op, Op::Lambda(Lambda { name: None, parameters }) if parameters.len() == count)
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        heap::dismantle(mem::take(&mut self.operands));
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .site
                .as_ref()
                .map_or("Expr".to_owned(), |place| place.excerpt()),
        )
    }
}
