//! The replacement text of `replacePattern`.

use regex_automata::PatternID;
use vo_value::heap::Held;

use super::compile::Pattern;
use crate::error::quote;
use crate::{Context, Error, Kind, Result, cost};

pub(super) enum Piece<'t> {
    Text(&'t str),
    Group(usize),
}

pub(super) struct Template<'t> {
    pieces: Vec<Piece<'t>>,
    _held: Held,
}

impl<'t> Template<'t> {
    pub(super) fn new(cx: &mut Context<'_>, mut text: &'t str, pattern: &Pattern) -> Result<Self> {
        let most = 2 * text.matches('$').count() + 1;
        let bytes = most.saturating_mul(size_of::<Piece<'_>>());
        cx.charge(text.len() / cost::SEARCHED_PER_STEP)?;
        cx.reserve(bytes)?;
        let mut pieces = Vec::with_capacity(most);
        while let Some((before, after)) = text.split_once('$') {
            pieces.push(Piece::Text(before));
            text = match reference(after)? {
                Some((name, rest)) => {
                    pieces.push(Piece::Group(group(pattern, name)?));
                    rest
                }
                None => {
                    pieces.push(Piece::Text("$"));
                    after.strip_prefix('$').unwrap_or(after)
                }
            };
        }
        pieces.push(Piece::Text(text));
        Ok(Self {
            pieces,
            _held: Held::new(bytes),
        })
    }

    pub(super) fn pieces(&self) -> &[Piece<'t>] {
        &self.pieces
    }

    /// Whether it needs more of a match than its ends.
    pub(super) fn has_groups(&self) -> bool {
        self.pieces
            .iter()
            .any(|piece| matches!(piece, Piece::Group(1..)))
    }
}

/// The group's number or name with which `text`, which follows a dollar sign, starts, and the rest.
fn reference(text: &str) -> Result<Option<(&str, &str)>> {
    let run =
        |belongs: fn(char) -> bool| text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
    Ok(match text.chars().next() {
        Some('{') => Some(text[1..].split_once('}').ok_or_else(|| {
            Error::new(Kind::Syntax, "the replacement has a `${` with no `}`")
                .with_hint("write a dollar sign as `$$`")
        })?),
        Some('0'..='9') => Some(run(|c| c.is_ascii_digit())),
        Some('a'..='z' | 'A'..='Z' | '_') => Some(run(|c| c.is_ascii_alphanumeric() || c == '_')),
        _ => None,
    })
}

fn group(pattern: &Pattern, name: &str) -> Result<usize> {
    let groups = pattern.regex.group_info();
    let index = match name.starts_with(|c: char| c.is_ascii_digit()) {
        true => name
            .parse()
            .ok()
            .filter(|&index| index < groups.group_len(PatternID::ZERO)),
        false => groups.to_index(PatternID::ZERO, name),
    };
    index.ok_or_else(|| {
        Error::new(
            Kind::Range,
            format!(
                "the replacement uses the group {}, which the pattern lacks",
                quote(&name.into())
            ),
        )
        .with_hint(
            "write a dollar sign as `$$`, and a group before more letters or digits as `${1}`",
        )
    })
}
