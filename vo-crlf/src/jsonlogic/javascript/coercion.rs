//! JavaScript's conversions of a value to a number and to a text.

use vo_expr::{Context, Result};
use vo_methods::stack;
use vo_value::json::NonData;
use vo_value::{Array, Custom, Number, Object, Str, Type, Value};

use crate::cost;
use crate::jsonlogic::coercion::json_numeral;

/// A value of JavaScript that JSON lacks. It is null once it leaves the rule.
#[derive(Clone, Copy)]
pub(in crate::jsonlogic) enum Special {
    /// An argument that is left out.
    Undefined,
    /// NaN or an infinity.
    NonFinite(f64),
}

impl Custom for Special {
    fn class(&self) -> &'static Type {
        static SPECIAL: Type = Type::new("JavaScriptValue");
        &SPECIAL
    }

    fn display(&self) -> Str {
        match *self {
            Self::Undefined => "undefined",
            Self::NonFinite(f64::INFINITY) => "Infinity",
            Self::NonFinite(f64::NEG_INFINITY) => "-Infinity",
            Self::NonFinite(_) => "NaN",
        }
        .into()
    }
}

impl Special {
    pub(in crate::jsonlogic) fn is_truthy(&self) -> bool {
        matches!(self, Self::NonFinite(number) if number.is_infinite())
    }
}

pub(super) fn undefined() -> Value {
    Value::custom(Special::Undefined)
}

pub(super) fn is_undefined(value: &Value) -> bool {
    matches!(value.downcast_ref(), Some(Special::Undefined))
}

pub(super) fn is_nullish(value: &Value) -> bool {
    value.is_null() || is_undefined(value)
}

/// Whether JavaScript would hold the value by reference.
pub(super) fn is_object(value: &Value) -> bool {
    match value {
        Value::Array(_) | Value::Object(_) => true,
        Value::Opaque(_) => value.downcast_ref::<Special>().is_none(),
        _ => false,
    }
}

/// A number of JavaScript, but exact.
#[derive(Clone)]
pub(super) enum Numeric {
    Finite(Number),
    NonFinite(f64),
}

pub(super) const NAN: Numeric = Numeric::NonFinite(f64::NAN);

impl Numeric {
    /// A double that behaves as this does beside NaN, an infinity or a zero divisor.
    pub(super) fn stand_in(&self) -> f64 {
        match self {
            Self::NonFinite(number) => *number,
            Self::Finite(number) if number.is_zero() => 0.0,
            Self::Finite(number) if number.is_negative() => -1.0,
            Self::Finite(_) => 1.0,
        }
    }
}

impl From<Numeric> for Value {
    fn from(number: Numeric) -> Self {
        match number {
            Numeric::Finite(number) => number.into(),
            Numeric::NonFinite(number) => Self::custom(Special::NonFinite(number)),
        }
    }
}

/// The value, if its type in JavaScript is `number`.
pub(super) fn as_numeric(value: &Value) -> Option<Numeric> {
    match (value, value.downcast_ref()) {
        (Value::Number(number), _) => Some(Numeric::Finite(number.clone())),
        (_, Some(Special::NonFinite(number))) => Some(Numeric::NonFinite(*number)),
        _ => None,
    }
}

/// `Number(value)`.
pub(super) fn to_number(cx: &mut Context<'_>, value: &Value) -> Result<Numeric> {
    match (as_numeric(value), value) {
        (Some(number), _) => return Ok(number),
        (_, Value::Null) => return Ok(Numeric::Finite(0.into())),
        (_, Value::Bool(truth)) => return Ok(Numeric::Finite(i32::from(*truth).into())),
        _ => {}
    }
    let text = numeral_text(cx, value)?;
    let text = text.trim_matches(is_space);
    match text.as_bytes() {
        [] => Ok(Numeric::Finite(0.into())),
        [b'0', b'x' | b'X', _, ..] => in_radix(cx, &text[2..], 16),
        [b'0', b'o' | b'O', _, ..] => in_radix(cx, &text[2..], 8),
        [b'0', b'b' | b'B', _, ..] => in_radix(cx, &text[2..], 2),
        _ if leading_numeral(text) == text => decimal(cx, text),
        _ => Ok(NAN),
    }
}

/// `parseFloat(value)`.
pub(super) fn parse_float(cx: &mut Context<'_>, value: &Value) -> Result<Numeric> {
    if let Some(number) = as_numeric(value) {
        return Ok(number);
    }
    let text = numeral_text(cx, value)?;
    decimal(cx, leading_numeral(text.trim_start_matches(is_space)))
}

/// The value's text, with the reading of a number from it paid for.
fn numeral_text(cx: &mut Context<'_>, value: &Value) -> Result<Str> {
    let text = to_text(cx, value)?;
    cx.charge(2 * cost::NUMERAL + text.len())?;
    Ok(text)
}

fn is_space(character: char) -> bool {
    character == '\u{feff}' || character.is_whitespace() && character != '\u{85}'
}

