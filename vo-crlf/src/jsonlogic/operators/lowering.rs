//! Choosing the sets of a document, and calling their operators.

use std::sync::Arc;

use vo_expr::{Context, Expr, Fragment, Kind, Result};
use vo_methods::describe;
use vo_value::{Str, Value, types};

use super::{Body, Operators};
use crate::jsonlogic::Lowering;
use crate::jsonlogic::operation::Operation;
use crate::jsonlogic::term::Term;
use crate::{cost, tree};

/// The operator that is also the truthiness of every condition.
const TRUTH: &str = "!!";

/// The operators that decide whether and on what data their arguments are evaluated, which no function can.
const IRREPLACEABLE: [&str; 13] = [
    "if", "?:", "and", "or", "??", "try", "preserve", "map", "filter", "reduce", "all", "some",
    "none",
];

/// The engine's sets and those that the document of `ast` names, each once.
///
/// A document may have other properties than ours, so an `operators` that is not understood only gets a warning.
pub(in crate::jsonlogic) fn chosen(
    cx: &mut Context<'_>,
    engine: &[Operators],
    ast: &Fragment,
) -> Result<Vec<Operators>> {
    let mut sets: Vec<Operators> = Vec::new();
    let mut add = |set: Operators| {
        if !sets.iter().any(|known| Arc::ptr_eq(&known.0, &set.0)) {
            sets.push(set);
        }
    };
    engine.iter().cloned().for_each(&mut add);
    let Some(list) = ast
        .parent()
        .and_then(|document| document.field("operators"))
    else {
        return Ok(sets);
    };
    let example = r#"name built-in sets, as in `"operators": ["flagd"]`"#;
    if list.value().as_array().is_none() {
        list.warn(r#""operators" is ignored, as it is no array"#, example);
    }
    for name in list.elements().into_iter().flatten() {
        cx.charge(cost::DIAGNOSTIC)?;
        Operators::prepare(cx, Some(name.value().as_str().unwrap_or_default()));
        match name.value().as_str().map(Operators::built_in) {
            Some(Ok(set)) => add(set),
            refused => {
                let error = refused.and_then(Result::err);
                let message = format!(
                    "{} is ignored, as it names no set of operators",
                    describe(name.value())
                );
                name.warn(
                    message,
                    error
                        .as_ref()
                        .and_then(|error| error.hint())
                        .unwrap_or(example),
                );
            }
        }
    }
    Ok(sets)
}

/// The operators that are added to one rule's language, and those of them that it has used so far.
#[derive(Default)]
pub(in crate::jsonlogic) struct Added<'s> {
    sets: &'s [Operators],
    /// The variable and the value of each written operator that is called. Each is compiled once.
    functions: Vec<(Str, Expr)>,
    truth: Option<Callee>,
}

#[derive(Clone)]
struct Callee {
    /// A native function, or else the variable that holds a written one.
    function: Result<Value, Str>,
    takes_data: bool,
}

impl Callee {
    fn expr(&self) -> Expr {
        self.function
            .clone()
            .map_or_else(Expr::variable, Expr::constant)
    }
}

impl<'s> Added<'s> {
    pub(in crate::jsonlogic) fn new(
        cx: &mut Context<'_>,
        sets: &'s [Operators],
        ast: &Fragment,
    ) -> Result<Self> {
        let mut added = Self {
            sets,
            ..Self::default()
        };
        added.truth = added.callee(cx, TRUTH, ast)?;
        Ok(added)
    }

