//! The methods that read a stream. Each throws the first exception that it meets.

use vo_value::{Array, Number, Value};

use crate::methods::array::conversion::add;
use crate::methods::array::iteration::holds;
use crate::{Combiner, Context, Error, Kind, Operand, Result, Stream, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The array of the elements.
    #[method("asArray", Streams)]
    #[signature("Stream<T> -> [T]")]
    #[elsewhere("toArray", "toList", "collect")]
    #[example("VO.range(0, 3).asArray.length", "3")]
    fn as_array(cx: &mut Context, stream: &Stream) -> Result<Array> {
        stream.collect(cx)
    }

    /// The sum of the elements, which must be numbers; 0 if there are none.
    #[method("sum", Streams, throws(Type))]
    #[signature("Stream<Number> -> Number")]
    #[hint(Value, "write `.map(function).sum`")]
    #[example("VO.range(1, 101).sum", "5050")]
    fn sum(cx: &mut Context, stream: &Stream) -> Result<Number> {
        let (mut cursor, mut total) = (stream.cursor(), Number::ZERO);
        while let Some(element) = cursor.next(cx).transpose()? {
            total = add(cx, &total, &element)?;
        }
        Ok(total)
    }

    /// The last of `initial`, `function(initial, first)`, `function(that, second)` and so on.
    #[method("reduce", Streams, intrinsic = Reduce)]
    #[signature("Stream<T>.(A, (A, T) -> A) -> A")]
    #[elsewhere("fold", "inject")]
    #[hint(
        Value,
        "the initial value comes first, as in `.reduce(0, (total, x) => total + x)`"
    )]
    #[example("VO.range(1, 6).reduce(1, (product, x) => product * x)", "120")]
    fn reduce(
        cx: &mut Context,
        stream: &Stream,
        initial: Value,
        function: Combiner,
    ) -> Result<Value> {
        let (mut cursor, mut result) = (stream.cursor(), initial);
        while let Some(element) = cursor.next(cx).transpose()? {
            result = function.call(cx, &mut [result, element].map(Operand::Owned))?;
        }
        Ok(result)
    }

    /// The first element, which the stream must have.
    #[method("first", Streams, throws(Range))]
    #[signature("Stream<T> -> T")]
    #[hint(Value, "for the first that passes a test, write `.find(predicate)`")]
    #[example("VO.range(7).first", "7")]
    fn first(cx: &mut Context, stream: &Stream) -> Result<Value> {
        stream.cursor().next(cx).unwrap_or_else(|| {
            let error = Error::new(Kind::Range, "an empty stream has no `first`");
            Err(error.with_hint("`find(x => true)` gives null instead"))
        })
    }

    /// Whether `test` holds of some element; with no `test`, whether one is `true`. It reads no further.
    #[method("any", Streams, throws(Type), intrinsic = Any)]
    #[signature("Stream<T>.(T -> Boolean) -> Boolean; Stream<Boolean> -> Boolean")]
    #[elsewhere("exists", "some")]
    #[example("VO.range(0).any(x => x > 5)", "true")]
    fn any(cx: &mut Context, stream: &Stream, test: Option<Combiner>) -> Result<bool> {
        Ok(search(cx, stream, "any", test.as_ref(), true)?.is_some())
    }

    /// Whether `test` holds of every element; with no `test`, whether all are `true`. It stops at the first that fails.
    #[method("all", Streams, throws(Type), intrinsic = All)]
    #[signature("Stream<T>.(T -> Boolean) -> Boolean; Stream<Boolean> -> Boolean")]
    #[elsewhere("every", "forall")]
    #[example("VO.range(0).all(x => x < 5)", "false")]
    fn all(cx: &mut Context, stream: &Stream, test: Option<Combiner>) -> Result<bool> {
        Ok(search(cx, stream, "all", test.as_ref(), false)?.is_none())
    }

    /// The number of elements of which `test` holds; with no `test`, of all elements.
    #[method("count", Streams, throws(Type), intrinsic = Count)]
    #[signature("Stream<T>.(T -> Boolean) -> Number; Stream<T> -> Number")]
    #[example("VO.range(0, 10).count(x => x % 3 == 0)", "4")]
    pub(super) fn count(cx: &mut Context, stream: &Stream, test: Option<Combiner>) -> Result<u64> {
        let (mut cursor, mut count) = (stream.cursor(), 0);
        while let Some(element) = cursor.next(cx).transpose()? {
            let counts = test.as_ref().map(|test| test.test(cx, "count", &element));
            count += u64::from(counts.unwrap_or(Ok(true))?);
        }
        Ok(count)
    }

    /// The first element of which `test` holds, or null.
    #[method("find", Streams, throws(Type), intrinsic = Find)]
    #[signature("Stream<T>.(T -> Boolean) -> T | Null")]
    #[example("VO.range(1).find(x => x * x > 50)", "8")]
    fn find(cx: &mut Context, stream: &Stream, test: Combiner) -> Result<Value> {
        Ok(search(cx, stream, "find", Some(&test), true)?.unwrap_or_default())
    }
);

/// The first element for which `test` gives `wanted`. With no test, the elements must be booleans themselves.
fn search(
    cx: &mut Context<'_>,
    stream: &Stream,
    method: &str,
    test: Option<&Combiner>,
    wanted: bool,
) -> Result<Option<Value>> {
    let mut cursor = stream.cursor();
    while let Some(element) = cursor.next(cx).transpose()? {
        if holds(cx, method, test, &element)? == wanted {
            return Ok(Some(element));
        }
    }
    Ok(None)
}
