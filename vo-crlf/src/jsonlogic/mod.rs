//! The languages `JSONLogic` and `JSONLogic-js`, lowered to the expressions that VO itself compiles to.

mod arithmetic;
mod coercion;
mod collections;
mod comparison;
mod data;
mod diagnostics;
mod iteration;
mod javascript;
mod logic;
mod missing;
mod operation;
mod operators;
mod path;
mod portability;
mod scope;
mod term;

use vo_expr::{Compiler, Context, Error, Expr, Fragment, Language, Result};
use vo_value::{Object, Str, Value, types};

use self::operation::Operation;
use self::operators::Added;
pub use self::operators::Operators;
use self::scope::Scopes;
use self::term::Term;
use crate::{cost, tree};

/// Whose answers a language gives, where they differ.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Dialect {
    /// Those of the JSONLogic community's suite.
    #[default]
    Community,
    /// Those of json-logic-js.
    JavaScript,
}

impl Dialect {
    fn language(self) -> &'static str {
        match self {
            Self::Community => "JSONLogic",
            Self::JavaScript => "JSONLogic-js",
        }
    }

    fn operators(self) -> &'static [(&'static str, Lower)] {
        match self {
            Self::Community => OPERATORS,
            Self::JavaScript => javascript::OPERATORS,
        }
    }

    fn operator(self, name: &str) -> Option<(&'static str, Lower)> {
        let mut operators = self.operators().iter().copied();
        operators.find(|(own, _)| *own == name)
    }
}

/// What a host chooses for both languages.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) operators: Vec<Operators>,
    pub(crate) lints: bool,
}

impl Options {
    /// `compiler`, with both languages as these options have them.
    pub(crate) fn apply(&self, compiler: Compiler) -> Compiler {
        let add = |compiler: Compiler, dialect| {
            let options = self.clone();
            compiler.language(JsonLogic { dialect, options })
        };
        [Dialect::Community, Dialect::JavaScript]
            .into_iter()
            .fold(compiler, add)
    }
}

struct JsonLogic {
    dialect: Dialect,
    options: Options,
}

impl Language for JsonLogic {
    fn name(&self) -> &str {
        self.dialect.language()
    }

    fn lower(&self, cx: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        let sets = operators::chosen(cx, &self.options.operators, ast)?;
        let mut lowering = Lowering {
            dialect: self.dialect,
            added: Added::new(cx, &sets, ast)?,
            ..Lowering::default()
        };
        let term = lowering.rule(cx, ast)?;
        let mut errors = lowering.errors.drain(..);
        if let Some(first) = errors.next() {
            return Err(first.with_others(errors));
        }
        drop(errors);
        if lowering.has_operation {
            lowering
                .unevaluated
                .iter()
                .for_each(diagnostics::warn_of_unevaluated);
        } else {
            diagnostics::warn_of_constant(ast);
        }
        if self.options.lints {
            let added = &lowering.added;
            portability::Review {
                added,
                has_reported_sum: false,
            }
            .rule(cx, ast)?;
        }
        let rule = lowering.exported(term);
        Ok(lowering.added.around(rule))
    }

    fn is_pure(&self) -> bool {
        self.options.operators.iter().all(Operators::is_pure)
    }

    fn sees_variables(&self) -> bool {
        false
    }

    fn recognizes(&self, ast: &Value) -> bool {
        self.dialect == Dialect::Community && ast.as_str().is_none() && ast.get("kind").is_none()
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

/// The most errors, and the most warnings, that one rule reports.
const MOST_REPORTS: usize = 100;

/// The state of lowering one rule.
#[derive(Default)]
struct Lowering<'s> {
    dialect: Dialect,
    added: Added<'s>,
    /// Whether what is lowered from here on may meet JavaScript's NaN or an infinity.
    may_have_specials: bool,
    scopes: Scopes,
    variables: usize,
    has_operation: bool,
    /// Lowering goes on after a malformed object, so that all are reported at once.
    errors: Vec<Error>,
    /// Objects that are data, but have operations inside.
    unevaluated: Vec<Fragment>,
}

impl Lowering<'_> {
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
        let dialect = self.dialect;
        match (
            object.names().find_map(|name| dialect.operator(name)),
            object.entries(),
        ) {
            (_, [(name, _)]) if self.added.has(name) => {
                self.has_operation = true;
                return Ok(self.added_operation(cx, name, rule)?.at(rule));
            }
            (Some((name, lower)), [_]) => {
                cx.charge(cost::OPERATOR)?;
                self.has_operation = true;
                let operation = Operation::of(dialect, name, tree::part(rule, name)?);
                return Ok(lower(self, cx, &operation)?.at(rule));
            }
            (Some((name, _)), _) if dialect == Dialect::Community => {
                self.report(cx, diagnostics::not_alone(rule, name, object))?;
            }
            (None, [(name, _)]) => {
                Operators::prepare(cx, None);
                let error = diagnostics::unknown_operator(rule, name, dialect, &self.added);
                self.report(cx, error)?;
                self.rule(cx, &tree::part(rule, name)?)?;
            }
            (operator, _) => {
                let is_operator =
                    |name: &str| dialect.operator(name).is_some() || self.added.has(name);
                if self.unevaluated.len() < MOST_REPORTS
                    && (operator.is_some() && !diagnostics::is_record(object)
                        || diagnostics::holds_operation(object, is_operator))
                {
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
