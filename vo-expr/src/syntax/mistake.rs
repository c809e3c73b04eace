//! Syntax errors, and those of single tokens.

use std::ops::Range;
use std::sync::Arc;

use vo_methods::{Error, Kind, Place};

use super::advice::TEMPLATE;
use super::source::Source;
use super::token::{Class, Token, code_unit};

/// The most characters of the text that a message repeats.
const SHOWN_CHARS: usize = 40;

/// A syntax error that does not hold the text yet.
#[derive(Debug)]
pub(super) struct Mistake {
    message: String,
    span: Range<usize>,
    hint: Option<String>,
}

impl Mistake {
    pub fn new(message: impl Into<String>, span: Range<usize>) -> Self {
        Self {
            message: message.into(),
            span,
            hint: None,
        }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Gives `hint` unless there is a more particular one already.
    pub fn or_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint.get_or_insert_with(|| hint.into());
        self
    }

    /// Adapts the hint for a malformed token inside `\( )`, where a backslash or a quote is a slip of another kind.
    pub fn interpolated(self, text: &str) -> Self {
        match text.as_bytes()[self.span.start] {
            b'\\' => self.hint(
                r#"`\(` starts an expression, whose quotes need no backslash; write a pattern as a raw string, `r"\(a\)"`"#,
            ),
            b'"' | b'\'' => self.hint(r"close the `\(` with `)`, or write a backslash as `\\`"),
            _ => self,
        }
    }

    pub fn within(self, source: &Source) -> Error {
        let error = placed(Error::new(Kind::Syntax, self.message), source, self.span);
        match self.hint {
            Some(hint) => error.with_hint(hint),
            None => error,
        }
    }
}

struct Span(Source, Range<usize>);

impl Place for Span {
    fn span(&self) -> Option<(&str, Range<usize>)> {
        Some((&self.0.text, self.1.clone()))
    }

    fn file(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    fn excerpt(&self) -> String {
        abridged(&self.0.text[self.1.clone()])
    }
}

pub(super) fn placed(error: Error, source: &Source, span: Range<usize>) -> Error {
    error.at(Arc::new(Span(source.clone(), span)))
}

pub(super) fn abridged(text: &str) -> String {
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let shown = text.chars().take(SHOWN_CHARS).map(visible);
    shown
        .chain(text.chars().nth(SHOWN_CHARS).map(|_| '…'))
        .collect()
}

/// Where the bracket `open` should have been closed.
pub(super) fn unclosed(text: &str, open: Token<'_>) -> String {
    let before = &text[..open.start];
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("close the `{}` at line {line}, column {column}", open.text)
}

pub(super) fn bad_number(text: &str, span: Range<usize>) -> Mistake {
    let hint = match text.trim_start_matches('-').as_bytes() {
        [b'0', b'0'..=b'9', ..] => "leave out the leading zero; a date or a code is a string",
        [b'0', b'x' | b'X' | b'b' | b'o', ..] => "write it in decimal",
        _ if text.contains('_') => "leave out the underscores",
        _ => "write one as JSON does, such as 42, -0.5 or 6.02e23; put such a name in backquotes",
    };
    Mistake::new(format!("`{}` is not a number", abridged(text)), span).hint(hint)
}

/// A character that no token starts with.
pub(super) fn stray(character: char, at: usize) -> Mistake {
    let hint = match character {
        '“' | '”' | '„' | '«' | '»' => {
            "write a straight quote, `\"`, in place of the curly one"
        }
        '‘' | '’' | '‚' | '´' => "write a straight quote, `'`, in place of the curly one",
        '−' | '–' | '—' => "write `-`",
        '×' | '·' => "write `*`",
        '÷' => "write `/`",
        '≤' => "write `<=`",
        '≥' => "write `>=`",
        '≠' => "write `!=`",
        '→' | '⇒' => "write `=>`",
        '\\' => "leave it out: an expression goes on over lines by itself",
        '\0' => "the text may be UTF-16: save it as UTF-8",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => "remove this invisible character",
        _ if character.is_whitespace() => "write a plain space",
        _ => "put text in quotes, and an unusual name in backquotes",
    };
    let shown = match character.escape_debug().len() {
        1 | 2 if !character.is_control() => format!("`{character}`"),
        _ => format!("U+{:04X}", u32::from(character)),
    };
    let span = at..at + character.len_utf8();
    Mistake::new(format!("unexpected character {shown}"), span).hint(hint)
}

/// `text` runs from the start of a token in these quotes to the end of its line.
pub(super) fn unclosed_quote(text: &str, quote: u8, at: usize) -> Mistake {
    let quote = char::from(quote);
    let what = if quote == '`' { "name" } else { "string" };
    let hint = match text.contains(['“', '”', '‘', '’']) {
        true => format!("close it with a straight quote, {quote}, not a curly one"),
        false if text.starts_with('r') => format!("close it with {quote} on the same line"),
        false => format!("close it with {quote} on the same line; write a line break as `\\n`"),
    };
    Mistake::new(format!("the {what} is not closed"), at..at + text.len()).hint(hint)
}

pub(super) fn raw_control(control: u8, at: usize) -> Mistake {
    Mistake::new("a raw string holds no control character", at..at + 1)
        .hint(format!("leave out the `r`, and write `\\u{control:04x}`"))
}

/// `rest`, in `token`, starts with a control character, or with a backslash that starts no escape.
pub(super) fn bad_escape(token: Token<'_>, rest: &str, at: usize) -> Mistake {
    let span = |chars| at..at + rest.chars().take(chars).map(char::len_utf8).sum::<usize>();
    match rest.as_bytes() {
        _ if code_unit(rest).is_some() => Mistake::new("a lone surrogate is no character", span(6))
            .hint("write both halves of the pair, or the character itself"),
        [b'\\', b'u', ..] => Mistake::new("`\\u` needs four hexadecimal digits", span(2))
            .hint("write it as in `\\u00e9`, or write the character itself"),
        [control @ ..b' ', ..] => Mistake::new("a control character needs an escape", span(1))
            .hint(format!("write `\\u{control:04x}`")),
        [b'\\', b'(', ..] => Mistake::new("unknown escape", span(2))
            .hint(format!("backquotes hold a name; {TEMPLATE}")),
        _ if token.class == Class::String && !token.text.starts_with(')') => {
            let raw = match token.text.len() <= SHOWN_CHARS
                && token.text.matches(['"', '\'']).count() == 2
                && !token.text.contains(r"\\")
            {
                true => abridged(token.text),
                false => r#""\d+""#.to_owned(),
            };
            Mistake::new("unknown escape", span(2)).hint(format!(
                "write a raw string, `r{raw}`, or a backslash as `\\\\`"
            ))
        }
        _ => Mistake::new("unknown escape", span(2)).hint("write a backslash as `\\\\`"),
    }
}
