//! Making a compiled document look hand-written, slips included.

use vo_expr::Value;
use vo_value::Object;

use crate::dice::Dice;

/// `value` with about one part in `odds` written another way. It need not mean the same.
pub fn roughen(dice: &mut Dice<'_>, value: &Value, odds: usize) -> Value {
    match value {
        Value::Array(elements) => {
            let rough = elements.iter().map(|element| match dice.one_in(odds) {
                true => argument(element),
                false => roughen(dice, element, odds),
            });
            Value::Array(rough.collect())
        }
        Value::Object(object) => {
            let rough = object
                .iter()
                .map(|(name, part)| (name.clone(), roughen(dice, part, odds)));
            let mut object: Object = rough.collect();
            if ["kind", "lang", "then", "catch", "body"]
                .iter()
                .any(|name| object.contains(name))
                && dice.one_in(odds)
            {
                rewrite(dice, &mut object);
            }
            object.into()
        }
        scalar => scalar.clone(),
    }
}

/// An argument without its node, where it can do without.
fn argument(node: &Value) -> Value {
    match (&node["value"], &node["parameter"]) {
        (Value::Null | Value::Object(_), list)
            if node["operative"]["selector"]["value"] == "arrayOf" =>
        {
            list.clone()
        }
        (Value::Null | Value::Object(_), _) => node.clone(),
        (plain, _) => plain.clone(),
    }
}

fn rewrite(dice: &mut Dice<'_>, object: &mut Object) {
    let whole = Value::from(object.clone());
    let (name, value) = match dice.below(20) {
        0 => {
            let name = dice.pick(&Vec::from_iter(object.names().cloned()));
            return drop(object.remove(&name));
        }
        1 if object.contains("lang") => ("lang", "Other".into()),
        2..6 if object.contains("catch") => ("default", 0.into()),
        2..12
            if let Some([only]) = whole["parameter"].as_array().map(|list| list.as_slice())
                && only["kind"] == "value" =>
        {
            ("parameter", only["value"].clone())
        }
        2..12 if let Some(name) = whole["selector"]["value"].as_str() => (
            "selector",
            vo_expr::parse(&format!("'' + '{name}'")).unwrap()["ast"].clone(),
        ),
        12..16 => return *object = object.iter().rev().cloned().collect(),
        _ => ("note", "why".into()),
    };
    object.insert(name, value);
}
