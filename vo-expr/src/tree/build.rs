//! Building expressions.

use vo_methods::Combiner;
use vo_methods::internal::Intrinsic;
use vo_value::heap::Held;
use vo_value::{Str, Type, Value};

use super::{Expr, Fragment, Lambda, MethodName, Op, Operator, Parameter, Referent};
use crate::cost;

impl Expr {
    /// Says which part of the document this stands for. Errors point there, and an explanation shows it.
    #[must_use]
    pub fn at(mut self, fragment: &Fragment) -> Self {
        self.site = fragment.place();
        self
    }

    /// A value.
    pub fn constant(value: impl Into<Value>) -> Self {
        Self::new(Op::Constant(value.into()), [])
    }

    /// A binding, a property of the input, `$` or `VO`.
    pub fn variable(name: impl Into<Str>) -> Self {
        Self::new(Op::Variable(name.into(), Referent::Property(None)), [])
    }

    /// `target.name(arguments)`.
    pub fn invoke(target: Self, name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::call(Self::method(target, Self::constant(name)), arguments)
    }

    /// `operative(arguments)`. The operative may be a constant [`Combiner::native`].
    pub fn call(operative: Self, arguments: impl IntoIterator<Item = Self>) -> Self {
        operative.combined(Parameter::List(Value::Null), arguments)
    }

    /// `[elements]`.
    pub fn array(elements: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Op::Array, elements)
    }

    /// `if condition then then else otherwise`.
    pub fn choose(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::new(Op::If, [condition, then, otherwise])
    }

    /// `try body catch handler`, where the handler sees the variable `error`.
    pub fn attempt(body: Self, handler: Self) -> Self {
        Self::new(Op::Try { default: None }, [body, handler])
    }

    /// `(parameters) => body`.
    pub fn lambda(parameters: impl IntoIterator<Item = impl Into<Str>>, body: Self) -> Self {
        let parameters = parameters.into_iter().map(Into::into).collect();
        Self::new(
            Op::Lambda(Lambda {
                name: None,
                parameters,
            }),
            [body],
        )
    }

    /// `let name = value; body`.
    pub fn bind(name: impl Into<Str>, value: Self, body: Self) -> Self {
        Self::new(Op::Let(vec![name.into()]), [value, body])
    }

    /// The property `key` of an object, or the element of an array whose index `key` spells; else null.
    pub fn lookup(target: Self, key: impl Into<Str>) -> Self {
        Self::lookup_or(target, key, Value::Null)
    }

    /// As [`lookup`](Self::lookup), with `absent` in place of null where there is no such property or element.
    pub fn lookup_or(target: Self, key: impl Into<Str>, absent: Value) -> Self {
        Self::new(
            Op::Lookup {
                key: key.into(),
                absent,
            },
            [target],
        )
    }

    /// `otherwise(left, right)`, with a shortcut that the evaluator may take.
    ///
    /// `otherwise` must agree with VO's `operator` on two numbers wherever that has a result, and for
    /// [`Operator::Equals`] on two strings and two booleans too. A comparison must give a boolean.
    pub fn operation(operator: Operator, left: Self, right: Self, otherwise: Combiner) -> Self {
        Self::new(Op::Operation(operator, otherwise), [left, right])
    }

    /// The operand if its class is `class`, else `convert(operand)`.
    pub fn coerce(operand: Self, class: &'static Type, convert: Combiner) -> Self {
        Self::new(Op::Coerce(class, convert), [operand])
    }

    pub(crate) fn new(op: Op, operands: impl IntoIterator<Item = Self>) -> Self {
        let names = match &op {
            Op::Lambda(lambda) => lambda.parameters.capacity(),
            _ => 0,
        };
        Self {
            op: Box::new(op),
            operands: Vec::from_iter(operands),
            site: None,
            bindings: 0..0,
            captures: None,
            class: None,
            folded: None,
            is_generated: false,
            _held: Held::new(cost::EXPR_BYTES + names * size_of::<Str>()),
        }
    }

    /// `target::selector`.
    pub(super) fn method(target: Self, selector: Self) -> Self {
        let name = selector.as_literal().and_then(Value::as_string).cloned();
        let intrinsic = name.as_deref().and_then(Intrinsic::of);
        let method = MethodName {
            name,
            intrinsic,
            site: None,
        };
        Self::new(Op::Invoke(method, Parameter::Absent), [target, selector])
    }

    /// The combination of this operative with a parameter. That of a method expression is a direct call.
    pub(super) fn combined(
        mut self,
        parameter: Parameter,
        arguments: impl IntoIterator<Item = Self>,
    ) -> Self {
        let Op::Invoke(method, own @ Parameter::Absent) = &mut *self.op else {
            return Self::new(Op::Call(parameter), [self].into_iter().chain(arguments));
        };
        method.site = self.site.take();
        let takes_it_as_written = matches!(
            method.intrinsic,
            None | Some(Intrinsic::Quote | Intrinsic::Lambda | Intrinsic::Let | Intrinsic::Combine)
        );
        *own = match parameter {
            // A scalar is the one argument. An object stays literal, as it may hold documents.
            Parameter::Literal(scalar) if !takes_it_as_written && scalar.as_object().is_none() => {
                self.operands.push(Self::constant(scalar));
                Parameter::List(Value::Null)
            }
            parameter => parameter,
        };
        self.operands.extend(arguments);
        self
    }
}
