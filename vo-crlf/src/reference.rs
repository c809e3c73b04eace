//! The reference of the methods as text, made from their declarations. It is what `vo methods` prints.
//!
//! ```
//! use vo_crlf::reference;
//!
//! assert!(reference::index().contains("toFixed"));
//! assert!(reference::about("toFixed")?.starts_with("Number.toFixed("));
//! assert!(reference::markdown().starts_with("# Methods"));
//! # Ok::<(), vo_crlf::Error>(())
//! ```

use vo_methods::{Error, Kind, Method, Result, nearest, own_methods};
use vo_value::Type;

use crate::types_with_methods;

const WIDTH: usize = 100;

const INTRODUCTION: &str = "\
# Methods

Every method of VO, by the type that declares it. A value also has the methods of `Value`. `vo methods TYPE` shows
the same in a terminal, and `vo methods --markdown` writes this page from the declarations in the source.

Besides the kinds listed, every method throws `arity` for a wrong number of arguments and `type` for an argument of the wrong
class. The level is the part of the [specification](specification/README.md) that defines the method.

Under each heading is the signature: the receiver, any parameters in `.( )`, and the result after `->`.

| in a signature | means |
|---|---|
| `Number`; `Value`; `Self`; `Never` | a class; anything; the receiver's class; no result |
| `T`, or another single letter | any type, which is the same wherever the letter stands |
| `[T]`; `[A, B]`; `Stream<T>` | an array; an array of two; a stream |
| `{T}`; `{ok: Boolean, value?: T}` | an object with any names; one with these |
| `T -> U`; `(A, T) -> A` | a function |
| `T \\| Null` | either |
| `Number?`; `Value...` | an argument that may be left out; one that may be repeated |
| `;` | another way to call the method |
| `reads T` | the method compares or looks into those values; the others it only passes on |
";

fn sorted_methods(class: &Type) -> Vec<&'static Method> {
    let mut methods = Vec::from_iter(own_methods(class));
    methods.sort_by_cached_key(|method| (method.name().to_lowercase(), method.name()));
    methods
}

/// The names of all methods, by type.
pub fn index() -> String {
    let sections = types_with_methods().map(|class| {
        let methods = sorted_methods(class);
        let names = methods.iter().flat_map(|method| method.names()).copied();
        format!("{}\n{}\n", class.name(), wrapped(names))
    });
    String::from_iter(sections) + "`vo methods TYPE` or `vo methods NAME` says what each does.\n"
}

/// The methods of the type `topic`, or else the methods of that name.
pub fn about(topic: &str) -> Result<String> {
    let is_topic = |name: &&str| name.eq_ignore_ascii_case(topic);
    // A type that declares no methods stands for those under it; null has only those of every value.
    let is_under_topic = |class: &Type| match topic.eq_ignore_ascii_case("Value") {
        true => class.parent().is_none(),
        false => class.ancestry().any(|above| is_topic(&above.name())),
    };
    let is_class = is_topic(&"Null") || types_with_methods().any(is_under_topic);
    let mut entries = Vec::new();
    for class in types_with_methods() {
        let is_wanted = |method: &&Method| match is_class {
            true => is_under_topic(class),
            false => method.names().iter().any(is_topic),
        };
        let methods = sorted_methods(class).into_iter().filter(is_wanted);
        entries.extend(methods.map(|method| entry(class, method)));
    }
    if entries.is_empty() && !is_class {
        return Err(unknown(topic));
    }
    if is_class && !is_topic(&"Value") {
        entries.push("Every value also has the methods that `vo methods Value` shows.\n".into());
    }
    Ok(entries.join("\n"))
}

fn unknown(topic: &str) -> Error {
    let classes = || types_with_methods().map(Type::name);
    let methods = types_with_methods().flat_map(own_methods).map(Method::name);
    let error = Error::new(
        Kind::Method,
        format!("there is no type or method {topic:?}"),
    );
    error.with_hint(match nearest(topic, classes().chain(methods)) {
        Some(near) => format!("did you mean {near:?}?"),
        None => format!("the types are {}", Vec::from_iter(classes()).join(", ")),
    })
}

fn entry(class: &Type, method: &Method) -> String {
    let description = wrapped(description(method).split_whitespace());
    let example = method.example();
    let example = example.map(|(source, result)| format!("    {source}  # => {result}\n"));
    let (class, example) = (class.name(), example.unwrap_or_default());
    let signature = method.signature().unwrap_or_default();
    format!("{class}.{method}\n    {signature}\n{description}{example}")
}

fn description(method: &Method) -> String {
    let listed = |lead: &str, names: Vec<&str>| match names[..] {
        [] => String::new(),
        _ => format!(" {lead} `{}`.", names.join("`, `")),
    };
    let doc = Vec::from_iter(method.doc().split_whitespace()).join(" ");
    let kinds = method.throws().iter().map(|kind| kind.name()).collect();
    doc + &listed("Also named", method.names()[1..].to_vec()) + &listed("Throws", kinds)
}

/// Indented lines of `words`.
fn wrapped<'w>(words: impl Iterator<Item = &'w str>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("    {word}")),
        }
    }
    lines.join("\n") + "\n"
}

/// The whole reference, as a page.
pub fn markdown() -> String {
    let link = |class: &Type| format!("[{}](#{})", class.name(), class.name().to_lowercase());
    let contents = Vec::from_iter(types_with_methods().map(link)).join(" · ");
    let mut page = format!("{INTRODUCTION}\n{contents}\n");
    for class in types_with_methods() {
        page += &format!("\n## {}\n", class.name());
        for method in sorted_methods(class) {
            let (class, level) = (class.name(), method.level().name());
            let description = description(method);
            let signature = method.signature().unwrap_or_default();
            page += &format!(
                "\n### `{class}.{method}`\n\n`{signature}`\n\n{description} Level `{level}`.\n"
            );
            if let Some((source, result)) = method.example() {
                page += &format!("\n```vo\n{source}  # => {result}\n```\n");
            }
        }
    }
    page
}
