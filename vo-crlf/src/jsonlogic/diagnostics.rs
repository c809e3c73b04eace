//! What to say about an object that is no operation, though its author may have meant one.
//!
//! An object that is taken as data is truthy. So advice to `preserve` a condition would make it always hold.

use vo_expr::{Error, Fragment, Kind};
use vo_value::{Object, Str, Value};

use super::operators::Added;
use super::{Dialect, Operators, is_scalar};
use crate::tree::quoted;

/// How many values inside an object are searched for an operation. Shared parts can make it exponentially large.
const SEARCHED_VALUES: usize = 32;

const HOW_TO_ADD: &str = "define it in a file of VO, as in `fn NAME(arguments) = arguments[0] > 0;`, and add `--operators FILE.vo`";

pub(super) fn unknown_operator(
    rule: &Fragment,
    name: &Str,
    dialect: Dialect,
    added: &Added,
) -> Error {
    let message = format!(
        "the {} operator {} is unknown",
        dialect.language(),
        quoted(name)
    );
    let error = rule.error(Kind::Syntax, message);
    if Dialect::Community.operator(name).is_some() {
        return error.with_hint("json-logic-js lacks it: run the rule as the language JSONLogic");
    }
    if let Some(set) = Operators::set_with(name) {
        return error.with_hint(format!("it is in {}", how_to_choose(set)));
    }
    if let Some(hint) = equivalent(name, added) {
        return error.with_hint(hint);
    }
    let built_in = dialect.operators().iter().map(|(name, _)| *name);
    let error = error.suggesting(name, built_in.chain(added.names()));
    let hint = match error.hint() {
        Some(nearest) => format!("{nearest} If not: {HOW_TO_ADD}"),
        None => HOW_TO_ADD.to_owned(),
    };
    error.with_hint(hint)
}

fn how_to_choose(set: &str) -> String {
    format!(
        r#"the set {set:?}: add `--operators {set}` to the command, or `"operators": [{set:?}]` to the document"#
    )
}

/// How to write an operator that other dialects and query builders have.
fn equivalent(name: &str, added: &Added) -> Option<String> {
    const LONGEST_NAME: usize = 16;
    let name = name.get(..name.len().min(LONGEST_NAME))?;
    let renamed = |own: &str| {
        let lacks = Dialect::Community.operator(own).is_none() && !added.has(own);
        Some(match Operators::set_with(own).filter(|_| lacks) {
            Some(set) => format!("did you mean {own:?}? It is in {}", how_to_choose(set)),
            None => format!("did you mean {own:?}?"),
        })
    };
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
        "len" | "size" | "count" => return renamed("length"),
        "startswith" | "beginswith" => return renamed("startsWith"),
        "endswith" => return renamed("endsWith"),
        "regex" | "regexp" | "match" => return renamed("matches"),
        "uppercase" | "toupper" => return renamed("upper"),
        "lowercase" | "tolower" => return renamed("lower"),
        "strip" => return renamed("trim"),
        "semver" => return renamed("sem_ver"),
        "now" | "today" | "startoftoday" => {
            return Some(
                r#"a rule has no clock: put the present in the data, and write `{"var": "now"}`"#
                    .into(),
            );
        }
        _ => return None,
    };
    Some(format!("write it as in `{rule}`"))
}

/// `object` has other properties beside the operator `name`.
pub(super) fn not_alone(rule: &Fragment, name: &str, object: &Object) -> Error {
    let message = format!("the operator {name:?} must be the only property of its object");
    rule.error(Kind::Syntax, message)
        .with_hint(match is_record(object) {
            true => r#"write an object that is data as `{"preserve": object}`"#,
            false => {
                r#"join conditions as `{"and": [first, second]}`, and leave out other properties"#
            }
        })
}

/// Whether `object` is evidently data. Of one scalar, `min` and `max` would do nothing, so there they name a range.
pub(super) fn is_record(object: &Object) -> bool {
    object.iter().all(|(name, value)| {
        Dialect::Community.operator(name).is_none()
            || matches!(name.as_str(), "min" | "max") && is_scalar(value)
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
pub(super) fn holds_operation(object: &Object, is_operator: impl Fn(&str) -> bool) -> bool {
    let mut found = Vec::from_iter(object.values().take(SEARCHED_VALUES));
    let mut next = 0;
    while let Some(value) = found.get(next).copied() {
        let room = SEARCHED_VALUES - found.len();
        match value {
            Value::Object(inner) => match inner.entries() {
                [(name, _)] if is_operator(name) => return true,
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
