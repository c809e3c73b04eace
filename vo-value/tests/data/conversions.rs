//! Conversions and comparisons with Rust's types and with `serde_json::Value`.

use std::collections::HashMap;

use serde_json::json;
use vo_value::{Value, value};

use crate::read;

#[test]
fn collections_become_arrays_and_objects() {
    assert_eq!(Value::from(vec![Some(1_u8), None]), read("[1, null]"));
    assert_eq!(Value::from([["a"], ["b"]]), read(r#"[["a"], ["b"]]"#));
    assert_eq!((1..3).collect::<Value>(), read("[1, 2]"));
    assert_eq!(
        [("b", 1), ("a", 2)]
            .into_iter()
            .collect::<Value>()
            .to_string(),
        r#"{"b":1,"a":2}"#
    );
    let map = HashMap::from([("c", 3), ("a", 1), ("d", 4), ("b", 2)]);
    assert_eq!(Value::from(map).to_string(), r#"{"a":1,"b":2,"c":3,"d":4}"#);
}

#[test]
fn a_float_is_its_shortest_decimal() {
    assert_eq!(Value::from(0.1_f32), read("0.1"));
    assert_eq!(Value::from(0.1 + 0.2), read("0.30000000000000004"));
    assert!(!Value::from(0.5).as_number().unwrap().is_float());
}

#[test]
fn a_float_that_is_not_finite_passes_for_nothing_else() {
    for (float, text) in [(f64::NAN, "NaN"), (f64::NEG_INFINITY, "-inf")] {
        let value = Value::from(float);
        assert!(!value.is_null() && value.as_number().is_none() && value != float);
        let error = serde_json::to_string(&value!([value])).unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with(&format!("{text} (of class InvalidNumber)")),
            "{error}"
        );
    }
}

#[test]
fn scalars_compare_by_value_without_coercion() {
    let values = value!([2.0, 0.1, "2", true, 9007199254740993]);
    assert!(values[0] == 2 && values[0] == 2_u128 && values[0] == 2.0 && values[0] != "2");
    assert!(values[1] == 0.1 && values[1] == 0.1_f32 && values[1] != 0);
    assert!(values[2] == "2" && values[2] == *"2" && values[2] != 2);
    assert!(values[3] == true && values[3] != 1);
    assert!(values[4] != 9007199254740992.0);
}

#[test]
fn serde_json_values_convert_both_ways() {
    let json = json!({"a": [1, -2, 0.1, 1e300, u64::MAX, {}], "b": {"c": null, "d": [[], true]}, "e": "é"});
    let value = value!({"a": [1, -2, 0.1, 1e300, 18446744073709551615, {}], "b": {"c": null, "d": [[], true]}, "e": "é"});
    assert_eq!(Value::from(&json), value);
    assert_eq!(serde_json::Value::try_from(value), Ok(json));
}

#[test]
fn a_deep_serde_json_value_converts_and_the_way_back_is_an_error() {
    let json = (0..100_000).fold(json!(1), |inner, _| serde_json::Value::Array(vec![inner]));
    let value = Value::from(json);
    assert_eq!(value.pointer(&"/0".repeat(100_000)).unwrap(), 1);
    let error = serde_json::Value::try_from(&value).unwrap_err();
    assert!(error.to_string().contains("256 levels"), "{error}");
}
