//! Casts.

use vo_value::{Array, Number, NumberError, Type, Value, types};

use super::optional;
use crate::{Context, Error, Kind, Result, Stream, describe, methods};

methods!(
    pub(crate) static VALUE: &[Method];

    /// The target's half of a cast: in an array, it as a `class` or as something that `class` may cast from; else `[]`.
    #[method("castToward", Order)]
    #[example("'12'.castToward(VO.Number)", "[12]")]
    fn cast_toward(cx: &mut Context, target: &Value, class: &'static Type) -> Result<Array> {
        let cast = in_context(cx, target, class, |cx| target.cast_toward_within(class, cx))?;
        optional(cx, cast)
    }
);

methods!(
    pub(crate) static TYPE: &[Method];

    /// The type's half of a cast: in an array, `value` as one of this type; else `[]`.
    #[method("castFrom", Order)]
    #[example("VO.String.castFrom(1.50)", r#"["1.5"]"#)]
    fn cast_from(cx: &mut Context, class: &'static Type, value: &Value) -> Result<Array> {
        let cast = match value {
            // The types of data know no other class.
            Value::Opaque(_) => class.cast_from_within(value, cx)?,
            _ => in_context(cx, value, class, |cx| class.cast_from_within(value, cx))?,
        };
        optional(cx, cast)
    }
);

methods!(
    pub(crate) static AMBIENT: &[Method];

    /// `value` as a `class`, by `castToward` and then `castFrom`.
    #[method("cast", Order, throws(Cast))]
    #[example("VO.cast(VO.Number, '12') + 1", "13")]
    fn cast(cx: &mut Context, _: &Value, class: &'static Type, value: &Value) -> Result<Value> {
        let cast = in_context(cx, value, class, |cx| value.cast_within(class, cx))?;
        cast.ok_or_else(|| {
            let message = format!("cannot cast {} to {class}", describe(value));
            Error::new(Kind::Cast, message).with_hint("`VO.maybeCast` gives `[]` instead")
        })
    }

    /// What `cast` gives, in an array; `[]` where there is no such cast.
    #[method("maybeCast" | "optCast", Order)]
    #[example("VO.maybeCast(VO.Number, 'twelve')", "[]")]
    fn maybe_cast(
        cx: &mut Context,
        _: &Value,
        class: &'static Type,
        value: &Value,
    ) -> Result<Array> {
        let cast = in_context(cx, value, class, |cx| value.cast_within(class, cx))?;
        optional(cx, cast)
    }
);

/// Does the casts that need more of an evaluation than its meter, and leaves the rest to `otherwise`.
fn in_context(
    cx: &mut Context<'_>,
    value: &Value,
    class: &Type,
    otherwise: impl FnOnce(&mut Context<'_>) -> Result<Option<Value>>,
) -> Result<Option<Value>> {
    match (value.as_str(), value.downcast_ref::<Stream>()) {
        (Some(text), _) if class == &types::NUMBER => number(cx, text),
        (_, Some(stream)) if class == &types::ARRAY => Ok(Some(stream.collect(cx)?.into())),
        _ => otherwise(cx),
    }
}

/// The number that `text` spells. Too many digits is a limit, not a failed cast.
fn number(cx: &mut Context<'_>, text: &str) -> Result<Option<Value>> {
    cx.charge_text(text.len())?;
    cx.compute(|digits| match Number::parse_within(text, digits) {
        Err(NumberError::Syntax) => Ok(None),
        parsed => parsed.map(|number| Some(number.into())),
    })
}
