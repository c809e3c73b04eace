//! Small copies of values, for an explanation to keep.

use vo_methods::Error;
use vo_value::{Object, Str, Value};

const LEVELS: usize = 3;
const CHARS: usize = 60;
const MESSAGE_CHARS: usize = 200;

/// The most values in one preview.
const VALUES: usize = 12;

/// A copy of `value` that is small and all data.
///
/// It shares no composite with the original, which can therefore still change in place.
pub(super) fn preview(value: &Value) -> Value {
    copy(value, LEVELS, &mut { VALUES })
}

/// The start of the message of `error`, which a program can make as long as it likes.
pub(super) fn message(error: &Error) -> String {
    let built_in = error.kind().and(error.thrown());
    match built_in.and_then(|thrown| thrown["message"].as_str()) {
        Some(message) => message.chars().take(MESSAGE_CHARS).collect(),
        None => error
            .cause()
            .to_string()
            .chars()
            .take(MESSAGE_CHARS)
            .collect(),
    }
}

fn copy(value: &Value, levels: usize, room: &mut usize) -> Value {
    *room = room.saturating_sub(1);
    match value {
        Value::String(text) => cut(text).into(),
        Value::Number(number) if number.weight() > 4 => "… a long number".into(),
        Value::Array(array) => {
            let mut shown = Vec::new();
            while shown.len() < array.len() && levels > 0 && *room > 0 {
                shown.push(copy(&array[shown.len()], levels - 1, room));
            }
            if shown.len() < array.len() {
                shown.push(format!("… {} more", array.len() - shown.len()).into());
            }
            Value::Array(shown.into())
        }
        Value::Object(object) => {
            let mut shown = Vec::new();
            while shown.len() < object.len() && levels > 0 && *room > 0 {
                let (name, value) = &object.entries()[shown.len()];
                shown.push((cut(name), copy(value, levels - 1, room)));
            }
            if shown.len() < object.len() {
                shown.push((
                    "…".into(),
                    format!("{} more", object.len() - shown.len()).into(),
                ));
            }
            Object::from(shown).into()
        }
        Value::Opaque(opaque) => match opaque.custom().json_form() {
            Some(form) if levels > 0 => copy(&form, levels - 1, room),
            _ => cut(&opaque.custom().display()).into(),
        },
        scalar => scalar.clone(),
    }
}

fn cut(text: &Str) -> Str {
    match text.char_indices().nth(CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.as_str().into(),
    }
}
