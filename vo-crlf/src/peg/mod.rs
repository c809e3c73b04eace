//! The language `PEG`: parsing expression grammars, over strings and arrays.

mod analysis;
mod core_rules;
mod load;
mod matcher;
mod pattern;

use vo_expr::{Context, Error, Expr, Fragment, Kind, Language, Result};
use vo_methods::{Class, Methods, describe, methods};
use vo_value::{Comparison, Custom, Opaque, Str, Type, Value, value};

use self::pattern::Grammar;
use crate::{cost, tree};

pub(crate) struct Peg;

impl Language for Peg {
    fn name(&self) -> &str {
        "PEG"
    }

    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        let grammar = load::grammar(cx, ast)?;
        Ok(Expr::constant(Value::custom(grammar)).at(ast))
    }

    fn recognizes(&self, ast: &Value) -> bool {
        ast["kind"].as_str() == Some("grammar")
    }

    fn is_pure(&self) -> bool {
        true
    }

    fn is_constant(&self) -> bool {
        true
    }
}

pub(crate) static GRAMMAR: Type = Type::new(Grammar::NAME).with_behaviour(&TABLE);

static TABLE: Methods = Methods::new(&[MATCHING]);

impl Class for Grammar {
    const NAME: &'static str = "Grammar";
}

impl Custom for Grammar {
    fn class(&self) -> &'static Type {
        &GRAMMAR
    }

    fn total_order(&self, _: &Opaque) -> Comparison {
        Comparison::Incomparable
    }
}

methods!(
    static MATCHING: &[Method];

    /// Matches `rule` at the start of `input`, a string (as code points) or an array. It gives `false`, or the rule's `value` and the `remainder` of the input.
    #[method("match", Peg, throws(Type, Missing, Incomparable))]
    #[signature(
        "Grammar.(String, String | Array) -> {value: Value, remainder: String | Array} | Boolean"
    )]
    #[example(
        "{lang: 'PEG', ast: {kind: 'grammar', rules: {}}}.value().match('DIGIT', '7up')",
        r#"{"value": 55, "remainder": "up"}"#
    )]
    fn match_rule(cx: &mut Context, grammar: &Grammar, rule: &Str, input: &Value) -> Result<Value> {
        if !matches!(input, Value::String(_) | Value::Array(_)) {
            let got = describe(input);
            let message = format!("`match` needs a string or an array for `input`, but got {got}");
            return Err(Error::new(Kind::Type, message));
        }
        cx.charge(cost::MATCH + rule.len() / 4)?;
        let Some(start) = grammar.rule(rule) else {
            let message = format!("the grammar has no rule {}", tree::quoted(rule));
            return Err(Error::new(Kind::Missing, message).suggesting(rule, grammar.some_names()));
        };
        Ok(match matcher::run(cx, grammar, start, input)? {
            Some((value, remainder)) => value!({"value": value, "remainder": remainder}),
            None => Value::Bool(false),
        })
    }
);
