//! The advice for a malformed document works.

use vo_expr::{Error, Program, Value, value};

use crate::{document, value, variable};

/// The JSON in the hint, with `inner` in place of its `...`.
#[track_caller]
fn applied(error: &Error, inner: &str) -> String {
    let hint = error.hint().unwrap();
    hint[hint.find('{').expect(hint)..].replace("...", inner)
}

#[track_caller]
fn result(document: &Value) -> Value {
    let program = Program::from_document(document).unwrap();
    program.evaluate(&value!({"a": 7})).unwrap()
}

#[test]
fn what_is_no_document_is_wrapped() {
    let tree = variable("a");
    let errors = [
        Program::from_document(&tree.parse().unwrap()).unwrap_err(),
        Program::from_document(&Value::Null).unwrap_err(),
        vo_expr::print(&tree.parse().unwrap()).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(
            result(&applied(&error, &tree).parse().unwrap()),
            7,
            "{error}"
        );
    }
}

#[test]
fn a_missing_lang_is_added() {
    let ast = format!("\"ast\": {}", value("7"));
    let error = Program::from_document(&format!("{{{ast}}}").parse().unwrap()).unwrap_err();
    let hint = error.hint().unwrap();
    let lang = &hint[hint.find('"').unwrap()..hint.find(',').unwrap()];
    assert_eq!(result(&format!("{{{lang}, {ast}}}").parse().unwrap()), 7);
}

#[test]
fn a_bare_constant_is_put_in_a_node() {
    let error = Program::from_document(&document("7")).unwrap_err();
    assert_eq!(result(&document(&applied(&error, "7"))), 7);
}

#[test]
fn a_misspelt_name_is_replaced() {
    let rows = [
        (
            r#"{"lang": "vo", "ast": {"kind": "variable", "name": "a"}}"#,
            "vo",
        ),
        (
            r#"{"lang": "VO", "ast": {"kind": "varaible", "name": "a"}}"#,
            "varaible",
        ),
    ];
    for (text, slip) in rows {
        let error = Program::from_document(&text.parse().unwrap()).unwrap_err();
        let meant = error.hint().unwrap().split('"').nth(1).unwrap();
        assert_eq!(result(&text.replace(slip, meant).parse().unwrap()), 7);
    }
}
