//! Combiners: every value that can be called, and what calling any other value does.

use std::any::Any;

use vo_value::{Comparison, Custom, Opaque, Str, Type, Value, types};

use super::{Convention, find_method, no_method, take};
use crate::budget::document::Scope;
use crate::error::{arguments, describe};
use crate::{Context, Error, Kind, Method, Operand, Result, cost};

/// What a kind of combiner does.
pub trait Callable: Any + Send + Sync {
    /// The result for `arguments`. `this` is the combiner itself.
    fn call(
        &self,
        cx: &mut Context<'_>,
        this: &Value,
        arguments: &mut [Operand<'_>],
    ) -> Result<Value>;

    /// The result for a literal parameter, which comes with the context of its combination.
    fn apply(
        &self,
        cx: &mut Context<'_>,
        this: &Value,
        parameter: &Value,
        _: Scope,
    ) -> Result<Value> {
        self.call(cx, this, &mut [Operand::Borrowed(parameter)])
    }

    /// The combiner's name, if it has one.
    fn name(&self) -> Option<Str>;

    /// The display text.
    fn display(&self) -> Str {
        self.name().unwrap_or_else(|| "Combiner".into())
    }

    /// Whether it is an operator. Unlike other combiners, operators are compared, by name.
    fn is_operator(&self) -> bool {
        false
    }
}

/// One Rust type for all combiners, so that one downcast recognises them.
struct Function(Box<dyn Callable>, #[expect(dead_code)] vo_value::heap::Held);

impl Custom for Function {
    fn class(&self) -> &'static Type {
        &types::COMBINER
    }

    fn display(&self) -> Str {
        self.0.display()
    }

    fn debug_symbol(&self) -> Option<Str> {
        self.0.name()
    }

    fn total_order(&self, other: &Opaque) -> Comparison {
        let token = |function: &Function| function.0.name().filter(|_| function.0.is_operator());
        match (token(self), other.downcast_ref().and_then(token)) {
            (None, None) => Comparison::Incomparable,
            (ours, theirs) => ours.cmp(&theirs).into(),
        }
    }
}

/// What `value` does when called, if it is a combiner.
#[inline]
pub fn callable(value: &Value) -> Option<&dyn Callable> {
    value
        .downcast_ref::<Function>()
        .map(|function| &*function.0)
}

/// A value that is a function: a closure, a bound method, an operator or a host's function.
///
/// ```
/// use vo_methods::{Combiner, Context, Limits, Operand};
/// use vo_value::Value;
///
/// let count = Combiner::native("count", |_, arguments| Ok(Value::from(arguments.len())));
/// let mut cx = Context::new(&Limits::DEFAULT);
/// assert_eq!(count.call(&mut cx, &mut [Operand::Owned(Value::Null)])?, Value::from(1));
/// # Ok::<(), vo_methods::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Combiner(Value);

impl Combiner {
    #[doc(hidden)]
    pub fn new<C: Callable>(callable: C) -> Self {
        let held = vo_value::heap::Held::new(size_of::<C>() + 2 * size_of::<usize>());
        Self(Value::custom(Function(Box::new(callable), held)))
    }

    /// A combiner that runs `function`, which checks its own arguments and charges for its work.
    pub fn native(
        name: &str,
        function: impl Fn(&mut Context<'_>, &mut [Operand<'_>]) -> Result<Value> + Send + Sync + 'static,
    ) -> Self {
        Self::new(Native(name.into(), function))
    }

    /// Calls the combiner with an argument list. Owned arguments may be moved out.
    #[inline]
    pub fn call(&self, cx: &mut Context<'_>, arguments: &mut [Operand<'_>]) -> Result<Value> {
        if !cx.is_running() {
            return cx.resume_from_host(|cx| combine(cx, &self.0, arguments));
        }
        combine(cx, &self.0, arguments)
    }

    /// Calls the combiner as a test of `argument`, on behalf of `method`: it must give a boolean.
    #[inline]
    pub(crate) fn test(
        &self,
        cx: &mut Context<'_>,
        method: &str,
        argument: &Value,
    ) -> Result<bool> {
        let result = self.call(cx, &mut [Operand::Borrowed(argument)])?;
        result
            .as_bool()
            .ok_or_else(|| not_a_verdict(method, &result))
    }

    pub(crate) fn concatenation(first: Combiner, second: Combiner) -> Self {
        Self::new(Concatenation(first, second))
    }
}

/// The `type` exception for a callback of `method` that gave no boolean.
#[cold]
pub fn not_a_verdict(method: &str, result: &Value) -> Error {
    let got = describe(result);
    let message = format!("the function of `{method}` must give a boolean, but gave {got}");
    Error::new(Kind::Type, message).with_hint("there is no truthiness: compare it with something")
}

impl From<Combiner> for Value {
    fn from(combiner: Combiner) -> Self {
        combiner.0
    }
}

/// Gives the value back if it is no combiner.
impl TryFrom<Value> for Combiner {
    type Error = Value;

    fn try_from(value: Value) -> Result<Self, Value> {
        match callable(&value) {
            Some(_) => Ok(Self(value)),
            None => Err(value),
        }
    }
}

