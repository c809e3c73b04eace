//! Advice for a name or an argument that does not fit, drawn from the declarations.

use vo_value::{Number, Str, Type, Value, types};

use super::{
    Method, TypeExpr, all_methods, callable, find_method, methods_named, own_methods,
    types_with_methods,
};
use crate::Error;
use crate::error::quote;
use crate::methods::number::notation::Marks;

/// What to write for the methods of other languages that no one method stands for: the class, the names, the advice.
#[rustfmt::skip]
const IDIOMS: &[(&str, &[&str], &str)] = &[
    ("Array", &["median"], "use `.percentile(50)`"),
    ("Array", &["set", "with"], "use `.update([index], old => value)`"),
    ("Array", &["exists_one", "existsOne"], "use `.count(predicate) == 1`"),
    ("Object", &["length", "size", "len"], "count an object's properties with `.names().length`"),
    ("String", &["charAt"], "use `.slice(index, index + 1)`"),
];

/// The same for their functions.
#[rustfmt::skip]
const FUNCTIONS: &[(&[&str], &str)] = &[
    (&["has"], "write `x.hasProperty(name)`, or `x?.name != null`"),
    (&["now", "today"], "there is no clock: pass the present in with the input, and read it with `VO.timestamp(text)`"),
];

/// Our way to write the method that another language calls `name`, on `class` or else on any built-in one.
pub fn method_hint(class: Option<&Type>, name: &str) -> Option<String> {
    let is_meant = |method: &&Method| method.names_elsewhere().contains(&name);
    let calls = match class {
        Some(class) => Vec::from_iter(
            all_methods(class)
                .filter(is_meant)
                .map(|method| call(class, method, "")),
        ),
        None => Vec::from_iter(known_as(name).map(|(class, method)| call(class, method, ""))),
    };
    alternatives("use", calls).or_else(|| idiom(class, name))
}

/// Our way to write a call of the function `name`, which the program has not defined.
pub fn function_hint(name: &str) -> Option<String> {
    if let Some((_, advice)) = FUNCTIONS.iter().find(|(names, _)| names.contains(&name)) {
        return Some((*advice).to_owned());
    }
    let methods = methods_named(name).iter().copied().chain(known_as(name));
    let calls = Vec::from_iter(methods.map(|(class, method)| call(class, method, "x")));
    alternatives("it is a method: write", calls).or_else(|| idiom(None, name))
}

fn known_as(name: &str) -> impl Iterator<Item = (&'static Type, &'static Method)> {
    let methods =
        types_with_methods().flat_map(|class| own_methods(class).map(move |own| (class, own)));
    methods.filter(move |(_, method)| method.names_elsewhere().contains(&name))
}

fn idiom(class: Option<&Type>, name: &str) -> Option<String> {
    let fits = |own: &str| class.is_none_or(|class| class.name() == own);
    let found = IDIOMS
        .iter()
        .find(|(own, names, _)| fits(own) && names.contains(&name));
    found.map(|(.., advice)| (*advice).to_owned())
}

/// A call of `method` on `target` as text, with the names of its parameters for arguments.
fn call(class: &Type, method: &Method, target: &str) -> String {
    let target = if class.name() == "VO" { "VO" } else { target };
    let parameters = Vec::from_iter(method.parameters().iter().map(|parameter| parameter.name));
    // Without parentheses, an object's property would be read.
    match method.is_parameterless() && *class != types::OBJECT {
        true => format!("`{target}.{}`", method.name()),
        false => format!("`{target}.{}({})`", method.name(), parameters.join(", ")),
    }
}

fn alternatives(lead: &str, mut calls: Vec<String>) -> Option<String> {
    calls.dedup();
    calls.truncate(2);
    (!calls.is_empty()).then(|| format!("{lead} {}", calls.join(" or ")))
}

/// Adds advice to the `error` that `target` has no method `name`.
pub(super) fn for_missing_method(error: Error, target: &Value, name: &Str) -> Error {
    let hint = match target {
        Value::Null => Some(NULL.to_owned()),
        Value::Object(object) if let Some(property) = object.get(name) => {
            Some(match callable(property) {
                Some(_) if name.len() <= 60 => {
                    format!("it is a property that holds a function: call it as `(x.{name})(…)`")
                }
                _ => format!("it has such a property: read it with `[{}]`", quote(name)),
            })
        }
        _ => method_hint(Some(target.class()), name).or_else(|| conversion(target, name)),
    };
    match hint {
        Some(hint) => error.with_hint(hint),
        None => error.suggesting(name, all_methods(target.class()).map(Method::name)),
    }
}

const NULL: &str = "give a null a default with `??`";

/// How to convert `target` to a class that has the method `name`.
fn conversion(target: &Value, name: &str) -> Option<String> {
    let has = |class| {
        types_with_methods().any(|own| own.name() == class && find_method(own, name).is_some())
    };
    let is_date = |text: &str| {
        matches!(
            text.as_bytes(),
            [b'0'..=b'9', _, _, _, b'-', _, _, b'-', _, _, ..]
        )
    };
    let code = match target {
        Value::String(text) if is_date(text) && has("Timestamp") => "VO.timestamp(text)",
        Value::String(text) if has("Number") => number_reader(text)?,
        Value::Number(_) if has("String") => ".asText",
        Value::Array(_) if has("Stream") && name != "asArray" => ".asStream",
        Value::Opaque(_) if target.class().name() == "Stream" && has("Array") => ".asArray",
        _ => return None,
    };
    Some(format!("convert it first with `{code}`"))
}

/// The code that makes a number of `text`, if people would read it as one.
pub(crate) fn number_reader(text: &str) -> Option<&'static str> {
    let is_numeral = |text: &str| Number::parse_within(text, 400).is_ok();
    match Some(text).filter(|text| text.len() <= 64)? {
        text if is_numeral(text) => Some(".asNumber"),
        text => is_numeral(&Marks::PLAIN.as_json(text)?).then_some(".parseNumber()"),
    }
}

/// Advice for `value` as the argument at `index` of `method`, which needs a `class` there.
pub(super) fn for_argument(
    method: &Method,
    index: usize,
    class: &str,
    value: &Value,
) -> Option<String> {
    if let Some(hint) = method.hint_for(value.class()) {
        return Some(hint.to_owned());
    }
    Some(match (class, value) {
        (_, Value::Null) => NULL.to_owned(),
        ("Number", Value::String(text)) => format!("convert it with `{}`", number_reader(text)?),
        ("String", Value::Number(_)) => "convert it with `.asText`".to_owned(),
        ("Boolean", _) => "there is no truthiness: compare it with something".to_owned(),
        ("Combiner", _) => {
            let example = match method
                .overloads()
                .iter()
                .find_map(|overload| overload.parameter(index))
            {
                Some(TypeExpr::Function(_, result)) if result.class() == Some("Boolean") => {
                    "x => x != null"
                }
                Some(TypeExpr::Function(_, result)) if matches!(**result, TypeExpr::Union(_)) => {
                    "x => [x]"
                }
                _ => "x => x",
            };
            format!("pass a function, such as `{example}`")
        }
        _ => return None,
    })
}
