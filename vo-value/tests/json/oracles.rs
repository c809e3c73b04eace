//! What the reader is checked against, by the tests here and by the fuzz target.

use vo_value::json::{ErrorKind, Reader, Selection};
use vo_value::{Array, Object, Value};

/// The table in the documentation of `Selection`, applied to a value that was read whole.
fn narrow(whole: &Value, selection: &Selection) -> Value {
    let only_counts = selection
        .fields()
        .all(|(name, _)| *name == "length" || *name == "isEmpty");
    match whole {
        _ if selection.is_nothing() => Value::Null,
        _ if selection.is_whole() => whole.clone(),
        Value::Object(object) if selection.of_elements().is_none() => {
            let kept = object.iter().filter_map(|(name, part)| {
                let (_, inner) = selection.fields().find(|(field, _)| *field == name)?;
                Some((name.clone(), narrow(part, inner)))
            });
            Object::from_iter(kept).into()
        }
        Value::Array(array) if only_counts => {
            let inner = selection.of_elements().cloned().unwrap_or_default();
            Array::from_iter(array.iter().map(|part| narrow(part, &inner))).into()
        }
        _ => whole.clone(),
    }
}

pub fn assert_selection_agrees(reader: Reader<'_>, bytes: &[u8], selection: &Selection) {
    let expected = reader
        .read_bytes(bytes)
        .map(|whole| narrow(&whole, selection).to_string());
    let selected = reader
        .select(selection)
        .read_bytes(bytes)
        .map(|part| part.to_string());
    assert_eq!(selected, expected, "{}", String::from_utf8_lossy(bytes));
}

/// Whether two readings agree, allowing for the error of `f64`.
fn is_like(ours: &Value, theirs: &serde_json::Value) -> bool {
    use serde_json::Value as Peer;
    match theirs {
        Peer::Null => ours.is_null(),
        Peer::Bool(truth) => ours.as_bool() == Some(*truth),
        Peer::String(text) => ours.as_str() == Some(text),
        Peer::Number(number) => ours
            .as_f64()
            .zip(number.as_f64())
            .is_some_and(|(a, b)| (a - b).abs() <= b.abs() * 1e-14 + f64::MIN_POSITIVE),
        Peer::Array(items) => ours.as_array().is_some_and(|own| {
            own.len() == items.len() && own.iter().zip(items).all(|(a, b)| is_like(a, b))
        }),
        Peer::Object(entries) => ours.as_object().is_some_and(|own| {
            own.len() == entries.len()
                && own
                    .iter()
                    .all(|(name, a)| is_like(a, &entries[name.as_str()]))
        }),
    }
}

pub fn assert_serde_json_agrees(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    match (
        Value::from_slice(bytes),
        serde_json::from_slice(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)),
    ) {
        (Ok(ours), Ok(theirs)) => assert!(is_like(&ours, &theirs), "{text}"),
        (Err(_), Err(_)) => {}
        // The two have different limits on numbers and on nesting.
        (Err(error), Ok(_)) => assert_eq!(error.kind(), ErrorKind::Digits, "{text}"),
        (Ok(_), Err(error)) => {
            let error = error.to_string();
            assert!(
                error.contains("out of range") || error.contains("recursion limit"),
                "{text}: {error}"
            );
        }
    }
}

pub fn assert_round_trips(value: &Value) {
    let (compact, pretty) = (value.to_string(), format!("{value:#}"));
    assert_eq!(compact.parse().as_ref(), Ok(value));
    assert_eq!(pretty.parse::<Value>().unwrap().to_string(), compact);
}
