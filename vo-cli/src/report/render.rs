//! A failure as text, in the manner of rustc.

use std::env;
use std::io::{self, IsTerminal};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Details, Excerpt, Site, Status, escape_controls};

/// Wider than any excerpt, which is abridged already.
const WIDTH: usize = 2000;

pub(super) fn render(details: &Details, has_colour: bool) -> String {
    let level = match details.status {
        Status::Success => Level::WARNING,
        _ => Level::ERROR,
    };
    let mut title = level.primary_title(escape_controls(&details.message));
    if let Some(kind) = details.kind {
        title = title.id(kind);
    }
    let mut group = match &details.site {
        None => Group::with_title(title),
        Some(Site::Text {
            name,
            line,
            column,
            excerpt,
        }) => {
            let origin = Origin::path(escape_controls(name))
                .line(*line)
                .char_column(*column);
            (title.element(origin)).element(underlined(excerpt).line_start(*line))
        }
        Some(site @ Site::Node { excerpt, .. }) => {
            let origin = Origin::path(site.name());
            (title.element(origin)).element(underlined(excerpt).line_numbering(false))
        }
    };
    let notes = details.notes.iter().map(|note| (Level::NOTE, note));
    let hint = details.hint.iter().map(|hint| (Level::HELP, hint));
    for (level, text) in notes.chain(hint) {
        group = group.element(level.message(escape_controls(text)));
    }
    let renderer = match has_colour {
        true => Renderer::styled(),
        false => Renderer::plain(),
    };
    tidied(
        &renderer.term_width(WIDTH).render(&[group]),
        details.site.as_ref(),
    )
}

/// An abridged line cannot tell the renderer its column, so the origin is given apart from it. That
/// leaves an empty heading over the line, which goes. Where there is no line number, a margin is added.
fn tidied(rendered: &str, site: Option<&Site>) -> String {
    let margin = if matches!(site, Some(Site::Text { .. })) {
        ""
    } else {
        " "
    };
    let lines = rendered.lines().enumerate().map(|(at, line)| match at {
        0 => format!("{line}\n"),
        3 if site.is_some() && line.contains(":::") => String::new(),
        _ => format!("{margin}{line}\n"),
    });
    lines.collect()
}

fn underlined(excerpt: &Excerpt) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
    Snippet::source(&excerpt.line).annotation(AnnotationKind::Primary.span(excerpt.span.clone()))
}

pub(super) fn has_colour() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}
