//! The `value!` macro, against the JSON reader.

use vo_value::{Value, value};

use crate::read;

#[test]
fn json_means_what_it_does_as_text() {
    assert_eq!(value!(null), Value::Null);
    assert_eq!(
        value!([[], {}, true, false, null, "é\n", "1", "-1", "true"]),
        read(r#"[[],{},true,false,null,"é\n","1","-1","true"]"#)
    );
    assert_eq!(
        value!({"b": [1, -2,], "a": {"c": -0.5}, "b": -3,}).to_string(),
        r#"{"b":-3,"a":{"c":-0.5}}"#
    );
}

#[test]
fn number_literals_keep_every_digit() {
    assert_eq!(
        value!([
            3000000000,
            -12345678901234567890123,
            0.10000000000000000000001,
            1e400,
            -2.5E-400
        ]),
        read("[3000000000, -12345678901234567890123, 0.10000000000000000000001, 1e400, -2.5E-400]")
    );
    assert_eq!(
        value!([1_000, 0xFFFF_FFFF, 2u8, 1.5f32, 1., 'x', r"\"]),
        read(r#"[1000, 4294967295, 2, 1.5, 1, "x", "\\"]"#)
    );
}

#[test]
fn expressions_are_interpolated_and_not_consumed() {
    let (name, count, inner) = (String::from("tea"), 2, value!([1]));
    let built = value!({
        name: count + 1,
        "rest": [-count, -count * 2, -1 + count, (count - 1) * 5, name.len(), inner, &inner, None::<u8>, (), [count, 1][0]],
        (format!("{name}s")): if count > 1 { "many" } else { "one" },
        "name": name,
    });
    let expected =
        r#"{"tea":3,"rest":[-2,-4,1,5,3,[1],[1],null,null,2],"teas":"many","name":"tea"}"#;
    assert_eq!(built.to_string(), expected);
    assert_eq!((name.len(), &inner[0]), (3, &value!(1)));
}

#[test]
fn arguments_of_another_macro_pass_through() {
    macro_rules! wrap {
        ($($argument:expr),*) => { value!([$($argument),*]) };
    }
    let x = 4;
    assert_eq!(
        wrap!(true, -1, -x, "s", x + 1),
        read(r#"[true, -1, -4, "s", 5]"#)
    );
}
