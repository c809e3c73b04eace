//! The language `JSON`: a text that stands for its value.

use vo_expr::{Context, Expr, Fragment, Kind, Language, Result};

use crate::tree;

pub(crate) struct Json;

impl Language for Json {
    fn name(&self) -> &str {
        "JSON"
    }

    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        let Some(text) = ast.value().as_str() else {
            let error = tree::mistyped(ast, "the ast of a JSON document", "a string");
            let hint = r#"give the text, as in {"lang": "JSON", "ast": "[1, 2]"}"#;
            return Err(error.with_hint(hint));
        };
        match cx.read_json(text) {
            Ok(value) => Ok(Expr::constant(value).at(ast)),
            Err(error) if error.thrown().is_some() => {
                Err(ast.error(Kind::Syntax, error.cause().to_string()))
            }
            Err(refusal) => Err(refusal),
        }
    }

    fn is_constant(&self) -> bool {
        true
    }

    fn is_textual(&self) -> bool {
        true
    }

    fn is_pure(&self) -> bool {
        true
    }
}
