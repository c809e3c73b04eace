//! The built-in filters that are written in Rust.

mod collections;
mod control;
mod deletion;
mod formats;
mod numbers;
#[cfg(feature = "regex")]
mod patterns;
mod text;
#[cfg(feature = "time")]
mod time;

use jaq_core::native::{Fun, bome};
use jaq_core::{Cv, ValXs};
use vo_methods::{Context, Error, Kind, Operand, Result, find_method};
use vo_value::{Array, Str, Value};

use super::run::Types;
use super::value::{Val, compute, unfit};

pub(super) use control::{CALL, DESCEND, LOCATION, SINGLE_CALL};

/// What is taken from jaq's own natives. The rest are inexact, or cannot be bounded.
const BORROWED: &[&str] = &[
    "ascii_downcase",
    "ascii_upcase",
    "endswith",
    "explode",
    "first",
    "implode",
    "key_values",
    "keys_unsorted",
    "last",
    "limit",
    "ltrim",
    "max_by_or_empty",
    "min_by_or_empty",
    "range",
    "rtrim",
    "skip",
    "startswith",
    "trim",
    "utf8bytelength",
];

pub(super) fn all() -> impl Iterator<Item = Fun<Types>> {
    let ours = [
        control::natives(),
        collections::natives(),
        deletion::natives(),
        text::natives(),
        formats::natives(),
        numbers::natives(),
        #[cfg(feature = "regex")]
        patterns::natives(),
        #[cfg(feature = "time")]
        time::natives(),
    ];
    let theirs = jaq_core::funs().chain(jaq_std::base_funs());
    ours.into_iter()
        .flatten()
        .chain(theirs.filter(|(name, ..)| BORROWED.contains(name)))
}

/// A filter with one output, from the input and the values of its arguments.
type Plain<const N: usize> = fn(&mut Context<'_>, Value, [Value; N]) -> Result<Value>;

/// Lists [`Plain`] filters, each as `name/arity => function`.
macro_rules! plain {
    ($($name:literal / $arity:literal => $function:expr),* $(,)?) => {
        vec![$((
            $name,
            jaq_core::native::v($arity),
            jaq_core::Native::<$crate::jq::run::Types>::new(|cv| super::apply::<$arity>(cv, $function)),
        )),*]
    };
}
use plain;

#[inline]
fn apply<'a, const N: usize>(
    (mut environment, input): Cv<'a, Types>,
    function: Plain<N>,
) -> ValXs<'a, Val> {
    let mut arguments = std::array::from_fn(|_| environment.pop_var().value);
    arguments.reverse();
    bome(compute(|cx| function(cx, input.value, arguments)))
}

/// The result of one of VO's methods.
fn invoke(cx: &mut Context<'_>, name: &str, operands: &mut [Operand<'_>]) -> Result<Value> {
    cx.charge(vo_methods::internal::LOOKUP_STEPS)?;
    let method = find_method(operands[0].class(), name);
    let method =
        method.ok_or_else(|| Error::new(Kind::Method, format!("there is no method {name:?}")))?;
    method.call(cx, operands)
}

fn string<'v>(filter: &str, value: &'v Value) -> Result<&'v Str> {
    value
        .as_string()
        .ok_or_else(|| unfit(filter, "a string", value))
}

fn array<'v>(filter: &str, value: &'v Value) -> Result<&'v Array> {
    value
        .as_array()
        .ok_or_else(|| unfit(filter, "an array", value))
}
