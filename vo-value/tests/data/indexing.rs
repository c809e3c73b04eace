//! Names, indexes and JSON Pointers.

use vo_value::{Str, Value, value};

#[test]
fn an_absent_part_is_null_by_index_and_none_by_get() {
    let order = value!({"items": [{"sku": "tea"}], "note": null});
    assert_eq!(order["items"][0]["sku"], "tea");
    assert_eq!(order[String::from("items")][0][&Str::from("sku")], "tea");
    assert_eq!(order.as_object().unwrap()["gift"], Value::Null);
    for absent in [
        &order["gift"]["x"],
        &order[0],
        &order["items"][1],
        &order["items"]["0"],
    ] {
        assert!(absent.is_null());
    }
    assert_eq!(
        (order.get("note"), order.get("gift")),
        (Some(&Value::Null), None)
    );
}

#[test]
fn pointers_unescape_names_and_take_only_plain_indexes() {
    let document =
        value!({"": {"": 1}, "a/b": 2, "~1": 3, "list": [4, 5], "01": 6, "~": 7, "~2": 8});
    for (pointer, expected) in [
        ("//", 1),
        ("/a~1b", 2),
        ("/~01", 3),
        ("/list/0", 4),
        ("/list/1", 5),
        ("/01", 6),
        ("/~0", 7),
    ] {
        assert_eq!(document.pointer(pointer).unwrap(), expected, "{pointer}");
    }
    for pointer in [
        "list",
        "/list/2",
        "/list/-",
        "/list/01",
        "/list/+1",
        "/list/",
        "/list/0/0",
        "/~",
        "/~2",
        "/a/b",
    ] {
        assert_eq!(document.pointer(pointer), None, "{pointer}");
    }
}
