//! The built-in filters that are written in Rust.

mod collections;
mod control;
mod formats;
mod numbers;
mod paths;
#[cfg(feature = "regex")]
mod patterns;
mod text;
#[cfg(feature = "time")]
mod time;

use jaq_core::native::{Fun, bome};
use jaq_core::{Cv, ValXs};
use vo_methods::{Context, Error, Kind, Operand, Result, find_method};
use vo_value::{Array, Str, Value};

use super::compile::Effects;
use super::run::Types;
use super::value::{Val, compute, wrong_type};

pub(super) use control::{
    ADVANCE, AT, CALL, EMPTY, LABEL, LAST_OR_NULL, LOCATION, SINGLE_CALL, STATE, THROW,
    UNTIL_BREAK, thrown_value,
};
pub(super) use paths::{DESCEND, MODIFY};

/// What is taken from jaq's own natives. The rest are inexact, differ from jq's, or cannot be bounded.
///
/// A name that starts with `_` here has a definition in the prelude that checks its arguments.
const BORROWED: &[&str] = &[
    "_limit",
    "_range",
    "_skip",
    "ascii_downcase",
    "ascii_upcase",
    "endswith",
    "explode",
    "first",
    "key_values",
    "keys_unsorted",
    "last",
    "ltrim",
    "max_by_or_empty",
    "min_by_or_empty",
    "rtrim",
    "startswith",
    "trim",
    "utf8bytelength",
];

pub(super) fn all() -> impl Iterator<Item = Fun<Types>> {
    let ours = [
        control::natives(),
        collections::natives(),
        paths::natives(),
        text::natives(),
        formats::natives(),
        numbers::natives(),
        #[cfg(feature = "regex")]
        patterns::natives(),
        #[cfg(feature = "time")]
        time::natives(),
    ];
    let theirs = jaq_core::funs().chain(jaq_std::base_funs());
    let theirs = theirs.filter_map(|(name, parameters, native)| {
        let name = BORROWED
            .iter()
            .find(|ours| ours.trim_start_matches('_') == name)?;
        Some((*name, parameters, native))
    });
    ours.into_iter().flatten().chain(theirs)
}

/// What the native `name` may do, besides what its arguments do.
pub(super) fn effects(name: &str) -> Effects {
    match name {
        "null" | "true" | "false" | "not" | "type" | AT | LABEL => Effects::PLAIN,
        "empty" | EMPTY | UNTIL_BREAK => Effects::EMPTY,
        "error" | THROW => Effects::THROW,
        "_limit" | "_skip" | "max_by_or_empty" | "min_by_or_empty" => {
            Effects::EMPTY | Effects::FAULT
        }
        "_range" => Effects::EMPTY | Effects::MANY | Effects::FAULT,
        _ => Effects::FAULT,
    }
}

/// A filter with one output, from the input and the values of its arguments.
type Plain<const N: usize> = fn(&mut Context<'_>, Value, [Value; N]) -> Result<Value>;

/// Lists [`Plain`] filters, each as `name, arity => function`.
macro_rules! plain {
    ($($name:expr, $arity:literal => $function:expr),* $(,)?) => {
        vec![$((
            $name,
            jaq_core::native::v($arity),
            jaq_core::Native::<$crate::jq::run::Types>::new(|cv| super::apply::<$arity>(cv, $function)),
        )),*]
    };
}
use crate::jq::cost;
use plain;

#[inline]
fn apply<'a, const N: usize>(
    (mut environment, input): Cv<'a, Types>,
    function: Plain<N>,
) -> ValXs<'a, Val> {
    // The last bound comes first, which undoes the rewriter's reversing of the arguments.
    let arguments = std::array::from_fn(|_| environment.pop_var().value);
    bome(compute(|cx| function(cx, input.value, arguments)))
}

/// The result of one of VO's methods.
fn invoke(cx: &mut Context<'_>, name: &str, operands: &mut [Operand<'_>]) -> Result<Value> {
    cx.charge(cost::LOOKUP)?;
    let method = find_method(operands[0].class(), name);
    let method =
        method.ok_or_else(|| Error::new(Kind::Method, format!("there is no method {name:?}")))?;
    method.call(cx, operands)
}

fn string<'v>(filter: &str, value: &'v Value) -> Result<&'v Str> {
    value
        .as_string()
        .ok_or_else(|| wrong_type(filter, "a string", value))
}

fn array<'v>(filter: &str, value: &'v Value) -> Result<&'v Array> {
    value
        .as_array()
        .ok_or_else(|| wrong_type(filter, "an array", value))
}
