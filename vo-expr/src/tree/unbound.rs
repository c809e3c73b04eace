//! The exception for a variable that nothing defines, and its hints.

use vo_methods::internal::{function_hint, methods_named, quote};
use vo_methods::{Context, Error, Kind, Result, describe, nearest};
use vo_value::{Object, Str, Value, types};

use super::{Expr, Op, Parameter, Site};
use crate::{cost, syntax};

/// The most names that a hint is chosen from.
const HINT_NAMES: usize = 100;

/// The longest name that a hint repeats.
const SHOWN_BYTES: usize = 60;

const ORDER: &str = "a definition sees only those above it: move this one up, or write `fn name(x) = body;` for a function that calls itself";

/// What the program alone suggests for a variable that it does not define.
#[derive(Clone)]
pub(crate) struct Hint {
    text: String,
    /// Whether the variable is evidently no property of the input, so that `check` reports it.
    pub(crate) is_fault: bool,
}

/// Where a variable stands, as far as that tells what was meant by it.
#[derive(Clone)]
pub(super) enum Position {
    Other,
    /// It is called.
    Callee,
    /// It is in the argument of this method that must be a function, but is written as none.
    Callback(Str),
    /// It is the first `x` of CEL's `xs.all(x, x.ok)`. This has the method, and the site of the last argument.
    MacroVariable(Str, Site),
}

impl Position {
    /// The position of the operand `index` of `parent`, which is in this position.
    pub(super) fn of_operand(&self, parent: &Expr, index: usize) -> Self {
        match (&*parent.op, &parent.operands[index..]) {
            (Op::Call(Parameter::List(_)), [callee, arguments @ ..]) if index == 0 => {
                // Data can be called too: `text("length")` selects a method.
                let selects = matches!(arguments, [only] if names_a_method(only));
                match is_variable(callee) && !selects {
                    true => Self::Callee,
                    false => Self::Other,
                }
            }
            (Op::Invoke(method, Parameter::List(_)), [operand, rest @ ..]) => {
                let is_first_argument = index == 2 && operand.as_literal().is_none();
                let name = method.name.as_ref();
                let name = name.filter(|name| is_first_argument && takes_only_a_callback(name));
                match (name, rest.last()) {
                    (Some(name), None) => Self::Callback(name.clone()),
                    (Some(name), Some(body)) if is_variable(operand) => {
                        Self::MacroVariable(name.clone(), body.site.clone())
                    }
                    _ => self.clone(),
                }
            }
            _ => Self::Other,
        }
    }
}

fn is_variable(expr: &Expr) -> bool {
    matches!(*expr.op, Op::Variable(..))
}

fn names_a_method(expr: &Expr) -> bool {
    let name = expr.as_literal().and_then(Value::as_str);
    name.is_some_and(|name| !methods_named(name).is_empty())
}

/// Whether every built-in method `name` takes a function, and nothing more.
fn takes_only_a_callback(name: &str) -> bool {
    let methods = methods_named(name);
    !methods.is_empty()
        && methods.iter().all(|(_, method)| {
            matches!(method.parameters(), [only] if only.class == types::COMBINER.name())
        })
}

/// The hint for `name`. The `known` names are in scope, and the `later` ones are defined further on by a `let` around it.
pub(super) fn hint<'n>(
    cx: &mut Context<'_>,
    name: &Str,
    position: &Position,
    known: impl Iterator<Item = &'n Str>,
    later: impl Iterator<Item = &'n Str>,
) -> Result<Option<Hint>> {
    let known = Vec::from_iter(
        known
            .take(HINT_NAMES)
            .map(Str::as_str)
            .filter(|name| !syntax::is_generated(name)),
    );
    let later = Vec::from_iter(later.take(HINT_NAMES));
    cx.charge((known.len() + later.len()) * cost::HINT_NAME)?;
    let hint = |text: String, is_fault| Ok(Some(Hint { text, is_fault }));
    let is_called = matches!(position, Position::Callee);
    let is_plain = name.len() <= SHOWN_BYTES && syntax::is_word(name);
    if !matches!(position, Position::Other) {
        cx.charge(cost::HINT)?;
    }
    if let Position::MacroVariable(method, body) = position
        && is_plain
    {
        let body = body.as_ref().map_or("...".into(), |site| site.excerpt());
        return hint(
            format!("`{method}` takes a function: write `{name} => {body}`"),
            true,
        );
    }
    // A `let` that is not called may well hide the input's property of its name, as in `let n = n + 1`.
    if is_called && later.contains(&name) {
        return hint(ORDER.to_owned(), true);
    }
    if let Some(text) = is_called.then(|| function_hint(name)).flatten() {
        return hint(text, true);
    }
    if let Some(near) = nearest(name, known) {
        return hint(format!("did you mean {near:?}?"), false);
    }
    match (syntax::unbound_hint(name), position) {
        (Some(text), _) => hint(text.to_owned(), is_called),
        _ if !is_plain => Ok(None),
        // The host that runs the program may give this function, though the one that checks it does not.
        (_, Position::Callee) => hint(
            format!("define it first, as in `fn {name}(x) = body;`"),
            false,
        ),
        _ if later.contains(&name) => hint(
            format!(
                "move its definition above this use, or write `$?.{name}` for a property that may be absent"
            ),
            false,
        ),
        (_, Position::Callback(method)) => hint(
            format!(
                "`{method}` takes a function: write `x => x.{name}` for a property of each element, or `{name} => ...` for the element"
            ),
            false,
        ),
        _ => Ok(None),
    }
}

fn undefined(name: &Str) -> Error {
    Error::new(Kind::Variable, format!("no variable {}", quote(name)))
}

/// The exception in a document that has no input.
pub(super) fn without_input(name: &Str) -> Error {
    undefined(name).with_hint("a document that a stored combiner evaluates sees only `VO`")
}

/// The exception for an `input` that has no property `name`. A near name of the input wins over a `hint` that is a guess.
#[cold]
pub(crate) fn no_variable(name: &Str, input: &Value, hint: Option<&Hint>) -> Error {
    let hint = match (hint, input) {
        (Some(hint), _) if hint.is_fault => return undefined(name).with_hint(&hint.text),
        (Some(hint), _) => hint.text.clone(),
        (None, Value::Object(_)) if name.len() <= SHOWN_BYTES && syntax::is_word(name) => {
            format!("the input has no such property; write `$?.{name}` if it may be absent")
        }
        (None, Value::Object(_)) => {
            let name = quote(name);
            format!("the input has no such property; write `$.get({name})` if it may be absent")
        }
        (None, other) => format!(
            "the input is {}, with no properties; it is `$`",
            describe(other)
        ),
    };
    let names = input.as_object().into_iter().flat_map(Object::names);
    undefined(name)
        .with_hint(hint)
        .suggesting(name, names.map(Str::as_str))
}
