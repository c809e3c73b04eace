//! Objects as named values.

use vo_value::{Array, Object, Str, Value};

use super::document::take_scope;
use crate::error::quote;
use crate::method::Form;
use crate::{Context, Error, Kind, Rest, Result, describe, methods};

methods!(
    pub(crate) static OBJECT: &[Method];

    /// Whether there is a property `name`.
    #[method("hasProperty", Core)]
    #[example("{a: null}.hasProperty('a')", "true")]
    fn has_property(cx: &mut Context, object: &Object, name: &Str) -> Result<bool> {
        Ok(cx.get(object, name)?.is_some())
    }

    /// The property `name`; in text, `o[name]`. With no argument, the result of the object as a document.
    #[method("value", Core, throws(Missing, Syntax, Language), form = Form::Scoped)]
    #[example("{a: 1}['a']", "1")]
    fn value(cx: &mut Context, object: &Object, name: Option<&Str>) -> Result<Value> {
        match name {
            Some(name) => present(cx, object, name).cloned(),
            None => {
                let scope = take_scope(cx);
                cx.documents().evaluate(cx, &object.clone().into(), &scope)
            }
        }
    }

    /// The object with the properties of `other` added; one of the same name is replaced in its place.
    #[method("concatenate", Core)]
    #[example("{a: 1, b: 2}.concatenate({a: 3})", r#"{"a": 3, "b": 2}"#)]
    pub(crate) fn concatenate(cx: &mut Context, object: Object, other: &Object) -> Result<Object> {
        let mut object = object;
        for (name, value) in other {
            cx.insert(&mut object, name.clone(), value.clone())?;
        }
        Ok(object)
    }

    /// The object with the property `name` set to `value`. The two may come as `[name, value]`.
    #[method("append", Core, throws(Type))]
    #[example("{a: 1}.append('b', 2)", r#"{"a": 1, "b": 2}"#)]
    fn append(
        cx: &mut Context,
        object: Object,
        name: Value,
        value: Option<Value>,
    ) -> Result<Object> {
        let (name, value) = match (name, value) {
            (name, Some(value)) => (name, value),
            (Value::Array(pair), None) if pair.len() == 2 => (pair[0].clone(), pair[1].clone()),
            (other, None) => {
                let message = format!(
                    "`append` needs a name and a value, but got {}",
                    describe(&other)
                );
                let hint = "pass `(name, value)` or `([name, value])`";
                return Err(Error::new(Kind::Type, message).with_hint(hint));
            }
        };
        let mut object = object;
        cx.insert(&mut object, as_name(&name)?.clone(), value)?;
        Ok(object)
    }

    /// The object of the properties `names`, in that order. They may come as one array.
    #[method("extract", Core, throws(Type, Missing))]
    #[example("{a: 1, b: 2, c: 3}.extract('c', 'a')", r#"{"c": 3, "a": 1}"#)]
    fn extract(cx: &mut Context, object: &Object, names: Rest) -> Result<Object> {
        let mut extracted = Object::new();
        for name in name_list(cx, &names)? {
            let value = present(cx, object, name)?.clone();
            cx.insert(&mut extracted, name.clone(), value)?;
        }
        Ok(extracted)
    }

    /// The names of the properties, in order.
    #[method("names", Core)]
    #[example("{b: 1, a: 2}.names()", r#"["b", "a"]"#)]
    fn names(cx: &mut Context, object: &Object) -> Result<Array> {
        cx.reserve(Array::bytes_for(object.len()))?;
        Ok(object.names().cloned().map(Value::String).collect())
    }
);

/// The names that come as arguments or as one array, once all are known to be strings.
pub(crate) fn name_list<'v>(
    cx: &mut Context<'_>,
    arguments: &'v [Value],
) -> Result<impl Iterator<Item = &'v Str> + use<'v>> {
    let names = match arguments {
        [Value::Array(names)] => names.as_slice(),
        names => names,
    };
    cx.charge(names.len())?;
    names.iter().try_for_each(|name| as_name(name).map(drop))?;
    Ok(names.iter().filter_map(Value::as_string))
}

/// The value as a property's name.
#[inline]
pub(crate) fn as_name(name: &Value) -> Result<&Str> {
    name.as_string().ok_or_else(|| {
        let message = format!(
            "a property's name must be a string, but got {}",
            describe(name)
        );
        Error::new(Kind::Type, message).with_hint("convert it with `.asText`")
    })
}

fn present<'o>(cx: &mut Context<'_>, object: &'o Object, name: &Str) -> Result<&'o Value> {
    cx.get(object, name)?.ok_or_else(|| {
        no_property(
            object,
            name,
            "",
            "`get(name, default)` allows it to be absent",
        )
    })
}

/// The `missing` exception, with `advice` as its hint unless a near name is a better one.
///
/// `owner` is what the program calls the object, or empty.
#[cold]
pub(crate) fn no_property(
    object: &Object,
    name: &Str,
    owner: &str,
    advice: impl Into<String>,
) -> Error {
    let within = if owner.is_empty() { "" } else { " in " };
    Error::new(
        Kind::Missing,
        format!("no property {}{within}{owner}", quote(name)),
    )
    .with_hint(advice)
    .suggesting(name, object.names().map(Str::as_str))
}
