//! The hints that a checker asks for, with no value at hand. `vo-crlf` has the tests that follow them.

use vo_methods::internal::{function_hint, method_hint};

#[test]
fn a_foreign_method_is_found_without_its_class() {
    assert_eq!(method_hint(None, "keys").unwrap(), "use `.names()`");
    assert_eq!(method_hint(None, "size").unwrap(), "use `.length`");
    assert_eq!(
        method_hint(None, "median").unwrap(),
        "use `.percentile(50)`"
    );
    assert_eq!(method_hint(None, "frobnicate"), None);
}

#[test]
fn a_function_leads_to_its_methods() {
    for (name, code) in [
        ("max", "`x.max(other)` or `x.max`"),
        ("round", "`x.round(places, mode)`"),
        ("size", "`x.length`"),
        ("keys", "`x.names()`"),
        ("range", "`VO.range(from, upto, step)`"),
        ("has", "`x.hasProperty(name)`"),
        ("now", "no clock"),
    ] {
        let hint = function_hint(name).unwrap();
        assert!(hint.contains(code), "{name}: {hint}");
    }
    assert_eq!(function_hint("frobnicate"), None);
}
