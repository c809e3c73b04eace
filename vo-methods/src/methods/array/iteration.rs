//! The methods that call a function on each element of an array.

use vo_value::heap::Held;
use vo_value::{Array, Value};

use crate::{Combiner, Context, Error, Kind, Operand, Result, Stream, describe, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// What `function` gives for each element.
    #[method("map", Library, intrinsic = Map)]
    #[signature("[T].(T -> U) -> [U]")]
    #[example("[1, 2].map(x => x * 10)", "[10, 20]")]
    pub(super) fn map(cx: &mut Context, array: &Array, function: Combiner) -> Result<Array> {
        cx.reserve(Array::bytes_for(array.len()))?;
        let _held = Held::new(Array::bytes_for(array.len()));
        let mut results = Vec::with_capacity(array.len());
        for element in array {
            results.push(function.call(cx, &mut [Operand::Borrowed(element)])?);
        }
        Ok(results.into())
    }

    /// The elements for which `predicate` gives `true`.
    #[method("filter", Library, throws(Type), intrinsic = Filter)]
    #[signature("[T].(T -> Boolean) -> [T]")]
    #[elsewhere("where", "select")]
    #[example("[1, 2, 3].filter(x => x != 2)", "[1, 3]")]
    fn filter(cx: &mut Context, array: &Array, predicate: Combiner) -> Result<Array> {
        let mut kept = Array::new();
        for element in array {
            if holds(cx, "filter", Some(&predicate), element)? {
                cx.push(&mut kept, element.clone())?;
            }
        }
        Ok(kept)
    }

    /// The elements of the arrays or streams that `function` gives for each element, one after another.
    #[method("flatMap", Library, throws(Type))]
    #[signature("[T].(T -> [U] | Stream<U>) -> [U]")]
    #[example("[1, 2].flatMap(x => [x, -x])", "[1, -1, 2, -2]")]
    fn flat_map(cx: &mut Context, array: &Array, function: Combiner) -> Result<Array> {
        let mut results = Array::new();
        for element in array {
            cx.charge(1)?;
            match function.call(cx, &mut [Operand::Borrowed(element)])? {
                Value::Array(part) => cx.extend(&mut results, &part)?,
                other => {
                    let stream = other.downcast_ref::<Stream>();
                    let part = stream.ok_or_else(|| not_a_sequence(&other))?.collect(cx)?;
                    cx.extend(&mut results, &part)?;
                }
            }
        }
        Ok(results)
    }

    /// What `function(accumulator, element)` gives for the last element, where the accumulator is its result for the element before, or `initial`.
    #[method("reduce", Library, intrinsic = Reduce)]
    #[signature("[T].(A, (A, T) -> A) -> A")]
    #[elsewhere("fold", "inject")]
    #[hint(
        Value,
        "the initial value comes first, as in `.reduce(0, (total, x) => total + x)`"
    )]
    #[example("[2, 3, 4].reduce(1, (product, x) => product * x)", "24")]
    fn reduce(
        cx: &mut Context,
        array: &Array,
        initial: Value,
        function: Combiner,
    ) -> Result<Value> {
        array.iter().try_fold(initial, |accumulator, element| {
            cx.charge(1)?;
            // Owned, so that the function can append to it in place.
            let accumulator = Operand::Owned(accumulator);
            function.call(cx, &mut [accumulator, Operand::Borrowed(element)])
        })
    }

    /// Whether `predicate` gives `true` for some element; it stops at the first. With no predicate, the elements are the booleans.
    #[method("any", Library, throws(Type), intrinsic = Any)]
    #[signature("[T].(T -> Boolean) -> Boolean; [Boolean] -> Boolean")]
    #[elsewhere("exists", "some")]
    #[example("[1, 5].any(x => x > 3)", "true")]
    fn any(cx: &mut Context, array: &Array, predicate: Option<Combiner>) -> Result<bool> {
        Ok(first_with(cx, "any", array, predicate.as_ref(), true)?.is_some())
    }

    /// Whether `predicate` gives `true` for every element; it stops at the first `false`. With no predicate, the elements are the booleans.
    #[method("all", Library, throws(Type), intrinsic = All)]
    #[signature("[T].(T -> Boolean) -> Boolean; [Boolean] -> Boolean")]
    #[elsewhere("every", "forall")]
    #[example("[1, 5].all(x => x > 3)", "false")]
    fn all(cx: &mut Context, array: &Array, predicate: Option<Combiner>) -> Result<bool> {
        Ok(first_with(cx, "all", array, predicate.as_ref(), false)?.is_none())
    }

    /// The number of elements for which `predicate` gives `true`; with no predicate, of all elements.
    #[method("count", Library, throws(Type), intrinsic = Count)]
    #[signature("[T].(T -> Boolean) -> Number; [T] -> Number")]
    #[example("[1, 5, 9].count(x => x > 3)", "2")]
    fn count(cx: &mut Context, array: &Array, predicate: Option<Combiner>) -> Result<usize> {
        let Some(predicate) = &predicate else {
            return Ok(array.len());
        };
        array.iter().try_fold(0, |count, element| {
            Ok(count + usize::from(holds(cx, "count", Some(predicate), element)?))
        })
    }

    /// The first element for which `predicate` gives `true`, or null.
    #[method("find", Library, throws(Type), intrinsic = Find)]
    #[signature("[T].(T -> Boolean) -> T | Null")]
    #[example("[1, 5, 9].find(x => x > 3)", "5")]
    fn find(cx: &mut Context, array: &Array, predicate: Combiner) -> Result<Value> {
        let found = first_with(cx, "find", array, Some(&predicate), true)?;
        Ok(found.cloned().unwrap_or_default())
    }
);

fn first_with<'a>(
    cx: &mut Context<'_>,
    method: &str,
    array: &'a Array,
    predicate: Option<&Combiner>,
    wanted: bool,
) -> Result<Option<&'a Value>> {
    for element in array {
        if holds(cx, method, predicate, element)? == wanted {
            return Ok(Some(element));
        }
    }
    Ok(None)
}

/// What `predicate` gives for `element`, or the element itself where there is no predicate.
#[inline]
pub(crate) fn holds(
    cx: &mut Context<'_>,
    method: &str,
    predicate: Option<&Combiner>,
    element: &Value,
) -> Result<bool> {
    cx.charge(1)?;
    match predicate {
        Some(predicate) => predicate.test(cx, method, element),
        None => element
            .as_bool()
            .ok_or_else(|| not_a_boolean(method, element)),
    }
}

#[cold]
fn not_a_boolean(method: &str, element: &Value) -> Error {
    let got = describe(element);
    let message = format!("`{method}` with no function needs booleans, but got {got}");
    Error::new(Kind::Type, message)
        .with_hint(format!("pass a test, as in `{method}(x => x != null)`"))
}

#[cold]
fn not_a_sequence(result: &Value) -> Error {
    let got = describe(result);
    let message =
        format!("the function of `flatMap` must give an array or a stream, but gave {got}");
    Error::new(Kind::Type, message).with_hint("`map` takes a function that gives one element")
}
