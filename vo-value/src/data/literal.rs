//! The `value!` macro.

use super::invalid::invalid_number;
use crate::{Number, NumberError, Value};

/// Builds a [`Value`] from JSON written in Rust source.
///
/// A number literal keeps all its digits. Any other expression is cloned and converted with
/// [`Value::from`]; for a type that has only `Serialize`, call [`to_value`](crate::to_value) first.
/// A name is a string literal, a variable, or an expression in parentheses.
///
/// ```
/// use vo_value::value;
///
/// let (tier, sizes) = ("gold", vec![1, 2]);
/// let order = value!({
///     "rate": 0.12345678901234567890123,
///     "customer": {"tier": tier, "referrer": null},
///     "sizes": sizes,
///     (format!("{tier}Points")): sizes.len() * 10,
/// });
/// assert_eq!(order["goldPoints"], 20);
/// assert_eq!(order["rate"].as_number(), Some(&"0.12345678901234567890123".parse()?));
/// # Ok::<(), vo_value::NumberError>(())
/// ```
#[macro_export]
macro_rules! value {
    ($($json:tt)+) => { $crate::__value!($($json)+) };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __value {
    // Elements and properties are taken one at a time, since each may be JSON or a Rust expression.
    (@array [$($done:tt)*]) => { $crate::__value!([$($done),*]) };
    (@array [$($done:tt)*] $next:tt $(, $($rest:tt)*)?) => { $crate::__value!(@array [$($done)* $next] $($($rest)*)?) };
    (@array [$($done:tt)*] - $next:tt $(, $($rest:tt)*)?) => { $crate::__value!(@array [$($done)* (- $next)] $($($rest)*)?) };
    (@array [$($done:tt)*] $next:expr $(, $($rest:tt)*)?) => { $crate::__value!(@array [$($done)* (@rust $next)] $($($rest)*)?) };

    (@object [$($name:tt $done:tt)*]) => { $crate::__value!({$($name: $done),*}) };
    (@object [$($done:tt)*] $name:tt : $next:tt $(, $($rest:tt)*)?) => {
        $crate::__value!(@object [$($done)* $name $next] $($($rest)*)?)
    };
    (@object [$($done:tt)*] $name:tt : - $next:tt $(, $($rest:tt)*)?) => {
        $crate::__value!(@object [$($done)* $name (- $next)] $($($rest)*)?)
    };
    (@object [$($done:tt)*] $name:tt : $next:expr $(, $($rest:tt)*)?) => {
        $crate::__value!(@object [$($done)* $name (@rust $next)] $($($rest)*)?)
    };

    (@name ($name:expr)) => { $crate::Str::from(::core::convert::AsRef::<str>::as_ref(&$name)) };
    (@name $name:expr) => { $crate::__value!(@name ($name)) };
    (@rust $rust:expr) => { $crate::Value::from(::core::clone::Clone::clone(&$rust)) };

    (null) => { $crate::Value::Null };
    (()) => { $crate::Value::Null };
    (($($inner:tt)+)) => { $crate::__value!($($inner)+) };
    ([$($element:tt),* $(,)?]) => {
        $crate::Value::Array($crate::Array::from(::std::vec![$($crate::__value!($element)),*]))
    };
    ([$($elements:tt)+]) => { $crate::__value!(@array [] $($elements)+) };
    ({$($name:tt : $value:tt),* $(,)?}) => {
        $crate::Value::Object($crate::Object::from(::std::vec![
            $(($crate::__value!(@name $name), $crate::__value!($value))),*
        ]))
    };
    ({$($properties:tt)+}) => { $crate::__value!(@object [] $($properties)+) };
    (- $number:literal) => { $crate::__literal("-", ::core::concat!("-", $number)) };
    (- $($rust:tt)+) => { $crate::__value!(@rust - $($rust)+) };
    ($literal:literal) => { $crate::__literal(::core::stringify!($literal), ::core::concat!($literal)) };
    ($rust:expr) => { $crate::__value!(@rust $rust) };
}

/// The value of a Rust literal, from its `source` and its `contents` as `concat!` gives them.
///
/// Going by text keeps a number from ever being an `i32` or an `f64`.
#[doc(hidden)]
pub fn literal(source: &str, contents: &str) -> Value {
    match source.as_bytes() {
        b"true" | b"false" => Value::Bool(source == "true"),
        [b'-' | b'0'..=b'9', ..] => match contents.parse::<Number>() {
            Ok(number) => number.into(),
            // Rust also allows `1.` and `01.5`.
            Err(NumberError::Syntax) => contents
                .parse::<f64>()
                .map_or_else(|_| invalid_number(contents), Value::from),
            Err(_) => invalid_number(contents),
        },
        _ => contents.into(),
    }
}
