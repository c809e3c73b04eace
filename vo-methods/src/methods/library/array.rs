//! Looking into arrays, and making other values of them.

use vo_value::{Array, Number, Object, Short, Str, Value};

use super::slice::clamped;
use crate::methods::core::array::concatenate;
use crate::methods::core::object::as_name;
use crate::{Context, Count, Error, Kind, Result, describe, methods};

methods!(
    pub(crate) static ARRAY: &[Method];

    /// Whether there are no elements.
    #[method("isEmpty", Library)]
    #[example("[null].isEmpty", "false")]
    fn is_empty(_: &mut Context, array: &Array) -> Result<bool> {
        Ok(array.is_empty())
    }

    /// The first element, which the array must have.
    #[method("first", Library, throws(Range))]
    #[example("[7, 8].first", "7")]
    fn first(_: &mut Context, array: &Array) -> Result<Value> {
        array.first().cloned().ok_or_else(|| no_elements("first"))
    }

    /// The last element, which the array must have.
    #[method("last", Library, throws(Range))]
    #[example("[7, 8].last", "8")]
    fn last(_: &mut Context, array: &Array) -> Result<Value> {
        array.last().cloned().ok_or_else(|| no_elements("last"))
    }

    /// The element at `index`; `default`, or null, if the index is negative or past the end.
    #[method("get", Library, throws(Range))]
    #[example("[7, 8].get(2, 0)", "0")]
    fn get(
        _: &mut Context,
        array: &Array,
        index: &Number,
        default: Option<Value>,
    ) -> Result<Value> {
        if !index.is_integer() {
            let got = describe(&index.clone().into());
            let message = format!("`get` needs a whole number for `index`, but got {got}");
            return Err(Error::new(Kind::Range, message));
        }
        let found = Count::of(index).and_then(|index| array.get(index.get()));
        Ok(found.cloned().or(default).unwrap_or_default())
    }

    /// Whether an element equals `element`. In text, `x in xs`.
    #[method("contains", Library, throws(Incomparable))]
    #[example("2.0 in [1, 2]", "true")]
    fn contains(cx: &mut Context, array: &Array, element: &Value) -> Result<bool> {
        Ok(position(cx, array, element)?.is_some())
    }

    /// The index of the first element that equals `element`, or -1.
    #[method("indexOf", Library, throws(Incomparable))]
    #[example("['a', 'b'].indexOf('b')", "1")]
    fn index_of(cx: &mut Context, array: &Array, element: &Value) -> Result<Value> {
        Ok(position(cx, array, element)?.map_or(Value::from(-1), Value::from))
    }

    /// The elements from index `from` up to, but without, `upto` or the end. A negative index counts from the end, and both are clamped.
    #[method("slice", Library, throws(Range))]
    #[example("[1, 2, 3].slice(-2)", "[2, 3]")]
    fn slice(
        _: &mut Context,
        array: &Array,
        from: &Number,
        upto: Option<&Number>,
    ) -> Result<Array> {
        Ok(array.slice(clamped(from, upto, array.len())?))
    }

    /// The array with the elements of `other` after its own. In text, `a + b`.
    #[method("plus", Library)]
    #[example("[1] + [2, 3]", "[1, 2, 3]")]
    fn plus(cx: &mut Context, array: Array, other: &Array) -> Result<Array> {
        concatenate(cx, array, other)
    }

    /// The elements, last first.
    #[method("reverse", Library)]
    #[example("[1, 2, 3].reverse", "[3, 2, 1]")]
    fn reverse(cx: &mut Context, array: Array) -> Result<Array> {
        cx.reserve(array.growth(0))?;
        cx.charge(array.len())?;
        let mut array = array;
        array.make_mut().reverse();
        Ok(array)
    }

    /// The array with each element that is an array replaced by its elements: one level, no deeper.
    #[method("flatten", Library)]
    #[example("[[1, [2]], 3].flatten", "[1, [2], 3]")]
    fn flatten(cx: &mut Context, array: &Array) -> Result<Array> {
        cx.charge(array.len())?;
        let len = array.iter().map(|element| spliced(element).len());
        let len = len.fold(0, usize::saturating_add);
        cx.reserve(Array::bytes_for(len))?;
        let mut flat = Vec::with_capacity(len);
        for element in array {
            flat.extend_from_slice(spliced(element));
        }
        Ok(flat.into())
    }

    /// The pairs of elements at the same index, as many as the shorter array has.
    #[method("zip", Library)]
    #[example("[1, 2, 3].zip(['a', 'b'])", r#"[[1, "a"], [2, "b"]]"#)]
    fn zip(cx: &mut Context, array: &Array, other: &Array) -> Result<Array> {
        let pairs = array.iter().cloned().zip(other.iter().cloned());
        array_of_pairs(cx, pairs)
    }

    /// The exact sum of the elements, which must be numbers; 0 if there are none.
    #[method("sum", Library, throws(Type))]
    #[example("[0.1, 0.2].sum", "0.3")]
    fn sum(cx: &mut Context, array: &Array) -> Result<Number> {
        cx.charge(array.len())?;
        let (quick, rest) = sum_while_short(array);
        rest.iter()
            .try_fold(quick.into(), |total, element| add(cx, &total, element))
    }

    /// The elements, which must be strings, joined with `separator` or nothing between them.
    #[method("join", Library, throws(Type))]
    #[example("['a', 'b'].join(', ')", r#""a, b""#)]
    fn join(cx: &mut Context, array: &Array, separator: Option<&Str>) -> Result<String> {
        let separator = separator.map_or("", Str::as_str);
        cx.charge(2 * array.len())?;
        let mut bytes = separator
            .len()
            .saturating_mul(array.len().saturating_sub(1));
        for element in array {
            let text = element.as_str().ok_or_else(|| not_joinable(element))?;
            bytes = bytes.saturating_add(text.len());
        }
        cx.reserve(bytes)?;
        let mut joined = String::with_capacity(bytes);
        for (at, text) in array.iter().filter_map(Value::as_str).enumerate() {
            if at > 0 {
                joined.push_str(separator);
            }
            joined.push_str(text);
        }
        Ok(joined)
    }

    /// The object whose properties are the elements, each `[name, value]`. Of repeated names, the last gives the value.
    #[method("asObject", Library, throws(Type))]
    #[example("[['a', 1], ['b', 2]].asObject", r#"{"a": 1, "b": 2}"#)]
    fn as_object(cx: &mut Context, array: &Array) -> Result<Object> {
        let mut object = Object::new();
        for element in array {
            let Some([name, value]) = element.as_array().map(Array::as_slice) else {
                let got = describe(element);
                let message = format!("`asObject` needs [name, value] pairs, but got {got}");
                return Err(Error::new(Kind::Type, message)
                    .with_hint("each element must be an array of exactly two elements"));
            };
            cx.insert(&mut object, as_name(name)?.clone(), value.clone())?;
        }
        Ok(object)
    }
);

