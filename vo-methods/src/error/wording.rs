//! How messages name values, classes and counts.

use vo_value::Value;

/// A value as a message names it, such as `the string "abc"` or `an object`.
///
/// Arrays and objects are not shown: the reader may have built only a part of them.
pub fn describe(value: &Value) -> String {
    match value {
        Value::Null | Value::Bool(_) => value.to_string(),
        // Converting a huge number to decimal is slow, even for its first digits.
        Value::Number(number) if number.weight() > 8 => "a long number".to_owned(),
        Value::Number(_) => format!("the number {}", value.abridged(40)),
        Value::String(_) => format!("the string {}", value.abridged(40)),
        _ => with_article(value.class().name()),
    }
}

/// A class's name as a message has it, such as `an array`.
pub(crate) fn with_article(class: &str) -> String {
    let word = match class.chars().skip(1).any(char::is_uppercase) {
        true => class.to_owned(),
        false => class.to_lowercase(),
    };
    match word.as_bytes().first() {
        Some(b'a' | b'e' | b'i' | b'o' | b'u') => format!("an {word}"),
        _ if word == "VO" => word,
        _ => format!("a {word}"),
    }
}

/// A name as a message quotes it, abridged.
pub fn quote(name: &vo_value::Str) -> String {
    Value::from(name.clone()).abridged(60)
}

/// The step of a path that reads the property `name`, abridged.
///
/// ```
/// assert_eq!(vo_methods::path_step(&"qty".into()), ".qty");
/// assert_eq!(vo_methods::path_step(&"unit price".into()), r#"["unit price"]"#);
/// ```
pub fn path_step(name: &vo_value::Str) -> String {
    let is_plain = (1..60).contains(&name.len())
        && !name.starts_with(char::is_numeric)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    match is_plain {
        true => format!(".{name}"),
        false => format!("[{}]", quote(name)),
    }
}

/// A count of arguments in words, such as `1 argument`.
pub fn arguments(count: usize) -> String {
    match count {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}
