//! jq's operators, on exact numbers.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use jaq_core::ValR;
use vo_methods::{Context, Error, Kind, Result, describe, stack};
use vo_value::{Array, Number, Object, Rounding, Str, Value};

use super::{Val, compute, wrong_type};
use crate::jq::cost;

macro_rules! operators {
    ($($trait:ident, $function:ident;)*) => {$(
        impl $trait for Val {
            type Output = ValR<Self>;

            #[inline]
            fn $function(self, other: Self) -> ValR<Self> {
                compute(|cx| $function(cx, self.value, other.value))
            }
        }
    )*};
}

operators! { Add, add; Sub, sub; Mul, mul; Div, div; Rem, rem; }

impl Neg for Val {
    type Output = ValR<Self>;

    fn neg(self) -> ValR<Self> {
        compute(|cx| match &self.value {
            Value::Number(number) => cx.calculate(number, number, |n, _, _| Ok(n.negated())),
            other => Err(wrong_type("negation", "a number", other)),
        })
    }
}

#[cold]
fn mismatch(a: &Value, b: &Value, participle: &str) -> Error {
    let message = format!("{} and {} cannot be {participle}", describe(a), describe(b));
    Error::new(Kind::Type, message)
}

#[inline]
fn add(cx: &mut Context<'_>, a: Value, b: Value) -> Result<Value> {
    Ok(match (a, b) {
        (Value::Number(a), Value::Number(b)) => cx.calculate(&a, &b, Number::plus)?.into(),
        (Value::Null, other) | (other, Value::Null) => other,
        (Value::String(mut a), Value::String(b)) => cx.push_text(&mut a, &b).map(|()| a)?.into(),
        (Value::Array(mut a), Value::Array(b)) => cx.extend(&mut a, &b).map(|()| a)?.into(),
        (Value::Object(mut a), Value::Object(b)) => {
            for (name, value) in &b {
                cx.insert(&mut a, name.clone(), value.clone())?;
            }
            a.into()
        }
        (a, b) => return Err(mismatch(&a, &b, "added")),
    })
}

fn sub(cx: &mut Context<'_>, a: Value, b: Value) -> Result<Value> {
    match (&a, &b) {
        (Value::Number(a), Value::Number(b)) => Ok(cx.calculate(a, b, Number::minus)?.into()),
        (Value::Array(elements), Value::Array(unwanted)) => {
            let mut kept = Array::new();
            'elements: for element in elements {
                for other in unwanted {
                    cx.charge(1)?;
                    if cx.equal(element, other)? {
                        continue 'elements;
                    }
                }
                cx.push(&mut kept, element.clone())?;
            }
            Ok(kept.into())
        }
        _ => Err(mismatch(&a, &b, "subtracted")),
    }
}

fn mul(cx: &mut Context<'_>, a: Value, b: Value) -> Result<Value> {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => Ok(cx.calculate(&a, &b, Number::times)?.into()),
        (Value::String(text), Value::Number(count))
        | (Value::Number(count), Value::String(text)) => {
            if count.is_negative() {
                return Ok(Value::Null);
            }
            let count = whole(cx, &count)?.as_usize().unwrap_or(usize::MAX);
            cx.reserve(text.len().saturating_mul(count))?;
            Ok(text.repeat(count).into())
        }
        (Value::Object(a), Value::Object(b)) => merge(cx, a, &b).map(Value::from),
        (a, b) => Err(mismatch(&a, &b, "multiplied")),
    }
}

fn merge(cx: &mut Context<'_>, mut base: Object, other: &Object) -> Result<Object> {
    for (name, value) in other {
        let merged = match (cx.get(&base, name)?, value) {
            (Some(Value::Object(a)), Value::Object(b)) => {
                cx.charge(cost::PART)?;
                stack::guard(|| merge(cx, a.clone(), b))?.into()
            }
            _ => value.clone(),
        };
        cx.insert(&mut base, name.clone(), merged)?;
    }
    Ok(base)
}

fn div(cx: &mut Context<'_>, a: Value, b: Value) -> Result<Value> {
    match (&a, &b) {
        (Value::Number(a), Value::Number(b)) => Ok(cx.calculate(a, b, Number::divided_by)?.into()),
        (Value::String(text), Value::String(separator)) => {
            split(cx, text, separator).map(Value::from)
        }
        _ => Err(mismatch(&a, &b, "divided")),
    }
}

fn split(cx: &mut Context<'_>, text: &Str, separator: &str) -> Result<Array> {
    cx.charge_text(text.len() + separator.len())?;
    let mut parts = Array::new();
    // An empty separator also matches at both ends.
    let is_part = |part: &&str| !part.is_empty() || !(separator.is_empty() || text.is_empty());
    for part in text.split(separator).filter(is_part) {
        cx.charge(cost::ITEM)?;
        cx.reserve(part.len())?;
        cx.push(&mut parts, part.into())?;
    }
    Ok(parts)
}

fn rem(cx: &mut Context<'_>, a: Value, b: Value) -> Result<Value> {
    let (Value::Number(a), Value::Number(b)) = (&a, &b) else {
        return Err(mismatch(&a, &b, "divided"));
    };
    let (a, b) = (whole(cx, a)?, whole(cx, b)?);
    Ok(cx.calculate(&a, &b, Number::remainder)?.into())
}

fn whole(cx: &mut Context<'_>, number: &Number) -> Result<Number> {
    cx.calculate(number, number, |n, _, digits| {
        n.round(0, Rounding::Down, digits)
    })
}
