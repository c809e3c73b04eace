//! Rounding, which is exact, and the C math library, which works on floats.

use jaq_core::native::Fun;
use vo_methods::{Context, Error, Kind, Result, describe};
use vo_value::{Array, Number, NumberError, Rounding, Value};

use super::plain;
use crate::jq::cost;
use crate::jq::run::Types;
use crate::jq::value::{from_float, wrong_type};

macro_rules! on_floats {
    (input: $($unary:literal $f:ident)*; two: $($binary:literal $g:ident)*) => {
        plain! {
            $($unary, 0 => |cx, x, []| Ok(from_float(libm::$f(float(cx, $unary, &x)?))),)*
            $($binary, 2 => |cx, _, [x, y]| Ok(from_float(libm::$g(float(cx, $binary, &x)?, float(cx, $binary, &y)?))),)*
        }
    };
}

pub(super) fn natives() -> Vec<Fun<Types>> {
    let mut natives = plain! {
        "floor", 0 => |cx, x, []| exactly(cx, "floor", &x, |n, _| Ok(n.floor())),
        "ceil", 0 => |cx, x, []| exactly(cx, "ceil", &x, |n, _| Ok(n.ceiling())),
        "round", 0 => |cx, x, []| exactly(cx, "round", &x, |n, digits| n.round(0, Rounding::HalfUp, digits)),
        "trunc", 0 => |cx, x, []| exactly(cx, "trunc", &x, |n, digits| n.round(0, Rounding::Down, digits)),
        "rint", 0 => |cx, x, []| exactly(cx, "rint", &x, |n, digits| n.round(0, Rounding::HalfEven, digits)),
        "nearbyint", 0 => |cx, x, []| exactly(cx, "nearbyint", &x, |n, digits| n.round(0, Rounding::HalfEven, digits)),
        "fabs", 0 => |cx, x, []| exactly(cx, "fabs", &x, |n, _| Ok(n.abs())),
        "_bound", 0 => |_, x, []| match x {
            Value::Number(_) => Ok(x),
            other => Err(wrong_type("range", "numbers", &other)),
        },
        "_count", 1 => |cx, count, [filter]| match cx.order(&count, &0.into())?.is_lt() {
            true => {
                let filter = filter.as_str().unwrap_or_default();
                Err(Error::new(Kind::Range, format!("{filter} needs 0 or more, but got {}", describe(&count))))
            }
            false => Ok(count),
        },
        "frexp", 0 => |cx, x, []| {
            let (fraction, exponent) = libm::frexp(float(cx, "frexp", &x)?);
            Ok(Array::from(vec![from_float(fraction), exponent.into()]).into())
        },
        "modf", 0 => |cx, x, []| {
            let (fraction, whole) = libm::modf(float(cx, "modf", &x)?);
            Ok(Array::from(vec![from_float(fraction), from_float(whole)]).into())
        },
        "ldexp", 2 => |cx, _, [x, exponent]| {
            Ok(from_float(libm::ldexp(float(cx, "ldexp", &x)?, float(cx, "ldexp", &exponent)? as i32)))
        },
        "fma", 3 => |cx, _, [x, y, z]| {
            Ok(from_float(libm::fma(float(cx, "fma", &x)?, float(cx, "fma", &y)?, float(cx, "fma", &z)?)))
        },
    };
    natives.extend(on_floats! {
        input:
            "acos" acos "acosh" acosh "asin" asin "asinh" asinh "atan" atan "atanh" atanh "cbrt" cbrt
            "cos" cos "cosh" cosh "erf" erf "erfc" erfc "exp" exp "exp10" exp10 "exp2" exp2 "expm1" expm1
            "j0" j0 "j1" j1 "lgamma" lgamma "log" log "log10" log10 "log1p" log1p "log2" log2 "sin" sin
            "sinh" sinh "sqrt" sqrt "tan" tan "tanh" tanh "tgamma" tgamma "y0" y0 "y1" y1;
        two:
            "atan2" atan2 "copysign" copysign "fdim" fdim "fmax" fmax "fmin" fmin "fmod" fmod "hypot" hypot
            "nextafter" nextafter "pow" pow "remainder" remainder
    });
    natives
}

fn exactly(
    cx: &mut Context<'_>,
    filter: &str,
    value: &Value,
    operation: fn(&Number, usize) -> Result<Number, NumberError>,
) -> Result<Value> {
    let number = value
        .as_number()
        .ok_or_else(|| wrong_type(filter, "a number", value))?;
    Ok(cx
        .calculate(number, number, |n, _, digits| operation(n, digits))?
        .into())
}

pub(super) fn float(cx: &mut Context<'_>, filter: &str, value: &Value) -> Result<f64> {
    let number = value
        .as_number()
        .ok_or_else(|| wrong_type(filter, "a number", value))?;
    let mut float = 0.0;
    cx.charge(cost::FLOAT)?;
    // A long number takes long to convert, which this charges for.
    cx.calculate(number, number, |n, _, _| {
        float = n.to_f64();
        Ok(Number::ZERO)
    })?;
    Ok(float)
}
