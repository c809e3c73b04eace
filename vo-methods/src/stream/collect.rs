//! Turning the streams inside a result into arrays.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use vo_value::{Array, Value};

use super::Stream;
use crate::{Context, Result, stack};

/// Until a process makes its first stream, no result needs to be searched for one.
static STREAMS_EXIST: AtomicBool = AtomicBool::new(false);

#[inline]
pub(super) fn note_stream() {
    // Threads would slow each other down by writing it each time.
    if !STREAMS_EXIST.load(Relaxed) {
        STREAMS_EXIST.store(true, Relaxed);
    }
}

impl Context<'_> {
    /// `value` with each stream in it, at any depth, collected into an array. A value with none costs no steps.
    ///
    /// ```
    /// use vo_methods::{Context, Limits, Stream};
    /// use vo_value::{Array, Value, value};
    ///
    /// let stream = Stream::from(Array::from(vec![Value::from(1)]));
    /// let result = Context::new(&Limits::DEFAULT).collect_streams(value!({"r": stream}))?;
    /// assert_eq!(result, value!({"r": [1]}));
    /// # Ok::<(), vo_methods::Error>(())
    /// ```
    #[inline]
    pub fn collect_streams(&mut self, value: Value) -> Result<Value> {
        if !STREAMS_EXIST.load(Relaxed) || !value.may_hold::<Stream>() {
            return Ok(value);
        }
        let collected = self.resume(|cx| collected(cx, &value))?;
        self.check_memory(0).map(|()| collected.unwrap_or(value))
    }
}

fn collect_stream(cx: &mut Context<'_>, stream: &Stream) -> Result<Value> {
    let (mut cursor, mut elements) = (stream.cursor(), Array::new());
    while let Some(element) = cursor.next(cx).transpose()? {
        let element = collected(cx, &element)?.unwrap_or(element);
        cx.push(&mut elements, element)?;
    }
    Ok(elements.into())
}

/// A copy of `value` with its streams collected, or `None` if it holds no stream.
fn collected(cx: &mut Context<'_>, value: &Value) -> Result<Option<Value>> {
    cx.charge(1)?;
    stack::guard(|| match value {
        Value::Array(array) => {
            let mut copy = None;
            for (at, element) in array.iter().enumerate() {
                if let Some(element) = collected(cx, element)? {
                    let copy = copy.get_or_insert_with(|| array.clone());
                    cx.reserve(copy.growth(0))?;
                    copy.make_mut()[at] = element;
                }
            }
            Ok(copy.map(Value::from))
        }
        Value::Object(object) => {
            let mut copy = None;
            for (name, property) in object.iter() {
                if let Some(property) = collected(cx, property)? {
                    cx.insert(
                        copy.get_or_insert_with(|| object.clone()),
                        name.clone(),
                        property,
                    )?;
                }
            }
            Ok(copy.map(Value::from))
        }
        _ => match value.downcast_ref() {
            Some(stream) => collect_stream(cx, stream).map(Some),
            None => Ok(None),
        },
    })
}
