//! Making a value of another class from the elements of an array.

use vo_value::{Array, Number, Object, Short, Str, Table, Value};

use crate::methods::sequence;
use crate::methods::string::code_point;
use crate::stream::Source;
use crate::{Context, Error, Kind, Result, Stream, describe, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The exact sum of the elements, which must be numbers; 0 if there are none.
    #[method("sum", Library, throws(Type))]
    #[signature("[Number] -> Number")]
    #[hint(Value, "write `.map(function).sum`")]
    #[example("[0.1, 0.2].sum", "0.3")]
    fn sum(cx: &mut Context, array: &Array) -> Result<Number> {
        cx.charge(array.len())?;
        let (quick, rest) = sum_while_short(array);
        rest.iter()
            .try_fold(quick.into(), |total, element| add(cx, &total, element))
    }

    /// The elements, which must be strings, joined with `separator` or nothing between them.
    #[method("join", Library, throws(Type))]
    #[signature("[String].(String?) -> String")]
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
    #[signature("[[String, T]] -> {T}")]
    #[elsewhere("fromEntries", "from_entries")]
    #[example("[['a', 1], ['b', 2]].asObject", r#"{"a": 1, "b": 2}"#)]
    fn as_object(cx: &mut Context, array: &Array) -> Result<Object> {
        sequence::as_object(cx, array)
    }

    /// The string whose code points are the elements.
    #[method("asString", Core, throws(Type, Range))]
    #[signature("[Number] -> String")]
    #[example("[104, 105].asString", r#""hi""#)]
    pub(crate) fn as_string(cx: &mut Context, array: &Array) -> Result<Str> {
        cx.charge(array.len())?;
        let mut text = Str::new();
        for element in array {
            let Value::Number(code) = element else {
                let message = format!("`asString` needs numbers, but got {}", describe(element));
                return Err(Error::new(Kind::Type, message).with_hint("`join` joins strings"));
            };
            cx.push_text(&mut text, code_point(code)?.encode_utf8(&mut [0; 4]))?;
        }
        Ok(text)
    }

    /// The stream of the elements.
    #[method("asStream", Streams)]
    #[signature("[T] -> Stream<T>")]
    #[example("[1, 2].asStream.take(5)", "[1, 2]")]
    fn as_stream(cx: &mut Context, array: Array) -> Result<Stream> {
        Stream::start(cx, Source::Elements(array))
    }

    /// `{columns, rows}`: a row of display texts for each element, and a column for each simple component of any, with `#` where it is undefined.
    #[method("asTable", Tuples)]
    #[signature("[Value] -> {columns: [String], rows: [[String]]}")]
    #[example(
        "[{a: 1}, {b: {c: true}}].asTable",
        r##"{"columns": ["a", "b.c"], "rows": [["1", "#"], ["#", "True"]]}"##
    )]
    fn as_table(cx: &mut Context, array: &Array) -> Result<Value> {
        let mut table = Table::new();
        for row in array {
            table.push_within(row, cx)?;
        }
        table.to_value_within(cx)
    }
);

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
    cx.calculate(total, as_term("sum", element)?, Number::plus)
}

/// An element of which `method` needs a number.
#[inline]
pub(crate) fn as_term<'v>(method: &str, element: &'v Value) -> Result<&'v Number> {
    element.as_number().ok_or_else(|| {
        let message = format!("`{method}` needs numbers, but got {}", describe(element));
        Error::new(Kind::Type, message).with_hint(match element {
            Value::String(_) => "`join` joins strings, and `.map(x => x.asNumber)` converts them",
            Value::Null => "leave the nulls out with `.filter(x => x != null)`",
            _ if method == "sum" => {
                "make numbers of the elements first, as in `.map(x => x.price).sum`"
            }
            _ => "make numbers of the elements first, as in `.map(x => x.price)`",
        })
    })
}

#[cold]
pub(crate) fn not_joinable(element: &Value) -> Error {
    let message = format!("`join` needs strings, but got {}", describe(element));
    Error::new(Kind::Type, message).with_hint("convert the elements with `.map(x => x.asText)`")
}
