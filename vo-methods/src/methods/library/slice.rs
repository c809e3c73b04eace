//! The forgiving interval of `slice`.

use std::ops::Range;

use vo_value::Number;

use crate::{Error, Kind, Result, describe};

/// The interval that `slice(from, upto)` takes of `len` elements.
pub(crate) fn clamped(from: &Number, upto: Option<&Number>, len: usize) -> Result<Range<usize>> {
    let from = end("from", from, len)?;
    let upto = upto.map_or(Ok(len), |upto| end("upto", upto, len))?;
    Ok(from..upto.max(from))
}

fn end(name: &str, index: &Number, len: usize) -> Result<usize> {
    if !index.is_integer() {
        let got = describe(&index.clone().into());
        let message = format!("`slice` needs a whole number for `{name}`, but got {got}");
        return Err(Error::new(Kind::Range, message));
    }
    let distance = index.as_i64().map_or(u64::MAX, i64::unsigned_abs);
    let distance = distance.min(len as u64) as usize;
    Ok(match index.is_negative() {
        true => len - distance,
        false => distance,
    })
}
