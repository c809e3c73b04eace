//! What to say about an object that is no operation, though its author may have meant one.
//!
//! An object that is taken as data is truthy. So advice to `preserve` a condition would make it always hold.

use vo_expr::{Error, Fragment, Kind};
use vo_value::{Object, Str, Value};

use super::{OPERATORS, is_scalar, operator};
use crate::tree::quoted;

/// How many values inside an object are searched for an operation. Shared parts can make it exponentially large.
const SEARCHED_VALUES: usize = 32;

const HOW_TO_ADD: &str = r#"to supply what an operator of your own gives, compute it in VO and read it with "var": `let $ = $ + {name: value}; {lang: "JSONLogic", ast: rule}.value()`"#;

pub(super) fn unknown_operator(rule: &Fragment, name: &Str) -> Error {
    let message = format!("the JSONLogic operator {} is unknown", quoted(name));
    let error = rule.error(Kind::Syntax, message);
    if let Some(hint) = equivalent(name) {
        return error.with_hint(hint);
    }
    let error = error.suggesting(name, OPERATORS.iter().map(|(name, _)| *name));
    let hint = match error.hint() {
        Some(nearest) => format!("{nearest} If not: {HOW_TO_ADD}"),
        None => HOW_TO_ADD.to_owned(),
    };
    error.with_hint(hint)
}

/// How to write an operator that other dialects and query builders have.
fn equivalent(name: &str) -> Option<String> {
    const LONGEST_NAME: usize = 16;
    let name = name.get(..name.len().min(LONGEST_NAME))?;
    let renamed = |own: &str| Some(format!("did you mean {own:?}?"));
    let rule = match name.replace(['_', '$'], "").to_ascii_lowercase().as_str() {
        "=" | "eq" | "equal" | "equals" => return renamed("=="),
        "<>" | "ne" | "neq" | "notequal" => return renamed("!="),
        "lt" => return renamed("<"),
        "lte" | "le" | "=<" => return renamed("<="),
        "gt" => return renamed(">"),
        "gte" | "ge" | "=>" => return renamed(">="),
        "&&" => return renamed("and"),
        "||" => return renamed("or"),
        "not" => return renamed("!"),
        "sum" | "add" => return renamed("+"),
        "mod" => return renamed("%"),
        "any" => return renamed("some"),
        "every" => return renamed("all"),
        "substring" => r#"{"substr": [text, start, count]}"#,
        "contains" | "includes" => r#"{"in": [part, whole]}"#,
        "nin" | "notin" => r#"{"!": {"in": [part, whole]}}"#,
        "between" => r#"{"<=": [low, number, high]}"#,
        "length" | "len" | "size" | "count" => r#"{"var": "items.length"}"#,
        "startswith" => r#"{"===": [{"substr": [text, 0, 2]}, "ab"]}"#,
        "endswith" => r#"{"===": [{"substr": [text, -2]}, "yz"]}"#,
        _ => return None,
    };
    Some(format!("write it as in `{rule}`"))
}

/// `object` has other properties beside the operator `name`.
pub(super) fn not_alone(rule: &Fragment, name: &str, object: &Object) -> Error {
    let message = format!("the operator {name:?} must be the only property of its object");
    // Of one scalar, `min` and `max` would do nothing, so these are names in a record such as a range.
    let is_data = object.iter().all(|(name, value)| {
        operator(name).is_none() || matches!(name.as_str(), "min" | "max") && is_scalar(value)
    });
    rule.error(Kind::Syntax, message).with_hint(match is_data {
        true => r#"write an object that is data as `{"preserve": object}`"#,
        false => r#"join conditions as `{"and": [first, second]}`, and leave out other properties"#,
    })
}

/// Warns of a rule that has no operation at all. `true` and `false` are the usual ways to say always and never.
pub(super) fn warn_of_constant(rule: &Fragment) {
    let hint = match rule.value() {
        Value::Bool(_) => return,
        Value::String(_) => "if this string holds the JSON text of a rule, give that rule itself",
        Value::Object(_) | Value::Array(_) => "if the rule is a part of this, give that part alone",
        _ => "a rule reads its data with the operator \"var\"",
    };
    let message = "the rule is a constant: it gives the same result whatever the input";
    rule.warn(message, hint);
}

/// Whether there is an operation near the top of `object`, which is data.
pub(super) fn holds_operation(object: &Object) -> bool {
    let mut found = Vec::from_iter(object.values().take(SEARCHED_VALUES));
    let mut next = 0;
    while let Some(value) = found.get(next).copied() {
        let room = SEARCHED_VALUES - found.len();
        match value {
            Value::Object(inner) => match inner.entries() {
                [(name, _)] if operator(name).is_some() => return true,
                _ => found.extend(inner.values().take(room)),
            },
            Value::Array(elements) => found.extend(elements.iter().take(room)),
            _ => {}
        }
        next += 1;
    }
    false
}

pub(super) fn warn_of_unevaluated(object: &Fragment) {
    object.warn(
        "this object is a constant, and always truthy: the operations inside it are not evaluated",
        "an operation is an object with one property, its operator",
    );
}
