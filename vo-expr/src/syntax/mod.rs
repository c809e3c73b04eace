//! The text form: text to documents, and documents to text.

mod advice;
mod build;
mod cursor;
mod expression;
mod forms;
mod layout;
mod mistake;
mod node;
mod operator;
mod output;
mod print;
mod shape;
mod token;

use vo_methods::{Context, Error, Kind, Limit, Limits, Place, Result};
use vo_value::{Str, Value};

pub(crate) use advice::unbound_hint;
pub(crate) use build::Spans;
use cursor::Parser;
use node::Fidelity;
use output::Printer;
use print::Slot;
pub(crate) use token::is_word;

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
    let mut printer = Printer::new(cx, fidelity, None);
    printer.expression(ast, Slot::ITEM)?;
    printer.layout.broken(cx)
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
    let mut printer = Printer::new(&mut cx, Fidelity::Equivalent, Some(max_chars));
    let is_whole = printer.expression(node, Slot::ITEM).is_ok();
    let line = printer.layout.unbroken();
    if is_whole {
        return line;
    }
    let kept = line.chars().take(max_chars.saturating_sub(1));
    kept.chain(['…']).take(max_chars).collect()
}

/// The document that a program in the text form stands for.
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
    let parsed = parse(&mut Context::new(&Limits::DEFAULT), text)?;
    Ok(build::document(parsed.ast))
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

/// The names bound, in order, if `text` is `let` and `fn` definitions with no body. The last `;` is optional.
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
    Parser::new(&mut cx, text).ok()?.definitions()
}

/// Whether `text` ends too early, so that a prompt should ask for more. Blank text and whole definitions do not.
///
/// ```
/// assert!(vo_expr::is_incomplete("items.map(i =>"));
/// assert!(!vo_expr::is_incomplete("items.map(i => )"));
/// ```
pub fn is_incomplete(text: &str) -> bool {
    let Err(error) = parse_document(text) else {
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

    fn parsed(text: &str) -> Parsed {
        parse(&mut Context::new(&Limits::DEFAULT), text).unwrap()
    }

    #[test]
    fn a_method_spans_its_name_and_a_combination_all_of_it() {
        let Parsed { ast, spans } = parsed(" (a + 1).size ");
        let spanned = |path: &[&str]| {
            let node = path
                .iter()
                .try_fold(&ast, |node, name| node.as_object()?.get(name));
            &spans.text()[spans.of(node.unwrap()).unwrap()]
        };
        assert_eq!(spanned(&[]), "(a + 1).size");
        assert_eq!(spanned(&["operative"]), "size");
        assert_eq!(spanned(&["operative", "target"]), "a + 1");
        assert_eq!(spanned(&["operative", "target", "operative"]), "+");
        assert_eq!(spans.of(&parsed("a").ast), None);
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
