//! The exception for a variable that nothing defines, and its hints.

use vo_methods::internal::quote;
use vo_methods::{Context, Error, Kind, Result, describe, nearest};
use vo_value::{Object, Str, Value};

use crate::{cost, syntax};

/// The most names that a hint is chosen from.
const HINT_NAMES: usize = 100;

/// The hint that the program alone suggests for `name`, where the `known` names are in scope.
pub(super) fn hint<'n>(
    cx: &mut Context<'_>,
    name: &Str,
    known: impl Iterator<Item = &'n Str>,
) -> Result<Option<String>> {
    let known = Vec::from_iter(known.take(HINT_NAMES).map(Str::as_str));
    cx.charge(known.len() * cost::HINT_NAME)?;
    let near = nearest(name, known).map(|near| format!("did you mean {near:?}?"));
    Ok(near.or_else(|| syntax::unbound_hint(name).map(str::to_owned)))
}

fn undefined(name: &Str) -> Error {
    Error::new(Kind::Variable, format!("no variable {}", quote(name)))
}

/// The exception in a document that has no input.
pub(super) fn without_input(name: &Str) -> Error {
    undefined(name).with_hint("a document that a stored combiner evaluates sees only `VO`")
}

/// The exception for an `input` that has no property `name`. A near name of the input wins over the program's `hint`.
#[cold]
pub(crate) fn no_variable(name: &Str, input: &Value, hint: Option<&str>) -> Error {
    let hint = match (hint, input) {
        (Some(hint), _) => hint.to_owned(),
        (None, Value::Object(_)) if name.len() <= 60 && syntax::is_word(name) => {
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
