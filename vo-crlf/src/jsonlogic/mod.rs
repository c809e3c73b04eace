//! The language `JSONLogic`, lowered to the expressions that VO itself compiles to.

mod arithmetic;
mod coercion;
mod collections;
mod comparison;
mod data;
mod iteration;
mod logic;
mod missing;
mod operation;
mod path;
mod scope;
mod term;

use vo_expr::{Context, Error, Expr, Fragment, Kind, Language, Result};
use vo_value::{Object, Str, Value, types};

use self::operation::Operation;
use self::scope::Scopes;
use self::term::Term;
use crate::tree::quoted;

pub(crate) struct JsonLogic;

impl Language for JsonLogic {
    fn name(&self) -> &str {
        "JSONLogic"
    }

    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        Ok(Lowering::default().rule(cx, ast)?.expr)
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

/// Steps for lowering an operator, besides those of a node: it may become several expressions.
const OPERATOR_STEPS: usize = 60;

/// Steps for finding that a name is no operator.
const NAME_STEPS: usize = 8;

const PRESERVE_HINT: &str = r#"write an object that is data as {"preserve": ...}"#;

/// The state of lowering one rule.
#[derive(Default)]
struct Lowering {
    scopes: Scopes,
    variables: usize,
}

impl Lowering {
    fn rule(&mut self, cx: &mut Context<'_>, rule: &Fragment) -> Result<Term> {
        rule.visit(cx, |cx| match rule.value() {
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
        cx.charge(NAME_STEPS * object.len())?;
        match (
            object.names().find_map(|name| operator(name)),
            object.entries(),
        ) {
            (Some((name, lower)), [_]) => {
                cx.charge(OPERATOR_STEPS)?;
                Ok(lower(self, cx, &Operation::new(name, rule)?)?.at(rule))
            }
            (Some((name, _)), _) => {
                let message =
                    format!("the operator {name:?} must be the only property of its object");
                let hint = format!("join conditions with \"and\", or {PRESERVE_HINT}");
                Err(rule.error(Kind::Syntax, message).with_hint(hint))
            }
            (None, [(name, _)]) => Err(unknown_operator(rule, name)),
            (None, _) => Ok(Term::constant(object.clone())),
        }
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

fn unknown_operator(rule: &Fragment, name: &Str) -> Error {
    let message = format!("{} is no operator of JSONLogic", quoted(name));
    let error = rule.error(Kind::Syntax, message).with_hint(PRESERVE_HINT);
    let meant = match name.as_str() {
        "=" => "==",
        "<>" => "!=",
        "&&" => "and",
        "||" => "or",
        "not" => "!",
        _ => return error.suggesting(name, OPERATORS.iter().map(|(name, _)| *name)),
    };
    error.with_hint(format!("did you mean {meant:?}?"))
}
