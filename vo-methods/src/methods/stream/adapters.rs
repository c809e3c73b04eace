//! The lazy methods of streams that keep something from one element to the next. Exceptions pass through them.

use std::mem;

use vo_value::heap::Held;
use vo_value::{Array, Value};

use super::stages::other_stream;
use crate::methods::sequence::key_of;
use crate::methods::set::Set;
use crate::methods::shared::positive;
use crate::stream::is_element;
use crate::{Combiner, Context, Count, Cursor, Result, Stream, cost, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// A pair `[index, value]` for each value. An exception takes up an index.
    #[method("indexed", Sequences)]
    #[signature("Stream<T> -> Stream<[Number, T]>")]
    #[elsewhere("enumerate", "withIndex")]
    #[example("VO.range(7, 9).indexed", "[[0, 7], [1, 8]]")]
    fn indexed(cx: &mut Context, stream: &Stream) -> Result<Stream> {
        adapt(cx, stream, || {
            let mut indexes = 0_u64..;
            move |cx: &mut Context<'_>, cursor: &mut Cursor| {
                let index = indexes.next();
                let value = cursor.next(cx).transpose()?;
                value.map(|value| pair(cx, index.into(), value)).transpose()
            }
        })
    }

    /// The pairs of elements at the same index, until the stream or `other`, a stream or an array, ends.
    #[method("zip", Sequences, throws(Type))]
    #[signature("Stream<T>.([U] | Stream<U>) -> Stream<[T, U]>")]
    #[example("VO.range(1).zip(['a', 'b'])", r#"[[1, "a"], [2, "b"]]"#)]
    fn zip(cx: &mut Context, stream: &Stream, other: &Value) -> Result<Stream> {
        let other = other_stream("zip", other)?;
        adapt(cx, stream, move || {
            let mut other = Some(other.cursor());
            move |cx: &mut Context<'_>, cursor: &mut Cursor| {
                let Some(seconds) = &mut other else {
                    return Ok(None);
                };
                let Some(first) = cursor.next(cx) else {
                    return Ok(None);
                };
                // A limit must not be lost with the element, where `other` has ended.
                let first = match first {
                    Err(error) if !is_element(&error) => return Err(error),
                    element => element,
                };
                match seconds.next(cx) {
                    Some(Err(error)) if !is_element(&error) => Err(error),
                    Some(second) => pair(cx, first?, second?).map(Some),
                    None => {
                        other = None;
                        Ok(None)
                    }
                }
            }
        })
    }

    /// The values in arrays of `size`, of which the last may be shorter.
    #[method("chunks", Sequences, throws(Range))]
    #[signature("Stream<T>.(Number) -> Stream<[T]>")]
    #[elsewhere("chunk", "chunked", "batched")]
    #[example("VO.range(0).chunks(2).take(2)", "[[0, 1], [2, 3]]")]
    fn chunks(cx: &mut Context, stream: &Stream, size: Count) -> Result<Stream> {
        let size = positive("chunks", "size", size)?;
        adapt(cx, stream, move || {
            let mut chunk = Array::new();
            move |cx: &mut Context<'_>, cursor: &mut Cursor| {
                while chunk.len() < size
                    && let Some(value) = cursor.next(cx).transpose()?
                {
                    cx.push(&mut chunk, value)?;
                }
                Ok((!chunk.is_empty()).then(|| mem::take(&mut chunk).into()))
            }
        })
    }

    /// The stream without the values that equal an earlier one.
    #[method("unique", Sequences, throws(Incomparable))]
    #[signature("Stream<T> -> Stream<T> reads T")]
    #[elsewhere("distinct", "uniq")]
    #[hint(Value, "for one element of each key, write `.uniqueBy(key)`")]
    #[example("VO.range(0).map(x => x.quotient(3)).unique.take(3)", "[0, 1, 2]")]
    fn unique(cx: &mut Context, stream: &Stream) -> Result<Stream> {
        firsts(cx, stream, None, None)
    }

    /// The stream without the values for which `key` gives the same as for an earlier one.
    #[method("uniqueBy", Sequences, throws(Incomparable))]
    #[signature("Stream<T>.(T -> K) -> Stream<T> reads K")]
    #[elsewhere("distinctBy", "uniqBy", "unique_by")]
    #[example("VO.range(1, 9).uniqueBy(x => x % 2)", "[1, 2]")]
    fn unique_by(cx: &mut Context, stream: &Stream, key: Combiner) -> Result<Stream> {
        firsts(cx, stream, Some(key), None)
    }

    /// The values of the stream and then of `other`, a stream or an array, each once.
    #[method("union", Sequences, throws(Type, Incomparable))]
    #[signature("Stream<T>.([U] | Stream<U>) -> Stream<T | U> reads T, U")]
    #[example("VO.range(0, 2).union([1, 5])", "[0, 1, 5]")]
    fn union(cx: &mut Context, stream: &Stream, other: &Value) -> Result<Stream> {
        firsts(
            cx,
            &stream.followed_by(other_stream("union", other)?),
            None,
            None,
        )
    }

    /// The values that `other` has too, each once. `other`, a stream or an array, is read whole first.
    #[method("intersection", Sequences, throws(Type, Incomparable))]
    #[signature("Stream<T>.([U] | Stream<U>) -> Stream<T> reads T, U")]
    #[elsewhere("intersect")]
    #[example("VO.range(0, 4).intersection([5, 3, 1])", "[1, 3]")]
    fn intersection(cx: &mut Context, stream: &Stream, other: &Value) -> Result<Stream> {
        firsts(
            cx,
            stream,
            None,
            Some((other_stream("intersection", other)?, true)),
        )
    }

    /// The values that `other` lacks, each once. `other`, a stream or an array, is read whole first.
    #[method("difference", Sequences, throws(Type, Incomparable))]
    #[signature("Stream<T>.([U] | Stream<U>) -> Stream<T> reads T, U")]
    #[elsewhere("except", "subtract")]
    #[example("VO.range(0).difference([0, 2]).take(2)", "[1, 3]")]
    fn difference(cx: &mut Context, stream: &Stream, other: &Value) -> Result<Stream> {
        firsts(
            cx,
            stream,
            None,
            Some((other_stream("difference", other)?, false)),
        )
    }
);

