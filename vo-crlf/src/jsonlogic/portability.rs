//! Where a rule would answer differently in `JSONLogic` and in `JSONLogic-js`.
//!
//! Almost any operation differs on data of a class that its author did not expect. So this reports only what differs
//! as it is written, or on data that is merely absent.

use vo_expr::{Context, Fragment, Result};
use vo_value::Value;

use super::operation::Operation;
use super::operators::Added;
use super::{Dialect, is_scalar};
use crate::{cost, tree};

/// What each of the languages does, and how to make them agree.
struct Difference {
    community: &'static str,
    javascript: &'static str,
    hint: &'static str,
}

const fn differs(
    community: &'static str,
    javascript: &'static str,
    hint: &'static str,
) -> Option<Difference> {
    Some(Difference {
        community,
        javascript,
        hint,
    })
}

const ABSENT_IN_SUM: &str = r#"give the value a default, as in `{"var": ["amount", 0]}`; other sums and products of this rule are not reported"#;

pub(super) struct Review<'r> {
    pub(super) added: &'r Added<'r>,
    /// A rule may have a sum on every line, so only the first is reported.
    pub(super) has_reported_sum: bool,
}

impl Review<'_> {
    pub(super) fn rule(&mut self, cx: &mut Context<'_>, rule: &Fragment) -> Result<()> {
        rule.visit(cx, |cx| {
            let Value::Object(object) = rule.value() else {
                return rule
                    .elements()
                    .into_iter()
                    .flatten()
                    .try_for_each(|part| self.rule(cx, &part));
            };
            cx.charge(cost::OPERATOR_NAME * object.len())?;
            let [(name, _)] = object.entries() else {
                if object
                    .names()
                    .any(|name| Dialect::Community.operator(name).is_some())
                {
                    let hint =
                        "rename the property that is an operator, or move the object into the data";
                    self.report(rule, differs("is refused", "is data", hint));
                }
                return Ok(());
            };
            let written = tree::part(rule, name)?;
            if let Some((name, _)) = Dialect::Community
                .operator(name)
                .filter(|_| !self.added.has(name))
            {
                let operation = Operation::of(Dialect::Community, name, written.clone());
                cx.charge(operation.values().len())?;
                self.report(
                    rule,
                    of_form(&operation).or_else(|| of_operands(&operation)),
                );
            }
            match name.as_str() {
                "preserve" => Ok(()),
                _ => self.rule(cx, &written),
            }
        })
    }

    fn report(&mut self, rule: &Fragment, difference: Option<Difference>) {
        let Some(Difference {
            community,
            javascript,
            hint,
        }) = difference
        else {
            return;
        };
        if hint != ABSENT_IN_SUM || !std::mem::replace(&mut self.has_reported_sum, true) {
            rule.warn(
                format!("in JSONLogic this {community}, but in JSONLogic-js it {javascript}"),
                hint,
            );
        }
    }
}

