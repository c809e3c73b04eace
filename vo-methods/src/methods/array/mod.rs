//! Arrays as sequences.

mod aggregates;
pub(super) mod conversion;
pub(super) mod iteration;
pub(super) mod ranking;
mod sets;
pub(super) mod sorting;

use vo_value::{Array, Number, Value};

use super::interval::{clamped, interval, past_the_end, prefix};
use super::shared::{array_of_pairs, positive};
use crate::{Context, Count, Error, Kind, Methods, ORDERED, Result, describe, methods};

pub(super) static TABLE: Methods = Methods::new(&[
    METHODS,
    ORDERED,
    conversion::METHODS,
    iteration::METHODS,
    sorting::METHODS,
    aggregates::METHODS,
    sets::METHODS,
]);

methods!(
    static METHODS: &[Method];

    /// The number of elements.
    #[method("length", Core)]
    #[signature("[T] -> Number")]
    #[elsewhere("size", "len")]
    #[hint(Value, "for how many pass a test, write `.count(predicate)`")]
    #[example("[7, 8].length", "2")]
    fn length(_: &mut Context, array: &Array) -> Result<usize> {
        Ok(array.len())
    }

    /// The element at `index`. In text, `xs[index]`.
    #[method("value", Core, throws(Range), intrinsic = Value)]
    #[signature("[T].(Number) -> T")]
    #[hint(
        String,
        "an array has indexes, not names: convert a numeral with `.asNumber`, or make an object with `.indexBy(key)`, or after `groupBy(key)` with `.indexBy(group => key(group.first))`"
    )]
    #[example("[7, 8][1]", "8")]
    fn value(_: &mut Context, array: &Array, index: Count) -> Result<Value> {
        let found = array.get(index.get()).cloned();
        found.ok_or_else(|| past_the_end(index, array.len()))
    }

    /// The array with one more element, even if that is an array.
    #[method("append", Core)]
    #[signature("[T].(U) -> [T | U]")]
    #[elsewhere("push")]
    #[example("[1].append([2])", "[1, [2]]")]
    fn append(cx: &mut Context, array: Array, element: Value) -> Result<Array> {
        let mut array = array;
        cx.push(&mut array, element)?;
        Ok(array)
    }

    /// The array with the elements of `other` after its own.
    #[method("concatenate", Core)]
    #[signature("[T].([U]) -> [T | U]")]
    #[elsewhere("concat")]
    #[example("[1].concatenate([2, 3])", "[1, 2, 3]")]
    pub(crate) fn concatenate(cx: &mut Context, array: Array, other: &Array) -> Result<Array> {
        let mut array = array;
        cx.extend(&mut array, other)?;
        Ok(array)
    }

    /// The array without its first `count` elements; empty if it has no more.
    #[method("skip", Core, throws(Range))]
    #[signature("[T].(Number) -> [T]")]
    #[elsewhere("drop")]
    #[example("[1, 2, 3].skip(1)", "[2, 3]")]
    fn skip(_: &mut Context, array: &Array, count: Count) -> Result<Array> {
        Ok(array.slice(count.get()..usize::MAX))
    }

    /// The first `count` elements, which the array must have.
    #[method("take", Core, throws(Range))]
    #[signature("[T].(Number) -> [T]")]
    #[example("[1, 2, 3].take(2)", "[1, 2]")]
    fn take(_: &mut Context, array: &Array, count: Count) -> Result<Array> {
        Ok(array.slice(prefix(count, array.len(), "limit(")?))
    }

    /// The elements from index `from` up to, but without, `upto`. The two may come as `[from, upto]` or `{from, upto}`.
    #[method("extract", Core, throws(Type, Range, Missing))]
    #[signature(
        "[T].(Number, Number) -> [T]; [T].([Number, Number] | {from: Number, upto: Number}) -> [T]"
    )]
    #[example("[1, 2, 3].extract({from: 1, upto: 2})", "[2]")]
    fn extract(
        _: &mut Context,
        array: &Array,
        from: &Value,
        upto: Option<&Value>,
    ) -> Result<Array> {
        Ok(array.slice(interval(from, upto, array.len())?))
    }

    /// Whether there are no elements.
    #[method("isEmpty", Library)]
    #[signature("[T] -> Boolean")]
    #[example("[null].isEmpty", "false")]
    fn is_empty(_: &mut Context, array: &Array) -> Result<bool> {
        Ok(array.is_empty())
    }

    /// The first element, which the array must have.
    #[method("first", Library, throws(Range))]
    #[signature("[T] -> T")]
    #[elsewhere("head")]
    #[hint(Value, "for the first that passes a test, write `.find(predicate)`")]
    #[example("[7, 8].first", "7")]
    fn first(_: &mut Context, array: &Array) -> Result<Value> {
        array.first().cloned().ok_or_else(|| no_elements("first"))
    }

    /// The last element, which the array must have.
    #[method("last", Library, throws(Range))]
    #[signature("[T] -> T")]
    #[hint(
        Value,
        "for the last that passes a test, write `.reverse.find(predicate)`"
    )]
    #[example("[7, 8].last", "8")]
    fn last(_: &mut Context, array: &Array) -> Result<Value> {
        array.last().cloned().ok_or_else(|| no_elements("last"))
    }

    /// The element at `index`; `default`, or null, if the index is negative or past the end.
    #[method("get", Library, throws(Range))]
    #[signature("[T].(Number) -> T | Null; [T].(Number, U) -> T | U")]
    #[hint(
        String,
        "an array has indexes, not names: convert a numeral with `.asNumber`, or make an object with `.indexBy(key)`, or after `groupBy(key)` with `.indexBy(group => key(group.first))`"
    )]
    #[example("[7, 8].get(2, 0)", "0")]
    fn get(
        _: &mut Context,
        array: &Array,
        index: &Number,
        default: Option<Value>,
    ) -> Result<Value> {
        let found = lenient_index(index)?.and_then(|index| array.get(index));
        Ok(found.cloned().or(default).unwrap_or_default())
    }

    /// Whether an element equals `element`. In text, `x in xs`.
    #[method("contains", Library, throws(Incomparable))]
    #[signature("[T].(T) -> Boolean reads T")]
    #[elsewhere("includes", "has")]
    #[example("2.0 in [1, 2]", "true")]
    fn contains(cx: &mut Context, array: &Array, element: &Value) -> Result<bool> {
        Ok(position(cx, array, element)?.is_some())
    }

    /// The index of the first element that equals `element`, or -1.
    #[method("indexOf", Library, throws(Incomparable))]
    #[signature("[T].(T) -> Number reads T")]
    #[example("['a', 'b'].indexOf('b')", "1")]
    fn index_of(cx: &mut Context, array: &Array, element: &Value) -> Result<Value> {
        Ok(position(cx, array, element)?.map_or(Value::from(-1), Value::from))
    }

    /// The elements from index `from` up to, but without, `upto` or the end. A negative index counts from the end, and both are clamped.
    #[method("slice", Library, throws(Range))]
    #[signature("[T].(Number, Number?) -> [T]")]
    #[example("[1, 2, 3].slice(-2)", "[2, 3]")]
    fn slice(
        _: &mut Context,
        array: &Array,
        from: &Number,
        upto: Option<&Number>,
    ) -> Result<Array> {
        Ok(array.slice(clamped(from, upto, array.len())?))
    }

    /// The array with the elements of `other` after its own. In text, `a + b`.
    #[method("plus", Library, intrinsic = Plus)]
    #[signature("[T].([U]) -> [T | U]")]
    #[example("[1] + [2, 3]", "[1, 2, 3]")]
    fn plus(cx: &mut Context, array: Array, other: &Array) -> Result<Array> {
        concatenate(cx, array, other)
    }

    /// The elements, last first.
    #[method("reverse", Library)]
    #[signature("[T] -> [T]")]
    #[elsewhere("reversed", "toReversed")]
    #[example("[1, 2, 3].reverse", "[3, 2, 1]")]
    pub(super) fn reverse(cx: &mut Context, array: Array) -> Result<Array> {
        cx.reserve(array.growth(0))?;
        cx.charge(array.len())?;
        let mut array = array;
        array.make_mut().reverse();
        Ok(array)
    }

    /// The array with each element that is an array replaced by its elements: one level, no deeper.
    #[method("flatten", Library)]
    #[signature("[[T] | U] -> [T | U] reads U")]
    #[elsewhere("flat")]
    #[example("[[1, [2]], 3].flatten", "[1, [2], 3]")]
    fn flatten(cx: &mut Context, array: &Array) -> Result<Array> {
        cx.charge(array.len())?;
        let len = array.iter().map(|element| spliced(element).len());
        let len = len.fold(0, usize::saturating_add);
        cx.reserve(Array::bytes_for(len))?;
        let mut flat = Vec::with_capacity(len);
        for element in array {
            flat.extend_from_slice(spliced(element));
        }
        Ok(flat.into())
    }

    /// The pairs of elements at the same index, as many as the shorter array has.
    #[method("zip", Library)]
    #[signature("[T].([U]) -> [[T, U]]")]
    #[example("[1, 2, 3].zip(['a', 'b'])", r#"[[1, "a"], [2, "b"]]"#)]
    fn zip(cx: &mut Context, array: &Array, other: &Array) -> Result<Array> {
        let pairs = array.iter().cloned().zip(other.iter().cloned());
        array_of_pairs(cx, pairs)
    }

    /// The first `count` elements, or all if there are fewer.
    #[method("limit", Sequences, throws(Range))]
    #[signature("[T].(Number) -> [T]")]
    #[example("[1, 2, 3].limit(10)", "[1, 2, 3]")]
    fn limit(_: &mut Context, array: &Array, count: Count) -> Result<Array> {
        Ok(array.slice(0..count.get().min(array.len())))
    }

    /// A pair `[index, element]` for each element.
    #[method("indexed", Sequences)]
    #[signature("[T] -> [[Number, T]]")]
    #[elsewhere("enumerate", "withIndex", "entries")]
    #[example("['a', 'b'].indexed", r#"[[0, "a"], [1, "b"]]"#)]
    fn indexed(cx: &mut Context, array: &Array) -> Result<Array> {
        array_of_pairs(
            cx,
            (0..array.len()).map(Value::from).zip(array.iter().cloned()),
        )
    }

    /// The elements in arrays of `size`, of which the last may be shorter.
    #[method("chunks", Sequences, throws(Range))]
    #[signature("[T].(Number) -> [[T]]")]
    #[elsewhere("chunk", "chunked", "batched")]
    #[example("[1, 2, 3].chunks(2)", "[[1, 2], [3]]")]
    fn chunks(cx: &mut Context, array: &Array, size: Count) -> Result<Array> {
        let size = positive("chunks", "size", size)?;
        let mut chunks = Array::new();
        for chunk in array.chunks(size) {
            cx.reserve(Array::bytes_for(chunk.len()))?;
            cx.push(&mut chunks, Array::from(chunk.to_vec()).into())?;
        }
        Ok(chunks)
    }
);

/// The argument of `get` as an index, unless it is negative.
pub(super) fn lenient_index(index: &Number) -> Result<Option<usize>> {
    if !index.is_integer() {
        let got = describe(&index.clone().into());
        let message = format!("`get` needs a whole number for `index`, but got {got}");
        return Err(Error::new(Kind::Range, message));
    }
    Ok(Count::of(index).map(Count::get))
}

fn position(cx: &mut Context<'_>, array: &Array, wanted: &Value) -> Result<Option<usize>> {
    for (at, element) in array.iter().enumerate() {
        if cx.equal(element, wanted)? {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

fn spliced(element: &Value) -> &[Value] {
    match element {
        Value::Array(elements) => elements,
        other => std::slice::from_ref(other),
    }
}

/// The `range` exception of a `method` that needs an element.
#[cold]
pub(super) fn no_elements(method: &str) -> Error {
    let message = format!("`{method}` needs an element, but there are none");
    Error::new(Kind::Range, message).with_hint("test `.isEmpty` first")
}
