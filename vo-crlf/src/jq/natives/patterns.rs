//! Regular expressions, on the metered engine of VO's own methods.

use jaq_core::native::Fun;
use vo_methods::{Context, Error, Kind, Operand, Result};
use vo_value::{Array, Object, Str, Value};

use super::{invoke, plain, string};
use crate::jq::run::Types;

pub(super) fn natives() -> Vec<Fun<Types>> {
    plain! {
        "test"/2 => |cx, text, [source, flags]| {
            string("test", &text)?;
            let pattern = Pattern::new(cx, &source, &flags)?;
            match pattern.skips_empty {
                true => Ok((!matches(cx, string("test", &text)?, &pattern)?.is_empty()).into()),
                false => invoke(cx, "matches", &mut [text, pattern.source.into()].map(Operand::Owned)),
            }
        },
        "_matches"/2 => |cx, text, [source, flags]| {
            let pattern = Pattern::new(cx, &source, &flags)?;
            matches(cx, string("matching", &text)?, &pattern).map(Value::from)
        },
    }
}

struct Pattern {
    source: Str,
    is_global: bool,
    skips_empty: bool,
}

impl Pattern {
    fn new(cx: &mut Context<'_>, source: &Value, flags: &Value) -> Result<Self> {
        let flags = if flags.is_null() {
            ""
        } else {
            string("a pattern's flags", flags)?
        };
        let mut prefixed = Str::new();
        for flag in flags.chars() {
            cx.charge(2)?;
            let prefix = match flag {
                'i' => "(?i)",
                'x' => "(?x)",
                'p' | 'm' => "(?s)",
                'g' | 'n' | 's' => "",
                _ => {
                    return Err(Error::new(
                        Kind::Range,
                        format!("{flag:?} is not a flag of a pattern"),
                    ));
                }
            };
            cx.push_text(&mut prefixed, prefix)?;
        }
        cx.push_text(&mut prefixed, string("a pattern", source)?)?;
        Ok(Self {
            source: prefixed,
            is_global: flags.contains('g'),
            skips_empty: flags.contains('n'),
        })
    }
}

/// The matches, as the objects of `match`.
fn matches(cx: &mut Context<'_>, text: &str, pattern: &Pattern) -> Result<Array> {
    let mut found = Array::new();
    // The start of the last match, in bytes and in code points.
    let (mut start, mut offset) = (0, 0);
    cx.each_match(text, &pattern.source, |cx, whole, groups| {
        if whole.is_empty() && pattern.skips_empty {
            return Ok(true);
        }
        cx.charge_text(whole.start - start)?;
        offset += text[start..whole.start].chars().count();
        start = whole.start;
        let mut captures = Array::new();
        for (name, span) in groups {
            cx.charge_text(whole.len())?;
            let stretch = span.clone().map(|span| {
                (
                    offset + text[start..span.start].chars().count(),
                    &text[span],
                )
            });
            let name = name.map_or(Value::Null, Value::from);
            let capture = described(cx, stretch, ("name", name))?;
            cx.push(&mut captures, capture)?;
        }
        let whole = described(
            cx,
            Some((offset, &text[whole])),
            ("captures", captures.into()),
        )?;
        cx.push(&mut found, whole)?;
        Ok(pattern.is_global)
    })?;
    Ok(found)
}

/// The object for a stretch of text at an offset, or for a group that took no part.
fn described(
    cx: &mut Context<'_>,
    stretch: Option<(usize, &str)>,
    last: (&str, Value),
) -> Result<Value> {
    cx.reserve(Object::bytes_for(4) + stretch.map_or(0, |(_, text)| text.len()))?;
    let (offset, length, text) = match stretch {
        Some((offset, text)) => (offset.into(), text.chars().count(), text.into()),
        None => (Value::from(-1), 0, Value::Null),
    };
    Ok(Object::from_iter([
        ("offset", offset),
        ("length", length.into()),
        ("string", text),
        last,
    ])
    .into())
}
