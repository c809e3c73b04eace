//! The methods that sum up a stream in one pass. All but `percentile` hold no more than their result.

use std::cmp::Ordering;

use vo_value::{Number, Object, Str, Value};

use crate::methods::array::conversion::not_joinable;
use crate::methods::sequence::{self, Sequence};
use crate::{Combiner, Stream, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The sum of the elements divided by their number. They must be numbers, and there must be one.
    #[method("average", Sequences, throws(Type, Range))]
    #[signature("Stream<Number> -> Number")]
    #[elsewhere("avg", "mean")]
    #[hint(Value, "write `.map(function).average`")]
    #[example("VO.range(1, 5).average", "2.5")]
    fn average(cx: &mut Context, stream: &Stream) -> Result<Number> {
        sequence::average(cx, stream)
    }

    /// The same as for the array of the elements.
    #[method("percentile", Sequences, throws(Type, Range))]
    #[signature("Stream<Number>.(Number) -> Number")]
    #[example("VO.range(0, 11).percentile(95)", "9.5")]
    fn percentile(cx: &mut Context, stream: &Stream, percent: &Number) -> Result<Number> {
        sequence::percentile(cx, stream, percent)
    }

    /// The least element in the total order, which the stream must have.
    #[method("min", Sequences, throws(Range, Incomparable))]
    #[signature("Stream<T> -> T reads T")]
    #[hint(Value, "for the element with the least key, write `.minBy(key)`")]
    #[example("VO.range(3, 6).min", "3")]
    fn min(cx: &mut Context, stream: &Stream) -> Result<Value> {
        sequence::extreme(cx, "min", stream, None, Ordering::Less)
    }

    /// The greatest element in the total order, which the stream must have.
    #[method("max", Sequences, throws(Range, Incomparable))]
    #[signature("Stream<T> -> T reads T")]
    #[hint(Value, "for the element with the greatest key, write `.maxBy(key)`")]
    #[example("VO.range(3, 6).max", "5")]
    fn max(cx: &mut Context, stream: &Stream) -> Result<Value> {
        sequence::extreme(cx, "max", stream, None, Ordering::Greater)
    }

    /// The first element for which `key` gives the least result. The stream must have one.
    #[method("minBy", Sequences, throws(Range, Incomparable))]
    #[signature("Stream<T>.(T -> K) -> T reads K")]
    #[elsewhere("min_by")]
    #[example("VO.range(1, 9).minBy(x => x % 3)", "3")]
    fn min_by(cx: &mut Context, stream: &Stream, key: Combiner) -> Result<Value> {
        sequence::extreme(cx, "minBy", stream, Some(&key), Ordering::Less)
    }

    /// The first element for which `key` gives the greatest result. The stream must have one.
    #[method("maxBy", Sequences, throws(Range, Incomparable))]
    #[signature("Stream<T>.(T -> K) -> T reads K")]
    #[elsewhere("max_by")]
    #[example("VO.range(1, 9).maxBy(x => x % 3)", "2")]
    fn max_by(cx: &mut Context, stream: &Stream, key: Combiner) -> Result<Value> {
        sequence::extreme(cx, "maxBy", stream, Some(&key), Ordering::Greater)
    }

    /// An object that tells, under the text of each result of `key`, how many elements gave it.
    #[method("countBy", Sequences, throws(Range))]
    #[signature("Stream<T>.(T -> K) -> {Number} reads K")]
    #[example(
        "VO.range(0, 5).countBy(x => x % 2 == 0)",
        r#"{"true": 3, "false": 2}"#
    )]
    fn count_by(cx: &mut Context, stream: &Stream, key: Combiner) -> Result<Object> {
        sequence::count_by(cx, stream, &key)
    }

    /// An object with each element under the text of what `key` gives for it. No two may have the same.
    #[method("indexBy", Sequences, throws(Range))]
    #[signature("Stream<T>.(T -> K) -> {T} reads K")]
    #[example("VO.range(2, 4).indexBy(x => x * x)", r#"{"4": 2, "9": 3}"#)]
    fn index_by(cx: &mut Context, stream: &Stream, key: Combiner) -> Result<Object> {
        sequence::index_by(cx, stream, &key)
    }

    /// The elements, which must be strings, joined with `separator` or nothing between them.
    #[method("join", Sequences, throws(Type))]
    #[signature("Stream<String>.(String?) -> String")]
    #[example("VO.range(1, 4).map(x => x.asText).join('-')", r#""1-2-3""#)]
    fn join(cx: &mut Context, stream: &Stream, separator: Option<&Str>) -> Result<Str> {
        let (mut joined, mut lead) = (Str::new(), "");
        stream.each(cx, |cx, element| {
            let text = element.as_str().ok_or_else(|| not_joinable(element))?;
            cx.push_text(&mut joined, lead)?;
            lead = separator.map_or("", Str::as_str);
            cx.push_text(&mut joined, text)
        })?;
        Ok(joined)
    }

    /// The object whose properties are the elements, each `[name, value]`. Of repeated names, the last gives the value.
    #[method("asObject", Sequences, throws(Type))]
    #[signature("Stream<[String, T]> -> {T}")]
    #[example(
        "VO.range(1, 3).map(x => [x.asText, x]).asObject",
        r#"{"1": 1, "2": 2}"#
    )]
    fn as_object(cx: &mut Context, stream: &Stream) -> Result<Object> {
        sequence::as_object(cx, stream)
    }
);
