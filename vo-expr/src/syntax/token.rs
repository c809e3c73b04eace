//! Cutting text into tokens.

use std::ops::Range;

use super::mistake::{self, Mistake};

/// Words that are names only in backquotes, after a dot, or before the colon of a property.
const KEYWORDS: [&str; 11] = [
    "if", "then", "else", "try", "catch", "let", "fn", "in", "true", "false", "null",
];

/// Longer ones first. Some are symbols only so that an error can say what to write in their place.
const SYMBOLS: [&str; 45] = [
    "===", "!==", "...", "==", "!=", "<=", ">=", "&&", "||", "??", "?.", "::", "=>", "->", "<>",
    "//", "/*", "**", ":=", "..", "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "@", "=", "<",
    ">", "+", "-", "*", "/", "%", "!", "?", "&", "|", "^", "~",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Name,
    Backquoted,
    Keyword,
    Number,
    /// A string, or what is left of one from the `)` of its last interpolation.
    String,
    /// A part of a string that ends with `\(`.
    Template,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub class: Class,
    /// As written, quotes included.
    pub text: &'t str,
    pub start: usize,
}

impl<'t> Token<'t> {
    /// The first token at or after the byte `at`. At the end of the text it is empty, and sits at `at`.
    pub fn read(text: &'t str, at: usize) -> Result<Self, Mistake> {
        let start = skip_blanks(text, at);
        let rest = &text[start..];
        let token = |class, length| Self {
            class,
            text: &rest[..length],
            start,
        };
        Ok(match rest.chars().next() {
            None => Self {
                start: at,
                ..token(Class::End, 0)
            },
            Some('0'..='9') => token(Class::Number, number_length(rest)),
            Some('"' | '\'' | '`') => Self::piece(text, start, rest.as_bytes()[0])?,
            Some('r') if rest[1..].starts_with(['"', '\'']) => {
                token(Class::String, raw_length(rest, start)?)
            }
            Some('$') => token(Class::Name, 1),
            Some(first) if starts_name(first) => match &rest[..word_length(rest)] {
                word if KEYWORDS.contains(&word) => token(Class::Keyword, word.len()),
                word => token(Class::Name, word.len()),
            },
            Some(first) => match SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
                Some(symbol) => token(Class::Symbol, symbol.len()),
                None => return Err(mistake::stray(first, start)),
            },
        })
    }

    /// The text in quotes that follows the byte `start`, which is the `quote` or the `)` of an interpolation.
    pub fn piece(text: &'t str, start: usize, quote: u8) -> Result<Self, Mistake> {
        let rest = &text[start..];
        let (mut at, mut is_escaped) = (1, false);
        let class = loop {
            match rest.as_bytes().get(at) {
                None | Some(b'\r' | b'\n') => {
                    return Err(mistake::unclosed_quote(&rest[..at], quote, start));
                }
                Some(b'`') if quote == b'`' && !is_escaped => break Class::Backquoted,
                Some(&byte) if byte == quote && !is_escaped => break Class::String,
                Some(b'(') if quote != b'`' && is_escaped => break Class::Template,
                Some(&byte) => is_escaped = byte == b'\\' && !is_escaped,
            }
            at += 1;
        };
        Ok(Self {
            class,
            text: &rest[..=at],
            start,
        })
    }

    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end()
    }

    /// Whether this can be a variable.
    pub fn is_name(&self) -> bool {
        matches!(self.class, Class::Name | Class::Backquoted)
    }

    /// Whether this can follow a dot.
    pub fn is_word(&self) -> bool {
        self.is_name() || self.class == Class::Keyword
    }
}

/// Whether `name` can follow a dot without backquotes.
pub(crate) fn is_word(name: &str) -> bool {
    name == "$" || name.starts_with(starts_name) && word_length(name) == name.len()
}

/// Whether `name` can be a variable without backquotes.
pub(super) fn is_name(name: &str) -> bool {
    is_word(name) && !KEYWORDS.contains(&name)
}

fn starts_name(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

fn word_length(text: &str) -> usize {
    let end = text.find(|c| !unicode_ident::is_xid_continue(c));
    end.unwrap_or(text.len())
}

fn skip_blanks(text: &str, mut at: usize) -> usize {
    if at == 0 && text.starts_with('\u{feff}') {
        at = '\u{feff}'.len_utf8();
    }
    loop {
        match text.as_bytes().get(at) {
            Some(b' ' | b'\t' | b'\r' | b'\n') => at += 1,
            Some(b'#') => at += text[at..].find(['\r', '\n']).unwrap_or(text.len() - at),
            _ => return at,
        }
    }
}

/// Letters that touch a number are part of its token, so that `0x1F` and `5px` are refused whole.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits = |at: usize| {
        bytes[at..]
            .iter()
            .take_while(|b| b.is_ascii_digit())
            .count()
    };
    let mut end = digits(0);
    if let [b'.', b'0'..=b'9', ..] = bytes[end..] {
        end += 1 + digits(end + 1);
    }
    if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = bytes[end..] {
        end += 2;
    }
    end + word_length(&text[end..])
}

fn raw_length(text: &str, start: usize) -> Result<usize, Mistake> {
    let quote = text.as_bytes()[1];
    let end = text.bytes().skip(2).position(|b| b == quote || b < b' ');
    let end = end.map_or(text.len(), |end| end + 2);
    match text.as_bytes().get(end) {
        Some(&byte) if byte == quote => Ok(end + 1),
        None | Some(b'\r' | b'\n') => Err(mistake::unclosed_quote(&text[..end], quote, start)),
        Some(&control) => Err(mistake::raw_control(control, start + end)),
    }
}

/// What a string, a part of one or a backquoted name stands for.
pub(super) fn unquote(token: Token<'_>) -> Result<String, Mistake> {
    let closing = if token.class == Class::Template { 2 } else { 1 };
    let mut rest = &token.text[1..token.text.len() - closing];
    if token.text.starts_with('r') {
        return Ok(rest[1..].to_owned());
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(special) = rest.find(|c| c == '\\' || c < ' ') {
        text.push_str(&rest[..special]);
        rest = &rest[special..];
        let at = token.end() - closing - rest.len();
        let (character, length) =
            escape(rest).ok_or_else(|| mistake::bad_escape(token, rest, at))?;
        text.push(character);
        rest = &rest[length..];
    }
    text.push_str(rest);
    Ok(text)
}

/// The character and the length of the escape that `text` starts with.
fn escape(text: &str) -> Option<(char, usize)> {
    let character = match text.strip_prefix('\\')?.chars().next()? {
        same @ ('"' | '\'' | '`' | '\\' | '/') => same,
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        _ => {
            let units = [0, 6]
                .into_iter()
                .map_while(|at| code_unit(text.get(at..)?));
            let character = char::decode_utf16(units).next()?.ok()?;
            return Some((character, 6 * character.len_utf16()));
        }
    };
    Some((character, 2))
}

/// The number in the `\uXXXX` that `text` starts with.
pub(super) fn code_unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("\\u")?.get(..4)?;
    let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    u16::from_str_radix(digits, 16).ok().filter(|_| is_hex)
}
