//! The language `lambda`: the lambda calculus, whose abstractions are VO's closures.

use vo_expr::{Context, Expr, Fragment, Kind, Language, Result, Value};

use crate::tree;

const KINDS: [&str; 3] = ["variable", "abstraction", "application"];

pub(crate) struct Lambda;

impl Language for Lambda {
    fn name(&self) -> &str {
        "lambda"
    }

    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        term(cx, ast)
    }

    fn recognizes(&self, ast: &Value) -> bool {
        matches!(ast["kind"].as_str(), Some("abstraction" | "application"))
    }

    fn is_pure(&self) -> bool {
        true
    }
}

fn term(cx: &mut Context<'_>, node: &Fragment) -> Result<Expr> {
    node.visit(cx, |cx| {
        let expr = match tree::kind(node, &KINDS)? {
            "variable" => Expr::variable(tree::text(node, "name")?),
            "abstraction" => abstraction(cx, node)?,
            _ => {
                let operator = term(cx, &tree::part(node, "operator")?)?;
                Expr::call(operator, [term(cx, &tree::part(node, "operand")?)?])
            }
        };
        Ok(expr.at(node))
    })
}

fn abstraction(cx: &mut Context<'_>, node: &Fragment) -> Result<Expr> {
    let parameter = tree::text(node, "parameter")?;
    cx.charge_text(parameter.len())?;
    if parameter == "VO" {
        let error = node.error(Kind::Syntax, "no parameter can shadow `VO`");
        return Err(error.with_hint("choose another name"));
    }
    let body = term(cx, &tree::part(node, "body")?)?;
    Ok(Expr::lambda([parameter], body))
}
