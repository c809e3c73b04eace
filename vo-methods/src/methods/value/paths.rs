//! Access and update by path.

use std::cmp::Ordering;

use vo_value::heap::Held;
use vo_value::path::{self, Located, Part, Path, Replacement};
use vo_value::{Array, Comparison, Custom, Object, Opaque, Type, Value};

use crate::error::quote;
use crate::stream::Stage;
use crate::{Combiner, Context, Error, Kind, Operand, Result, Stream, cost, describe, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The stream of the values at `path`, an array of names, indexes, `{from, upto}` slices and `VO.each`. A part that does not apply gives an exception as an element.
    #[method("access", Streams, throws(Type, Range))]
    #[signature("Value.(Array) -> Stream<Value>")]
    #[example("[{n: 1}, {n: 2}].access([VO.each, 'n'])", "[1, 2]")]
    fn access(cx: &mut Context, target: Value, path: &Array) -> Result<Stream> {
        Ok(values_at(target, read_path(cx, path)?))
    }

    /// As `access`, but a part that does not apply gives nothing.
    #[method("tryAccess", Streams, throws(Type, Range))]
    #[signature("Value.(Array) -> Stream<Value>")]
    #[example("[{n: 1}, 7].tryAccess([VO.each, 'n'])", "[1]")]
    fn try_access(cx: &mut Context, target: Value, path: &Array) -> Result<Stream> {
        Ok(values_at(target, read_path(cx, path)?.optional()))
    }

    /// As `access`, but each element is `{"value", "path"}`, with the path to that one value.
    #[method("locate", Streams, throws(Type, Range))]
    #[signature("Value.(Array) -> Stream<{value: Value, path: Array | Null}>")]
    #[example(
        "{a: [7]}.locate(['a', VO.each])",
        r#"[{"value": 7, "path": ["a", 0]}]"#
    )]
    fn locate(cx: &mut Context, target: Value, path: &Array) -> Result<Stream> {
        Ok(stream_along(read_path(cx, path)?, move |path| {
            let mut places = path.locate(&target);
            move |cx: &mut Context| {
                let found = element(places.next_within(cx), cx)?;
                Some(found.and_then(|found| as_object(cx, found)))
            }
        }))
    }

    /// The target with each value `x` at `path` replaced by `function(x)`, a value or a stream. Under `VO.each` in an array a whole stream is spliced in; elsewhere its first element takes the place, and an empty one deletes it.
    #[method("update", Streams, throws(Type, Range))]
    #[signature("Value.(Array, Value -> Value) -> Value")]
    #[example(
        "{a: [1, 2]}.update(['a', VO.each], x => x * 10)",
        r#"{"a": [10, 20]}"#
    )]
    fn update(cx: &mut Context, target: Value, path: &Array, function: Combiner) -> Result<Value> {
        let path = read_path(cx, path)?;
        updated(cx, target, &path, &function)
    }

    /// As `update`, but a value that a part does not apply to stays as it is.
    #[method("tryUpdate", Streams, throws(Type, Range))]
    #[signature("Value.(Array, Value -> Value) -> Value")]
    #[example(
        "[{n: 1}, 7].tryUpdate([VO.each, 'n'], x => x + 1)",
        r#"[{"n": 2}, 7]"#
    )]
    fn try_update(
        cx: &mut Context,
        target: Value,
        path: &Array,
        function: Combiner,
    ) -> Result<Value> {
        let path = read_path(cx, path)?.optional();
        updated(cx, target, &path, &function)
    }
);

static EACH: Type = Type::new("Each");

pub(crate) struct Each;

impl Custom for Each {
    fn class(&self) -> &'static Type {
        &EACH
    }

    fn total_order(&self, _: &Opaque) -> Comparison {
        Ordering::Equal.into()
    }
}

fn read_path(cx: &mut Context<'_>, parts: &Array) -> Result<Path> {
    cx.charge(3 * cost::ALLOCATION)?;
    cx.reserve(2 * parts.len() * size_of::<Part>())?;
    parts.iter().map(read_part).collect()
}

