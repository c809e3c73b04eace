//! What `a.p`, `a?.p` and `a ?? b` mean.

use vo_value::{Str, Value, types};

use crate::dispatch::{Convention, find_method, method_hint, no_method};
use crate::error::quote;
use crate::methods::object::no_property;
use crate::{Context, Error, Kind, Method, Operand, Result, cost, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// An object's own property `name`; on any other value, its method `name`, called with no arguments. `default` is the result for null, and for an object without the property. In text, `a.name` and `a?.name`.
    #[method("property", Library, throws(Missing, Method, Arity), intrinsic = Property)]
    #[signature("Value.(String, Value?) -> Value")]
    #[example("[{length: 5}.length, [7].length, null?.length]", "[5, 1, null]")]
    fn property(
        cx: &mut Context,
        target: &Value,
        name: &Str,
        default: Option<Value>,
    ) -> Result<Value> {
        cx.charge(cost::LOOKUP)?;
        read_property(cx, Operand::Borrowed(target), name, default, "", |target| {
            find_method(target.class(), name).ok_or_else(|| no_method(target, name))
        })
    }

    /// The target, unless it is null; `other` is evaluated only then. In text, `a ?? b`.
    #[method("orElse", Library, convention = Convention::Lazy(|target| !target.is_null()), intrinsic = OrElse)]
    #[signature("(Null | T).(U) -> T | U reads T")]
    #[example("[null ?? 1, false ?? 1]", "[1, false]")]
    fn or_else(_: &mut Context, target: Value, other: Value) -> Result<Value> {
        Ok(if target.is_null() { other } else { target })
    }
);

/// What `property` gives, where `find` gives the method of that name, and `owner` names the target in messages.
#[inline]
pub fn read_property(
    cx: &mut Context<'_>,
    target: Operand<'_>,
    name: &Str,
    default: Option<Value>,
    owner: &str,
    find: impl FnOnce(&Value) -> Result<&'static Method>,
) -> Result<Value> {
    match (&*target, default) {
        (Value::Object(object), default) => {
            let found = cx.get(object, name)?.cloned().or(default);
            found.ok_or_else(|| no_property(object, name, owner, advice(name)))
        }
        (Value::Null, Some(default)) => Ok(default),
        (Value::Null, None) => match find(&target) {
            Ok(method) => method.call(cx, &mut [target]),
            Err(_) => Err(property_of_null(name)),
        },
        _ => find(&target)?.call(cx, &mut [target]),
    }
}

#[cold]
fn advice(name: &Str) -> String {
    const ABSENT: &str = "use `?.` for a property that may be absent";
    match find_method(&types::OBJECT, name) {
        Some(method) if method.accepts(0) => {
            format!("on an object `.{name}` reads a property; write `.{name}()` for the method")
        }
        _ => match method_hint(Some(&types::OBJECT), name) {
            Some(hint) => format!("{hint}; or {ABSENT}"),
            None => ABSENT.to_owned(),
        },
    }
}

#[cold]
fn property_of_null(name: &Str) -> Error {
    let message = format!("null has no property or method {}", quote(name));
    Error::new(Kind::Method, message).with_hint("use `?.` where a value may be null")
}
