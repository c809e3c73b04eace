//! What arrays and streams do alike, in one pass over their elements.

use std::cmp::Ordering;

use vo_value::{Array, Number, Object, Str, Value};

use super::array::conversion::as_term;
use super::array::no_elements;
use super::array::ranking::Ranking;
use super::object::as_name;
use super::value::as_text;
use crate::error::quote;
use crate::{Combiner, Context, Error, Kind, Operand, Result, Stream, describe};

pub(super) trait Sequence {
    /// Visits each element. The first exception, of a stream or of `visit`, ends that.
    fn each(
        &self,
        cx: &mut Context<'_>,
        visit: impl FnMut(&mut Context<'_>, &Value) -> Result<()>,
    ) -> Result<()>;
}

impl Sequence for Array {
    fn each(
        &self,
        cx: &mut Context<'_>,
        mut visit: impl FnMut(&mut Context<'_>, &Value) -> Result<()>,
    ) -> Result<()> {
        self.iter().try_for_each(|element| {
            cx.charge(1)?;
            visit(cx, element)
        })
    }
}

impl Sequence for Stream {
    fn each(
        &self,
        cx: &mut Context<'_>,
        mut visit: impl FnMut(&mut Context<'_>, &Value) -> Result<()>,
    ) -> Result<()> {
        let mut cursor = self.cursor();
        while let Some(element) = cursor.next(cx).transpose()? {
            visit(cx, &element)?;
        }
        Ok(())
    }
}

/// What `key` gives for `element`; with no `key`, the element.
pub(super) fn key_of(
    cx: &mut Context<'_>,
    key: Option<&Combiner>,
    element: &Value,
) -> Result<Value> {
    match key {
        Some(key) => key.call(cx, &mut [Operand::Borrowed(element)]),
        None => Ok(element.clone()),
    }
}

pub(super) fn average(cx: &mut Context<'_>, elements: &impl Sequence) -> Result<Number> {
    let (mut total, mut count) = (Number::ZERO, 0_u64);
    elements.each(cx, |cx, element| {
        total = cx.calculate(&total, as_term("average", element)?, Number::plus)?;
        count += 1;
        Ok(())
    })?;
    match count {
        0 => Err(no_elements("average")),
        _ => cx.calculate(&total, &count.into(), Number::divided_by),
    }
}

pub(super) fn percentile(
    cx: &mut Context<'_>,
    elements: &impl Sequence,
    percent: &Number,
) -> Result<Number> {
    if percent.is_negative() || *percent > Number::from(100) {
        let got = describe(&percent.into());
        let message =
            format!("`percentile` needs a number from 0 to 100 for `percent`, but got {got}");
        return Err(Error::new(Kind::Range, message));
    }
    let mut numbers = Array::new();
    elements.each(cx, |cx, element| {
        cx.push(&mut numbers, as_term("percentile", element)?.into())
    })?;
    let last = numbers
        .len()
        .checked_sub(1)
        .ok_or_else(|| no_elements("percentile"))?;
    let ranking = Ranking::of(cx, &numbers)?;
    let ranked = |rank: usize| as_term("percentile", &numbers[ranking[rank.min(last)] as usize]);

    let scaled = cx.calculate(percent, &last.into(), Number::times)?;
    let rank = cx.calculate(&scaled, &100.into(), Number::divided_by)?;
    let whole = cx.compute(|_| Ok(rank.floor()))?;
    let (below, fraction) = (
        whole.as_usize().unwrap_or(last),
        cx.calculate(&rank, &whole, Number::minus)?,
    );
    if fraction.is_zero() {
        return ranked(below).cloned();
    }
    let gap = cx.calculate(ranked(below + 1)?, ranked(below)?, Number::minus)?;
    let part = cx.calculate(&gap, &fraction, Number::times)?;
    cx.calculate(ranked(below)?, &part, Number::plus)
}

/// The first of the elements with the least key, or with the greatest, as `side` says.
pub(super) fn extreme(
    cx: &mut Context<'_>,
    method: &str,
    elements: &impl Sequence,
    key: Option<&Combiner>,
    side: Ordering,
) -> Result<Value> {
    let mut best: Option<(Value, Value)> = None;
    elements.each(cx, |cx, element| {
        let key = key_of(cx, key, element)?;
        match &best {
            Some((best, _)) if cx.order(&key, best)? != side => {}
            _ => best = Some((key, element.clone())),
        }
        Ok(())
    })?;
    best.map(|(_, element)| element)
        .ok_or_else(|| no_elements(method))
}

pub(super) fn count_by(
    cx: &mut Context<'_>,
    elements: &impl Sequence,
    key: &Combiner,
) -> Result<Object> {
    // The counts keep a key of each name, to tell 1 from "1".
    let (mut counts, mut keys) = (Object::new(), Array::new());
    elements.each(cx, |cx, element| {
        let (key, name) = named_key(cx, key, element)?;
        cx.charge(counts.lookup_steps(&name))?;
        let count = match counts.position(&name) {
            Some(at) if keys[at].class() != key.class() => {
                return Err(same_text(&keys[at], &key, &name));
            }
            Some(at) => counts.entries()[at]
                .1
                .as_number()
                .and_then(Number::as_u64)
                .unwrap_or(0),
            None => cx.push(&mut keys, key).map(|()| 0)?,
        };
        cx.insert(&mut counts, name, (count + 1).into())
    })?;
    Ok(counts)
}

pub(super) fn index_by(
    cx: &mut Context<'_>,
    elements: &impl Sequence,
    key: &Combiner,
) -> Result<Object> {
    let mut index = Object::new();
    elements.each(cx, |cx, element| {
        let (_, name) = named_key(cx, key, element)?;
        cx.charge(index.lookup_steps(&name))?;
        if let Some(first) = index.position(&name) {
            let (second, name) = (index.len(), quote(&name));
            let message = format!("`indexBy` needs distinct keys, but elements {first} and {second} both have {name}");
            return Err(Error::new(Kind::Range, message).with_hint(
                "keep the first of each with `.uniqueBy(key).indexBy(key)`, or all with `.groupBy(key).indexBy(group => key(group.first))`",
            ));
        }
        cx.insert(&mut index, name, element.clone())
    })?;
    Ok(index)
}

fn named_key(cx: &mut Context<'_>, key: &Combiner, element: &Value) -> Result<(Value, Str)> {
    let key = key_of(cx, Some(key), element)?;
    as_text(cx, &key).map(|name| (key, name))
}

#[cold]
fn same_text(a: &Value, b: &Value, name: &Str) -> Error {
    let (a, b, name) = (describe(a), describe(b), quote(name));
    let message = format!("`countBy` has two keys with the text {name}: {a} and {b}");
    Error::new(Kind::Range, message).with_hint(
        "end the key with `.asText` to count them together, or with `.asJSON` to count them apart",
    )
}

pub(super) fn as_object(cx: &mut Context<'_>, pairs: &impl Sequence) -> Result<Object> {
    let mut object = Object::new();
    pairs.each(cx, |cx, pair| {
        let Some([name, value]) = pair.as_array().map(Array::as_slice) else {
            let message = format!(
                "`asObject` needs [name, value] pairs, but got {}",
                describe(pair)
            );
            return Err(Error::new(Kind::Type, message)
                .with_hint("each element must be an array of exactly two elements"));
        };
        cx.insert(&mut object, as_name(name)?.clone(), value.clone())
    })?;
    Ok(object)
}
