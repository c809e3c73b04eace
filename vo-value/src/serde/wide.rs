//! Carrying numbers that serde's data model has no type for, exactly or not at all.
//!
//! `serde_json` passes text through under reserved names, which other formats would take for data. So
//! a format is recognised, by its error type, before such a name is used.

use serde::de::value::BytesDeserializer;
use serde::de::{Deserializer, Visitor};
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use super::SerdeError;
use crate::Number;

/// The name under which `serde_json` passes JSON text.
pub(super) const RAW_NAME: &str = "$serde_json::private::RawValue";
/// The name under which `serde_json` passes a number's text, when `arbitrary_precision` is on.
pub(super) const NUMBER_NAME: &str = "$serde_json::private::Number";
/// What starts the bytes in which a number's text goes from a value to a visitor.
pub(super) const NUMBER_MARK: &[u8] = b"\xFFvo_value::Number ";

pub(super) fn is_same<A, B>() -> bool {
    typeid::of::<A>() == typeid::of::<B>()
}

/// Whether some crate in the build has turned `serde_json`'s `arbitrary_precision` on.
pub(super) fn has_arbitrary_precision() -> bool {
    serde_json::Number::from_u128(u128::MAX).is_some()
}

/// The `f64` that stands for `number`, if one does.
pub(super) fn exact_f64(number: &Number) -> Option<f64> {
    let float = number.to_f64();
    (Number::from_f64(float)? == *number).then_some(float)
}

pub(super) fn too_wide(number: &Number, target: &str) -> SerdeError {
    let mut text = number.to_string();
    if text.len() > 50 {
        text.replace_range(30..text.len() - 15, "…");
    }
    SerdeError::new(format_args!(
        "{target} cannot hold {text} exactly; round the number first, or keep it as a vo_value::Number"
    ))
}

/// Serialises a number that is no `i64`, `u64` or `f64`.
pub(super) fn serialize<S: Serializer>(number: &Number, serializer: S) -> Result<S::Ok, S::Error> {
    let is_json = is_same::<S::Error, serde_json::Error>();
    // Asked for a `serde_json::Value` rather than for text, `serde_json` would parse raw text and round it.
    if is_same::<S::Error, SerdeError>()
        || is_json && (is_same::<S::Ok, ()>() || has_arbitrary_precision())
    {
        return RawValue::from_string(number.to_string())
            .map_err(S::Error::custom)?
            .serialize(serializer);
    }
    match (number.as_i128(), number.as_u128()) {
        _ if is_json => Err(S::Error::custom(too_wide(number, "serde_json::Value"))),
        (Some(integer), _) => serializer.serialize_i128(integer),
        (_, Some(integer)) => serializer.serialize_u128(integer),
        _ => Err(S::Error::custom(too_wide(number, "this format"))),
    }
}

/// Hands a visitor a number that is no `i64`, `u64` or `f64`.
pub(super) fn visit<'de, V: Visitor<'de>>(
    number: &Number,
    visitor: V,
) -> Result<V::Value, SerdeError> {
    let wants_json =
        is_same::<V::Value, serde_json::Value>() || is_same::<V::Value, serde_json::Number>();
    if wants_json && has_arbitrary_precision() {
        let json = number.to_string().parse::<serde_json::Number>();
        return json
            .and_then(|json| json.deserialize_any(visitor))
            .map_err(SerdeError::new);
    }
    // Bytes in a newtype survive the buffering behind `flatten` and `untagged`, and no JSON-like type takes them for data.
    let expected = (&visitor as &dyn serde::de::Expected).to_string();
    let bytes = [NUMBER_MARK, number.to_string().as_bytes()].concat();
    visitor
        .visit_newtype_struct(BytesDeserializer::<SerdeError>::new(&bytes))
        .map_err(|_| too_wide(number, &expected))
}
