//! A value's half of a cast.

use vo_value::{Array, Number, NumberError, Type, Value, types};

use crate::methods::shared::optional;
use crate::{Context, Result, Stream, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The target's half of a cast: in an array, it as a `class` or as something that `class` may cast from; else `[]`.
    #[method("castToward", Order)]
    #[signature("Value.(Type) -> [Value]")]
    #[example("'12'.castToward(VO.Number)", "[12]")]
    fn cast_toward(cx: &mut Context, target: &Value, class: &'static Type) -> Result<Array> {
        let cast = in_context(cx, target, class, |cx| target.cast_toward_within(class, cx))?;
        optional(cx, cast)
    }
);

/// Does the two casts that need the context, from a numeral and from a stream, and leaves the rest to `otherwise`.
pub(crate) fn in_context(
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
