//! Checks that VO and a peer give the same answers.

use anyhow::{Result, ensure};
use serde_json::Value;

/// Equality that allows for the error of binary floats.
fn is_near(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(_), Value::Number(_)) => {
            let floats = a.as_f64().zip(b.as_f64());
            floats.is_some_and(|(a, b)| (a - b).abs() <= 1e-9 * a.abs().max(1.0))
        }
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_near(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len()
                && a.iter()
                    .all(|(name, a)| b.get(name).is_some_and(|b| is_near(a, b)))
        }
        _ => a == b,
    }
}

/// Fails unless two equally long, non-empty lists of JSON texts agree.
pub fn agree(peer: &str, ours: &[impl AsRef<str>], theirs: &[impl AsRef<str>]) -> Result<()> {
    let (own, other) = (ours.len(), theirs.len());
    ensure!(
        own == other && own > 0,
        "VO gave {own} answers and {peer} {other}"
    );
    for (ours, theirs) in ours.iter().zip(theirs) {
        let (ours, theirs) = (ours.as_ref(), theirs.as_ref());
        let same = is_near(&serde_json::from_str(ours)?, &serde_json::from_str(theirs)?);
        ensure!(same, "VO gave {ours} and {peer} {theirs}");
    }
    Ok(())
}
