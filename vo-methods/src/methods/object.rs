//! Objects as named values, as collections and as documents.

use std::mem;

use vo_value::{Array, Object, Str, Value};

use super::shared::{array_of_pairs, take_scope};
use crate::budget::document::catch;
use crate::dispatch::Convention;
use crate::error::quote;
use crate::{
    Combiner, Context, Error, Kind, Methods, Operand, Rest, Result, describe, methods, stack,
};

pub(super) static TABLE: Methods = Methods::new(&[METHODS]);

methods!(
    static METHODS: &[Method];

    /// Whether there is a property `name`.
    #[method("hasProperty", Core)]
    #[signature("{T}.(String) -> Boolean")]
    #[elsewhere("has", "hasOwnProperty", "containsKey")]
    #[example("{a: null}.hasProperty('a')", "true")]
    fn has_property(cx: &mut Context, object: &Object, name: &Str) -> Result<bool> {
        Ok(cx.get(object, name)?.is_some())
    }

    /// The property `name`; in text, `o[name]`. With no argument, the result of the object as a document.
    #[method("value", Core, throws(Missing, Syntax, Language), convention = Convention::Scoped, intrinsic = Value)]
    #[signature("{T}.(String) -> T; Object -> Value")]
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
    #[signature("{T}.({U}) -> {T | U}")]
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
    #[signature("{T}.(String, U) -> {T | U}; {T}.([String, U]) -> {T | U}")]
    #[elsewhere("set", "put")]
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
    #[signature("{T}.(String...) -> {T}; {T}.([String]) -> {T}")]
    #[elsewhere("pick")]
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
    #[signature("{T} -> [String]")]
    #[elsewhere("keys")]
    #[example("{b: 1, a: 2}.names()", r#"["b", "a"]"#)]
    fn names(cx: &mut Context, object: &Object) -> Result<Array> {
        cx.reserve(Array::bytes_for(object.len()))?;
        Ok(object.names().cloned().map(Value::String).collect())
    }

    /// Whether there are no properties.
    #[method("isEmpty", Library)]
    #[signature("{T} -> Boolean")]
    #[example("{}.isEmpty()", "true")]
    fn is_empty(_: &mut Context, object: &Object) -> Result<bool> {
        Ok(object.is_empty())
    }

    /// Whether there is a property `name`. In text, `name in o`.
    #[method("contains", Library)]
    #[signature("{T}.(String) -> Boolean")]
    #[example("'a' in {a: null}", "true")]
    fn contains(cx: &mut Context, object: &Object, name: &Str) -> Result<bool> {
        Ok(cx.get(object, name)?.is_some())
    }

    /// The property `name`; `default`, or null, if there is none.
    #[method("get", Library)]
    #[signature("{T}.(String) -> T | Null; {T}.(String, U) -> T | U")]
    #[example("{a: 1}.get('b', 0)", "0")]
    fn get(cx: &mut Context, object: &Object, name: &Str, default: Option<Value>) -> Result<Value> {
        let found = cx.get(object, name)?;
        Ok(found.cloned().or(default).unwrap_or_default())
    }

    /// The values of the properties, in order.
    #[method("values", Library)]
    #[signature("{T} -> [T]")]
    #[example("{b: 1, a: 2}.values()", "[1, 2]")]
    fn values(cx: &mut Context, object: &Object) -> Result<Array> {
        cx.reserve(Array::bytes_for(object.len()))?;
        Ok(object.values().cloned().collect())
    }

    /// The properties as `[name, value]` pairs, in order.
    #[method("entries", Library)]
    #[signature("{T} -> [[String, T]]")]
    #[elsewhere("items")]
    #[example("{b: 1, a: 2}.entries()", r#"[["b", 1], ["a", 2]]"#)]
    fn entries(cx: &mut Context, object: &Object) -> Result<Array> {
        let pair = |(name, value): &(Str, Value)| (name.clone().into(), value.clone());
        array_of_pairs(cx, object.iter().map(pair))
    }

    /// The object with each value replaced by what `function` gives for it.
    #[method("mapValues", Library)]
    #[signature("{T}.(T -> U) -> {U}")]
    #[example("{a: 1, b: 2}.mapValues(x => x * 10)", r#"{"a": 10, "b": 20}"#)]
    fn map_values(cx: &mut Context, object: Object, function: Combiner) -> Result<Object> {
        cx.reserve(object.growth(0))?;
        cx.charge(object.len())?;
        let mut object = object;
        for value in object.values_mut() {
            *value = function.call(cx, &mut [Operand::Owned(mem::take(value))])?;
        }
        Ok(object)
    }

    /// The object without the properties `names`, which it need not have. They may come as one array.
    #[method("without", Library, throws(Type))]
    #[signature("{T}.(String...) -> {T}; {T}.([String]) -> {T}")]
    #[elsewhere("omit", "delete", "remove")]
    #[example("{a: 1, b: 2}.without('a', 'z')", r#"{"b": 2}"#)]
    fn without(cx: &mut Context, object: Object, names: Rest) -> Result<Object> {
        let mut unwanted = Object::new();
        for name in name_list(cx, &names)? {
            if cx.get(&object, name)?.is_some() {
                cx.insert(&mut unwanted, name.clone(), Value::Null)?;
            }
        }
        let mut object = object;
        if !unwanted.is_empty() {
            cx.reserve(object.growth(0))?;
            // Every name is looked up, and those that stay are indexed again.
            cx.charge(3 * object.len())?;
            cx.charge_text(object.names().map(|name| name.len()).sum())?;
            object.retain(|name, _| unwanted.position(name).is_none());
        }
        Ok(object)
    }

    /// The object with the properties of `other` added; one of the same name is replaced in its place. In text, `a + b`.
    #[method("plus", Library, intrinsic = Plus)]
    #[signature("{T}.({U}) -> {T | U}")]
    #[example("{a: 1, b: 2} + {a: 3}", r#"{"a": 3, "b": 2}"#)]
    fn plus(cx: &mut Context, object: Object, other: &Object) -> Result<Object> {
        concatenate(cx, object, other)
    }

    /// The object with the properties of `other` added. Where both have an object under one name, those are merged too; any other value of `other`, an array or null included, replaces the target's.
    #[method("merge", Sequences)]
    #[signature("Object.(Object) -> Object")]
    #[elsewhere("deepMerge", "mergeDeep")]
    #[example(
        "{a: {x: 1, y: 2}}.merge({a: {y: 3}, b: 4})",
        r#"{"a": {"x": 1, "y": 3}, "b": 4}"#
    )]
    fn merge(cx: &mut Context, object: Object, other: &Object) -> Result<Object> {
        let mut object = object;
        for (name, value) in other {
            let merged = match (cx.get(&object, name)?, value) {
                (Some(Value::Object(own)), Value::Object(value)) => {
                    let own = own.clone();
                    // Emptying its place first lets an object with no other owner change in place.
                    cx.insert(&mut object, name.clone(), Value::Null)?;
                    stack::guard(|| merge(cx, own, value))?.into()
                }
                _ => value.clone(),
            };
            cx.insert(&mut object, name.clone(), merged)?;
        }
        Ok(object)
    }

    /// The document, ready to use: an `Expression` for VO, the parsed value for JSON.
    #[method("compile", Core, throws(Syntax, Language), intrinsic = Compile)]
    #[signature("Object -> Value")]
    #[example(
        "{lang: 'VO', ast: {kind: 'value', value: 1}}.compile().hasType(VO.ValueExpr)",
        "true"
    )]
    fn compile(cx: &mut Context, document: &Value) -> Result<Value> {
        cx.documents().compile(cx, document)
    }

    /// The result of the document. If it throws, the result of the document `handlers.catch`, which sees the thrown value as `error`; failing that, the value `handlers.default`.
    #[method("try", Core, throws(Missing), convention = Convention::Scoped, intrinsic = Try)]
    #[signature("Object.(Object) -> Value")]
    #[example("try VO.throw('oops') catch error", r#""oops""#)]
    fn attempt(cx: &mut Context, document: &Value, handlers: &Object) -> Result<Value> {
        let mut scope = take_scope(cx);
        let (handler, default) = (handlers.get("catch"), handlers.get("default"));
        if handler.is_none() && default.is_none() {
            return Err(Error::new(
                Kind::Missing,
                "`try` needs a `catch` or a `default`",
            ));
        }
        let outcome = cx.documents().evaluate(cx, document, &scope);
        let outcome = match (outcome, handler) {
            (Err(error), Some(handler)) => {
                let thrown = catch(cx, error)?;
                cx.insert(&mut scope.bindings, "error".into(), thrown)?;
                cx.documents().evaluate(cx, handler, &scope)
            }
            (outcome, _) => outcome,
        };
        match (outcome, default) {
            (Err(error), Some(default)) => catch(cx, error).map(|_| default.clone()),
            (outcome, _) => outcome,
        }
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
