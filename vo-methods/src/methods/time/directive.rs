//! The notation of strftime, as reading and writing share it.

use crate::error::quote;
use crate::{Context, Error, Kind, Result, cost};

pub(super) enum Piece<'f> {
    Literal(&'f str),
    Directive(Directive<'f>),
}

#[derive(Clone, Copy)]
pub(super) struct Directive<'f> {
    /// All of it, from the `%` on.
    pub(super) text: &'f str,
    /// What stands between the `%` and the letter.
    pub(super) modifier: &'f str,
    pub(super) letter: char,
}

impl Directive<'_> {
    /// The `range` exception for a directive that `method` does not have.
    #[cold]
    pub(super) fn unknown(self, method: &str) -> Error {
        let message = format!("`{method}` has no directive {}", quote(&self.text.into()));
        Error::new(Kind::Range, message)
            .with_hint(r#"a format looks like "%Y-%m-%d %H:%M:%S", with %% for a percent sign"#)
    }

    fn has_fitting_modifier(self) -> bool {
        match (self.modifier.as_bytes(), self.letter) {
            ([], _) | (b":", 'z') => true,
            ([b'.'] | [b'1'..=b'9'] | [b'.', b'1'..=b'9'], 'f') => true,
            (b"-" | b"_" | b"0", letter) => "deHIjklmMSUVWy".contains(letter),
            (b"^", letter) => "aAbBh".contains(letter),
            _ => false,
        }
    }

    /// What it is short for, as in the C locale.
    fn expansion(self) -> Option<&'static str> {
        Some(match self.letter {
            'F' => "%Y-%m-%d",
            'T' | 'X' => "%H:%M:%S",
            'R' => "%H:%M",
            'D' | 'x' => "%m/%d/%y",
            'r' => "%I:%M:%S %p",
            'c' => "%a %b %e %H:%M:%S %Y",
            'n' => "\n",
            't' => "\t",
            _ => return None,
        })
    }
}

/// Visits the pieces of a format of `method`, with the directives that are short for others written out.
pub(super) fn each_piece<'f>(
    cx: &mut Context<'_>,
    method: &str,
    mut format: &'f str,
    visit: &mut dyn FnMut(&mut Context<'_>, Piece<'f>) -> Result<()>,
) -> Result<()> {
    cx.charge(format.len() / cost::CODED_PER_STEP)?;
    while !format.is_empty() {
        cx.charge(cost::DIRECTIVE)?;
        let Some(rest) = format.strip_prefix('%') else {
            let literal;
            (literal, format) = format.split_at(format.find('%').unwrap_or(format.len()));
            visit(cx, Piece::Literal(literal))?;
            continue;
        };
        let mut after = rest
            .trim_start_matches(|c: char| c.is_ascii_digit() || "-_^:.".contains(c))
            .chars();
        let modifier = &rest[..rest.len() - after.as_str().len()];
        let letter = after.next();
        let text = &format[..format.len() - after.as_str().len()];
        let directive = Directive {
            text,
            modifier,
            letter: letter.unwrap_or_default(),
        };
        format = after.as_str();
        match directive.expansion() {
            _ if !directive.has_fitting_modifier() => return Err(directive.unknown(method)),
            Some(expansion) => each_piece(cx, method, expansion, visit)?,
            None if letter == Some('%') => visit(cx, Piece::Literal("%"))?,
            None => visit(cx, Piece::Directive(directive))?,
        }
    }
    Ok(())
}
