//! The ways to start a stream, and `VO.each` for paths.

use vo_value::{Number, Type, Value};

use crate::methods::value::paths::Each;
use crate::stream::STREAM;
use crate::stream::{Label, Source};
use crate::{Combiner, Error, Kind, Stream, cost, describe, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The type of streams.
    #[method("Stream", Streams)]
    #[signature("VO -> Type")]
    #[example("VO.range(0).hasType(VO.Stream)", "true")]
    fn stream_type(_: &mut Context, _: &Value) -> Result<&'static Type> {
        Ok(&STREAM)
    }

    /// The stream of numbers from `from` up to, but without, `upto`, by `step` or else by 1. It is endless if `upto` is absent or null, and counts down if `step` is negative.
    #[method("range", Streams, throws(Type, Range))]
    #[signature("VO.(Number, (Number | Null)?, Number?) -> Stream<Number>")]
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
        Stream::start(cx, Source::Range(from.clone(), upto, step))
    }

    /// The endless stream of `value`.
    #[method("repeat", Streams)]
    #[signature("VO.(T) -> Stream<T>")]
    #[example("VO.repeat('x').take(2)", r#"["x", "x"]"#)]
    fn repeat(cx: &mut Context, _: &Value, value: Value) -> Result<Stream> {
        Stream::start(cx, Source::Repeat(value))
    }

    /// The endless stream of `first`, `next(first)`, `next(next(first))` and so on. If `next` throws, that is the last element.
    #[method("iterate", Streams)]
    #[signature("VO.(T, T -> T) -> Stream<T>")]
    #[example("VO.iterate(1, x => x * 2).take(4)", "[1, 2, 4, 8]")]
    fn iterate(cx: &mut Context, _: &Value, first: Value, next: Combiner) -> Result<Stream> {
        Stream::start(cx, Source::Iterate(first, next))
    }

    /// The stream that `body` gives for a new label, up to the first `break` to that label.
    #[method("label", Streams, throws(Type))]
    #[signature("VO.(Label -> [T] | Stream<T>) -> Stream<T>")]
    #[example(
        "VO.label(out => VO.range(0).map(x => if x < 2 then x else out.break))",
        "[0, 1]"
    )]
    fn label(cx: &mut Context, _: &Value, body: Combiner) -> Result<Stream> {
        cx.charge(3 * cost::ALLOCATION)?;
        Label::around(cx, &body)
    }

    /// The part of a path that stands for every element of an array, or every property of an object.
    #[method("each", Streams)]
    #[signature("VO -> Each")]
    #[example("{a: 1, b: 2}.access([VO.each])", "[1, 2]")]
    fn each(cx: &mut Context, _: &Value) -> Result<Value> {
        cx.charge(cost::ALLOCATION)?;
        Ok(Value::custom(Each))
    }
);
