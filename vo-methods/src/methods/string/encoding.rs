//! Encodings and hashes of a string's bytes in UTF-8.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use vo_value::{Number, Str};

use crate::methods::shared::malformed;
use crate::{Context, Error, Kind, Result, cost, describe, methods};

/// All but what RFC 3986 calls unreserved.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

methods!(
    pub(super) static METHODS: &[Method];

    /// The string's UTF-8 in Base64, with padding.
    #[method("base64Encode", Formats)]
    #[signature("String -> String")]
    #[elsewhere("btoa", "b64encode", "toBase64")]
    #[example("'café'.base64Encode", r#""Y2Fmw6k=""#)]
    fn base64_encode(cx: &mut Context, text: &Str) -> Result<String> {
        charge_coding(cx, text, text.len().div_ceil(3).saturating_mul(4))?;
        Ok(STANDARD.encode(text.as_bytes()))
    }

    /// The text whose UTF-8 the string holds in Base64, of the standard alphabet or the one for URLs. Padding is optional, and line breaks are skipped.
    #[method("base64Decode", Formats, throws(Syntax))]
    #[signature("String -> String")]
    #[elsewhere("atob", "b64decode", "fromBase64")]
    #[example("'Y2Fmw6k'.base64Decode", r#""café""#)]
    fn base64_decode(cx: &mut Context, text: &Str) -> Result<String> {
        charge_coding(cx, text, text.len().saturating_mul(2))?;
        let code = Vec::from_iter(text.bytes().filter(|byte| !matches!(byte, b'\r' | b'\n')));
        let engine = match (
            code.contains(&b'-') || code.contains(&b'_'),
            code.ends_with(b"="),
        ) {
            (false, true) => &STANDARD,
            (false, false) => &STANDARD_NO_PAD,
            (true, true) => &URL_SAFE,
            (true, false) => &URL_SAFE_NO_PAD,
        };
        let hint =
            "it may be cut off, or hold a space or another character that Base64 does not use";
        let bytes = engine
            .decode(code)
            .map_err(|_| malformed(text, "text in Base64", hint))?;
        as_text(text, bytes)
    }

    /// The string as a part of a URL: each byte of its UTF-8 as `%XX`, but for ASCII letters, digits and `-._~`.
    #[method("urlEncode", Formats)]
    #[signature("String -> String")]
    #[elsewhere("encodeURIComponent", "urlencode")]
    #[example("'a b&é'.urlEncode", r#""a%20b%26%C3%A9""#)]
    fn url_encode(cx: &mut Context, text: &Str) -> Result<String> {
        let pieces = utf8_percent_encode(text, ESCAPED);
        cx.charge(text.len() / cost::CODED_PER_STEP)?;
        let bytes = pieces.clone().map(str::len).fold(0, usize::saturating_add);
        charge_coding(cx, text, bytes)?;
        let mut encoded = String::with_capacity(bytes);
        encoded.extend(pieces);
        Ok(encoded)
    }

    /// The string with each `%XX` as that byte of UTF-8. A `+` stays, so for the data of a form, first replace it by a space.
    #[method("urlDecode", Formats, throws(Syntax))]
    #[signature("String -> String")]
    #[elsewhere("decodeURIComponent", "urldecode", "unquote")]
    #[example("'a%20b+%C3%A9'.urlDecode", r#""a b+é""#)]
    fn url_decode(cx: &mut Context, text: &Str) -> Result<String> {
        charge_coding(cx, text, text.len())?;
        cx.charge(text.len() / cost::CODED_PER_STEP)?;
        let is_escape = |rest: &str| matches!(rest.as_bytes(), [a, b, ..] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit());
        if !text.split('%').skip(1).all(is_escape) {
            let hint = "two hexadecimal digits must follow each %, and the sign itself is %25";
            return Err(malformed(text, "percent-encoded text", hint));
        }
        as_text(text, percent_decode_str(text).collect())
    }

    /// The 32-bit MurmurHash3 of the string's UTF-8, from 0 to 4294967295. `seed` is in that range too, and 0 by default. It spreads keys evenly, but keeps no secret.
    #[method("murmur3", Formats, throws(Range))]
    #[signature("String.(Number?) -> Number")]
    #[elsewhere("hash", "hashCode")]
    #[example("'hello'.murmur3() % 100", "51")]
    fn murmur3(cx: &mut Context, text: &Str, seed: Option<&Number>) -> Result<u32> {
        let seed = seed.cloned().unwrap_or(Number::ZERO);
        let bits = seed
            .as_u64()
            .and_then(|seed| u32::try_from(seed).ok())
            .ok_or_else(|| {
                let got = describe(&seed.into());
                let message = format!(
                    "`murmur3` needs a whole number from 0 to 4294967295 for `seed`, but got {got}"
                );
                Error::new(Kind::Range, message)
            })?;
        cx.charge(2 + text.len() / cost::SEARCHED_PER_STEP)?;
        Ok(murmur3::murmur3_32_of_slice(text.as_bytes(), bits))
    }
);

#[cfg(feature = "sha256")]
methods!(
    pub(super) static DIGESTS: &[Method];

    /// The SHA-256 hash of the string's UTF-8, as 64 hexadecimal digits in lower case.
    #[method("sha256", Formats)]
    #[signature("String -> String")]
    #[example("'abc'.sha256.take(16)", r#""ba7816bf8f01cfea""#)]
    fn sha256(cx: &mut Context, text: &Str) -> Result<String> {
        use sha2::{Digest, Sha256};

        cx.charge(cost::DIGEST)?;
        charge_coding(cx, text, 64)?;
        let nibbles = Sha256::digest(text.as_bytes())
            .into_iter()
            .flat_map(|byte| [byte >> 4, byte & 15]);
        Ok(nibbles
            .filter_map(|nibble| char::from_digit(nibble.into(), 16))
            .collect())
    }
);

/// Charges for reading `text`, and for writing up to `bytes`.
fn charge_coding(cx: &mut Context<'_>, text: &str, bytes: usize) -> Result<()> {
    cx.reserve(bytes)?;
    cx.charge(cost::ALLOCATION + text.len() / cost::CODED_PER_STEP)
}

fn as_text(code: &Str, bytes: Vec<u8>) -> Result<String> {
    String::from_utf8(bytes).map_err(|error| {
        let (code, at) = (describe(&code.into()), error.utf8_error().valid_up_to());
        let message = format!("{code} decodes to bytes that are not UTF-8, from byte {at} on");
        Error::new(Kind::Syntax, message)
            .with_hint("a string holds only text, so keep binary data encoded")
    })
}