/// The stream of what a function from `start` makes of a reading of `stream`, call after call, until it gives `None`.
fn adapt<N>(
    cx: &mut Context<'_>,
    stream: &Stream,
    start: impl Fn() -> N + Send + Sync + 'static,
) -> Result<Stream>
where
    N: FnMut(&mut Context<'_>, &mut Cursor) -> Result<Option<Value>> + Send + 'static,
{
    cx.charge(3 * cost::ALLOCATION)?;
    let plan = (
        stream.clone(),
        Held::new(size_of_val(&start) + size_of::<[usize; 4]>()),
    );
    Ok(Stream::new_send(move || {
        let (stream, _held) = &plan;
        let (mut cursor, mut next, mut setup) = (stream.cursor(), start(), 3 * cost::ALLOCATION);
        move |cx: &mut Context<'_>| {
            let paid = cx.charge(cost::STREAM_STAGE + mem::take(&mut setup));
            paid.and_then(|()| next(cx, &mut cursor)).transpose()
        }
    }))
}

fn pair(cx: &mut Context<'_>, first: Value, second: Value) -> Result<Value> {
    cx.reserve(Array::bytes_for(2))?;
    Ok(Array::from(vec![first, second]).into())
}

/// The first value of each key. With a `sieve`, only of the keys that its stream has, or lacks, as its flag says.
fn firsts(
    cx: &mut Context<'_>,
    stream: &Stream,
    key: Option<Combiner>,
    sieve: Option<(Stream, bool)>,
) -> Result<Stream> {
    adapt(cx, stream, move || {
        let (key, (mut unread, wants_members)) = (key.clone(), sieve.clone().unzip());
        let (mut members, mut seen) = (unread.is_none().then(Set::default), Set::default());
        move |cx: &mut Context<'_>, cursor: &mut Cursor| {
            if let Some(other) = unread.take() {
                members = Some(Set::of(cx, &other)?);
            }
            // After an exception in the sieve's stream, it is not known what to keep.
            let Some(members) = &members else {
                return Ok(None);
            };
            while let Some(value) = cursor.next(cx).transpose()? {
                let key = key_of(cx, key.as_ref(), &value)?;
                if members.contains(cx, &key)? == wants_members.unwrap_or(false)
                    && seen.insert(cx, &key)?
                {
                    return Ok(Some(value));
                }
            }
            Ok(None)
        }
    })
}
