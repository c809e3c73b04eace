//! A failure as text, in the manner of rustc.

use std::env;
use std::io::{self, IsTerminal};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Details, Excerpt, Site, escape_all};

/// Wider than any excerpt, which is abridged already.
const WIDTH: usize = 2000;

pub(super) fn render(details: &Details) -> String {
    let mut title = Level::ERROR.primary_title(escape_all(&details.message));
    if let Some(kind) = details.kind {
        title = title.id(kind);
    }
    let mut group = match &details.site {
        None => Group::with_title(title),
        Some(Site::Text(location, excerpt)) => {
            let line = location.position.line();
            let origin = Origin::path(escape_all(&location.name)).line(line);
            let origin = origin.char_column(location.position.column());
            (title.element(origin)).element(underlined(excerpt).line_start(line))
        }
        Some(Site::Node {
            name,
            pointer,
            excerpt,
        }) => {
            let place = match pointer.as_str() {
                "" => name.clone(),
                _ => format!("{name} at {pointer}"),
            };
            let origin = Origin::path(escape_all(&place).into_owned());
            (title.element(origin)).element(underlined(excerpt).line_numbering(false))
        }
    };
    let notes = details.notes.iter().map(|note| (Level::NOTE, note));
    let hint = details.hint.iter().map(|hint| (Level::HELP, hint));
    for (level, text) in notes.chain(hint) {
        group = group.element(level.message(escape_all(text)));
    }
    let renderer = match has_colour() {
        true => Renderer::styled(),
        false => Renderer::plain(),
    };
    let text = renderer.term_width(WIDTH).render(&[group]);
    // An abridged line cannot tell the renderer its column, so the origin is given apart. The heading
    // that the renderer then puts over the line is empty.
    let is_empty_heading =
        |at, line: &str| at == 3 && details.site.is_some() && line.contains(":::");
    let lines = text.lines().enumerate();
    let kept = lines.filter(|&(at, line)| !is_empty_heading(at, line));
    kept.map(|(_, line)| format!("{line}\n")).collect()
}

fn underlined(excerpt: &Excerpt) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
    Snippet::source(&excerpt.line).annotation(AnnotationKind::Primary.span(excerpt.span.clone()))
}

fn has_colour() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}
