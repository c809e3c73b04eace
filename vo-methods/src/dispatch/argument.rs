//! From the values of a call to the Rust types of a method's parameters.

use std::borrow::Cow;
use std::mem;

use vo_value::{Array, Custom, Number, Object, Str, Type, Value};

use super::hints;
use crate::error::{describe, with_article};
use crate::{Combiner, Error, Kind, Method, Result};

/// A target or argument. One that is borrowed costs no reference count; one that is owned can change in place.
pub type Operand<'a> = Cow<'a, Value>;

/// The value of an operand, moved out if it is owned.
#[inline]
pub fn take(operand: &mut Operand<'_>) -> Value {
    match operand {
        Cow::Borrowed(value) => (*value).clone(),
        Cow::Owned(value) => mem::take(value),
    }
}

/// How many arguments a parameter takes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Required,
    Optional,
    Repeated,
}

/// The operands that a method has yet to take.
#[doc(hidden)]
pub struct Operands<'s, 'a> {
    method: &'s Method,
    rest: &'s mut [Operand<'a>],
    taken: usize,
}

impl<'s, 'a> Operands<'s, 'a> {
    #[inline]
    pub(crate) fn new(method: &'s Method, rest: &'s mut [Operand<'a>]) -> Self {
        Self {
            method,
            rest,
            taken: 0,
        }
    }

    #[inline]
    fn next(&mut self) -> Result<&'s mut Operand<'a>> {
        let (method, taken) = (self.method, self.taken);
        self.taken += 1;
        let next = self.rest.split_off_first_mut();
        next.ok_or_else(|| method.wrong_count(taken.saturating_sub(1)))
    }

    #[inline]
    fn view<T>(&mut self, view: impl FnOnce(&'s Value) -> Option<T>) -> Result<T> {
        let value: &'s Value = self.next()?;
        view(value).ok_or_else(|| self.mismatch(value))
    }

    #[inline]
    fn own<T>(&mut self, own: impl FnOnce(Value) -> Result<T, Value>) -> Result<T> {
        own(take(self.next()?)).map_err(|value| self.mismatch(&value))
    }

    fn parameter(&self) -> (&'static str, &'static str) {
        let parameter = self.method.operand(self.taken - 1);
        parameter.map_or(("", ""), |parameter| (parameter.name, parameter.class))
    }

    #[cold]
    fn mismatch(&self, value: &Value) -> Error {
        let (method, (name, class)) = (self.method.name(), self.parameter());
        let (wanted, got) = (with_article(class), describe(value));
        let message = format!("`{method}` needs {wanted} for `{name}`, but got {got}");
        let error = Error::new(Kind::Type, message);
        match hints::for_argument(self.method, self.taken.saturating_sub(2), class, value) {
            Some(hint) => error.with_hint(hint),
            None => error,
        }
    }
}

/// A Rust type that a method's target or parameter can have.
///
/// | type | takes |
/// |---|---|
/// | `&Value`, `&Number`, `&Str`, `&Array`, `&Object`, `bool`, `&'static Type` | a value to read |
/// | `Value`, `Str`, `Array`, `Object` | a value to keep or change |
/// | [`Count`] | a number, which must be a whole one and not negative |
/// | [`Combiner`] | a function |
/// | `&T` where `T` is a [`Class`] | an instance of a custom class |
/// | `Option<T>`; [`Rest`] | an argument that may be left out; all that remain |
pub trait Argument<'s>: Sized {
    #[doc(hidden)]
    const CLASS: &'static str;

    #[doc(hidden)]
    const PRESENCE: Presence = Presence::Required;

    #[doc(hidden)]
    fn take(operands: &mut Operands<'s, '_>) -> Result<Self>;
}

/// A [`Custom`] type whose instances methods can take as `&Self`.
pub trait Class: Custom {
    /// The name of the class, for signatures and messages.
    const NAME: &'static str;
}

macro_rules! arguments {
    ($($type:ty, $class:literal, |$operands:ident| $take:expr;)*) => {$(
        impl<'s> Argument<'s> for $type {
            const CLASS: &'static str = $class;

            #[inline]
            fn take($operands: &mut Operands<'s, '_>) -> Result<Self> {
                $take
            }
        }
    )*};
}

macro_rules! unwrap {
    ($variant:ident) => {
        |value| match value {
            Value::$variant(inner) => Ok(inner),
            other => Err(other),
        }
    };
}

arguments! {
    &'s Value, "Value", |operands| operands.view(Some);
    bool, "Boolean", |operands| operands.view(Value::as_bool);
    &'s Number, "Number", |operands| operands.view(Value::as_number);
    &'s Str, "String", |operands| operands.view(Value::as_string);
    &'s Array, "Array", |operands| operands.view(Value::as_array);
    &'s Object, "Object", |operands| operands.view(Value::as_object);
    &'static Type, "Type", |operands| operands.view(Value::as_type);
    Value, "Value", |operands| operands.own(Ok);
    Str, "String", |operands| operands.own(unwrap!(String));
    Array, "Array", |operands| operands.own(unwrap!(Array));
    Object, "Object", |operands| operands.own(unwrap!(Object));
    Combiner, "Combiner", |operands| operands.own(Combiner::try_from);
    Count, "Number", |operands| {
        let number = operands.view(Value::as_number)?;
        Count::of(number).ok_or_else(|| {
            Count::out_of_range(operands.method.name(), operands.parameter().0, number)
        })
    };
}

impl<'s, T: Class> Argument<'s> for &'s T {
    const CLASS: &'static str = T::NAME;

    #[inline]
    fn take(operands: &mut Operands<'s, '_>) -> Result<Self> {
        operands.view(Value::downcast_ref)
    }
}

impl<'s, T: Argument<'s>> Argument<'s> for Option<T> {
    const CLASS: &'static str = T::CLASS;
    const PRESENCE: Presence = Presence::Optional;

    #[inline]
    fn take(operands: &mut Operands<'s, '_>) -> Result<Self> {
        match operands.rest {
            [] => Ok(None),
            _ => T::take(operands).map(Some),
        }
    }
}

/// All the arguments that remain, of any class.
#[derive(Debug)]
pub struct Rest(Vec<Value>);

impl Rest {
    /// The arguments.
    pub fn into_vec(self) -> Vec<Value> {
        self.0
    }
}

impl std::ops::Deref for Rest {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0
    }
}

impl<'s> Argument<'s> for Rest {
    const CLASS: &'static str = "Value";
    const PRESENCE: Presence = Presence::Repeated;

    fn take(operands: &mut Operands<'s, '_>) -> Result<Self> {
        let rest = mem::take(&mut operands.rest);
        Ok(Self(rest.iter_mut().map(take).collect()))
    }
}

/// A count or index. A negative or fractional number throws `range`; a huge one is `usize::MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(usize);

impl Count {
    /// The count.
    #[inline]
    pub fn get(self) -> usize {
        self.0
    }

    #[inline]
    pub(crate) fn of(number: &Number) -> Option<Self> {
        let huge = || (number.is_integer() && !number.is_negative()).then_some(usize::MAX);
        number.as_usize().or_else(huge).map(Self)
    }

    #[cold]
    pub(crate) fn out_of_range(method: &str, parameter: &str, number: &Number) -> Error {
        let got = describe(&number.clone().into());
        let message = format!(
            "`{method}` needs a whole number of 0 or more for `{parameter}`, but got {got}"
        );
        Error::new(Kind::Range, message)
    }
}
