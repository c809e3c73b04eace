//! The hash of flagd's third way of bucketing: MurmurHash3 of a value's deterministic CBOR (RFC 8949, 4.2.1).

use vo_expr::{Context, Error, Kind, Result};
use vo_methods::{describe, stack};
use vo_value::Value;

use crate::cost;

pub(super) fn hash(cx: &mut Context<'_>, value: &Value) -> Result<u32> {
    let mut bytes = Vec::new();
    encode(cx, value, &mut bytes)?;
    Ok(murmur3::murmur3_32_of_slice(&bytes, 0))
}

/// Writes the start of an item: its major type, and `argument` in as few bytes as hold it.
fn head(major: u8, argument: u64, out: &mut Vec<u8>) {
    let (marker, bytes) = match argument {
        0..24 => (argument as u8, 0),
        24..=0xff => (24, 1),
        0x100..=0xffff => (25, 2),
        0x1_0000..=0xffff_ffff => (26, 4),
        _ => (27, 8),
    };
    out.push((major << 5) | marker);
    out.extend(&argument.to_be_bytes()[8 - bytes..]);
}

/// The bits of the half-precision float that is exactly `float`, if there is one.
fn half(float: f64) -> Option<u16> {
    let exponent = (((float.to_bits() >> 52) & 0x7ff) as i32 - 1023).max(-14);
    let significand = float.abs() * 2_f64.powi(10 - exponent.min(16));
    let sign = u16::from(float < 0.0) << 15;
    // The leading bit of a normal significand adds one to the biased exponent.
    (exponent <= 15 && significand.fract() == 0.0)
        .then(|| sign | ((((exponent + 14) as u16) << 10) + significand as u16))
}

fn float(float: f64, out: &mut Vec<u8>) {
    match half(float) {
        Some(bits) => out.extend([0xf9].into_iter().chain(bits.to_be_bytes())),
        None if f64::from(float as f32) == float => {
            out.extend([0xfa].into_iter().chain((float as f32).to_be_bytes()))
        }
        None => out.extend([0xfb].into_iter().chain(float.to_be_bytes())),
    }
}

fn encode(cx: &mut Context<'_>, value: &Value, out: &mut Vec<u8>) -> Result<()> {
    let text = value.as_str().unwrap_or_default();
    cx.charge(cost::CBOR_ITEM + text.len() / cost::SEARCH_BYTES_PER_STEP)?;
    cx.check_memory(2 * (out.len() + text.len()))?;
    match value {
        Value::Null => out.push(0xf6),
        Value::Bool(truth) => out.push(0xf4 + u8::from(*truth)),
        Value::Number(number) => match (number.as_u64(), number.as_i64()) {
            (Some(whole), _) => head(0, whole, out),
            (_, Some(negative)) => head(1, negative.unsigned_abs() - 1, out),
            _ => cx
                .charge(number.weight())
                .map(|()| float(number.to_f64(), out))?,
        },
        Value::String(_) => {
            head(3, text.len() as u64, out);
            out.extend(text.as_bytes());
        }
        Value::Array(elements) => {
            head(4, elements.len() as u64, out);
            stack::guard(|| {
                elements
                    .iter()
                    .try_for_each(|element| encode(cx, element, out))
            })?;
        }
        Value::Object(properties) => {
            let count = properties.len();
            head(5, count as u64, out);
            let bytes: usize = properties
                .names()
                .map(|name| 1 + name.len() / cost::SEARCH_BYTES_PER_STEP)
                .sum();
            cx.charge(bytes.saturating_mul(count.max(1).ilog2() as usize))?;
            let mut sorted = Vec::from_iter(properties.iter());
            sorted.sort_unstable_by_key(|(name, _)| (name.len(), name.as_bytes()));
            for (name, part) in sorted {
                encode(cx, &name.clone().into(), out)?;
                stack::guard(|| encode(cx, part, out))?;
            }
        }
        other => {
            return Err(Error::new(
                Kind::Type,
                format!("{} is not data, so it has no hash", describe(other)),
            ));
        }
    }
    Ok(())
}
