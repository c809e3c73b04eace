//! Reaching into a value by name, index or JSON Pointer.

use std::borrow::Cow;
use std::ops::Index;

use crate::{Object, Str, Value};

static NULL: Value = Value::Null;

/// A property's name or an element's index: what [`Value::get`] and `value[key]` take.
pub trait Key: sealed::Find {}

impl<T: sealed::Find + ?Sized> Key for T {}

mod sealed {
    use super::{Str, Value};

    pub trait Find {
        fn find_in<'v>(&self, value: &'v Value) -> Option<&'v Value>;
    }

    impl Find for usize {
        fn find_in<'v>(&self, value: &'v Value) -> Option<&'v Value> {
            value.as_array()?.get(*self)
        }
    }

    impl Find for str {
        fn find_in<'v>(&self, value: &'v Value) -> Option<&'v Value> {
            value.as_object()?.get(self)
        }
    }

    impl Find for String {
        fn find_in<'v>(&self, value: &'v Value) -> Option<&'v Value> {
            self.as_str().find_in(value)
        }
    }

    impl Find for Str {
        fn find_in<'v>(&self, value: &'v Value) -> Option<&'v Value> {
            self.as_str().find_in(value)
        }
    }

    impl<T: Find + ?Sized> Find for &T {
        fn find_in<'v>(&self, value: &'v Value) -> Option<&'v Value> {
            T::find_in(self, value)
        }
    }
}

impl Value {
    /// An object's property or an array's element, if there is one.
    ///
    /// ```
    /// let order = vo_value::value!({"coupon": null, "items": ["tea"]});
    /// assert!(order.get("coupon").is_some());
    /// assert!(order.get("gift").is_none());
    /// assert_eq!(order["items"].get(0).unwrap(), "tea");
    /// ```
    pub fn get(&self, key: impl Key) -> Option<&Value> {
        key.find_in(self)
    }

    /// The part that a JSON Pointer (RFC 6901) names; `None` if there is none, or the pointer is malformed.
    ///
    /// ```
    /// let routes = vo_value::value!({"paths": {"/orders": ["get", "post"]}});
    /// assert_eq!(routes.pointer("/paths/~1orders/1").unwrap(), "post");
    /// assert_eq!(routes.pointer(""), Some(&routes));
    /// ```
    pub fn pointer(&self, pointer: &str) -> Option<&Value> {
        if pointer.is_empty() {
            return Some(self);
        }
        pointer
            .strip_prefix('/')?
            .split('/')
            .try_fold(self, |value, token| match value {
                Self::Object(object) => object.get(&unescape(token)?),
                Self::Array(array) => array.get(parse_index(token)?),
                _ => None,
            })
    }
}

fn unescape(token: &str) -> Option<Cow<'_, str>> {
    if !token.contains('~') {
        return Some(token.into());
    }
    let is_well_formed = token
        .split('~')
        .skip(1)
        .all(|rest| rest.starts_with(['0', '1']));
    is_well_formed.then(|| token.replace("~1", "/").replace("~0", "~").into())
}

fn parse_index(token: &str) -> Option<usize> {
    match token.as_bytes() {
        [b'0'] | [b'1'..=b'9', ..] => token.parse().ok(),
        _ => None,
    }
}

/// Gives `null` where [`Value::get`] gives `None`, so that a chain such as `order["items"][0]` never panics.
impl<K: Key> Index<K> for Value {
    type Output = Value;

    fn index(&self, key: K) -> &Value {
        self.get(key).unwrap_or(&NULL)
    }
}

/// Gives `null` for an absent name.
impl Index<&str> for Object {
    type Output = Value;

    fn index(&self, name: &str) -> &Value {
        self.get(name).unwrap_or(&NULL)
    }
}
