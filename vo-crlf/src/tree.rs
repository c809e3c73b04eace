//! Reading trees whose nodes are objects with a `kind`, as those of `lambda` and `PEG` are.

use vo_expr::{Error, Fragment, Kind, Result};
use vo_methods::describe;
use vo_value::{Str, Value};

/// The `kind` of `node`, which must be one of `kinds`.
pub(crate) fn kind(node: &Fragment, kinds: &[&'static str]) -> Result<&'static str> {
    let hint = || format!("the kinds are: {}", kinds.join(", "));
    let written = part(node, "kind").map_err(|error| error.with_hint(hint()))?;
    let name = written.value().as_str().unwrap_or_default();
    let known = kinds.iter().copied().find(|&kind| kind == name);
    known.ok_or_else(|| {
        let message = format!("{} is no kind of node here", describe(written.value()));
        let error = written.error(Kind::Syntax, message).with_hint(hint());
        error.suggesting(name, kinds.iter().copied())
    })
}

/// The property `name`, which `node` must have.
pub(crate) fn part(node: &Fragment, name: &str) -> Result<Fragment> {
    node.field(name).ok_or_else(|| match node.value() {
        Value::Object(_) => node
            .error(Kind::Syntax, format!("the property {name:?} is missing"))
            .with_hint(format!("add {name:?}")),
        _ => mistyped(node, "a node", "an object"),
    })
}

/// The property `name` of `node`, which must be a string.
pub(crate) fn text(node: &Fragment, name: &str) -> Result<Str> {
    let part = part(node, name)?;
    let text = part.value().as_string().cloned();
    text.ok_or_else(|| mistyped(&part, &format!("{name:?}"), "a string"))
}

/// The `syntax` exception for a part that is not of the class that it must be.
pub(crate) fn mistyped(part: &Fragment, what: &str, class: &str) -> Error {
    let got = describe(part.value());
    part.error(
        Kind::Syntax,
        format!("{what} must be {class}, but got {got}"),
    )
}

/// A name as a message quotes it, abridged.
pub(crate) fn quoted(name: &Str) -> String {
    Value::from(name.clone()).abridged(60)
}
