//! The ways to start a stream, and labels.

use vo_value::{Array, Number, Type, Value};

use crate::combiner::ALLOCATION_STEPS;
use crate::stream::{self, Label, Source};
use crate::{Combiner, Context, Error, Kind, Result, Stream, describe, methods};

methods!(
    pub(crate) static AMBIENT: &[Method];

    /// The type of streams.
    #[method("Stream", Streams)]
    #[example("VO.range(0).hasType(VO.Stream)", "true")]
    fn stream_type(_: &mut Context, _: &Value) -> Result<&'static Type> {
        Ok(&stream::STREAM)
    }

    /// The stream of numbers from `from` up to, but without, `upto`, by `step` or else by 1. It is endless if `upto` is absent or null, and counts down if `step` is negative.
    #[method("range", Streams, throws(Type, Range))]
    #[example("VO.range(0, 1, 0.25)", "[0, 0.25, 0.5, 0.75]")]
    fn range(
        cx: &mut Context,
        _: &Value,
        from: &Number,
        upto: Option<&Value>,
        step: Option<&Number>,
    ) -> Result<Stream> {
        let upto = match upto {
            None | Some(Value::Null) => None,
            Some(Value::Number(upto)) => Some(upto.clone()),
            Some(other) => {
                let got = describe(other);
                let message = format!("`range` needs a number or null for `upto`, but got {got}");
                return Err(Error::new(Kind::Type, message));
            }
        };
        let step = step.cloned().unwrap_or(Number::ONE);
        if step.is_zero() {
            let error = Error::new(Kind::Range, "`range` needs a `step` other than 0");
            return Err(error.with_hint("`VO.repeat(x)` gives one value for ever"));
        }
        started(cx, Source::Range(from.clone(), upto, step))
    }

    /// The endless stream of `value`.
    #[method("repeat", Streams)]
    #[example("VO.repeat('x').take(2)", r#"["x", "x"]"#)]
    fn repeat(cx: &mut Context, _: &Value, value: Value) -> Result<Stream> {
        started(cx, Source::Repeat(value))
    }

    /// The endless stream of `first`, `next(first)`, `next(next(first))` and so on. If `next` throws, that is the last element.
    #[method("iterate", Streams)]
    #[example("VO.iterate(1, x => x * 2).take(4)", "[1, 2, 4, 8]")]
    fn iterate(cx: &mut Context, _: &Value, first: Value, next: Combiner) -> Result<Stream> {
        started(cx, Source::Iterate(first, next))
    }

    /// The stream that `body` gives for a new label, up to the first `break` to that label.
    #[method("label", Streams, throws(Type))]
    #[example(
        "VO.label(out => VO.range(0).map(x => if x < 2 then x else out.break))",
        "[0, 1]"
    )]
    fn label(cx: &mut Context, _: &Value, body: Combiner) -> Result<Stream> {
        cx.charge(3 * ALLOCATION_STEPS)?;
        Label::around(cx, &body)
    }
);

methods!(
    pub(crate) static LABEL: &[Method];

    /// Ends the stream of the label here. Neither `try` nor `catch` stops a break on its way.
    #[method("break", Streams)]
    #[example(
        "VO.label(out => [1, 2].asStream.map(x => try out.break catch 0))",
        "[]"
    )]
    fn break_out(cx: &mut Context, label: &Label) -> Result<Value> {
        Err(label.raise(cx))
    }
);

methods!(
    pub(crate) static ARRAY: &[Method];

    /// The stream of the elements.
    #[method("asStream", Streams)]
    #[example("[1, 2].asStream.take(5)", "[1, 2]")]
    fn as_stream(cx: &mut Context, array: Array) -> Result<Stream> {
        started(cx, Source::Elements(array))
    }
);

fn started(cx: &mut Context<'_>, source: Source) -> Result<Stream> {
    cx.charge(2 * ALLOCATION_STEPS)?;
    Ok(source.into())
}
