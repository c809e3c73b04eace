//! Finding, in the parts of an input that were not built, the name that a program may have meant.

use vo_methods::{Error, Kind};
use vo_value::json::{Reader, Selection};
use vo_value::{Object, Str, Value};

/// A hint is not worth building more of an input than this.
const MOST_BYTES: usize = 64 << 20;

/// Objects in one place are mostly alike, so a few of them have all the names worth suggesting.
const MOST_OBJECTS: usize = 8;

pub(crate) fn suggest(
    error: Error,
    selection: &Selection,
    reader: Reader<'_>,
    json: &[u8],
) -> Error {
    let (Some(kind @ (Kind::Missing | Kind::Variable)), Some(name)) =
        (error.kind(), error.unknown_name().cloned())
    else {
        return error;
    };
    let has_no_names = kind == Kind::Variable && json.trim_ascii_start().starts_with(b"[");
    if has_no_names || selection.is_whole() || json.len() > MOST_BYTES / 4 {
        return error;
    }
    let Ok(input) = reader.max_bytes(MOST_BYTES).read_bytes(json) else {
        return error;
    };
    let mut objects = Vec::new();
    match kind {
        Kind::Variable => objects.extend(input.as_object().filter(|input| !input.contains(&name))),
        _ => find_lacking(&input, selection, &name, &mut objects),
    }
    let names = objects.into_iter().flat_map(Object::names);
    error.suggesting(&name, names.map(Str::as_str))
}

/// Finds the objects that lack `name` although it is selected of them. A selection's depth is bounded.
fn find_lacking<'v>(
    value: &'v Value,
    selection: &Selection,
    name: &str,
    found: &mut Vec<&'v Object>,
) {
    match (value, selection.of_elements()) {
        _ if found.len() >= MOST_OBJECTS => {}
        (Value::Object(object), _) => {
            if selection.of_field(name).is_some() && !object.contains(name) {
                found.push(object);
            }
            for (own, value) in object.iter() {
                if let Some(inner) = selection.of_field(own) {
                    find_lacking(value, inner, name, found);
                }
            }
        }
        (Value::Array(elements), Some(inner)) => {
            for element in elements.iter() {
                find_lacking(element, inner, name, found);
            }
        }
        _ => {}
    }
}
