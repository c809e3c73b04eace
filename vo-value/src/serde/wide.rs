//! Wide numbers, which serde's data model has no type for: those that are no `i64`, `u64` or `f64`.
//!
//! `serde_json` passes text through under reserved names, which other formats would take for data. So
//! a format is recognised, by its types, before such a name is used.

use std::any::type_name;

use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use super::SerdeError;
use crate::Number;

/// The name under which `serde_json` passes JSON text.
pub(super) const RAW_NAME: &str = "$serde_json::private::RawValue";
/// The name under which `serde_json` passes a number's text, when `arbitrary_precision` is on.
pub(super) const NUMBER_NAME: &str = "$serde_json::private::Number";
/// What starts the bytes in which a number's text goes from a value to a visitor. It is not UTF-8, so
/// no string accepts them.
const MARK: &[u8] = b"\xFFvo_value::Number ";

/// The bytes that stand for `number`, which lies under the property `name`.
pub(super) fn encode(number: &Number, name: &str) -> Vec<u8> {
    [MARK, format!("{number} {name}").as_bytes()].concat()
}

/// The number and the name, if [`encode`] made `bytes`.
pub(super) fn decode(bytes: &[u8]) -> Option<(Number, &str)> {
    let text = str::from_utf8(bytes.strip_prefix(MARK)?).ok()?;
    let (number, name) = text.split_once(' ')?;
    Some((Number::parse_within(number, usize::MAX).ok()?, name))
}

pub(super) fn is_same<A, B>() -> bool {
    typeid::of::<A>() == typeid::of::<B>()
}

/// Whether `T` is one of the private types by which `serde_json` reads or writes a map's key.
pub(super) fn is_json_key<T>() -> bool {
    let name = type_name::<T>();
    name.contains("serde_json::") && name.contains("::MapKey")
}

/// Whether some crate in the build has turned `serde_json`'s `arbitrary_precision` on.
pub(super) fn has_arbitrary_precision() -> bool {
    serde_json::Number::from_u128(u128::MAX).is_some()
}

pub(super) fn is_wide(number: &Number) -> bool {
    number.as_i64().is_none() && number.as_u64().is_none() && exact_f64(number).is_none()
}

/// The `f64` that stands for `number`, if one does.
pub(super) fn exact_f64(number: &Number) -> Option<f64> {
    nearest_f64(number).filter(|&float| Number::from_f64(float).as_ref() == Some(number))
}

pub(super) fn nearest_f64(number: &Number) -> Option<f64> {
    Some(number.to_f64()).filter(|float| float.is_finite())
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

/// Serialises a number that is no `i64` or `u64`.
pub(super) fn serialize<S: Serializer>(number: &Number, serializer: S) -> Result<S::Ok, S::Error> {
    let refusal = |target| S::Error::custom(too_wide(number, target));
    let is_json = is_same::<S::Error, serde_json::Error>();
    let is_json_value = is_same::<S::Ok, serde_json::Value>();
    if is_json && is_json_value && !has_arbitrary_precision() {
        // `json!` panics on an error, so the number is rounded as `serde_json` rounds its text.
        let float = nearest_f64(number).ok_or_else(|| refusal("serde_json::Value"))?;
        return serializer.serialize_f64(float);
    }
    // As a float, 10^20 would be written `1e+20`, which `serde_json` does not read as an integer.
    let wants_digits =
        is_json && !is_json_value && (number.as_i128().is_some() || number.as_u128().is_some());
    if !wants_digits && let Some(float) = exact_f64(number) {
        return serializer.serialize_f64(float);
    }
    if is_json && is_json_key::<S>() {
        return serializer.collect_str(number);
    }
    if is_json || is_same::<S::Error, SerdeError>() {
        let text = RawValue::from_string(number.to_string());
        return text.map_err(S::Error::custom)?.serialize(serializer);
    }
    match (number.as_i128(), number.as_u128()) {
        // The MessagePack crates write a 128-bit integer as plain bytes, which come back as an array.
        _ if type_name::<S::Error>().starts_with("rmp") => Err(refusal("MessagePack")),
        (Some(integer), _) => serializer.serialize_i128(integer),
        (_, Some(integer)) => serializer.serialize_u128(integer),
        _ => Err(refusal("this format")),
    }
}
