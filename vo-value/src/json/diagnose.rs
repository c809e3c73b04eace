//! Turns the bare place where reading stopped into a message that names the likely mistake.

use std::str::Utf8Error;

use super::{Error, ErrorKind};

/// Where reading stopped. It is small and `Copy`, so that it does not slow the reading of valid text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fault {
    pub at: usize,
    pub reason: Reason,
}

/// What the reader expected, or what it refused.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reason {
    NoValue,
    NoName,
    NoColon,
    NoCommaOrBracket,
    NoCommaOrBrace,
    NoEnd,
    NoGap,
    NoDigit,
    NoQuote,
    NoEscape,
    NoHexDigit,
    LeadingZero,
    LoneSurrogate,
    Nesting,
    Digits,
    Memory,
    Oversize,
    Work,
}

impl Reason {
    #[cold]
    pub fn at<T>(self, at: usize) -> Result<T, Fault> {
        Err(Fault { at, reason: self })
    }
}

/// The bounds of one reading.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    pub nesting: usize,
    pub digits: usize,
    pub bytes: usize,
    /// The steps that converting long numbers may take, counted from `work_before`.
    pub work: usize,
    pub work_before: usize,
}

/// The error for a `fault` in the value that was looked for from `start` on.
#[cold]
pub(super) fn explain(text: &str, start: usize, fault: Fault, limits: &Limits) -> Error {
    let bytes = text.as_bytes();
    let error = |kind, cause: &str, at| Error::new(kind, cause, bytes, at);
    if let Some((kind, cause)) = passed_limit(fault.reason, limits) {
        return error(kind, &cause, fault.at);
    }
    if let Some(cause) = foreign_format(&bytes[start..]) {
        return error(ErrorKind::Encoding, &cause, start);
    }
    let (before, rest) = text.split_at(fault.at);
    let before = before[start..].trim_end_matches([' ', '\t', '\r', '\n']);
    let Some(found) = rest.chars().next() else {
        return match before {
            "" => error(
                ErrorKind::Empty,
                "the input is empty; expected a JSON value",
                fault.at,
            ),
            _ => error(ErrorKind::CutOff, &cut_off(fault.reason), fault.at),
        };
    };
    let wants_entry = matches!(fault.reason, Reason::NoValue | Reason::NoName);
    if wants_entry && before.ends_with(',') && matches!(found, ']' | '}') {
        let cause = "a trailing comma is not allowed in JSON; remove it";
        return error(ErrorKind::Syntax, cause, start + before.len() - 1);
    }
    if fault.reason == Reason::NoValue
        && ["true", "false", "null"]
            .iter()
            .any(|word| word.starts_with(rest))
    {
        return error(ErrorKind::CutOff, &cut_off(fault.reason), text.len());
    }
    error(
        ErrorKind::Syntax,
        &mistake(fault.reason, found, rest),
        fault.at,
    )
}

/// The error for bytes that are not UTF-8.
#[cold]
pub(super) fn explain_encoding(bytes: &[u8], fault: Utf8Error) -> Error {
    let at = fault.valid_up_to();
    if let Some(cause) = foreign_format(bytes) {
        return Error::new(ErrorKind::Encoding, cause, bytes, 0);
    }
    if fault.error_len().is_none() {
        let cause = "the text is cut off inside a character; check that all of it was written";
        return Error::new(ErrorKind::CutOff, cause, bytes, at);
    }
    let cause = format!(
        "byte 0x{:02X} is not UTF-8, so the text may be in a legacy code page; convert it, \
         for example with `iconv -f WINDOWS-1252 -t UTF-8`",
        bytes[at]
    );
    Error::new(ErrorKind::Encoding, cause, bytes, at)
}

fn passed_limit(reason: Reason, limits: &Limits) -> Option<(ErrorKind, String)> {
    let (kind, what, name, limit) = match reason {
        Reason::Nesting => (
            ErrorKind::Nesting,
            "the levels of arrays and objects pass",
            "nesting",
            limits.nesting,
        ),
        Reason::Digits => (
            ErrorKind::Digits,
            "this number's length or exponent passes",
            "digits",
            limits.digits,
        ),
        Reason::Memory => (
            ErrorKind::Memory,
            "the bytes needed for this value pass",
            "memory",
            limits.bytes,
        ),
        Reason::Work => (
            ErrorKind::Steps,
            "the steps needed for these long numbers pass",
            "steps",
            limits.work,
        ),
        Reason::Oversize => {
            let cause = "a string must stay under 4 GiB, and an array or object under 2^32 entries; split it";
            return Some((ErrorKind::Memory, cause.into()));
        }
        _ => return None,
    };
    Some((
        kind,
        format!("{what} the {name} limit of {limit}; raise the limit to read it"),
    ))
}

