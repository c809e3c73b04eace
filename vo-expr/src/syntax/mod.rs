//! The text form: text to documents, and documents to text.

mod advice;
mod build;
mod cursor;
mod definitions;
mod expression;
mod forms;
mod generated;
mod import;
mod layout;
mod link;
mod mistake;
mod node;
mod operator;
mod output;
mod pattern;
mod print;
mod scope;
mod shape;
mod shorthand;
mod source;
mod token;

use vo_methods::{Context, Error, Kind, Limit, Limits, Place, Result};
use vo_value::{Str, Value};

pub(crate) use advice::unbound_hint;
pub(crate) use build::Spans;
use cursor::parse_with;
pub(crate) use generated::{is_generated, library_of, pattern_of};
use import::Meaning;
use link::Linker;
pub(crate) use link::{Imports, Libraries};
use node::Fidelity;
use output::Printer;
use print::Slot;
pub(crate) use source::Resolver;
pub use source::Source;
pub(crate) use token::is_word;

/// A text as a document.
pub(crate) struct Parsed {
    pub document: Value,
    pub spans: Spans,
    pub warnings: Vec<Error>,
}

pub(crate) fn parse(cx: &mut Context<'_>, text: &str, imports: Imports<'_>) -> Result<Parsed> {
    cx.reserve(text.len())?;
    let (source, mut linker) = (Source::unnamed(text), Linker::new(imports));
    let (term, mut build, warnings) =
        parse_with(cx, &source, |parser| parser.program(&mut linker))?;
    // The definitions that nothing needs are freed only after this, so the document gets none of their addresses.
    let document = build.document(term);
    linker.spans.add(&source, build);
    linker.warnings.extend(warnings);
    cx.check_memory(0)?;
    Ok(Parsed {
        document,
        spans: linker.spans.sorted(),
        warnings: linker.warnings,
    })
}

/// A library and those that it imports, with their spans and warnings.
pub(crate) fn parse_library(
    cx: &mut Context<'_>,
    source: &Source,
    imports: Imports<'_>,
) -> Result<(Libraries, Spans, Vec<Error>)> {
    let mut linker = Linker::new(imports);
    linker.add(cx, source, source.name.as_deref().unwrap_or("").into())?;
    cx.check_memory(0)?;
    Ok((linker.libraries, linker.spans.sorted(), linker.warnings))
}

/// How many parameters the function has that `node` makes, if it is a `lambda`.
pub(crate) fn parameter_count(node: &Value) -> Option<usize> {
    let lambda = Fidelity::Equivalent.form(node, "lambda")?;
    Some(lambda.get("parameters")?.as_array()?.len())
}

/// The indented text of a tree.
pub(crate) fn print(cx: &mut Context<'_>, ast: &Value) -> Result<String> {
    // If no text compiles to this tree, it cannot round-trip anyway, so it is printed in the most readable form.
    let fidelity = match Fidelity::Verbatim.bad_node(cx, ast)? {
        None => Fidelity::Equal,
        Some(_) => Fidelity::Equivalent,
    };
    if let Some(node) = Fidelity::Equivalent.bad_node(cx, ast)? {
        let message = format!("{} is not a well-formed node", node.abridged(80));
        return Err(Error::new(Kind::Syntax, message).with_hint(NODES));
    }
    // A name can be left out only if the parser would generate it. That depends on the tildes of the other names: they
    // are taken to have none, then one fewer than the most that were met, and else every name is written out.
    let (mut tildes, mut is_first) = (1, true);
    loop {
        let mut printer = Printer::new(cx, fidelity, None, tildes);
        printer.expression(ast, Slot::ITEM)?;
        if printer.shaper.tildes.is_right() && (!is_first || printer.shaper.tildes.written <= 1) {
            return printer.layout.broken(cx);
        }
        tildes = if is_first {
            printer.shaper.tildes.written
        } else {
            0
        };
        is_first = false;
    }
}

const NODES: &str = "its `kind` is \"value\" (with `value`), \"variable\" (a string `name`), \
    \"method\" (`target`, `selector`) or \"combination\" (`operative`, `parameter`)";

/// A node or an argument as one line of at most `max_chars` characters, in time that depends only on that.
pub(crate) fn excerpt(node: &Value, max_chars: usize) -> String {
    let steps = (max_chars as u64)
        .saturating_add(10)
        .saturating_mul(crate::cost::EXCERPT_CHAR);
    let limits = Limits::DEFAULT.with(Limit::Steps, steps);
    let mut cx = Context::new(&limits);
    let mut printer = Printer::new(&mut cx, Fidelity::Equivalent, Some(max_chars), 0);
    let is_whole = printer.expression(node, Slot::ITEM).is_ok();
    let line = printer.layout.unbroken();
    if is_whole {
        return line;
    }
    let kept = line.chars().take(max_chars.saturating_sub(1));
    kept.chain(['…']).take(max_chars).collect()
}

/// The document that a program in the text form stands for. For one with imports, see [`Compiler::parse`](crate::Compiler::parse).
///
/// ```
/// let document = vo_expr::parse("price")?;
/// assert_eq!(document.to_string(), r#"{"lang":"VO","ast":{"kind":"variable","name":"price"}}"#);
///
/// let error = vo_expr::parse("a and b").unwrap_err();
/// assert_eq!(error.hint(), Some(r#"write `&&` for "and""#));
/// # Ok::<(), vo_expr::Error>(())
/// ```
pub fn parse_document(text: &str) -> Result<Value> {
    Ok(parse(&mut Context::new(&Limits::DEFAULT), text, Imports::Refused)?.document)
}