fn position(cx: &mut Context<'_>, array: &Array, wanted: &Value) -> Result<Option<usize>> {
    for (at, element) in array.iter().enumerate() {
        if cx.equal(element, wanted)? {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

fn spliced(element: &Value) -> &[Value] {
    match element {
        Value::Array(elements) => elements,
        other => std::slice::from_ref(other),
    }
}

/// An array of two-element arrays.
pub(super) fn array_of_pairs(
    cx: &mut Context<'_>,
    pairs: impl ExactSizeIterator<Item = (Value, Value)>,
) -> Result<Array> {
    let inner = pairs.len().saturating_mul(Array::bytes_for(2));
    cx.reserve(Array::bytes_for(pairs.len()).saturating_add(inner))?;
    let pair = |(a, b)| Value::Array(vec![a, b].into());
    Ok(pairs.map(pair).collect())
}

/// The sum of as many leading elements as add in registers, and the elements that remain.
fn sum_while_short(elements: &[Value]) -> (Short, &[Value]) {
    let mut total = Short::from(0);
    for (at, element) in elements.iter().enumerate() {
        let term = element.as_number().and_then(Number::short);
        match term.and_then(|term| total.checked_add(term)) {
            Some(sum) => total = sum,
            None => return (total, &elements[at..]),
        }
    }
    (total, &[])
}

/// One step of `sum`.
pub(crate) fn add(cx: &mut Context<'_>, total: &Number, element: &Value) -> Result<Number> {
    let Value::Number(term) = element else {
        let message = format!("`sum` needs numbers, but got {}", describe(element));
        let hint = match element {
            Value::String(_) => "`join` joins strings, and `.asNumber` converts one",
            _ => "`filter` or `map` the elements first",
        };
        return Err(Error::new(Kind::Type, message).with_hint(hint));
    };
    cx.calculate(total, term, Number::plus)
}

#[cold]
fn not_joinable(element: &Value) -> Error {
    let message = format!("`join` needs strings, but got {}", describe(element));
    Error::new(Kind::Type, message).with_hint("convert the elements with `.map(x => x.asText)`")
}

/// The `range` exception of a `method` that needs an element.
#[cold]
pub(super) fn no_elements(method: &str) -> Error {
    let message = format!("`{method}` needs an element, but the array is empty");
    Error::new(Kind::Range, message).with_hint("test `.isEmpty` first")
}
