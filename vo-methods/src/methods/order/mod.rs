//! Level `order`.

pub(crate) mod cast;
pub(crate) mod comparison;
pub(crate) mod debug;

use vo_value::{Array, Value};

use crate::{Context, Result};

/// A result that may be void, as an array of none or one.
fn optional(cx: &mut Context<'_>, result: Option<impl Into<Value>>) -> Result<Array> {
    let Some(result) = result else {
        return Ok(Array::new());
    };
    cx.reserve(Array::bytes_for(1))?;
    Ok(vec![result.into()].into())
}
