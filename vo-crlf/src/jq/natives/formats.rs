//! The `@` formats.

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use jaq_core::native::Fun;
use vo_methods::{Context, Error, Kind, Result};
use vo_value::{Array, Str, Value};

use super::text::join;
use super::{array, plain};
use crate::jq::cost;
use crate::jq::run::Types;
use crate::jq::value::as_text;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

const HTML: Escapes = &[
    ('<', "&lt;"),
    ('>', "&gt;"),
    ('&', "&amp;"),
    ('\'', "&apos;"),
    ('"', "&quot;"),
];
const TSV: Escapes = &[('\t', r"\t"), ('\n', r"\n"), ('\r', r"\r"), ('\\', r"\\")];

type Escapes = &'static [(char, &'static str)];

pub(super) fn natives() -> Vec<Fun<Types>> {
    plain! {
        "@html", 0 => |cx, input, []| {
            let (text, mut html) = (as_text(cx, &input)?, Str::new());
            escape(cx, &mut html, &text, "", HTML)?;
            Ok(html.into())
        },
        "@csv", 0 => |cx, row, []| join(cx, "@csv", array("@csv", &row)?, ",", |cx, line, text| {
            escape(cx, line, text, "\"", &[('"', "\"\"")])
        }),
        "@tsv", 0 => |cx, row, []| join(cx, "@tsv", array("@tsv", &row)?, "\t", |cx, line, text| {
            escape(cx, line, text, "", TSV)
        }),
        "@sh", 0 => shell_words,
        "@uri", 0 => |cx, input, []| recode(cx, &input, 3, |text| Ok(urlencoding::encode(text).into_owned())),
        "@urid", 0 => |cx, input, []| recode(cx, &input, 1, decode_uri),
        "@base64", 0 => |cx, input, []| recode(cx, &input, 2, |text| Ok(BASE64.encode(text))),
        "@base64d", 0 => |cx, input, []| recode(cx, &input, 1, decode_base64),
    }
}

/// Appends `text` between two `quote`s. Every format writes U+0000 as `\0`.
fn escape(
    cx: &mut Context<'_>,
    out: &mut Str,
    text: &str,
    quote: &str,
    escapes: Escapes,
) -> Result<()> {
    cx.charge(text.len() / cost::CODED_PER_STEP)?;
    cx.push_text(out, quote)?;
    let mut written = 0;
    for (at, c) in text.char_indices() {
        if let Some((_, escaped)) = escapes
            .iter()
            .chain(&[('\0', r"\0")])
            .find(|(special, _)| *special == c)
        {
            cx.charge(cost::ITEM)?;
            cx.push_text(out, &text[written..at])?;
            cx.push_text(out, escaped)?;
            written = at + c.len_utf8();
        }
    }
    cx.push_text(out, &text[written..])?;
    cx.push_text(out, quote)
}

fn shell_words(cx: &mut Context<'_>, input: Value, []: [Value; 0]) -> Result<Value> {
    let words = input
        .as_array()
        .map_or(std::slice::from_ref(&input), Array::as_slice);
    let mut line = Str::new();
    for (at, word) in words.iter().enumerate() {
        cx.charge(cost::PART)?;
        let word = match word {
            Value::Null => "null".into(),
            _ => join(
                cx,
                "@sh",
                std::slice::from_ref(word),
                "",
                |cx, line, text| escape(cx, line, text, "'", &[('\'', r"'\''")]),
            )?,
        };
        cx.push_text(&mut line, if at == 0 { "" } else { " " })?;
        cx.push_text(&mut line, word.as_str().unwrap_or_default())?;
    }
    Ok(line.into())
}

/// Runs an encoder or decoder whose result is at most `growth` times as long as its input.
fn recode(
    cx: &mut Context<'_>,
    input: &Value,
    growth: usize,
    code: fn(&str) -> Result<String, String>,
) -> Result<Value> {
    let text = as_text(cx, input)?;
    cx.charge(cost::PART + text.len() / cost::CODED_PER_STEP)?;
    cx.reserve(text.len() * growth)?;
    let coded = code(&text).map(Value::from);
    coded.map_err(|cause| {
        Error::new(
            Kind::Syntax,
            format!("the string cannot be decoded: {cause}"),
        )
    })
}

const NOT_TEXT: &str = "the bytes that it stands for are not UTF-8 text";

fn decode_uri(text: &str) -> Result<String, String> {
    for (at, _) in text.match_indices('%') {
        let digits = text.as_bytes().get(at + 1..at + 3);
        if !digits.is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit)) {
            return Err(format!(
                "the `%` at byte {at} lacks its two hexadecimal digits"
            ));
        }
    }
    Ok(urlencoding::decode(text)
        .map_err(|_| NOT_TEXT)?
        .into_owned())
}

fn decode_base64(text: &str) -> Result<String, String> {
    let (digits, padding) = text.split_once('=').unwrap_or((text, ""));
    let is_digit = |c: &char| c.is_ascii_alphanumeric() || matches!(c, '+' | '/');
    if let Some((at, other)) = digits.char_indices().find(|(_, c)| !is_digit(c)) {
        return Err(format!("{other:?} at byte {at} is not a digit of Base64"));
    }
    if padding.contains(|c: char| c != '=' && !c.is_whitespace()) {
        return Err("it goes on after the `=` that ends Base64".into());
    }
    let bytes = BASE64
        .decode(digits)
        .map_err(|_| "its last digit of Base64 stands alone")?;
    Ok(String::from_utf8(bytes).map_err(|_| NOT_TEXT)?)
}
