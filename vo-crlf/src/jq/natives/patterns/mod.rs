//! Regular expressions, on the metered engine of VO's own methods.

mod syntax;

use jaq_core::native::Fun;
use vo_methods::{Context, Error, Kind, Operand, Result};
use vo_value::{Array, Object, Str, Value};

use super::{invoke, plain, string};
use crate::jq::cost;
use crate::jq::run::Types;
use syntax::{Captures, Flags, StandIn, Translation, Translator};

/// What may stand in for a line feed. Each is in just the sets of characters that a line feed is in.
const STAND_INS: [char; 3] = ['\r', '\x0b', '\x0c'];

pub(super) fn natives() -> Vec<Fun<Types>> {
    plain! {
        "test", 2 => |cx, text, [source, flags]| {
            let search = Search::new(cx, &text, &source, &flags, Captures::None)?;
            if search.skips_empty {
                return Ok((!search.matches(cx)?.is_empty()).into());
            }
            let operands = [search.searched.clone().into(), search.translation.pattern.as_str().into()];
            invoke(cx, "matches", &mut operands.map(Operand::Owned)).map_err(|error| search.in_own_terms(error))
        },
        "_matches", 2 => |cx, text, [source, flags]| {
            Search::new(cx, &text, &source, &flags, Captures::All)?.matches(cx).map(Value::from)
        },
        "_named_matches", 2 => |cx, text, [source, flags]| {
            Search::new(cx, &text, &source, &flags, Captures::Named)?.matches(cx).map(Value::from)
        },
    }
}

struct Search<'v> {
    text: &'v Str,
    /// The text as the engine is to see it, with the same offsets.
    searched: Str,
    source: &'v Str,
    translation: Translation<'v>,
    is_global: bool,
    skips_empty: bool,
}

fn refused(source: &Str, cause: &str) -> Error {
    let source = Value::from(source.clone()).abridged(60);
    Error::new(
        Kind::Syntax,
        format!("the pattern {source} cannot be used: {cause}"),
    )
}

impl<'v> Search<'v> {
    fn new(
        cx: &mut Context<'_>,
        text: &'v Value,
        source: &'v Value,
        letters: &Value,
        captures: Captures,
    ) -> Result<Self> {
        let (text, source) = (string("matching", text)?, string("a pattern", source)?);
        let letters = match letters {
            Value::Null => "",
            other => string("a pattern's flags", other)?,
        };
        cx.charge(letters.len())?;
        if let Some(other) = letters.chars().find(|letter| !"gimnpsx".contains(*letter)) {
            let message = format!("{other:?} is not one of the flags g, i, m, n, p, s and x");
            return Err(Error::new(Kind::Range, message));
        }
        let flags = Flags {
            is_extended: letters.contains('x'),
            dot_matches_all: letters.contains(['m', 'p']),
            is_multiline: false,
        };
        let translate = |cx: &mut Context<'_>, stand_in| {
            cx.charge(source.len() * cost::PATTERN)?;
            cx.check_memory(source.len() * cost::PATTERN_BYTES)?;
            Translator::translate(source, flags, captures, stand_in)
                .map_err(|cause| refused(source, cause))
        };
        let (mut translation, mut searched) = (translate(cx, None)?, text.clone());
        if let Some(before) = text.strip_suffix('\n')
            && (translation.has_text_end || translation.has_line_start)
        {
            cx.reserve(2 * text.len())?;
            let stand_in = stand_in(before, &translation).ok_or_else(|| {
                let cause = "its anchors cannot be told apart before the text's last line feed; \
                    remove that with `rtrimstr(\"\\n\")`";
                refused(source, cause)
            })?;
            let replaced = match stand_in {
                StandIn::Inner(other) => {
                    before.replace('\n', other.encode_utf8(&mut [0; 4])) + "\n"
                }
                StandIn::Last(other) => format!("{before}{other}"),
            };
            (translation, searched) = (translate(cx, Some(stand_in))?, replaced.as_str().into());
        }
        if letters.contains('i') {
            translation.pattern.insert_str(0, "(?i)");
        }
        Ok(Self {
            text,
            searched,
            source,
            translation,
            is_global: letters.contains('g'),
            skips_empty: letters.contains('n'),
        })
    }

    /// The engine's message would show the translated pattern, in which only a property can be malformed.
    fn in_own_terms(&self, error: Error) -> Error {
        match error.kind() {
            Some(Kind::Syntax) => refused(self.source, r"a `\p{…}` names no property of Unicode"),
            _ => error,
        }
    }

    /// The matches, as the objects of `match`.
    fn matches(&self, cx: &mut Context<'_>) -> Result<Array> {
        let (text, mut found) = (self.text.as_str(), Array::new());
        // The start of the last match, in bytes and in code points.
        let (mut start, mut offset, mut is_unsure) = (0, 0, false);
        let searched = cx.each_match(
            &self.searched,
            &self.translation.pattern,
            |cx, whole, groups| {
                if whole.is_empty() && self.skips_empty {
                    // Oniguruma would go back, and look for a longer match at the same place.
                    is_unsure = self.translation.may_prefer_empty && whole.end < text.len();
                    return Ok(!is_unsure);
                }
                cx.charge_text(whole.start - start)?;
                offset += text[start..whole.start].chars().count();
                start = whole.start;
                let mut captures = Array::new();
                for ((_, span), name) in groups.zip(&self.translation.names) {
                    cx.charge_text(whole.len())?;
                    let part = span.map(|span| {
                        (
                            offset + text[start..span.start].chars().count(),
                            &text[span],
                        )
                    });
                    let mut capture =
                        described(cx, part, ("name", name.map_or(Value::Null, Value::from)))?;
                    // jq writes these two the other way about for a group without text.
                    if part.is_none_or(|(_, text)| text.is_empty()) {
                        capture.swap(1, 2);
                    }
                    cx.push(&mut captures, Object::from_iter(capture).into())?;
                }
                let whole = described(
                    cx,
                    Some((offset, &text[whole])),
                    ("captures", captures.into()),
                )?;
                cx.push(&mut found, Object::from_iter(whole).into())?;
                Ok(self.is_global)
            },
        );
        searched.map_err(|error| self.in_own_terms(error))?;
        match is_unsure {
            true => Err(refused(
                self.source,
                "with the flag n it must not prefer an empty match",
            )),
            false => Ok(found),
        }
    }
}

/// The stand-in that lets the anchors of a pattern match as in jq, on the text that is `before` and a line feed.
fn stand_in(before: &str, pattern: &Translation<'_>) -> Option<StandIn> {
    let unused = STAND_INS
        .into_iter()
        .find(|&other| !before.contains(other))?;
    match (
        pattern.has_text_end,
        pattern.has_line_start,
        pattern.has_line_end,
    ) {
        (true, false, false) => Some(StandIn::Inner(unused)),
        (false, _, has_line_end) if !has_line_end || unused == '\r' => Some(StandIn::Last(unused)),
        _ => None,
    }
}

/// The properties for a part of the text at an offset, or for a group that took no part.
fn described(
    cx: &mut Context<'_>,
    part: Option<(usize, &str)>,
    last: (&'static str, Value),
) -> Result<[(&'static str, Value); 4]> {
    cx.reserve(Object::bytes_for(4) + part.map_or(0, |(_, text)| text.len()))?;
    let (offset, length, text) = match part {
        Some((offset, text)) => (offset.into(), text.chars().count(), text.into()),
        None => (Value::from(-1), 0, Value::Null),
    };
    Ok([
        ("offset", offset),
        ("length", length.into()),
        ("string", text),
        last,
    ])
}
