//! Strings as sequences of code points.

mod encoding;
mod padding;
#[cfg(feature = "regex")]
pub(crate) mod pattern;
mod text;

use vo_value::{Array, Number, Object, Str, Value};

use super::array::lenient_index;
use super::interval::{clamped, interval, past_the_end, prefix};
use crate::budget::document::catch;
use crate::{Context, Count, Error, Kind, Methods, ORDERED, Result, describe, methods};

pub(super) static TABLE: Methods = Methods::new(&[
    METHODS,
    ORDERED,
    text::METHODS,
    padding::METHODS,
    super::number::notation::READERS,
    encoding::METHODS,
    #[cfg(feature = "sha256")]
    encoding::DIGESTS,
    #[cfg(feature = "regex")]
    pattern::METHODS,
]);

methods!(
    static METHODS: &[Method];

    /// The number of code points.
    #[method("length", Core)]
    #[signature("String -> Number")]
    #[elsewhere("size", "len")]
    #[example("'a😀'.length", "2")]
    fn length(_: &mut Context, text: &Str) -> Result<usize> {
        Ok(text.char_count())
    }

    /// The code point at `index`, as a number. In text, `s[index]`.
    #[method("value", Core, throws(Range), intrinsic = Value)]
    #[signature("String.(Number) -> Number")]
    #[example("'abc'[1]", "98")]
    fn value(cx: &mut Context, text: &Str, index: Count) -> Result<u32> {
        charge_seek(cx, text)?;
        let found = text.char_at(index.get()).map(u32::from);
        found.ok_or_else(|| past_the_end(index, text.char_count()))
    }

    /// The code point at `index`; `default`, or null, if the index is negative or past the end. In text, `s?.[index]`.
    #[method("get", Sequences, throws(Range))]
    #[signature("String.(Number) -> Number | Null; String.(Number, U) -> Number | U")]
    #[example("['abc'.get(1), 'abc'.get(3)]", "[98, null]")]
    fn get(cx: &mut Context, text: &Str, index: &Number, default: Option<Value>) -> Result<Value> {
        charge_seek(cx, text)?;
        let found = lenient_index(index)?.and_then(|index| text.char_at(index));
        let found = found.map(|found| u32::from(found).into());
        Ok(found.or(default).unwrap_or_default())
    }

    /// `{"ok": true, "value": ...}` if the string is JSON, else `{"ok": false, "error": ...}`.
    #[method("parseJSON", Core)]
    #[signature("String -> {ok: Boolean, value?: Value, error?: Value}")]
    #[elsewhere("fromjson")]
    #[example("'[1]'.parseJSON", r#"{"ok": true, "value": [1]}"#)]
    fn parse_json(cx: &mut Context, text: &Str) -> Result<Object> {
        let (ok, name, value) = match cx.read_json(text) {
            Ok(value) => (true, "value", value),
            Err(error) => (false, "error", catch(cx, error)?),
        };
        cx.reserve(Object::bytes_for(2))?;
        Ok(Object::from_iter([("ok", Value::Bool(ok)), (name, value)]))
    }

    /// The string with the code point `code` after it.
    #[method("append", Core, throws(Range))]
    #[signature("String.(Number) -> String")]
    #[hint(String, "join strings with `+`")]
    #[example("'ab'.append(99)", r#""abc""#)]
    fn append(cx: &mut Context, text: Str, code: &Number) -> Result<Str> {
        let mut text = text;
        cx.push_text(&mut text, code_point(code)?.encode_utf8(&mut [0; 4]))?;
        Ok(text)
    }

    /// The string with `other` after it.
    #[method("concatenate", Core)]
    #[signature("String.(String) -> String")]
    #[elsewhere("concat")]
    #[example("'ab'.concatenate('cd')", r#""abcd""#)]
    pub(crate) fn concatenate(cx: &mut Context, text: Str, other: &Str) -> Result<Str> {
        let mut text = text;
        cx.push_text(&mut text, other)?;
        Ok(text)
    }

    /// The string without its first `count` code points; empty if it has no more.
    #[method("skip", Core, throws(Range))]
    #[signature("String.(Number) -> String")]
    #[example("'hello'.skip(2)", r#""llo""#)]
    fn skip(cx: &mut Context, text: &Str, count: Count) -> Result<Str> {
        charge_seek(cx, text)?;
        Ok(text.slice(count.get()..usize::MAX))
    }

    /// The first `count` code points, which the string must have.
    #[method("take", Core, throws(Range))]
    #[signature("String.(Number) -> String")]
    #[example("'hello'.take(2)", r#""he""#)]
    fn take(cx: &mut Context, text: &Str, count: Count) -> Result<Str> {
        charge_seek(cx, text)?;
        Ok(text.slice(prefix(count, text.char_count(), "slice(0, ")?))
    }

    /// The code points from index `from` up to, but without, `upto`. The two may come as `[from, upto]` or `{from, upto}`.
    #[method("extract", Core, throws(Type, Range, Missing))]
    #[signature(
        "String.(Number, Number) -> String; String.([Number, Number] | {from: Number, upto: Number}) -> String"
    )]
    #[example("'hello'.extract(1, 3)", r#""el""#)]
    fn extract(cx: &mut Context, text: &Str, from: &Value, upto: Option<&Value>) -> Result<Str> {
        charge_seek(cx, text)?;
        Ok(text.slice(interval(from, upto, text.char_count())?))
    }

    /// The code points, as numbers.
    #[method("asArray", Core)]
    #[signature("String -> [Number]")]
    #[example("'hi'.asArray", "[104, 105]")]
    pub(crate) fn as_array(cx: &mut Context, text: &Str) -> Result<Array> {
        cx.reserve(Array::bytes_for(text.char_count()))?;
        let mut codes = Vec::with_capacity(text.char_count());
        codes.extend(text.chars().map(|c| Value::from(u32::from(c))));
        Ok(codes.into())
    }

    /// The object whose one property has this name and `value`.
    #[method("bind", Core)]
    #[signature("String.(T) -> {T}")]
    #[example("'a'.bind(1)", r#"{"a": 1}"#)]
    fn bind(cx: &mut Context, name: Str, value: Value) -> Result<Object> {
        cx.reserve(Object::bytes_for(1))?;
        Ok(Object::from_distinct(vec![(name, value)]))
    }

    /// The string with `other` after it. In text, `a + b`.
    #[method("plus", Library, intrinsic = Plus)]
    #[signature("String.(String) -> String")]
    #[hint(
        Number,
        "to join them, convert the number with `.asText`; to add them, convert the string with `.asNumber`"
    )]
    #[example("'ab' + 'cd'", r#""abcd""#)]
    fn plus(cx: &mut Context, text: Str, other: &Str) -> Result<Str> {
        concatenate(cx, text, other)
    }

    /// Whether the string has no code points.
    #[method("isEmpty", Library)]
    #[signature("String -> Boolean")]
    #[example("' '.isEmpty", "false")]
    fn is_empty(_: &mut Context, text: &Str) -> Result<bool> {
        Ok(text.is_empty())
    }

    /// The code points from `from` up to, but without, `upto`, which is the end by default. A negative index counts from the end, and one outside the string is moved to its edge.
    #[method("slice", Library, throws(Range))]
    #[signature("String.(Number, Number?) -> String")]
    #[elsewhere("substring")]
    #[example("'4111 1234'.slice(-4)", r#""1234""#)]
    fn slice(cx: &mut Context, text: &Str, from: &Number, upto: Option<&Number>) -> Result<Str> {
        charge_seek(cx, text)?;
        Ok(text.slice(clamped(from, upto, text.char_count())?))
    }
);

/// Charges for finding a code point by index, which beyond ASCII takes a short scan.
#[inline]
pub(crate) fn charge_seek(cx: &mut Context<'_>, text: &Str) -> Result<()> {
    cx.charge(if text.char_count() == text.len() {
        1
    } else {
        8
    })
}

pub(super) fn code_point(code: &Number) -> Result<char> {
    let found = code.as_u64().and_then(|code| u32::try_from(code).ok());
    found.and_then(char::from_u32).ok_or_else(|| {
        let message = format!("{} is no code point", describe(&code.clone().into()));
        let hint = "use a whole number from 0 to 1114111, outside the surrogates 55296 to 57343";
        Error::new(Kind::Range, message).with_hint(hint)
    })
}
