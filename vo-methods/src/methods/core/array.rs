//! Arrays as sequences.

use vo_value::{Array, Str, Value};

use super::interval::{interval, past_the_end, prefix};
use super::string::code_point;
use crate::{Count, Error, Kind, describe, methods};

methods!(
    pub(crate) static ARRAY: &[Method];

    /// The number of elements.
    #[method("length", Core)]
    #[example("[7, 8].length", "2")]
    fn length(_: &mut Context, array: &Array) -> Result<usize> {
        Ok(array.len())
    }

    /// The element at `index`. In text, `xs[index]`.
    #[method("value", Core, throws(Range))]
    #[example("[7, 8][1]", "8")]
    fn value(_: &mut Context, array: &Array, index: Count) -> Result<Value> {
        let found = array.get(index.get()).cloned();
        found.ok_or_else(|| past_the_end(index, array.len()))
    }

    /// The array with one more element, even if that is an array.
    #[method("append", Core)]
    #[example("[1].append([2])", "[1, [2]]")]
    fn append(cx: &mut Context, array: Array, element: Value) -> Result<Array> {
        let mut array = array;
        cx.push(&mut array, element)?;
        Ok(array)
    }

    /// The array with the elements of `other` after its own.
    #[method("concatenate", Core)]
    #[example("[1].concatenate([2, 3])", "[1, 2, 3]")]
    pub(crate) fn concatenate(cx: &mut Context, array: Array, other: &Array) -> Result<Array> {
        let mut array = array;
        cx.extend(&mut array, other)?;
        Ok(array)
    }

    /// The array without its first `count` elements; empty if it has no more.
    #[method("skip", Core, throws(Range))]
    #[example("[1, 2, 3].skip(1)", "[2, 3]")]
    fn skip(_: &mut Context, array: &Array, count: Count) -> Result<Array> {
        Ok(array.slice(count.get()..usize::MAX))
    }

    /// The first `count` elements, which the array must have.
    #[method("take", Core, throws(Range))]
    #[example("[1, 2, 3].take(2)", "[1, 2]")]
    fn take(_: &mut Context, array: &Array, count: Count) -> Result<Array> {
        Ok(array.slice(prefix(count, array.len())?))
    }

    /// The elements from index `from` up to, but without, `upto`. The two may come as `[from, upto]` or `{from, upto}`.
    #[method("extract", Core, throws(Type, Range, Missing))]
    #[example("[1, 2, 3].extract({from: 1, upto: 2})", "[2]")]
    fn extract(
        _: &mut Context,
        array: &Array,
        from: &Value,
        upto: Option<&Value>,
    ) -> Result<Array> {
        Ok(array.slice(interval(from, upto, array.len())?))
    }

    /// The string whose code points are the elements.
    #[method("asString", Core, throws(Type, Range))]
    #[example("[104, 105].asString", r#""hi""#)]
    pub(crate) fn as_string(cx: &mut Context, array: &Array) -> Result<Str> {
        cx.charge(array.len())?;
        let mut text = Str::new();
        for element in array {
            let Value::Number(code) = element else {
                let message = format!("`asString` needs numbers, but got {}", describe(element));
                return Err(Error::new(Kind::Type, message).with_hint("`join` joins strings"));
            };
            cx.push_text(&mut text, code_point(code)?.encode_utf8(&mut [0; 4]))?;
        }
        Ok(text)
    }
);
