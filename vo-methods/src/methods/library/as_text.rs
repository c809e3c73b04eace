//! Any data as a string.

use vo_value::json::NonData;
use vo_value::{Str, Value};

use crate::methods;

/// Steps for asking a custom class for its JSON form.
const FORM_STEPS: usize = 24;

methods!(
    pub(crate) static VALUE: &[Method];

    /// A string as it is, and anything else as compact JSON. A value whose JSON form is a string, such as a timestamp, gives that string.
    #[method("asText", Library, throws(Type))]
    #[example("'total: '.asText + [1.50].asText", r#""total: [1.5]""#)]
    fn as_text(cx: &mut Context, target: &Value) -> Result<Str> {
        let form = match target {
            Value::Opaque(opaque) => {
                cx.charge(FORM_STEPS)?;
                opaque.custom().json_form()
            }
            _ => None,
        };
        match form.as_ref().unwrap_or(target) {
            Value::String(text) => Ok(text.clone()),
            other => cx.json_text(other, NonData::Refuse),
        }
    }
);
