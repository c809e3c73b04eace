//! Searching, splitting and changing text.

use memchr::memmem;
use vo_value::{Array, Number, NumberError, Str, Value};

use crate::methods::number::notation::not_a_number;
use crate::{Context, Result, cost, methods};

/// Up to this many bytes, preparing a search takes longer than the search.
const SHORT_TEXT: usize = 64;

methods!(
    pub(super) static METHODS: &[Method];

    /// Whether `part` occurs in the string. In text, `part in s`.
    #[method("contains", Library)]
    #[signature("String.(String) -> Boolean")]
    #[elsewhere("includes")]
    #[example("'team'.contains('tea')", "true")]
    fn contains(cx: &mut Context, text: &Str, part: &Str) -> Result<bool> {
        if text.len() <= SHORT_TEXT && part.len() <= SHORT_TEXT {
            return charge_search(cx, text.len(), part).map(|()| text.contains(part.as_str()));
        }
        Ok(find(cx, text, part)?.is_some())
    }

    /// Whether the string begins with `prefix`.
    #[method("startsWith", Library)]
    #[signature("String.(String) -> Boolean")]
    #[elsewhere("startswith")]
    #[example("'DE-1042'.startsWith('DE')", "true")]
    fn starts_with(cx: &mut Context, text: &Str, prefix: &Str) -> Result<bool> {
        cx.charge_text(prefix.len().min(text.len()))?;
        Ok(text.starts_with(prefix.as_str()))
    }

    /// Whether the string ends with `suffix`.
    #[method("endsWith", Library)]
    #[signature("String.(String) -> Boolean")]
    #[elsewhere("endswith")]
    #[example("'report.csv'.endsWith('.json')", "false")]
    fn ends_with(cx: &mut Context, text: &Str, suffix: &Str) -> Result<bool> {
        cx.charge_text(suffix.len().min(text.len()))?;
        Ok(text.ends_with(suffix.as_str()))
    }

    /// The index, in code points, at which `part` first occurs; -1 if it does not.
    #[method("indexOf", Library)]
    #[signature("String.(String) -> Number")]
    #[example("'😀 ok'.indexOf('ok')", "2")]
    fn index_of(cx: &mut Context, text: &Str, part: &Str) -> Result<i64> {
        Ok(find(cx, text, part)?.map_or(-1, |at| text[..at].chars().count() as i64))
    }

    /// The pieces between the occurrences of `separator`, empty ones too. An empty separator gives each code point as a string.
    #[method("split", Library)]
    #[signature("String.(String) -> [String]")]
    #[example("'a,,b'.split(',')", r#"["a", "", "b"]"#)]
    fn split(cx: &mut Context, text: &Str, separator: &Str) -> Result<Array> {
        charge_search(cx, text.len(), separator)?;
        match separator.as_str() {
            "" => strings(cx, text.split_inclusive(|_| true)),
            separator => strings(cx, text.split(separator)),
        }
    }

    /// The string without white space at either end.
    #[method("trim", Library)]
    #[signature("String -> String")]
    #[elsewhere("strip")]
    #[example("'  a b '.trim", r#""a b""#)]
    fn trim(cx: &mut Context, text: &Str) -> Result<Str> {
        let trimmed = text.trim();
        if trimmed.len() == text.len() {
            return Ok(text.clone());
        }
        cx.charge((text.len() - trimmed.len()) / cost::SEARCHED_PER_STEP)?;
        copy(cx, trimmed)
    }

    /// The string in lower case, by Unicode's rules for no language in particular.
    #[method("lower", Library)]
    #[signature("String -> String")]
    #[elsewhere("toLowerCase", "lowerAscii", "ascii_downcase")]
    #[example("'ÉCOLE'.lower", r#""école""#)]
    fn lower(cx: &mut Context, text: &Str) -> Result<String> {
        charge_case(cx, text)?;
        Ok(text.to_lowercase())
    }

    /// The string in upper case, by Unicode's rules for no language in particular.
    #[method("upper", Library)]
    #[signature("String -> String")]
    #[elsewhere("toUpperCase", "upperAscii", "ascii_upcase")]
    #[example("'straße'.upper", r#""STRASSE""#)]
    fn upper(cx: &mut Context, text: &Str) -> Result<String> {
        charge_case(cx, text)?;
        Ok(text.to_uppercase())
    }

    /// The string with `replacement` in place of every occurrence of `part`, both taken literally.
    #[method("replace", Library)]
    #[signature("String.(String, String) -> String")]
    #[elsewhere("replaceAll")]
    #[example("'1.000.000'.replace('.', '')", r#""1000000""#)]
    fn replace(cx: &mut Context, text: &Str, part: &Str, replacement: &Str) -> Result<Str> {
        charge_search(cx, text.len(), part)?;
        let (mut result, mut copied) = (Str::new(), 0);
        for (at, _) in text.match_indices(part.as_str()) {
            cx.charge(cost::OCCURRENCE)?;
            cx.push_text(&mut result, &text[copied..at])?;
            cx.push_text(&mut result, replacement)?;
            copied = at + part.len();
        }
        cx.push_text(&mut result, &text[copied..])?;
        Ok(result)
    }

    /// The number that the string spells as JSON does, with nothing around it.
    #[method("asNumber", Library, throws(Syntax))]
    #[signature("String -> Number")]
    #[elsewhere("toNumber", "tonumber", "parseFloat")]
    #[example("'19.90'.asNumber", "19.9")]
    fn as_number(cx: &mut Context, text: &Str) -> Result<Number> {
        cx.charge(text.len() / cost::SEARCHED_PER_STEP)?;
        let parsed = cx.compute(|digits| match Number::parse_within(text, digits) {
            Err(NumberError::Syntax) => Ok(None),
            parsed => parsed.map(Some),
        })?;
        parsed.ok_or_else(|| not_a_number(text))
    }
);

/// The byte offset of `part`. It is charged by how far the search went, so that a walk from one to the next is linear.
fn find(cx: &mut Context<'_>, text: &str, part: &str) -> Result<Option<usize>> {
    if part.len() > text.len() {
        return Ok(None);
    }
    let found = memmem::find(text.as_bytes(), part.as_bytes());
    charge_search(cx, found.unwrap_or(text.len()), part)?;
    Ok(found)
}

fn charge_search(cx: &mut Context<'_>, bytes: usize, part: &str) -> Result<()> {
    cx.charge(2 + bytes / cost::SEARCHED_PER_STEP + part.len())
}

fn charge_case(cx: &mut Context<'_>, text: &Str) -> Result<()> {
    if text.char_count() == text.len() {
        cx.charge(cost::ALLOCATION)?;
        return cx.reserve(text.len());
    }
    // A code point of two bytes can become three of two bytes each, and each takes a search of a table.
    cx.reserve(text.len().saturating_mul(3))?;
    cx.charge(cost::ALLOCATION + 2 * text.char_count())
}

/// A string of its own, which unlike a slice does not keep a long text alive.
pub(super) fn copy(cx: &mut Context<'_>, text: &str) -> Result<Str> {
    cx.charge(cost::ALLOCATION)?;
    cx.reserve(text.len())?;
    Ok(text.into())
}

fn strings<'t>(cx: &mut Context<'_>, pieces: impl Iterator<Item = &'t str>) -> Result<Array> {
    let mut array = Array::new();
    for piece in pieces {
        let piece = copy(cx, piece)?;
        cx.push(&mut array, Value::String(piece))?;
    }
    Ok(array)
}
