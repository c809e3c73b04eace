//! Selections, and what is built under them.

use vo_value::json::{Reader, Selection};

use crate::selection;

#[track_caller]
fn assert_reads(selection: &Selection, text: &str, expected: &str) {
    let read = Reader::new().select(selection).read(text).unwrap();
    assert_eq!(read.to_string(), expected);
}

#[test]
fn nothing_is_null_and_scalars_are_built() {
    assert_reads(&Selection::nothing(), r#"{"a":1}"#, "null");
    assert_reads(&Selection::nothing(), "1", "null");
    assert_reads(
        &Selection::field("a", Selection::nothing()),
        r#"{"a":[1],"b":2}"#,
        r#"{"a":null}"#,
    );
    assert_reads(&selection(&["a.b"]), r#"{"a":"text"}"#, r#"{"a":"text"}"#);
}

#[test]
fn objects_keep_the_named_fields_in_input_order() {
    let text = r#"{"z":1,"skip":{"a":0},"a":2,"\u007a":3,"az":4,"":5}"#;
    assert_reads(&selection(&["a", "z", "absent"]), text, r#"{"z":3,"a":2}"#);
    assert_reads(
        &selection(&["a.x"]),
        r#"{"a":{"x":1},"a":{"y":2}}"#,
        r#"{"a":{}}"#,
    );
    let many = selection(&["a", "b", "c", "d", "e", "f", "g", "h", "az", ""]);
    assert_reads(&many, text, r#"{"a":2,"az":4,"":5}"#);
}

#[test]
fn a_selection_of_the_other_container_builds_all() {
    assert_reads(
        &selection(&["[].a"]),
        r#"{"x":{"b":1}}"#,
        r#"{"x":{"b":1}}"#,
    );
    assert_reads(
        &selection(&["first", "[].a"]),
        r#"[{"b":1}]"#,
        r#"[{"b":1}]"#,
    );
}

#[test]
fn counting_an_array_builds_no_elements() {
    let text = r#"[{"a":1,"b":2},3]"#;
    assert_reads(&selection(&["length", "isEmpty"]), text, "[null,null]");
    assert_reads(&selection(&["length", "[].a"]), text, r#"[{"a":1},3]"#);
    assert_reads(
        &selection(&["length"]),
        r#"{"length":1,"b":2}"#,
        r#"{"length":1}"#,
    );
}

#[test]
fn a_property_needs_no_elements_unless_a_field_beside_it_does() {
    let property = || Selection::property("a", Selection::whole());
    assert_reads(&property(), r#"{"a":[1],"b":2}"#, r#"{"a":[1]}"#);
    assert_reads(&property(), "[1,[2]]", "[null,null]");
    let sum = || Selection::field("sum", Selection::whole());
    assert_reads(&property().merge(sum()), "[1,2]", "[1,2]");
    assert_reads(&sum().merge(property()), "[1,2]", "[1,2]");
}

#[test]
fn paths_read_as_text() {
    assert_eq!(Selection::nothing().paths(), [""; 0]);
    assert_eq!(Selection::whole().paths(), ["$"]);
    assert_eq!(selection(&["[].a"]).paths(), ["$[].a"]);
    assert_eq!(
        selection(&["items.[].price", "customer.age", "first name", "a.b c"]).paths(),
        [
            r#"a["b c"]"#,
            "customer.age",
            r#"$["first name"]"#,
            "items[].price"
        ]
    );
}

#[test]
fn merging_keeps_the_larger_part() {
    assert_eq!(selection(&["a.b.c", "a", "d"]), selection(&["d", "a"]));
    assert_eq!(
        selection(&["a"]).merge(Selection::whole()),
        Selection::whole()
    );
    assert_eq!(selection(&["a.b"]).of_field("a"), Some(&selection(&["b"])));
}

#[test]
fn what_lies_too_deep_is_whole() {
    let deep = (0..1000).fold(Selection::nothing(), |inner, _| {
        Selection::field("a", inner)
    });
    assert_eq!(deep, selection(&[&["a"; 32].join(".")]));
}
