//! The methods that look for an element of a stream, or at all of them, as those of arrays do.

use vo_value::{Array, Number, Value};

use crate::methods::array::{self, lenient_index, no_elements, sorting};
use crate::methods::sequence::Sequence;
use crate::{Combiner, Context, Result, Stream, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The number of elements.
    #[method("length", Sequences)]
    #[signature("Stream<T> -> Number")]
    #[elsewhere("size", "len")]
    #[hint(Value, "for how many pass a test, write `.count(predicate)`")]
    #[example("VO.range(0, 10, 3).length", "4")]
    fn length(cx: &mut Context, stream: &Stream) -> Result<u64> {
        super::consumers::count(cx, stream, None)
    }

    /// Whether there are no elements. It reads at most one.
    #[method("isEmpty", Sequences)]
    #[signature("Stream<T> -> Boolean")]
    #[example("VO.range(0).isEmpty", "false")]
    fn is_empty(cx: &mut Context, stream: &Stream) -> Result<bool> {
        Ok(stream.cursor().next(cx).transpose()?.is_none())
    }

    /// The last element, which the stream must have.
    #[method("last", Sequences, throws(Range))]
    #[signature("Stream<T> -> T")]
    #[hint(Value, "for the last that passes a test, write `.filter(test).last`")]
    #[example("VO.range(0, 5).last", "4")]
    fn last(cx: &mut Context, stream: &Stream) -> Result<Value> {
        let mut last = None;
        stream.each(cx, |_, element| {
            last = Some(element.clone());
            Ok(())
        })?;
        last.ok_or_else(|| no_elements("last"))
    }

    /// The element at `index`; `default`, or null, if the index is negative or past the end. It reads no further.
    #[method("get", Sequences, throws(Range))]
    #[signature("Stream<T>.(Number) -> T | Null; Stream<T>.(Number, U) -> T | U")]
    #[elsewhere("nth", "value")]
    #[example("VO.range(10).get(2)", "12")]
    fn get(
        cx: &mut Context,
        stream: &Stream,
        index: &Number,
        default: Option<Value>,
    ) -> Result<Value> {
        let found = match lenient_index(index)? {
            Some(index) => first_where(cx, stream, |_, at, _| Ok(at == index))?,
            None => None,
        };
        Ok(found
            .map(|(_, element)| element)
            .or(default)
            .unwrap_or_default())
    }

    /// Whether an element equals `element`. It reads no further. In text, `x in s`.
    #[method("contains", Sequences, throws(Incomparable))]
    #[signature("Stream<T>.(T) -> Boolean reads T")]
    #[elsewhere("includes", "has")]
    #[example("9 in VO.range(0, null, 3)", "true")]
    fn contains(cx: &mut Context, stream: &Stream, element: &Value) -> Result<bool> {
        Ok(index_of(cx, stream, element)? >= 0)
    }

    /// The index of the first element that equals `element`, or -1. It reads no further.
    #[method("indexOf", Sequences, throws(Incomparable))]
    #[signature("Stream<T>.(T) -> Number reads T")]
    #[example("VO.range(10).indexOf(12)", "2")]
    fn index_of(cx: &mut Context, stream: &Stream, element: &Value) -> Result<i64> {
        let found = first_where(cx, stream, |cx, _, own| cx.equal(own, element))?;
        Ok(found.map_or(-1, |(at, _)| at as i64))
    }

    /// The array of the elements, last first.
    #[method("reverse", Sequences)]
    #[signature("Stream<T> -> [T]")]
    #[example("VO.range(0, 3).reverse", "[2, 1, 0]")]
    fn reverse(cx: &mut Context, stream: &Stream) -> Result<Array> {
        let elements = stream.collect(cx)?;
        array::reverse(cx, elements)
    }

    /// The array of the elements in the total order. Equal ones stay in their order.
    #[method("sort", Sequences, throws(Incomparable))]
    #[signature("Stream<T> -> [T] reads T")]
    #[hint(Value, "write `.sortBy(x => key)`, and then `.reverse` to descend")]
    #[example("VO.range(3, 0, -1).sort", "[1, 2, 3]")]
    fn sort(cx: &mut Context, stream: &Stream) -> Result<Array> {
        let elements = stream.collect(cx)?;
        sorting::sort(cx, &elements)
    }

    /// The array of the elements in the total order of what `key` gives for them.
    #[method("sortBy", Sequences, throws(Incomparable))]
    #[signature("Stream<T>.(T -> K) -> [T] reads K")]
    #[example("VO.range(0, 4).sortBy(x => x % 2)", "[0, 2, 1, 3]")]
    fn sort_by(cx: &mut Context, stream: &Stream, key: Combiner) -> Result<Array> {
        let elements = stream.collect(cx)?;
        sorting::sort_by(cx, &elements, key)
    }

    /// An array for each distinct result of `key`, in the total order of those, holding the elements that gave it.
    #[method("groupBy", Sequences, throws(Incomparable))]
    #[signature("Stream<T>.(T -> K) -> [[T]] reads K")]
    #[example("VO.range(0, 4).groupBy(x => x % 2)", "[[0, 2], [1, 3]]")]
    fn group_by(cx: &mut Context, stream: &Stream, key: Combiner) -> Result<Array> {
        let elements = stream.collect(cx)?;
        sorting::group_by(cx, &elements, key)
    }
);

/// The first element for which `test` holds, given its index too.
fn first_where(
    cx: &mut Context<'_>,
    stream: &Stream,
    test: impl Fn(&mut Context<'_>, usize, &Value) -> Result<bool>,
) -> Result<Option<(usize, Value)>> {
    let (mut cursor, mut at) = (stream.cursor(), 0_usize);
    while let Some(element) = cursor.next(cx).transpose()? {
        if test(cx, at, &element)? {
            return Ok(Some((at, element)));
        }
        at = at.saturating_add(1);
    }
    Ok(None)
}
