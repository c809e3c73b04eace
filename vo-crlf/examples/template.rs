//! Adds a language of text templates and a host function, and uses both from one VO program.
//!
//! Run it with `cargo run -p vo-crlf --example template`.

use vo_crlf::{Context, Engine, Error, Expr, Fragment, Kind, Language, Result, Value};

/// `{"lang": "Template", "ast": "Dear {name}"}` fills each pair of braces from the context.
struct Template;

impl Language for Template {
    fn name(&self) -> &str {
        "Template"
    }

    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        let malformed = |message| ast.error(Kind::Syntax, message);
        let text = ast
            .value()
            .as_str()
            .ok_or_else(|| malformed("a template is a string"))?;
        cx.reserve(text.len())?;

        let mut pieces = text.split('{');
        let mut parts = Vec::from_iter(pieces.next().map(Expr::constant));
        for piece in pieces {
            let (name, rest) = piece
                .split_once('}')
                .ok_or_else(|| malformed("a `{` is not closed"))?;
            // `visit` charges for a node, so that a huge template ends in a limit.
            let filled = ast.visit(cx, |_| Ok(Expr::invoke(Expr::variable(name), "asText", [])))?;
            parts.extend([filled, Expr::constant(rest)]);
        }
        Ok(Expr::invoke(Expr::array(parts), "join", []).at(ast))
    }
}

/// The rate of tax in a country.
fn vat(arguments: &[Value]) -> Result<Value> {
    let [country] = arguments else {
        return Err(Error::new(Kind::Arity, "`vat` takes one country code"));
    };
    match country.as_str() {
        Some("DE") => Ok(19.into()),
        Some("FR") => Ok(20.into()),
        _ => Err(Error::new(
            Kind::Range,
            "`vat` knows only \"DE\" and \"FR\"",
        )),
    }
}

/// The reminder for one invoice.
pub fn reminder() -> Result<Value> {
    let engine = Engine::builder()
        .language(Template)
        .function("vat", vat)
        .build();
    let program = engine.compile_text(
        "let due = (net * (1 + vat(country) / 100)).round(2);
         {lang: 'Template', ast: 'Dear {name}, you owe {due}.'}.value()",
    )?;
    program.evaluate_json(r#"{"name": "Ada", "country": "DE", "net": 19.90}"#)
}

fn main() -> Result<()> {
    println!("{}", reminder()?);
    Ok(())
}