/// A VO document in the text form, indented to fit 100 columns, with the fewest parentheses.
///
/// The text evaluates as the document does. If the document came from [`parse`](crate::parse), the text parses back to it.
///
/// ```
/// let document = vo_expr::parse("(price.plus(2)).times((qty))")?;
/// assert_eq!(vo_expr::print(&document)?, "(price + 2) * qty");
/// # Ok::<(), vo_expr::Error>(())
/// ```
pub fn print_document(document: &Value) -> Result<String> {
    match Fidelity::Equivalent.fields(document, ["lang", "ast"]) {
        Some([Value::String(lang), ast]) if lang == "VO" => {
            print(&mut Context::new(&Limits::DEFAULT), ast)
        }
        Some([lang @ Value::String(_), _]) => {
            let message = format!(
                "only VO has a text form, and this document is in {}",
                lang.abridged(40)
            );
            Err(Error::new(Kind::Language, message))
        }
        _ => {
            let error = Error::new(
                Kind::Syntax,
                "a document is an object with a string `lang` and an `ast`",
            );
            Err(error.with_hint(r#"put a bare tree in {"lang": "VO", "ast": ...}"#))
        }
    }
}

/// The names bound, in order, if `text` is `let`, `fn` and `import` definitions with no body. The last `;` is optional.
///
/// A prompt keeps such an entry's values for later ones, and evaluates any other entry.
///
/// ```
/// let names = vo_expr::split_definitions("let rate = 0.19; fn tax(x) = x * rate").unwrap();
/// assert_eq!(names, ["rate", "tax"]);
/// assert_eq!(vo_expr::split_definitions("let rate = 0.19; rate"), None);
/// ```
pub fn split_definitions(text: &str) -> Option<Vec<Str>> {
    let mut cx = Context::new(&Limits::DEFAULT);
    let (source, mut linker) = (Source::unnamed(text), Linker::new(Imports::Skipped));
    let (definitions, ..) =
        parse_with(&mut cx, &source, |parser| parser.library(&mut linker)).ok()?;
    let named = definitions
        .into_iter()
        .filter(|one| !matches!(one.meaning, Meaning::Whole(_)));
    Some(Vec::from_iter(named.map(|one| one.name))).filter(|names| !names.is_empty())
}

/// Whether `text` ends too early, so that a prompt should ask for more. Blank text and whole definitions do not.
///
/// ```
/// assert!(vo_expr::is_incomplete("items.map(i =>"));
/// assert!(!vo_expr::is_incomplete("items.map(i => )"));
/// ```
pub fn is_incomplete(text: &str) -> bool {
    let Err(error) = parse(&mut Context::new(&Limits::DEFAULT), text, Imports::Skipped) else {
        return false;
    };
    // An error has an empty span only if it is at the end of the text.
    let span = error.place().and_then(Place::span);
    error.kind() == Some(Kind::Syntax)
        && span.is_some_and(|(_, span)| span.is_empty() && span.start > 0)
        && split_definitions(text).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Tree {
        ast: Value,
        spans: Spans,
    }

    fn parsed(text: &str) -> Tree {
        let cx = &mut Context::new(&Limits::DEFAULT);
        let Parsed {
            document, spans, ..
        } = parse(cx, text, Imports::Refused).unwrap();
        let ast = document["ast"].clone();
        Tree { ast, spans }
    }

    #[test]
    fn a_method_spans_its_name_and_a_combination_all_of_it() {
        let Tree { ast, spans } = parsed(" (a + 1).size ");
        let spanned = |path: &[&str]| {
            let node = path
                .iter()
                .try_fold(&ast, |node, name| node.as_object()?.get(name));
            let (source, span) = spans.of(node.unwrap()).unwrap();
            &source.text[span]
        };
        assert_eq!(spanned(&[]), "(a + 1).size");
        assert_eq!(spanned(&["operative"]), "size");
        assert_eq!(spanned(&["operative", "target"]), "a + 1");
        assert_eq!(spanned(&["operative", "target", "operative"]), "+");
        assert!(spans.of(&parsed("a").ast).is_none());
    }

    #[test]
    fn an_excerpt_is_one_abridged_line() {
        let ast = parsed("let é = 1::plus @ 2;\n[é, 'a long string']").ast;
        assert_eq!(excerpt(&ast, 35), r#"let é = 1 + 2; [é, "a long string"]"#);
        assert_eq!(excerpt(&ast, 10), "let é = 1…");
        assert_eq!(excerpt(&ast, 0), "");
        assert_eq!(
            excerpt(&parsed("f @ [{kind: 1}]").ast, 40),
            r#"f({"kind": 1})"#
        );
        assert_eq!(
            excerpt(&parsed(&["a"; 50].join(" + ")).ast, 12),
            "… + a + a +…"
        );
    }

    #[test]
    fn a_tree_that_shares_its_nodes_cannot_outrun_the_budget() {
        let doubled = |node: Value, _| {
            let parts = [
                ("kind", "method".into()),
                ("target", node.clone()),
                ("selector", node),
            ];
            build::object(parts).into()
        };
        let ast = (0..100).fold(parsed("a").ast, doubled);
        assert_eq!(excerpt(&ast, 30).chars().count(), 30);
        let limits = Limits::DEFAULT.with(Limit::Steps, 10_000);
        let error = print(&mut Context::new(&limits), &ast).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Steps));
    }
}