/// A difference that the operator and the number of its arguments make.
fn of_form(operation: &Operation) -> Option<Difference> {
    let is_listed = operation.written.value().as_array().is_some();
    let count = operation.values().len();
    let miscounted = || {
        differs(
            "throws for the number of its arguments",
            "has a result",
            "give the operator just the arguments that it takes",
        )
    };
    match operation.name {
        name if Dialect::JavaScript.operator(name).is_none() => {
            differs("is an operator", "is unknown", "run the rule as JSONLogic")
        }
        "+" | "*" | "min" | "max" | "cat" if operation.is_computed() => differs(
            "takes the elements of an array as its arguments",
            "takes the array as one argument",
            r#"put a single argument in brackets, and go through an array with "reduce""#,
        ),
        "if" | "?:" | "and" | "or" if !is_listed => differs(
            "throws",
            "takes one argument",
            "write the arguments as an array",
        ),
        "and" | "or" if count == 0 => differs("is false", "is null", "write `false`"),
        "<" | "<=" if count == 3 => None,
        "==" | "!=" | "===" | "!==" | "<" | "<=" | ">" | ">=" if count > 2 => differs(
            "compares all its arguments",
            "ignores the last",
            r#"join comparisons of two arguments, as in `{"and": [first, second]}`"#,
        ),
        "-" | "/" | "%" if count > 2 => differs(
            "uses all its arguments",
            "uses two",
            "nest operations of two arguments",
        ),
        "/" if count == 1 => differs(
            "divides 1 by its argument",
            "is NaN",
            r#"write `{"/": [1, divisor]}`"#,
        ),
        "*" if count == 0 => differs("is 1", "throws", "write `1`"),
        "reduce" if count == 2 => differs(
            "starts from the first element",
            "starts from null",
            "give the start as a third argument",
        ),
        "==" | "!=" | "===" | "!==" | "<" | "<=" | ">" | ">=" | "%" | "in" | "map" | "filter"
        | "all" | "some" | "none"
            if count != 2 =>
        {
            miscounted()
        }
        "-" | "/" | "min" | "max" | "substr" if count == 0 => miscounted(),
        "reduce" if count != 3 => miscounted(),
        "!" | "!!" | "log" if count > 1 => miscounted(),
        "var" | "missing_some" if count > 2 => miscounted(),
        "substr" if count > 3 => miscounted(),
        _ => None,
    }
}

/// Whether `rule` reads a value that may be absent, and gives no default for it.
fn may_be_absent(rule: &Value) -> bool {
    let path = match rule.as_object().map(|object| object.entries()) {
        Some([(name, Value::Array(arguments))]) if name == "var" && arguments.len() == 1 => {
            &arguments.as_slice()[0]
        }
        Some([(name, path)]) if name == "var" => path,
        _ => return false,
    };
    // A loop always has these.
    path.as_str()
        .is_some_and(|path| !["", "current", "accumulator"].contains(&path))
}

/// Whether `rule` is written as an array, or as an object that is data.
fn is_composite(rule: &Value) -> bool {
    !is_scalar(rule) && rule.as_object().is_none_or(|object| object.len() != 1)
}

/// A difference that an operand makes, being absent or a literal of some kind.
fn of_operands(operation: &Operation) -> Option<Difference> {
    let operands = operation.values();
    let has = |test: fn(&Value) -> bool| operands.iter().any(test);
    let is_zero = |operand: &Value| {
        operand.as_bool() == Some(false)
            || operand.as_number().is_some_and(|number| number.is_zero())
    };
    match (operation.name, operands) {
        ("==" | "!=", _) if has(Value::is_null) && has(|operand| !is_scalar(operand)) => differs(
            "takes 0 and false for null",
            "does not",
            r#"compare with "===" or "!==", as in `{"===": [value, null]}`"#,
        ),
        ("==" | "!=", _) if has(is_zero) && has(may_be_absent) => differs(
            "takes an absent value for 0 or false",
            "does not",
            r#"compare with "===" or "!==", as in `{"===": [value, 0]}`"#,
        ),
        ("===" | "!==", _) if has(is_composite) => differs(
            "compares by content",
            "finds no array or object equal",
            "compare the parts",
        ),
        ("==" | "!=" | "<" | "<=" | ">" | ">=", _) if has(is_composite) => differs(
            "throws on an array or an object",
            "compares its text",
            "compare the parts",
        ),
        ("in", [part, whole])
            if is_composite(part)
                || whole
                    .as_array()
                    .is_some_and(|list| list.iter().any(is_composite)) =>
        {
            differs(
                "compares by content",
                "finds no array or object equal",
                "compare the parts",
            )
        }
        ("all" | "some" | "none", [source, _]) if may_be_absent(source) => differs(
            "throws if the array is absent",
            "takes that as empty",
            r#"write the array as `{"or": [array, []]}`"#,
        ),
        ("+" | "*", [_, _, ..]) if has(may_be_absent) => {
            differs("takes an absent value for 0", "is then NaN", ABSENT_IN_SUM)
        }
        _ => None,
    }
}