fn read_part(part: &Value) -> Result<Part> {
    match part {
        Value::String(name) => Ok(Part::Name(name.clone())),
        Value::Number(index) => Part::index(index).ok_or_else(|| not_an_index(part)),
        Value::Object(ends) => {
            if let Some(name) = ends.names().find(|&name| name != "from" && name != "upto") {
                let message = format!("a slice has `from` and `upto`, but got {}", quote(name));
                return Err(Error::new(Kind::Type, message));
            }
            let end = |name| {
                ends.get(name)
                    .filter(|end| !end.is_null())
                    .map(read_slice_end)
            };
            Ok(Part::Slice(
                end("from").transpose()?,
                end("upto").transpose()?,
            ))
        }
        _ if part.downcast_ref::<Each>().is_some() => Ok(Part::Each),
        _ => {
            let message = format!("{} cannot be part of a path", describe(part));
            let hint = "a part is a name, an index, `{from, upto}` or `VO.each`";
            Err(Error::new(Kind::Type, message).with_hint(hint))
        }
    }
}

/// A slice is clamped to its target, so saturating an end changes no result.
fn read_slice_end(end: &Value) -> Result<i64> {
    match end.as_number().and_then(Part::index) {
        Some(Part::Index(index)) => Ok(index),
        Some(Part::BigIndex { 0: index, .. }) if index.is_negative() => Ok(i64::MIN),
        Some(_) => Ok(i64::MAX),
        None => Err(not_an_index(end)),
    }
}

fn not_an_index(index: &Value) -> Error {
    let kind = index.as_number().map_or(Kind::Type, |_| Kind::Range);
    let got = describe(index);
    Error::new(
        kind,
        format!("an index in a path must be a whole number, but got {got}"),
    )
}

fn values_at(target: Value, path: Path) -> Stream {
    stream_along(path, move |path| {
        let mut values = path.access(&target);
        move |cx: &mut Context| element(values.next_within(cx), cx)
    })
}

/// A stream that keeps `path`, and counts it as memory.
fn stream_along<N>(path: Path, start: impl Fn(&Path) -> N + Send + Sync + 'static) -> Stream
where
    N: FnMut(&mut Context<'_>) -> Option<Result<Value>> + 'static,
{
    let kept = (Held::new(size_of_val(path.parts())), path);
    Stream::new(move || {
        let (_, path) = &kept;
        start(path)
    })
}

fn element<T>(
    next: Result<Option<Result<T, path::Error>>>,
    cx: &mut Context<'_>,
) -> Option<Result<T>> {
    Some(match next.transpose()? {
        Ok(Ok(found)) => Ok(found),
        Ok(Err(error)) => cx
            .charge(cost::MESSAGE)
            .and(Err(fault(&error, "tryAccess"))),
        Err(error) => Err(error),
    })
}

fn as_object(cx: &mut Context<'_>, found: Located) -> Result<Value> {
    cx.reserve(Object::bytes_for(2))?;
    let path = found.path.map_or(Value::Null, Value::from);
    Ok(Object::from_iter([("value", found.value), ("path", path)]).into())
}

fn updated(cx: &mut Context<'_>, target: Value, path: &Path, function: &Combiner) -> Result<Value> {
    let _held = Held::new(size_of_val(path.parts()));
    let result = path.update_within(target, cx, |cx, old, most| {
        let new = function.call(cx, &mut [Operand::Owned(old)])?;
        let Some(stream) = new.downcast_ref::<Stream>() else {
            return Ok(Replacement::One(new));
        };
        cx.charge(2 * cost::ALLOCATION)?;
        let outputs = stream.through(Stage::Take(most));
        cx.nested(|cx| outputs.collect(cx)).map(Replacement::Many)
    })?;
    result.map_err(|error| fault(&error, "tryUpdate"))
}

#[cold]
fn fault(error: &path::Error, lenient_method: &str) -> Error {
    let hint = format!("`{lenient_method}` passes over what a path does not fit");
    match error {
        path::Error::Class(..) => Error::new(Kind::Type, error.to_string()).with_hint(hint),
        path::Error::Index(..) | path::Error::BigIndex(..) => {
            Error::new(Kind::Range, error.to_string()).with_hint(hint)
        }
        _ => Error::new(Kind::Type, error.to_string()),
    }
}
