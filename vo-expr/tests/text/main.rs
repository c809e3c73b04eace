//! The text form, both ways.

mod dice;
mod documents;
mod imports;
mod laws;
mod mistakes;
mod parsing;
mod printing;
mod shorthand;
mod sizes;
mod texts;

use vo_value::Value;

#[track_caller]
fn parse(text: &str) -> Value {
    vo_expr::parse(text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[track_caller]
fn print(document: &Value) -> String {
    vo_expr::print(document).unwrap_or_else(|error| panic!("{document}\n{error}"))
}

/// The VO document of a tree, which is given as JSON text.
#[track_caller]
fn document(ast: &str) -> Value {
    format!(r#"{{"lang":"VO","ast":{ast}}}"#).parse().unwrap()
}

fn value(json: &str) -> String {
    format!(r#"{{"kind":"value","value":{json}}}"#)
}

fn variable(name: &str) -> String {
    format!(r#"{{"kind":"variable","name":{}}}"#, Value::from(name))
}

fn method(target: &str, name: &str) -> String {
    let selector = value(&Value::from(name).to_string());
    format!(r#"{{"kind":"method","target":{target},"selector":{selector}}}"#)
}

fn combination(operative: &str, parameter: &str) -> String {
    format!(r#"{{"kind":"combination","operative":{operative},"parameter":{parameter}}}"#)
}
