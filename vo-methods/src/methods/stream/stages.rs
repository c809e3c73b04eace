//! The lazy methods of streams, which run nothing.

use vo_value::{Array, Value};

use crate::stream::Stage;
use crate::{Combiner, Context, Count, Error, Kind, Result, Stream, cost, describe, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The stream of `function(x)` for each value `x`. What it throws is an element.
    #[method("map", Streams, intrinsic = Map)]
    #[signature("Stream<T>.(T -> U) -> Stream<U>")]
    #[example("VO.range(1, 4).map(x => x * x)", "[1, 4, 9]")]
    fn map(cx: &mut Context, stream: &Stream, function: Combiner) -> Result<Stream> {
        through(cx, stream, Stage::Map(function))
    }

    /// The stream without the values for which `test` is `false`.
    #[method("filter", Streams, throws(Type), intrinsic = Filter)]
    #[signature("Stream<T>.(T -> Boolean) -> Stream<T>")]
    #[elsewhere("where", "select")]
    #[example("VO.range(0, 5).filter(x => x % 2 == 1)", "[1, 3]")]
    fn filter(cx: &mut Context, stream: &Stream, test: Combiner) -> Result<Stream> {
        through(cx, stream, Stage::Filter(test))
    }

    /// The stream with each value `x` replaced by the elements of `function(x)`, a stream or an array.
    #[method("flatMap", Streams, throws(Type))]
    #[signature("Stream<T>.(T -> [U] | Stream<U>) -> Stream<U>")]
    #[example("VO.range(1, 4).flatMap(n => VO.range(1, n))", "[1, 1, 2]")]
    fn flat_map(cx: &mut Context, stream: &Stream, function: Combiner) -> Result<Stream> {
        through(cx, stream, Stage::FlatMap(function))
    }

    /// The stream with the elements of `other`, a stream or an array, after its own.
    #[method("concatenate", Streams, throws(Type))]
    #[signature("Stream<T>.([U] | Stream<U>) -> Stream<T | U>")]
    #[example("VO.range(0, 2).concatenate([9])", "[0, 1, 9]")]
    fn concatenate(cx: &mut Context, stream: &Stream, other: &Value) -> Result<Stream> {
        cx.charge(3 * cost::ALLOCATION)?;
        Ok(stream.followed_by(other_stream("concatenate", other)?))
    }

    /// The first `count` elements, or all if there are fewer. An exception counts as one.
    #[method("take", Streams, throws(Range))]
    #[signature("Stream<T>.(Number) -> Stream<T>")]
    #[example("VO.range(0).take(3)", "[0, 1, 2]")]
    fn take(cx: &mut Context, stream: &Stream, count: Count) -> Result<Stream> {
        through(cx, stream, Stage::Take(count.get()))
    }

    /// The stream without the values among its first `count` elements. An exception counts as one, and stays.
    #[method("skip", Streams, throws(Range))]
    #[signature("Stream<T>.(Number) -> Stream<T>")]
    #[elsewhere("drop")]
    #[example("VO.range(0, 4).skip(2)", "[2, 3]")]
    fn skip(cx: &mut Context, stream: &Stream, count: Count) -> Result<Stream> {
        through(cx, stream, Stage::Skip(count.get()))
    }

    /// The elements before the first value for which `test` is `false`.
    #[method("takeWhile", Streams, throws(Type))]
    #[signature("Stream<T>.(T -> Boolean) -> Stream<T>")]
    #[example("VO.range(1).takeWhile(x => x * x < 10)", "[1, 2, 3]")]
    fn take_while(cx: &mut Context, stream: &Stream, test: Combiner) -> Result<Stream> {
        through(cx, stream, Stage::TakeWhile(test))
    }

    /// The stream with each exception replaced by `handler(thrown)`.
    #[method("catch", Streams)]
    #[signature("Stream<T>.(Value -> U) -> Stream<T | U>")]
    #[example(
        "[2, 0].asStream.map(x => 1 / x).catch(e => e.kind)",
        r#"[0.5, "arithmetic"]"#
    )]
    fn catch(cx: &mut Context, stream: &Stream, handler: Combiner) -> Result<Stream> {
        through(cx, stream, Stage::Catch(handler))
    }

    /// The stream with each value as `{"ok": true, "value": x}`, and each exception as `{"ok": false, "error": thrown}`.
    #[method("results", Streams)]
    #[signature("Stream<T> -> Stream<{ok: Boolean, value?: T, error?: Value}>")]
    #[example(
        "[1, 2].asStream.map(x => if x < 2 then x else VO.throw('no')).results",
        r#"[{"ok": true, "value": 1}, {"ok": false, "error": "no"}]"#
    )]
    fn results(cx: &mut Context, stream: &Stream) -> Result<Stream> {
        through(cx, stream, Stage::Results)
    }

    /// The stream without its exceptions.
    #[method("dropErrors", Streams)]
    #[signature("Stream<T> -> Stream<T>")]
    #[example("[2, 0, 4].asStream.map(x => 1 / x).dropErrors", "[0.5, 0.25]")]
    fn drop_errors(cx: &mut Context, stream: &Stream) -> Result<Stream> {
        through(cx, stream, Stage::DropErrors)
    }

    /// The same as `take`, under the name that arrays have for it.
    #[method("limit", Sequences, throws(Range))]
    #[signature("Stream<T>.(Number) -> Stream<T>")]
    #[example("VO.range(0).limit(2)", "[0, 1]")]
    fn limit(cx: &mut Context, stream: &Stream, count: Count) -> Result<Stream> {
        take(cx, stream, count)
    }

    /// The elements from index `from` up to, but without, `upto` or the end. Neither may be negative.
    #[method("slice", Sequences, throws(Range))]
    #[signature("Stream<T>.(Number, Number?) -> Stream<T>")]
    #[example("VO.range(0).slice(2, 4)", "[2, 3]")]
    fn slice(
        cx: &mut Context,
        stream: &Stream,
        from: Count,
        upto: Option<Count>,
    ) -> Result<Stream> {
        let start = upto.map(|upto| take(cx, stream, upto)).transpose()?;
        skip(cx, start.as_ref().unwrap_or(stream), from)
    }

    /// The stream with one more element, even if that is an array.
    #[method("append", Sequences)]
    #[signature("Stream<T>.(U) -> Stream<T | U>")]
    #[example("VO.range(0, 2).append(9)", "[0, 1, 9]")]
    fn append(cx: &mut Context, stream: &Stream, element: Value) -> Result<Stream> {
        cx.charge(4 * cost::ALLOCATION)?;
        Ok(stream.followed_by(Array::from(vec![element]).into()))
    }

    /// The stream with each value that is an array replaced by its elements: one level, no deeper.
    #[method("flatten", Sequences)]
    #[signature("Stream<[T] | U> -> Stream<T | U> reads U")]
    #[elsewhere("flat")]
    #[example("VO.range(0, 2).map(x => [x, x]).flatten", "[0, 0, 1, 1]")]
    fn flatten(cx: &mut Context, stream: &Stream) -> Result<Stream> {
        through(cx, stream, Stage::Flatten)
    }
);

/// The stream that the argument `other` of `method` stands for.
pub(super) fn other_stream(method: &str, other: &Value) -> Result<Stream> {
    Stream::of_elements(other).ok_or_else(|| {
        let got = describe(other);
        let message = format!("`{method}` needs a stream or an array for `other`, but got {got}");
        Error::new(Kind::Type, message).with_hint("write `[x]` for one element")
    })
}

fn through(cx: &mut Context<'_>, stream: &Stream, stage: Stage) -> Result<Stream> {
    cx.charge(2 * cost::ALLOCATION)?;
    Ok(stream.through(stage))
}
