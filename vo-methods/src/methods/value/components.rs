//! The classes of value, tuples and their components.

use vo_value::{Array, ChainError, Str, Value};

use crate::error::quote;
use crate::{Context, Error, Kind, Result, describe, methods, stack};

methods!(
    pub(super) static METHODS: &[Method];

    /// Whether the target is null, a boolean, a number or a string.
    #[method("isPrimitive", Tuples)]
    #[signature("Value -> Boolean")]
    #[example("[null.isPrimitive, [].isPrimitive]", "[true, false]")]
    fn is_primitive(_: &mut Context, target: &Value) -> Result<bool> {
        Ok(target.is_primitive())
    }

    /// Whether the target is a combiner: a closure, a bound method, an operator or a host's function.
    #[method("isFunction", Tuples)]
    #[signature("Value -> Boolean")]
    #[example("(x => x).isFunction", "true")]
    fn is_function(_: &mut Context, target: &Value) -> Result<bool> {
        Ok(target.is_function())
    }

    /// Whether the target is anything but an array or an object.
    #[method("isAtomic", Tuples)]
    #[signature("Value -> Boolean")]
    #[example("'abc'.isAtomic", "true")]
    fn is_atomic(_: &mut Context, target: &Value) -> Result<bool> {
        Ok(target.is_atomic())
    }

    /// Whether the target is an array or an object.
    #[method("isCompound", Tuples)]
    #[signature("Value -> Boolean")]
    #[example("[].isCompound", "true")]
    fn is_compound(_: &mut Context, target: &Value) -> Result<bool> {
        Ok(target.is_compound())
    }

    /// The target with each array, at every depth, as an object whose names are the indexes.
    #[method("asTuple", Tuples)]
    #[signature("Value -> Value")]
    #[example("[1, [2]].asTuple", r#"{"0": 1, "1": {"0": 2}}"#)]
    fn as_tuple(cx: &mut Context, target: &Value) -> Result<Value> {
        target.to_tuple_within(cx)
    }

    /// The chains of all components at every depth, a parent before its children.
    #[method("embeddedComponents", Tuples)]
    #[signature("Value -> [String]")]
    #[example("{a: {b: 1}, c: 2}.embeddedComponents()", r#"["a", "a.b", "c"]"#)]
    fn embedded_components(cx: &mut Context, target: &Value) -> Result<Array> {
        let chains = target.embedded_components_within(cx)?;
        strings(cx, chains)
    }

    /// The chains of the components at every depth that are atomic.
    #[method("simpleComponents", Tuples)]
    #[signature("Value -> [String]")]
    #[example("{a: {b: 1}, c: [2]}.simpleComponents()", r#"["a.b", "c.0"]"#)]
    fn simple_components(cx: &mut Context, target: &Value) -> Result<Array> {
        let chains = target.simple_components_within(cx)?;
        strings(cx, chains)
    }

    /// The component that `chain` leads to: names and indexes joined by dots, a name with a dot in double quotes.
    #[method("chain", Tuples, throws(Missing, Syntax))]
    #[signature("Value.(String) -> Value")]
    #[example("{a: {b: [7]}}.chain('a.b.0')", "7")]
    fn chain(cx: &mut Context, target: &Value, chain: &Str) -> Result<Value> {
        // The charge is by length, since a chain may have a name for every two bytes.
        cx.charge(2 * chain.len())?;
        let found = target.chain(chain).cloned();
        found.map_err(|error| broken_chain(target, chain, &error))
    }

    /// The target and every value inside it, at any depth: a parent before its children, and those in their order.
    #[method("descendants", Sequences)]
    #[signature("Value -> [Value]")]
    #[elsewhere("recurse")]
    #[example("{a: [1], b: 2}.descendants()", r#"[{"a": [1], "b": 2}, [1], 1, 2]"#)]
    fn descendants(cx: &mut Context, target: &Value) -> Result<Array> {
        let mut found = Array::new();
        descend(cx, target, &mut found).map(|()| found)
    }
);

fn descend(cx: &mut Context<'_>, value: &Value, found: &mut Array) -> Result<()> {
    cx.charge(1)?;
    cx.push(found, value.clone())?;
    let visit = |child| descend(cx, child, found);
    match value {
        Value::Array(array) => stack::guard(|| array.iter().try_for_each(visit)),
        Value::Object(object) => stack::guard(|| object.values().try_for_each(visit)),
        _ => Ok(()),
    }
}

fn strings(cx: &mut Context<'_>, chains: Vec<Str>) -> Result<Array> {
    cx.reserve(Array::bytes_for(chains.len()))?;
    Ok(chains.into_iter().map(Value::String).collect())
}

#[cold]
fn broken_chain(target: &Value, chain: &Str, error: &ChainError) -> Error {
    let ChainError::Missing { name, offset, .. } = error else {
        return Error::new(Kind::Syntax, format!("{error}: {}", quote(chain)))
            .with_hint(r#"join names with dots, and quote odd ones as JSON does: a."b.c".0"#);
    };
    let before = &chain[..offset.saturating_sub(1)];
    let parent = target.chain(before).unwrap_or(target);
    let mut message = format!("no component {} in {}", quote(name), describe(parent));
    if !before.is_empty() {
        message += &format!(" at {}", quote(&before.into()));
    }
    let names = parent.as_object().into_iter().flat_map(|o| o.names());
    Error::new(Kind::Missing, message)
        .with_hint("`embeddedComponents()` lists the chains that a value has")
        .suggesting(name, names.map(Str::as_str))
}