/// The longest start of `text` that is a decimal numeral or an infinity.
fn leading_numeral(text: &str) -> &str {
    let bytes = text.as_bytes();
    let past = |at: usize, any: &[u8]| {
        at + usize::from(bytes.get(at).is_some_and(|byte| any.contains(byte)))
    };
    let past_digits = |at: usize| {
        at + bytes[at..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    };
    let start = past(0, b"+-");
    if text[start..].starts_with("Infinity") {
        return &text[..start + "Infinity".len()];
    }
    let point = past_digits(start);
    let fraction = past(point, b".");
    let end = past_digits(fraction);
    if point == start && end == fraction {
        return "";
    }
    let marker = past(end, b"eE");
    let exponent = past(marker, b"+-");
    match past_digits(exponent) {
        last if marker > end && last > exponent => &text[..last],
        _ => &text[..end],
    }
}

fn decimal(cx: &mut Context<'_>, numeral: &str) -> Result<Numeric> {
    // The range is a double's, or an identifier such as "12e3456789" would pass the limit on digits.
    match numeral.parse::<f64>().unwrap_or(f64::NAN) {
        0.0 => Ok(Numeric::Finite(0.into())),
        nearest if nearest.is_finite() => {
            let read = json_numeral(numeral).map(|json| cx.read_json(&json));
            Ok(read
                .transpose()?
                .as_ref()
                .and_then(as_numeric)
                .unwrap_or(NAN))
        }
        other => Ok(Numeric::NonFinite(other)),
    }
}

fn in_radix(cx: &mut Context<'_>, text: &str, radix: u32) -> Result<Numeric> {
    if !text.chars().all(|digit| digit.is_digit(radix)) {
        return Ok(NAN);
    }
    let digits = text.trim_start_matches('0').chars();
    let digits = digits.filter_map(|digit| digit.to_digit(radix));
    let step = |sum: f64, digit| sum * f64::from(radix) + f64::from(digit);
    if digits.clone().fold(0.0, step).is_infinite() {
        return Ok(Numeric::NonFinite(f64::INFINITY));
    }
    let mut sum = Number::from(0);
    for digit in digits {
        cx.charge(cost::NUMERAL)?;
        sum = cx.calculate(&sum, &radix.into(), Number::times)?;
        sum = cx.calculate(&sum, &digit.into(), Number::plus)?;
    }
    Ok(Numeric::Finite(sum))
}

/// `String(value)`.
pub(super) fn to_text(cx: &mut Context<'_>, value: &Value) -> Result<Str> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Null => Ok("null".into()),
        other => {
            let mut text = Str::new();
            push_text(cx, &mut text, other).map(|()| text)
        }
    }
}

/// Appends the value as `join` does, to which null is nothing.
pub(super) fn push_text(cx: &mut Context<'_>, text: &mut Str, value: &Value) -> Result<()> {
    cx.charge(2)?;
    match value {
        Value::Null => Ok(()),
        Value::Bool(truth) => cx.push_text(text, if *truth { "true" } else { "false" }),
        Value::String(tail) => cx.push_text(text, tail),
        Value::Number(_) => {
            let json = cx.json_text(value, NonData::Refuse)?;
            cx.charge(cost::NUMERAL + json.len() / cost::NUMERAL_BYTES_PER_STEP)?;
            cx.push_text(text, with_exponent(&json).as_deref().unwrap_or(&json))
        }
        Value::Array(elements) => stack::guard(|| {
            elements.iter().enumerate().try_for_each(|(at, element)| {
                cx.push_text(text, if at == 0 { "" } else { "," })?;
                push_text(cx, text, element)
            })
        }),
        other => match other.downcast_ref::<Special>() {
            Some(special) => cx.push_text(text, &special.display()),
            None => cx.push_text(text, "[object Object]"),
        },
    }
}

/// The scientific form of a plain numeral, if it is from 1e21 up or below 1e-6, where JavaScript uses that.
fn with_exponent(json: &str) -> Option<String> {
    let plain = json.trim_start_matches('-');
    let (whole, fraction) = plain.split_once('.').unwrap_or((plain, ""));
    let zeros = fraction.len() - fraction.trim_start_matches('0').len();
    let exponent = match whole {
        _ if json.contains('e') => return None,
        "0" if zeros >= 6 => format!("-{}", zeros + 1),
        _ if whole.len() > 21 => format!("+{}", whole.len() - 1),
        _ => return None,
    };
    let digits = [whole, fraction].concat();
    let (first, rest) = digits.trim_matches('0').split_at_checked(1)?;
    let sign = &json[..json.len() - plain.len()];
    let point = if rest.is_empty() { "" } else { "." };
    Some(format!("{sign}{first}{point}{rest}e{exponent}"))
}

/// The value with null for each [`Special`] in it, as `JSON.stringify` writes it; nothing if it has none.
pub(super) fn without_specials(cx: &mut Context<'_>, value: &Value) -> Result<Option<Value>> {
    cx.charge(1)?;
    match value {
        Value::Array(elements) => stack::guard(|| {
            let mut copy: Option<Array> = None;
            for (at, element) in elements.iter().enumerate() {
                let changed = without_specials(cx, element)?;
                if changed.is_some() && copy.is_none() {
                    cx.extend(copy.insert(Array::new()), &elements.as_slice()[..at])?;
                }
                if let Some(copy) = &mut copy {
                    cx.push(copy, changed.unwrap_or_else(|| element.clone()))?;
                }
            }
            Ok(copy.map(Value::from))
        }),
        Value::Object(properties) => stack::guard(|| {
            let mut copy: Option<Object> = None;
            for (name, part) in properties.iter() {
                if let Some(changed) = without_specials(cx, part)? {
                    let copy = copy.get_or_insert_with(|| properties.clone());
                    cx.insert(copy, name.clone(), changed)?;
                }
            }
            Ok(copy.map(Value::from))
        }),
        other => Ok(other.downcast_ref::<Special>().map(|_| Value::Null)),
    }
}
