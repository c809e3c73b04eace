//! The methods of types.

use vo_value::{Array, Type, Value};

use super::shared::optional;
use super::value::cast::in_context;
use crate::{Methods, methods};

pub(super) static TABLE: Methods = Methods::new(&[METHODS]);

methods!(
    static METHODS: &[Method];

    /// The type's half of a cast: in an array, `value` as one of this type; else `[]`.
    #[method("castFrom", Order)]
    #[signature("Type.(Value) -> [Value]")]
    #[example("VO.String.castFrom(1.50)", r#"["1.5"]"#)]
    fn cast_from(cx: &mut Context, class: &'static Type, value: &Value) -> Result<Array> {
        let cast = match value {
            // A stream becomes an array only by its own half of the cast, so it is not collected here.
            Value::Opaque(_) => class.cast_from_within(value, cx)?,
            _ => in_context(cx, value, class, |cx| class.cast_from_within(value, cx))?,
        };
        optional(cx, cast)
    }
);
