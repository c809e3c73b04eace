//! The text form: text to documents, and documents to text.

mod build;
mod cursor;
mod expression;
mod forms;
mod mistake;
mod operator;
mod token;

use vo_methods::{Context, Kind, Limits, Place, Result};
use vo_value::{Str, Value};

pub(crate) use build::Spans;
use cursor::Parser;

/// A text as a tree of the four node kinds.
pub(crate) struct Parsed {
    pub ast: Value,
    pub spans: Spans,
}

pub(crate) fn parse(cx: &mut Context<'_>, text: &str) -> Result<Parsed> {
    let mut parser = Parser::new(cx, text)?;
    let term = parser.program()?;
    let ast = parser.build.node(term);
    let spans = parser.build.finish(text);
    cx.check_memory(0)?;
    Ok(Parsed { ast, spans })
}

/// The document that a program in the text form stands for.
///
/// ```
/// let document = vo_expr::parse("price")?;
/// assert_eq!(document.to_string(), r#"{"lang":"VO","ast":{"kind":"variable","name":"price"}}"#);
///
/// let error = vo_expr::parse("a and b").unwrap_err();
/// assert_eq!(error.hint(), Some(r#"write `&&` for "and""#));
/// # Ok::<(), vo_methods::Error>(())
/// ```
pub fn parse_document(text: &str) -> Result<Value> {
    let parsed = parse(&mut Context::new(&Limits::DEFAULT), text)?;
    Ok(build::document(parsed.ast))
}

/// The names bound, in order, if `text` is `let` and `fn` definitions with no body. The last `;` is optional.
pub fn split_definitions(text: &str) -> Option<Vec<Str>> {
    let mut cx = Context::new(&Limits::DEFAULT);
    Parser::new(&mut cx, text).ok()?.definitions()
}

/// Whether `text` ends too early, so that a prompt should ask for more. Blank text and whole definitions do not.
pub fn is_incomplete(text: &str) -> bool {
    let Err(error) = parse_document(text) else {
        return false;
    };
    // Only the end of the text has an empty span.
    let span = error.place().and_then(Place::span);
    error.kind() == Some(Kind::Syntax)
        && span.is_some_and(|(_, span)| span.is_empty() && span.start > 0)
        && split_definitions(text).is_none()
}
