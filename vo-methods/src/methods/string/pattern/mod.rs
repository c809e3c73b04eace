//! Regular expressions, in the syntax and on the engines of the `regex` crate.

mod alphabet;
mod cache;
mod compile;
mod each;
mod search;
mod template;

use std::ops::Range;

use vo_value::{Array, Str, Value};

use super::text::copy;
use crate::{Context, Result, methods};
use search::Search;
use template::{Piece, Template};

methods!(
    pub(super) static METHODS: &[Method];

    /// Whether the regular expression `pattern` matches anywhere in the string. Use `^` and `$` to match all of it.
    #[method("matches", Library, throws(Syntax, Range))]
    #[signature("String.(String) -> Boolean")]
    #[elsewhere("test")]
    #[example("'AB-1042'.matches('^[A-Z]{2}-[0-9]+$')", "true")]
    fn matches(cx: &mut Context, text: &Str, pattern: &Str) -> Result<bool> {
        let pattern = cache::compiled(cx, pattern)?;
        let haystack = pattern.haystack(cx, text)?;
        Search::new(&pattern, &haystack).is_match(cx)
    }

    /// The first match of `pattern`, as an array of its text and then each group's, with null for a group that took no part; null if there is no match.
    #[method("captures", Library, throws(Syntax, Range))]
    #[signature("String.(String) -> [String | Null] | Null")]
    #[elsewhere("match")]
    #[example("'v1.20'.captures('([0-9]+)[.]([0-9]+)')", r#"["1.20", "1", "20"]"#)]
    fn captures(cx: &mut Context, text: &Str, pattern: &Str) -> Result<Value> {
        let pattern = cache::compiled(cx, pattern)?;
        let mut groups = pattern.groups(true);
        let haystack = pattern.haystack(cx, text)?;
        if Search::new(&pattern, &haystack)
            .find(cx, 0, &mut groups)?
            .is_none()
        {
            return Ok(Value::Null);
        }
        texts(cx, text, groups.iter().map(|span| Some(span?.range())))
    }

    /// Every match of `pattern`, each as `captures` gives the first.
    #[method("matchAll", Formats, throws(Syntax, Range))]
    #[signature("String.(String) -> [[String | Null]]")]
    #[elsewhere("findall", "findAll", "scan")]
    #[example(
        "'a=1 b=2'.matchAll('(.)=(.)')",
        r#"[["a=1", "a", "1"], ["b=2", "b", "2"]]"#
    )]
    fn match_all(cx: &mut Context, text: &Str, pattern: &Str) -> Result<Array> {
        let (mut matches, mut last_end) = (Array::new(), None);
        cx.each_match(text, pattern, |cx, found, groups| {
            // An empty match at the end of the one before does not count.
            if last_end.replace(found.end) != Some(found.end) {
                let spans = [Some(found)]
                    .into_iter()
                    .chain(groups.map(|(_, span)| span));
                let texts = texts(cx, text, spans)?;
                cx.push(&mut matches, texts)?;
            }
            Ok(true)
        })?;
        Ok(matches)
    }

    /// The string with `replacement` in place of every match of `pattern`. In it `$1` or `${name}` stands for a group, `$0` for the match and `$$` for a dollar sign.
    #[method("replacePattern", Library, throws(Syntax, Range))]
    #[signature("String.(String, String) -> String")]
    #[elsewhere("gsub")]
    #[example(
        "'Lovelace, Ada'.replacePattern('(.+), (.+)', '$2 $1')",
        r#""Ada Lovelace""#
    )]
    fn replace_pattern(
        cx: &mut Context,
        text: &Str,
        pattern: &Str,
        replacement: &Str,
    ) -> Result<Str> {
        let pattern = cache::compiled(cx, pattern)?;
        let template = Template::new(cx, replacement, &pattern)?;
        let mut groups = pattern.groups(template.has_groups());
        let haystack = pattern.haystack(cx, text)?;
        let mut search = Search::new(&pattern, &haystack);
        let (mut result, mut from, mut last_end) = (Str::new(), 0, None);
        while let Some(found) = search.find(cx, from, &mut groups)? {
            // An empty match at the end of the one before does not count.
            if last_end != Some(found.end) {
                cx.push_text(&mut result, &text[last_end.unwrap_or(0)..found.start])?;
                for piece in template.pieces() {
                    cx.charge(2)?;
                    cx.push_text(
                        &mut result,
                        match *piece {
                            Piece::Text(literal) => literal,
                            Piece::Group(index) => groups
                                .get_group(index)
                                .map_or("", |span| &text[span.range()]),
                        },
                    )?;
                }
                last_end = Some(found.end);
            }
            from = match text[found.end..].chars().next() {
                Some(next) if found.is_empty() => found.end + next.len_utf8(),
                Some(_) => found.end,
                None => break,
            };
        }
        cx.push_text(&mut result, &text[last_end.unwrap_or(0)..])?;
        Ok(result)
    }
);

/// The array of these parts of `text`, with null for each that is absent.
fn texts(
    cx: &mut Context<'_>,
    text: &str,
    spans: impl Iterator<Item = Option<Range<usize>>>,
) -> Result<Value> {
    let mut texts = Array::new();
    for span in spans {
        let text = span.map(|span| copy(cx, &text[span])).transpose()?;
        cx.push(&mut texts, text.into())?;
    }
    Ok(texts.into())
}
