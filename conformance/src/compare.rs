//! Exact comparison of two JSON values, with the place where they first differ.

use num_bigint::BigInt;

use crate::json::{Json, Kind, quote};

/// Says how `actual` differs from `expected`, or nothing if they are the same value.
pub(crate) fn difference(expected: Json, actual: Json, any_order: bool) -> Option<String> {
    let mut pointer = String::new();
    let mut pending = vec![(0, String::new(), expected, actual)];
    while let Some((parent_length, step, expected, actual)) = pending.pop() {
        pointer.truncate(parent_length);
        pointer.push_str(&step);
        match parts(expected, actual, any_order) {
            Ok(parts) => {
                let parts = parts.into_iter().rev();
                pending.extend(parts.map(|(step, e, a)| (pointer.len(), step, e, a)));
            }
            Err(fault) if pointer.is_empty() => return Some(fault),
            Err(fault) => return Some(format!("at {}: {fault}", abridge(&pointer))),
        }
    }
    None
}

/// A step of a JSON Pointer, and the expected and actual values there.
type Part<'a> = (String, Json<'a>, Json<'a>);

/// Compares the outermost level, and pairs up the parts that are left to compare.
fn parts<'a>(
    expected: Json<'a>,
    actual: Json<'a>,
    any_order: bool,
) -> Result<Vec<Part<'a>>, String> {
    let mismatch = || format!("expected {}, got {}", show(expected), show(actual));
    if let (Some(left), Some(right)) = (expected.elements(), actual.elements()) {
        if left.len() != right.len() {
            let (wanted, found) = (left.len(), right.len());
            return Err(format!("{} (length {found}, not {wanted})", mismatch()));
        }
        let pairs = left.into_iter().zip(right).enumerate();
        return Ok(pairs.map(|(i, (e, a))| (format!("/{i}"), e, a)).collect());
    }
    if let (Some(mut left), Some(mut right)) = (expected.properties(), actual.properties()) {
        if any_order {
            left.sort_by(|a, b| a.0.cmp(&b.0));
            right.sort_by(|a, b| a.0.cmp(&b.0));
        }
        let (wanted, found) = (names(&left), names(&right));
        if wanted != found {
            let (wanted, found) = (abridge(&wanted), abridge(&found));
            return Err(format!("expected the names [{wanted}], got [{found}]"));
        }
        let step = |name: String| format!("/{}", name.replace('~', "~0").replace('/', "~1"));
        let pairs = left.into_iter().zip(right);
        return Ok(pairs.map(|((n, e), (_, a))| (step(n), e, a)).collect());
    }
    let same = match (expected.kind(), actual.kind()) {
        (Kind::Number, Kind::Number) => decimal(expected.text()) == decimal(actual.text()),
        (Kind::String, Kind::String) => expected.string() == actual.string(),
        _ => expected.text() == actual.text(),
    };
    same.then(Vec::new).ok_or_else(mismatch)
}

fn names(properties: &[(String, Json)]) -> String {
    let quoted: Vec<_> = properties.iter().map(|(name, _)| quote(name)).collect();
    quoted.join(",")
}

/// The sign, significant digits and exponent of a JSON number; nothing for zero.
fn decimal(text: &str) -> Option<(bool, String, BigInt)> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{}{fraction}", whole.trim_start_matches('-'));
    let significant = digits.trim_end_matches('0');
    let trailing_zeros = digits.len() - significant.len();
    let exponent = exponent.parse::<BigInt>().ok()? + trailing_zeros - fraction.len();
    let significant = significant.trim_start_matches('0').to_owned();
    (!significant.is_empty()).then(|| (text.starts_with('-'), significant, exponent))
}

pub(crate) fn show(value: Json) -> String {
    abridge(&value.compact())
}

/// The text, with its middle left out if it is too long to read.
pub(crate) fn abridge(text: &str) -> String {
    const KEPT: usize = 120;
    if text.len() <= 3 * KEPT {
        return text.to_owned();
    }
    let head = &text[..text.floor_char_boundary(KEPT)];
    let tail = &text[text.ceil_char_boundary(text.len() - KEPT)..];
    format!("{head} … {tail}")
}
