//! Lazy lists of results.
//!
//! A stream is only a plan. A [`Cursor`] runs it, and keeps nothing of what it has given.

mod collect;
mod cursor;
mod label;
mod source;
mod stage;

use std::fmt;
use std::sync::Arc;

use fragile::Sticky;
use vo_value::heap::{self, Held};
use vo_value::{Array, Comparison, Custom, Opaque, Type, Value};

use crate::{Cause, Class, Context, Error, Kind, Result};

pub use cursor::Cursor;
pub(crate) use label::{LABEL, Label};
pub(crate) use source::Source;
pub(crate) use stage::Stage;

pub(crate) static STREAM: Type = Type::new(Stream::NAME)
    .casting_from(|value| Some(Stream::from(value.as_array()?.clone()).into()));

/// An immutable, lazy and possibly endless list of results: values, exceptions and breaks.
///
/// Each reading runs it afresh, so reading takes no memory for the elements that have gone by.
///
/// ```
/// use vo_methods::{Context, Limits, Stream};
/// use vo_value::Value;
///
/// let powers = Stream::new(|| {
///     let mut powers = (0..4).map(|exponent| Value::from(1 << exponent));
///     move |_: &mut Context| powers.next().map(Ok)
/// });
///
/// let mut cx = Context::new(&Limits::DEFAULT);
/// assert_eq!(powers.cursor().next(&mut cx).transpose()?, Some(Value::from(1)));
/// assert_eq!(Value::from(powers.collect(&mut cx)?).to_string(), "[1,2,4,8]");
/// # Ok::<(), vo_methods::Error>(())
/// ```
#[derive(Clone)]
pub struct Stream(Arc<Node>);

struct Node {
    plan: Plan,
    _held: Held,
}

enum Plan {
    Source(Source),
    Through(Stream, Stage),
    Concatenation(Stream, Stream),
}

impl Drop for Node {
    fn drop(&mut self) {
        let empty = Plan::Source(Source::Elements(Array::new()));
        heap::dismantle(std::mem::replace(&mut self.plan, empty));
    }
}

impl Stream {
    /// A stream that calls `start` for each reading, and then what that gives for each element, until `None`.
    ///
    /// Every reading must give the same results. Each element costs a few steps; the function charges for
    /// any more work, and gives errors as [`Cursor::next`] does.
    ///
    /// A reading that has begun on one thread throws `type` on any other. See [`new_send`](Self::new_send).
    pub fn new<N>(start: impl Fn() -> N + Send + Sync + 'static) -> Self
    where
        N: FnMut(&mut Context<'_>) -> Option<Result<Value>> + 'static,
    {
        Self::new_send(move || {
            let mut next = Some(Sticky::new(Box::new(start())));
            move |cx: &mut Context| match next.as_mut()?.try_with_mut(|next| next(cx)) {
                Ok(element) => element,
                Err(_) => next.take().map(|_| Err(on_other_thread())),
            }
        })
    }

    /// As [`new`](Self::new), for readings that can go on from another thread.
    pub fn new_send<N>(start: impl Fn() -> N + Send + Sync + 'static) -> Self
    where
        N: FnMut(&mut Context<'_>) -> Option<Result<Value>> + Send + 'static,
    {
        Source::Host(Box::new(move || Box::new(start()))).into()
    }

    /// The class of streams, `VO.Stream`.
    pub fn class() -> &'static Type {
        &STREAM
    }

    /// A reading from the start. Nothing runs before its first [`next`](Cursor::next).
    pub fn cursor(&self) -> Cursor {
        Cursor::new(self.clone())
    }

    /// The array of the elements, or the first result that is no value.
    pub fn collect(&self, cx: &mut Context<'_>) -> Result<Array> {
        cx.resume(|cx| {
            let (mut cursor, mut elements) = (self.cursor(), Array::new());
            while let Some(element) = cursor.next(cx).transpose()? {
                cx.push(&mut elements, element)?;
            }
            Ok(elements)
        })
    }

    fn of(plan: Plan) -> Self {
        collect::note_stream();
        let _held = Held::new(size_of::<Node>() + 4 * size_of::<usize>());
        Self(Arc::new(Node { plan, _held }))
    }

    pub(crate) fn through(&self, stage: Stage) -> Self {
        Self::of(Plan::Through(self.clone(), stage))
    }

    pub(crate) fn followed_by(&self, rest: Self) -> Self {
        Self::of(Plan::Concatenation(self.clone(), rest))
    }

    /// The stream that a stream or an array stands for.
    pub(crate) fn of_elements(value: &Value) -> Option<Self> {
        match value {
            Value::Array(array) => Some(array.clone().into()),
            _ => value.downcast_ref().cloned(),
        }
    }
}

#[cold]
fn on_other_thread() -> Error {
    let message = "the host's stream can be read only on the thread where its reading began";
    Error::new(Kind::Type, message).with_hint("make it with `Stream::new_send`")
}

/// Whether `error` is one element of a stream, and not the end of the evaluation.
pub(crate) fn is_element(error: &Error) -> bool {
    matches!(error.cause(), Cause::Thrown(_) | Cause::Break(_))
}

impl Custom for Stream {
    fn class(&self) -> &'static Type {
        &STREAM
    }

    fn total_order(&self, _: &Opaque) -> Comparison {
        Comparison::Incomparable
    }
}

impl Class for Stream {
    const NAME: &'static str = "Stream";
}

impl From<Source> for Stream {
    fn from(source: Source) -> Self {
        Self::of(Plan::Source(source))
    }
}

impl From<Array> for Stream {
    fn from(elements: Array) -> Self {
        Source::Elements(elements).into()
    }
}

impl From<Stream> for Value {
    fn from(stream: Stream) -> Self {
        Self::custom(stream)
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAME)
    }
}
