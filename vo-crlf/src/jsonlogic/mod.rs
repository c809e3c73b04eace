//! The language `JSONLogic`, lowered to the expressions that VO itself compiles to.

mod arithmetic;
mod coercion;
mod collections;
mod comparison;
mod data;
mod diagnostics;
mod iteration;
mod logic;
mod missing;
mod operation;
mod path;
mod scope;
mod term;

use vo_expr::{Context, Error, Expr, Fragment, Language, Result};
use vo_value::{Object, Str, Value, types};

use self::operation::Operation;
use self::scope::Scopes;
use self::term::Term;
use crate::{cost, tree};

pub(crate) struct JsonLogic;

impl Language for JsonLogic {
    fn name(&self) -> &str {
        "JSONLogic"
    }

    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        let mut lowering = Lowering::default();
        let term = lowering.rule(cx, ast)?;
        let mut errors = lowering.errors.into_iter();
        if let Some(first) = errors.next() {
            return Err(first.with_others(errors));
        }
        if lowering.has_operation {
            lowering
                .unevaluated
                .iter()
                .for_each(diagnostics::warn_of_unevaluated);
        } else {
            diagnostics::warn_of_constant(ast);
        }
        Ok(term.expr)
    }

    fn is_pure(&self) -> bool {
        true
    }

    fn sees_variables(&self) -> bool {
        false
    }

    fn recognizes(&self, ast: &Value) -> bool {
        ast.as_str().is_none() && ast.get("kind").is_none()
    }
}

/// How an operator is lowered.
type Lower = fn(&mut Lowering, &mut Context<'_>, &Operation) -> Result<Term>;

static OPERATORS: &[(&str, Lower)] = &[
    ("var", data::var),
    ("val", data::val),
    ("exists", data::exists),
    ("missing", missing::missing),
    ("missing_some", missing::missing_some),
    ("preserve", data::preserve),
    ("if", logic::choose),
    ("?:", logic::choose),
    ("and", logic::and),
    ("or", logic::or),
    ("!", logic::not),
    ("!!", logic::truth),
    ("??", logic::coalesce),
    ("throw", logic::throw),
    ("try", logic::attempt),
    ("log", logic::log),
    ("==", comparison::loosely_equal),
    ("!=", comparison::loosely_unequal),
    ("===", comparison::strictly_equal),
    ("!==", comparison::strictly_unequal),
    ("<", comparison::less),
    ("<=", comparison::at_most),
    (">", comparison::greater),
    (">=", comparison::at_least),
    ("+", arithmetic::plus),
    ("-", arithmetic::minus),
    ("*", arithmetic::times),
    ("/", arithmetic::divided_by),
    ("%", arithmetic::remainder),
    ("min", arithmetic::min),
    ("max", arithmetic::max),
    ("cat", collections::cat),
    ("substr", collections::substr),
    ("in", collections::contains),
    ("merge", collections::merge),
    ("map", iteration::map),
    ("filter", iteration::filter),
    ("reduce", iteration::reduce),
    ("all", iteration::all),
    ("some", iteration::some),
    ("none", iteration::none),
];

fn operator(name: &str) -> Option<(&'static str, Lower)> {
    OPERATORS.iter().copied().find(|(own, _)| *own == name)
}

/// The most errors, and the most warnings, that one rule reports.
const MOST_REPORTS: usize = 100;

/// The state of lowering one rule.
#[derive(Default)]
struct Lowering {
    scopes: Scopes,
    variables: usize,
    has_operation: bool,
    /// Lowering goes on after a malformed object, so that all are reported at once.
    errors: Vec<Error>,
    /// Objects that are data, but have operations inside.
    unevaluated: Vec<Fragment>,
}

impl Lowering {
    fn rule(&mut self, cx: &mut Context<'_>, rule: &Fragment) -> Result<Term> {
        rule.visit(cx, |cx| match rule.value() {
            // The rule is refused already, and a search of the rest could only pass a limit.
            _ if self.errors.len() == MOST_REPORTS => Ok(Term::constant(Value::Null)),
            Value::Array(elements) if elements.iter().all(is_scalar) => {
                cx.charge(elements.len())?;
                Ok(Term::constant(elements.clone()))
            }
            Value::Array(elements) => {
                cx.charge(elements.len())?;
                let elements = self.exprs(cx, rule.elements().into_iter().flatten())?;
                Ok(Term::of(&types::ARRAY, Expr::array(elements)).at(rule))
            }
            Value::Object(object) => self.object(cx, rule, object),
            scalar => Ok(Term::constant(scalar.clone())),
        })
    }

    fn object(&mut self, cx: &mut Context<'_>, rule: &Fragment, object: &Object) -> Result<Term> {
        cx.charge(cost::OPERATOR_NAME * object.len())?;
        match (
            object.names().find_map(|name| operator(name)),
            object.entries(),
        ) {
            (Some((name, lower)), [_]) => {
                cx.charge(cost::OPERATOR)?;
                self.has_operation = true;
                return Ok(lower(self, cx, &Operation::new(name, rule)?)?.at(rule));
            }
            (Some((name, _)), _) => self.report(cx, diagnostics::not_alone(rule, name, object))?,
            (None, [(name, _)]) => {
                self.report(cx, diagnostics::unknown_operator(rule, name))?;
                self.rule(cx, &tree::part(rule, name)?)?;
            }
            (None, _) => {
                if self.unevaluated.len() < MOST_REPORTS && diagnostics::holds_operation(object) {
                    self.unevaluated.push(rule.clone());
                }
            }
        }
        Ok(Term::constant(object.clone()))
    }

    fn report(&mut self, cx: &mut Context<'_>, error: Error) -> Result<()> {
        self.errors.push(error);
        cx.charge(cost::DIAGNOSTIC)
    }

    fn terms(
        &mut self,
        cx: &mut Context<'_>,
        rules: impl Iterator<Item = Fragment>,
    ) -> Result<Vec<Term>> {
        rules.map(|rule| self.rule(cx, &rule)).collect()
    }

    fn exprs(
        &mut self,
        cx: &mut Context<'_>,
        rules: impl Iterator<Item = Fragment>,
    ) -> Result<Vec<Expr>> {
        rules.map(|rule| Ok(self.rule(cx, &rule)?.expr)).collect()
    }

    /// A name that no other variable of this rule has. A rule cannot name a variable, so none can clash.
    fn fresh_name(&mut self) -> Str {
        self.variables += 1;
        format!("#{}", self.variables).into()
    }
}

/// Whether a rule stands for itself, with nothing inside it.
fn is_scalar(rule: &Value) -> bool {
    !matches!(rule, Value::Array(_) | Value::Object(_))
}
