//! Indexes and intervals into strings and arrays.

use std::ops::Range;

use vo_value::{Number, Value};

use super::shared::required;
use crate::{Count, Error, Kind, Result, describe};

/// The interval that the arguments of `extract` give, in any of their three forms.
pub(super) fn interval(from: &Value, upto: Option<&Value>, len: usize) -> Result<Range<usize>> {
    let (from, upto) = match (from, upto) {
        (_, Some(upto)) => (from, upto),
        (Value::Array(pair), None) if pair.len() == 2 => (&pair[0], &pair[1]),
        (Value::Object(ends), None) => (
            required("extract", ends, "from")?,
            required("extract", ends, "upto")?,
        ),
        (other, None) => {
            let got = describe(other);
            let message = format!("`extract` needs two indexes, but got {got}");
            let hint = "pass `(from, upto)`, `([from, upto])` or `({from, upto})`";
            return Err(Error::new(Kind::Type, message).with_hint(hint));
        }
    };
    let (from, upto) = (number("from", from)?, number("upto", upto)?);
    let (from, upto) = (index("from", from)?, index("upto", upto)?);
    if from > upto || upto > len {
        let message = format!("`extract` needs from ≤ upto ≤ {len}, but got {from} and {upto}");
        return Err(Error::new(Kind::Range, message)
            .with_hint("`.slice(from, upto)` stops at the end instead"));
    }
    Ok(from..upto)
}

fn number<'v>(name: &str, end: &'v Value) -> Result<&'v Number> {
    end.as_number().ok_or_else(|| {
        let message = format!(
            "`extract` needs a number for `{name}`, but got {}",
            describe(end)
        );
        Error::new(Kind::Type, message)
    })
}

fn index(name: &str, end: &Number) -> Result<usize> {
    let count = Count::of(end).ok_or_else(|| Count::out_of_range("extract", name, end))?;
    Ok(count.get())
}

/// The interval of `take(count)`. The call that takes at most `count` begins with `lenient`.
pub(super) fn prefix(count: Count, len: usize, lenient: &str) -> Result<Range<usize>> {
    if count.get() > len {
        let message = format!("cannot take {} where the length is {len}", count.get());
        let hint = format!("`.{lenient}{0})` takes at most {0}", count.get());
        return Err(Error::new(Kind::Range, message).with_hint(hint));
    }
    Ok(0..count.get())
}

#[cold]
pub(super) fn past_the_end(index: Count, len: usize) -> Error {
    let message = format!("index {} is past the end: the length is {len}", index.get());
    Error::new(Kind::Range, message).with_hint("the first index is 0")
}

/// The interval that `slice(from, upto)` takes of `len` elements.
pub(super) fn clamped(from: &Number, upto: Option<&Number>, len: usize) -> Result<Range<usize>> {
    let from = end("from", from, len)?;
    let upto = upto.map_or(Ok(len), |upto| end("upto", upto, len))?;
    Ok(from..upto.max(from))
}

fn end(name: &str, index: &Number, len: usize) -> Result<usize> {
    if !index.is_integer() {
        let got = describe(&index.clone().into());
        let message = format!("`slice` needs a whole number for `{name}`, but got {got}");
        return Err(Error::new(Kind::Range, message));
    }
    let distance = index.as_i64().map_or(u64::MAX, i64::unsigned_abs);
    let distance = distance.min(len as u64) as usize;
    Ok(match index.is_negative() {
        true => len - distance,
        false => distance,
    })
}