fn foreign_format(bytes: &[u8]) -> Option<String> {
    let packed = |format, command| {
        format!("this is {format} data, not JSON text; unpack it first, with `{command}`")
    };
    let wide = |encoding| {
        format!(
            "the text is {encoding}, not UTF-8; convert it, with `iconv -f {encoding} -t UTF-8`"
        )
    };
    Some(match bytes {
        [0x1f, 0x8b, ..] => packed("gzip-compressed", "gzip -dc"),
        [b'P', b'K', 3, 4, ..] => packed("zip-compressed", "unzip -p"),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => packed("zstd-compressed", "zstd -dc"),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => packed("xz-compressed", "xz -dc"),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => packed("bzip2-compressed", "bzip2 -dc"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => wide("UTF-32"),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => wide("UTF-16"),
        [1..0x80, 0, 0, 0, ..] => wide("UTF-32LE"),
        [0, 0, 0, 1..0x80, ..] => wide("UTF-32BE"),
        [1..0x80, 0] | [1..0x80, 0, _, 0, ..] | [b'"', 0, _, _, ..] => wide("UTF-16LE"),
        [0, 1..0x80] | [0, 1..0x80, 0, _, ..] | [0, b'"', _, _, ..] => wide("UTF-16BE"),
        _ => return None,
    })
}

fn cut_off(reason: Reason) -> String {
    format!(
        "the text is cut off before {}; check that all of it was written",
        wanted(reason)
    )
}

fn wanted(reason: Reason) -> &'static str {
    match reason {
        Reason::NoName => "a property name",
        Reason::NoColon => "`:`",
        Reason::NoCommaOrBracket => "`,` or `]`",
        Reason::NoCommaOrBrace => "`,` or `}`",
        Reason::NoEnd => "the end of the text after one value",
        Reason::NoGap => "white space after the value",
        Reason::NoDigit => "a digit",
        Reason::NoQuote | Reason::NoEscape => "the end of a string",
        Reason::NoHexDigit => "the four hexadecimal digits of a \\u escape",
        _ => "a value",
    }
}

/// The likely mistake where `rest`, whose first character is `found`, could not be read.
fn mistake(reason: Reason, found: char, rest: &str) -> String {
    let code = u32::from(found);
    let word_end = rest
        .char_indices()
        .take(40)
        .take_while(|(_, c)| c.is_alphanumeric() || "_$".contains(*c));
    let word = &rest[..word_end.last().map_or(0, |(at, c)| at + c.len_utf8())];
    match (reason, found) {
        (Reason::LeadingZero, _) => {
            "a number cannot have a leading zero; remove it, or write the digits as a string".into()
        }
        (Reason::LoneSurrogate, _) => format!(
            "{} is a lone surrogate, half of a character; write the whole pair, or the character itself",
            &rest[..6]
        ),
        (Reason::NoQuote, '\n' | '\r') => {
            "a string cannot hold a raw line break; close it with `\"`, or write \\n".into()
        }
        (Reason::NoQuote, _) => format!(
            "a string cannot hold the raw control character U+{code:04X}; write \\u{code:04x}"
        ),
        (Reason::NoEscape, _) => format!(
            "a backslash before {} is no escape; for the backslash itself write \\\\",
            show(found)
        ),
        (Reason::NoHexDigit, _) => format!("expected {}, found {}", wanted(reason), show(found)),
        _ if found == '#' || rest.starts_with("//") || rest.starts_with("/*") => {
            "a comment is not allowed in JSON; remove it".into()
        }
        (_, '\'') => "single quotes are not allowed in JSON; write double quotes (\")".into(),
        (_, '“' | '”' | '„' | '‘' | '’') => {
            "curly quotes are not allowed in JSON; write straight double quotes (\")".into()
        }
        _ if rest.starts_with("```") => {
            "a Markdown code fence is not JSON; remove its lines".into()
        }
        (_, '\u{feff}') => "a byte-order mark is not allowed here; remove it".into(),
        (Reason::NoName, _) if !word.is_empty() => {
            format!("an unquoted name is not allowed in JSON; write \"{word}\"")
        }
        (Reason::NoValue | Reason::NoDigit, _)
            if ["nan", "inf", "infinity"].contains(&word.to_lowercase().as_str()) =>
        {
            format!("{word} is not a JSON number; write null or a string in its place")
        }
        (Reason::NoValue, _) if !word.is_empty() => match word.to_lowercase().as_str() {
            literal @ ("true" | "false" | "null") => format!("{word} is not JSON; write {literal}"),
            "none" | "nil" | "undefined" => format!("{word} is not JSON; write null"),
            _ => format!("expected a value, found `{word}`; a string needs double quotes"),
        },
        (Reason::NoValue, '+' | '.') if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
            format!("a number cannot start with `{found}`; start it with a digit or `-`")
        }
        _ => format!("expected {}, found {}", wanted(reason), show(found)),
    }
}

fn show(character: char) -> String {
    match character.is_ascii_graphic() || character.is_alphanumeric() {
        true => format!("`{character}`"),
        false => format!("U+{:04X}", u32::from(character)),
    }
}