/// Combines any value with an argument list: a combiner is called, and anything else selects a method.
#[inline]
pub fn combine(
    cx: &mut Context<'_>,
    operative: &Value,
    operands: &mut [Operand<'_>],
) -> Result<Value> {
    match (callable(operative), operands) {
        (Some(callable), operands) => callable.call(cx, operative, operands),
        (None, [name]) if name.as_str().is_some() => select_named(cx, operative, name),
        (None, operands) => Err(not_callable(operative, operands)),
    }
}

/// Combines any value with a literal parameter, in the context `scope`.
pub fn apply(
    cx: &mut Context<'_>,
    operative: &Value,
    parameter: &Value,
    scope: Scope,
) -> Result<Value> {
    match callable(operative) {
        Some(callable) => callable.apply(cx, operative, parameter, scope),
        None => combine(cx, operative, &mut [Operand::Borrowed(parameter)]),
    }
}

#[cold]
fn not_callable(operative: &Value, operands: &[Operand<'_>]) -> Error {
    let (kind, got) = match operands {
        [one] => (Kind::Type, describe(one)),
        _ => (Kind::Arity, arguments(operands.len())),
    };
    let operative = describe(operative);
    let message = format!("{operative} is no function: it takes a method's name, but got {got}");
    Error::new(kind, message)
}

/// The method of `target` that a selector names while the program runs.
pub fn find_named(
    cx: &mut Context<'_>,
    target: &Value,
    selector: &Value,
) -> Result<&'static Method> {
    let Value::String(name) = selector else {
        let message = format!(
            "a method's name must be a string, but got {}",
            describe(selector)
        );
        return Err(Error::new(Kind::Type, message));
    };
    cx.charge(cost::LOOKUP)?;
    find_method(target.class(), name).ok_or_else(|| no_method(target, name))
}

fn select_named(cx: &mut Context<'_>, target: &Value, selector: &Value) -> Result<Value> {
    let method = find_named(cx, target, selector)?;
    select(cx, method, Operand::Borrowed(target))
}

/// What a method expression gives: the result of a parameterless method, else the method bound to `target`.
#[inline]
pub fn select(cx: &mut Context<'_>, method: &'static Method, target: Operand<'_>) -> Result<Value> {
    if method.is_parameterless() {
        return method.call(cx, &mut [target]);
    }
    cx.charge(cost::ALLOCATION)?;
    let target = target.into_owned();
    Ok(Combiner::new(Bound { method, target }).into())
}

struct Bound {
    method: &'static Method,
    target: Value,
}

impl Callable for Bound {
    fn call(
        &self,
        cx: &mut Context<'_>,
        _: &Value,
        arguments: &mut [Operand<'_>],
    ) -> Result<Value> {
        if arguments.len() == 1 && self.method.is_decided_by(&self.target) {
            return Ok(self.target.clone());
        }
        cx.reserve(size_of_val(arguments))?;
        cx.charge(cost::ALLOCATION)?;
        let _held = vo_value::heap::Held::new(size_of_val(arguments));
        let mut operands = Vec::with_capacity(arguments.len() + 1);
        operands.push(Operand::Borrowed(&self.target));
        operands.extend(arguments.iter_mut().map(take).map(Operand::Owned));
        cx.nested(|cx| self.method.call(cx, &mut operands))
    }

    fn apply(
        &self,
        cx: &mut Context<'_>,
        _: &Value,
        parameter: &Value,
        scope: Scope,
    ) -> Result<Value> {
        match self.method.convention() {
            Convention::Quoting => Ok(parameter.clone()),
            _ if self.method.is_decided_by(&self.target) => Ok(self.target.clone()),
            _ => {
                let mut operands = [&self.target, parameter].map(Operand::Borrowed);
                cx.nested(|cx| self.method.call_in(cx, &mut operands, scope))
            }
        }
    }

    fn name(&self) -> Option<Str> {
        Some(self.method.name().into())
    }
}

struct Concatenation(Combiner, Combiner);

impl Concatenation {
    fn run(
        &self,
        cx: &mut Context<'_>,
        first: impl FnOnce(&mut Context<'_>, &Value) -> Result<Value>,
    ) -> Result<Value> {
        cx.charge(2)?;
        cx.nested(|cx| {
            let between = first(cx, &self.0.0)?;
            self.1.call(cx, &mut [Operand::Owned(between)])
        })
    }
}

impl Callable for Concatenation {
    fn call(
        &self,
        cx: &mut Context<'_>,
        _: &Value,
        arguments: &mut [Operand<'_>],
    ) -> Result<Value> {
        self.run(cx, |cx, first| combine(cx, first, arguments))
    }

    fn apply(
        &self,
        cx: &mut Context<'_>,
        _: &Value,
        parameter: &Value,
        scope: Scope,
    ) -> Result<Value> {
        self.run(cx, |cx, first| apply(cx, first, parameter, scope))
    }

    fn name(&self) -> Option<Str> {
        None
    }

    fn display(&self) -> Str {
        "Concatenation".into()
    }
}

struct Native<F>(Str, F);

impl<F> Callable for Native<F>
where
    F: Fn(&mut Context<'_>, &mut [Operand<'_>]) -> Result<Value> + Send + Sync + 'static,
{
    fn call(
        &self,
        cx: &mut Context<'_>,
        _: &Value,
        arguments: &mut [Operand<'_>],
    ) -> Result<Value> {
        cx.charge(1)?;
        cx.nested(|cx| self.1(cx, arguments))
    }

    fn name(&self) -> Option<Str> {
        Some(self.0.clone())
    }
}
