//! The tree that every language lowers to.

use std::sync::Arc;
use std::{fmt, mem};

use vo_methods::{Combiner, Error, Place};
use vo_value::heap::{self, Held};
use vo_value::{Str, Type, Value};

use crate::Fragment;

/// Where an expression is in the host's program, if it is there.
pub(crate) type Site = Option<Arc<dyn Place>>;

/// What a node and the code compiled from it hold, generously.
const NODE_BYTES: usize = 400;

/// An expression, ready to compile. A [`Language`](crate::Language) builds one with these constructors.
///
/// What is built from variables, [`lookup`](Self::lookup)s and array methods with a literal
/// [`lambda`](Self::lambda) is read from the input selectively, like VO's own.
pub struct Expr {
    pub(crate) form: Box<Form>,
    pub(crate) site: Site,
    _held: Held,
}

pub(crate) enum Form {
    Constant(Value),
    Variable(Str),
    Method {
        target: Expr,
        selector: Expr,
    },
    /// A combination with an argument list.
    Combine {
        operative: Expr,
        arguments: Vec<Expr>,
        /// The list as it was written, which a computed selector may turn out to quote.
        written: Value,
    },
    /// A combination with any other parameter.
    Apply {
        operative: Expr,
        parameter: Value,
    },
    /// An array within an argument list.
    List(Vec<Expr>),
    If {
        condition: Expr,
        then: Expr,
        otherwise: Expr,
    },
    Try {
        body: Expr,
        catch: Option<Expr>,
        default: Option<Value>,
    },
    Lambda(Lambda),
    Let {
        bindings: Vec<(Str, Expr)>,
        body: Expr,
    },
    /// A fault inside a parameter, which is thrown when it is reached.
    Malformed(Error),
    Lookup {
        target: Expr,
        key: Str,
        absent: Value,
    },
    Operation {
        operator: Operator,
        left: Expr,
        right: Expr,
        otherwise: Combiner,
    },
    Coerce {
        operand: Expr,
        class: &'static Type,
        convert: Combiner,
    },
}

pub(crate) struct Lambda {
    pub(crate) name: Option<Str>,
    pub(crate) parameters: Vec<Str>,
    pub(crate) body: Expr,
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
    pub(crate) fn of_method(name: &str) -> Option<Self> {
        Some(match name {
            "plus" => Self::Plus,
            "minus" => Self::Minus,
            "times" => Self::Times,
            "dividedBy" => Self::DividedBy,
            "remainder" => Self::Remainder,
            "equals" => Self::Equals,
            "lessThan" => Self::LessThan,
            "lessEqual" => Self::LessEqual,
            "greaterEqual" => Self::GreaterEqual,
            "greaterThan" => Self::GreaterThan,
            _ => return None,
        })
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        heap::dismantle(mem::replace(&mut *self.form, Form::Constant(Value::Null)));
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

impl From<Form> for Expr {
    fn from(form: Form) -> Self {
        let names = match &form {
            Form::Lambda(lambda) => lambda.parameters.capacity(),
            _ => 0,
        };
        Self {
            form: Box::new(form),
            site: None,
            _held: Held::new(NODE_BYTES + names * size_of::<Str>()),
        }
    }
}

impl Expr {
    /// Says which part of the document this stands for. Errors point there, and an explanation shows it.
    #[must_use]
    pub fn at(mut self, fragment: &Fragment) -> Self {
        self.site = fragment.place();
        self
    }

    /// A value.
    pub fn constant(value: impl Into<Value>) -> Self {
        Form::Constant(value.into()).into()
    }

    /// A binding, a property of the input, `$` or `VO`.
    pub fn variable(name: impl Into<Str>) -> Self {
        Form::Variable(name.into()).into()
    }

    /// `target.name(arguments)`.
    pub fn invoke(target: Self, name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let selector = Self::constant(name);
        Self::call(Form::Method { target, selector }.into(), arguments)
    }

    /// `operative(arguments)`. The operative may be a constant [`Combiner::native`].
    pub fn call(operative: Self, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::from(Form::Combine {
            operative,
            arguments: Vec::from_iter(arguments),
            written: Value::Null,
        })
    }

    /// `[elements]`.
    pub fn array(elements: impl IntoIterator<Item = Self>) -> Self {
        Form::List(Vec::from_iter(elements)).into()
    }

    /// `if condition then then else otherwise`.
    pub fn choose(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::from(Form::If {
            condition,
            then,
            otherwise,
        })
    }

    /// `try body catch handler`, where the handler sees the variable `error`.
    pub fn attempt(body: Self, handler: Self) -> Self {
        Self::from(Form::Try {
            body,
            catch: Some(handler),
            default: None,
        })
    }

    /// `(parameters) => body`.
    pub fn lambda(parameters: impl IntoIterator<Item = impl Into<Str>>, body: Self) -> Self {
        Self::from(Form::Lambda(Lambda {
            name: None,
            parameters: parameters.into_iter().map(Into::into).collect(),
            body,
        }))
    }

    /// `let name = value; body`.
    pub fn bind(name: impl Into<Str>, value: Self, body: Self) -> Self {
        let bindings = vec![(name.into(), value)];
        Form::Let { bindings, body }.into()
    }

    /// The property `key` of an object, or the element of an array whose index `key` spells; else null.
    pub fn lookup(target: Self, key: impl Into<Str>) -> Self {
        Self::lookup_or(target, key, Value::Null)
    }

    /// As [`lookup`](Self::lookup), with `absent` in place of null where there is no such property or element.
    pub fn lookup_or(target: Self, key: impl Into<Str>, absent: Value) -> Self {
        Self::from(Form::Lookup {
            target,
            key: key.into(),
            absent,
        })
    }

    /// `otherwise(left, right)`, with a shortcut that the evaluator may take.
    ///
    /// `otherwise` must agree with VO's `operator` on two numbers wherever that has a result, and for
    /// [`Operator::Equals`] on two strings and two booleans too. A comparison must give a boolean.
    pub fn operation(operator: Operator, left: Self, right: Self, otherwise: Combiner) -> Self {
        Self::from(Form::Operation {
            operator,
            left,
            right,
            otherwise,
        })
    }

    /// The operand if its class is `class`, else `convert(operand)`.
    pub fn coerce(operand: Self, class: &'static Type, convert: Combiner) -> Self {
        Self::from(Form::Coerce {
            operand,
            class,
            convert,
        })
    }

    pub(crate) fn as_constant(&self) -> Option<&Value> {
        match &*self.form {
            Form::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn is_ambient(&self) -> bool {
        matches!(&*self.form, Form::Variable(name) if name == "VO")
    }

    /// The target and name, if this is a method expression with a constant selector.
    pub(crate) fn as_named_method(&self) -> Option<(&Expr, &Str)> {
        match &*self.form {
            Form::Method { target, selector } => {
                Some((target, selector.as_constant()?.as_string()?))
            }
            _ => None,
        }
    }

    pub(crate) fn into_form(mut self) -> Form {
        mem::replace(&mut *self.form, Form::Constant(Value::Null))
    }
}