    pub(in crate::jsonlogic) fn names(&self) -> impl Iterator<Item = &'s str> {
        self.sets.iter().flat_map(Operators::names)
    }

    /// Whether an operation of `name` is a call of an added operator.
    pub(in crate::jsonlogic) fn has(&self, name: &str) -> bool {
        name != TRUTH && self.sets.iter().any(|set| set.0.bodies.contains_key(name))
    }

    /// The function for `name`, which `rule` uses, if a set has one.
    fn callee(
        &mut self,
        cx: &mut Context<'_>,
        name: &str,
        rule: &Fragment,
    ) -> Result<Option<Callee>> {
        let mut found = self
            .sets
            .iter()
            .filter_map(|set| Some((&set.0.name, set.0.bodies.get(name)?)));
        let Some((set, body)) = found.next() else {
            return Ok(None);
        };
        cx.charge(cost::OPERATOR + cost::OPERATOR_NAME * (self.sets.len() + self.functions.len()))?;
        let refusal = |why: String, hint: &str| {
            let message = format!("the operator {} {why}", tree::quoted(&name.into()));
            Err(rule.error(Kind::Syntax, message).with_hint(hint))
        };
        if let Some((other, _)) = found.next() {
            return refusal(
                format!("is defined by both {set} and {other}"),
                "leave one out, or rename its operator",
            );
        }
        let (library, index, takes_data) = match body {
            _ if IRREPLACEABLE.contains(&name) => {
                let why =
                    format!("controls the evaluation of its arguments, so {set} cannot replace it");
                return refusal(
                    why,
                    r#"give yours another name; to change what is truthy, define "!!""#,
                );
            }
            Body::Written {
                takes_data: true, ..
            } if name == TRUTH => {
                return refusal(
                    format!("of {set} is truthiness, which sees no data"),
                    "leave out its second parameter",
                );
            }
            Body::Native(function) => {
                let function = Ok(function.clone().into());
                return Ok(Some(Callee {
                    function,
                    takes_data: false,
                }));
            }
            Body::Written {
                library,
                index,
                takes_data,
            } => (library, *index, *takes_data),
        };
        // The rule's other variables are `#` and digits.
        let variable = Str::from(format!("#operator {name}"));
        if !self.functions.iter().any(|(own, _)| *own == variable)
            && let Some(definition) = library.definitions().nth(index)
        {
            self.functions
                .push((variable.clone(), definition.lower(cx)?));
        }
        Ok(Some(Callee {
            function: Err(variable),
            takes_data,
        }))
    }

    /// `rule`, where the operators that it calls are defined.
    pub(in crate::jsonlogic) fn around(self, rule: Expr) -> Expr {
        let bind = |body, (name, function)| Expr::bind(name, function, body);
        self.functions.into_iter().rev().fold(rule, bind)
    }
}

impl Lowering<'_> {
    /// The call of the added operator `name`, which is the one property of `rule`.
    pub(in crate::jsonlogic) fn added_operation(
        &mut self,
        cx: &mut Context<'_>,
        name: &str,
        rule: &Fragment,
    ) -> Result<Term> {
        let callee = self.added.callee(cx, name, rule)?;
        let callee = callee.ok_or_else(|| rule.error(Kind::Syntax, "the operator is unknown"))?;
        let operation = Operation::of(self.dialect, "", tree::part(rule, name)?);
        let terms = self.terms(cx, operation.arguments())?;
        let arguments = Expr::array(terms.into_iter().map(|term| self.exported(term)));
        let data = callee.takes_data.then(|| self.scopes.data(0).whole());
        let data = data.map(|data| match self.scopes.is_outermost() {
            true => data,
            false => self.exported(data.into()),
        });
        Ok(Expr::call(callee.expr(), [arguments].into_iter().chain(data)).into())
    }

    /// Whether the term's value is truthy. An added `!!` is asked about all but true and false.
    pub(in crate::jsonlogic) fn condition(&self, term: Term) -> Expr {
        let Some(truth) = self
            .added
            .truth
            .as_ref()
            .filter(|_| !term.is(&types::BOOLEAN))
        else {
            return term.truthiness();
        };
        let own = || Expr::variable("#tested");
        let boolean = Expr::invoke(Expr::variable("VO"), "Boolean", []);
        let answer = Term::from(Expr::call(truth.expr(), [Expr::array([own()])])).truthiness();
        let test = Expr::choose(Expr::invoke(own(), "hasType", [boolean]), own(), answer);
        Expr::bind("#tested", self.exported(term), test)
    }
}
