//! From the tree of a `PEG` document to a checked grammar.

use vo_expr::{Context, Error, Fragment, Kind, Result};
use vo_value::{Str, Value};

use super::analysis::{self, Fault};
use super::core_rules;
use super::pattern::{Grammar, Id, Pattern};
use crate::{cost, tree};

const KINDS: [&str; 13] = [
    "nothing",
    "fail",
    "anything",
    "terminal",
    "range",
    "rule",
    "sequence",
    "alternative",
    "star",
    "plus",
    "optional",
    "negation",
    "suffix",
];

#[derive(Default)]
struct Loader {
    grammar: Grammar,
    /// The node of each pattern that the document has. Those of the core rules come after them.
    nodes: Vec<Fragment>,
    /// Each use of a rule, to be resolved once all are defined.
    uses: Vec<(Id, Str)>,
}

pub(super) fn grammar(cx: &mut Context<'_>, ast: &Fragment) -> Result<Grammar> {
    tree::kind(ast, &["grammar"])?;
    let rules = tree::part(ast, "rules")?;
    let Value::Object(by_name) = rules.value() else {
        return Err(tree::mistyped(&rules, "\"rules\"", "an object"));
    };
    let mut loader = Loader::default();
    for name in by_name.names() {
        cx.charge(name.len())?;
        let body = loader.pattern(cx, &tree::part(&rules, name)?)?;
        loader.grammar.define(name.clone(), body);
    }
    cx.charge(cost::CORE_RULES)?;
    core_rules::define(&mut loader.grammar);
    loader.resolve()?;
    match analysis::first_fault(cx, &loader.grammar.patterns)? {
        Some(fault) => Err(loader.error(fault)),
        None => Ok(loader.grammar),
    }
}

impl Loader {
    fn pattern(&mut self, cx: &mut Context<'_>, node: &Fragment) -> Result<Id> {
        node.visit(cx, |cx| {
            let mut inner = |name| self.pattern(cx, &tree::part(node, name)?);
            let pattern = match tree::kind(node, &KINDS)? {
                "nothing" => Pattern::NOTHING,
                "fail" => Pattern::FAIL,
                "anything" => Pattern::Anything,
                "terminal" => Pattern::Terminal(tree::part(node, "value")?.value().clone()),
                "range" => range(node)?,
                "star" => Pattern::Star(inner("expr")?),
                "plus" => Pattern::Plus(inner("expr")?),
                "optional" => Pattern::Optional(inner("expr")?),
                "negation" => Pattern::Negation(inner("next")?),
                "suffix" => Pattern::Suffix(inner("expr")?),
                "sequence" => Pattern::Sequence(self.list(cx, node)?),
                "alternative" => Pattern::Alternative(self.list(cx, node)?),
                _ => {
                    let name = tree::text(node, "name")?;
                    cx.charge(name.len() / 4)?;
                    self.uses.push((self.nodes.len(), name));
                    Pattern::FAIL
                }
            };
            self.nodes.push(node.clone());
            Ok(self.grammar.add(pattern))
        })
    }

    fn list(&mut self, cx: &mut Context<'_>, node: &Fragment) -> Result<Vec<Id>> {
        let list = tree::part(node, "of")?;
        let parts = list.elements();
        let parts = parts.ok_or_else(|| tree::mistyped(&list, "\"of\"", "an array"))?;
        parts.map(|part| self.pattern(cx, &part)).collect()
    }

    fn resolve(&mut self) -> Result<()> {
        for (id, name) in &self.uses {
            let Some(body) = self.grammar.rule(name) else {
                let message = format!("the rule {} is not defined", tree::quoted(name));
                let error = self.nodes[*id].error(Kind::Syntax, message);
                let error = error.with_hint("add it to \"rules\"");
                return Err(error.suggesting(name, self.grammar.some_names()));
            };
            self.grammar.patterns[*id] = Pattern::Rule(body);
        }
        Ok(())
    }

    fn error(&self, fault: Fault) -> Error {
        match fault {
            Fault::EndlessRepetition(id) => self.nodes[id]
                .error(
                    Kind::Syntax,
                    "this repeats a pattern that can match nothing, so it would never end",
                )
                .with_hint("make the repeated pattern consume at least one element"),
            Fault::LeftRecursion(id) => {
                let name = self.uses.iter().find(|(own, _)| *own == id);
                let name = name.map(|(_, name)| tree::quoted(name)).unwrap_or_default();
                let message = format!(
                    "the rule {name} is left-recursive: it reaches itself here with nothing consumed"
                );
                let hint = "write `a = a b / c` as `c` followed by a star of `b`";
                self.nodes[id].error(Kind::Syntax, message).with_hint(hint)
            }
        }
    }
}

fn range(node: &Fragment) -> Result<Pattern> {
    let (from, to) = (tree::part(node, "from")?, tree::part(node, "to")?);
    match (from.value(), to.value()) {
        (Value::Number(_), Value::Number(_)) | (Value::String(_), Value::String(_)) => {
            Ok(Pattern::Range(from.value().clone(), to.value().clone()))
        }
        (Value::Number(_), _) => Err(tree::mistyped(&to, "\"to\"", "a number, as \"from\" is")),
        (Value::String(_), _) => Err(tree::mistyped(&to, "\"to\"", "a string, as \"from\" is")),
        _ => Err(tree::mistyped(&from, "\"from\"", "a number or a string")),
    }
}
