//! What the methods of several receivers have in common.

use vo_value::{Array, Object, Str, Value};

use crate::budget::document::Scope;
use crate::stream::Source;
use crate::{Context, Count, Error, Kind, Result, Stream, cost, describe};

/// The variables in scope where the method was called. A call through a stored combiner sees only `VO`.
pub(super) fn take_scope(cx: &mut Context<'_>) -> Scope {
    cx.scope.take().map_or_else(Scope::default, |scope| *scope)
}

/// The property `name` of an argument of `method`.
pub(super) fn required<'o>(method: &str, argument: &'o Object, name: &str) -> Result<&'o Value> {
    argument.get(name).ok_or_else(|| {
        Error::new(
            Kind::Missing,
            format!("the argument of `{method}` has no property {name:?}"),
        )
    })
}

/// The argument `parameter` of `method`, which must not be 0.
pub(super) fn positive(method: &str, parameter: &str, count: Count) -> Result<usize> {
    if count.get() == 0 {
        let message = format!("`{method}` needs 1 or more for `{parameter}`, but got 0");
        return Err(Error::new(Kind::Range, message));
    }
    Ok(count.get())
}

/// The `syntax` exception for a `text` that does not spell a `class`.
#[cold]
pub(super) fn malformed(text: &Str, class: &str, hint: impl Into<String>) -> Error {
    let message = format!("{} is not a {class}", describe(&text.into()));
    Error::new(Kind::Syntax, message).with_hint(hint)
}

/// A result that may be void, as an array of none or one.
pub(super) fn optional(cx: &mut Context<'_>, result: Option<impl Into<Value>>) -> Result<Array> {
    let Some(result) = result else {
        return Ok(Array::new());
    };
    cx.reserve(Array::bytes_for(1))?;
    Ok(vec![result.into()].into())
}

/// An array of two-element arrays.
pub(super) fn array_of_pairs(
    cx: &mut Context<'_>,
    pairs: impl ExactSizeIterator<Item = (Value, Value)>,
) -> Result<Array> {
    let inner = pairs.len().saturating_mul(Array::bytes_for(2));
    cx.reserve(Array::bytes_for(pairs.len()).saturating_add(inner))?;
    let pair = |(a, b)| Value::Array(vec![a, b].into());
    Ok(pairs.map(pair).collect())
}

impl Stream {
    /// The stream of `source`, once it is paid for.
    pub(super) fn start(cx: &mut Context<'_>, source: Source) -> Result<Self> {
        cx.charge(2 * cost::ALLOCATION)?;
        Ok(source.into())
    }
}
