//! What well-formed text is read as.

use vo_value::json::{ErrorKind, Reader};
use vo_value::{Number, Value};

use crate::value;

fn sequence(text: &str) -> Result<Vec<&str>, usize> {
    let (mut offset, mut found) = (0, Vec::new());
    while let Some((read, range)) = Reader::new()
        .read_next(text, offset)
        .map_err(|error| error.offset())?
    {
        offset = range.end;
        assert_eq!(read, value(&text[range.clone()]));
        found.push(&text[range]);
    }
    Ok(found)
}

#[test]
fn sequences_need_gaps_only_between_bare_values() {
    assert_eq!(sequence(" 1 2\r\n\n"), Ok(vec!["1", "2"]));
    assert_eq!(
        sequence("{}{}[\n1\n]\"a\"\"b\"null[]"),
        Ok(vec!["{}", "{}", "[\n1\n]", "\"a\"", "\"b\"", "null", "[]"])
    );
    assert_eq!(sequence(""), Ok(vec![]));
    for (text, offset) in [
        ("truefalse", 4),
        ("01", 0),
        ("1x", 1),
        ("1-2", 1),
        ("{},{}", 2),
        ("1 [", 3),
    ] {
        assert_eq!(sequence(text), Err(offset), "{text}");
    }
}

#[test]
fn any_offset_is_safe() {
    assert_eq!(Reader::new().read_next("1", 9), Ok(None));
    assert_eq!(
        Reader::new().read_next("é 1", 1),
        Ok(Some((Value::from(1), 3..4)))
    );
}

#[test]
fn only_bytes_may_have_a_byte_order_mark() {
    assert_eq!(
        Value::from_slice("\u{feff}1".as_bytes()),
        Ok(Value::from(1))
    );
    let error = "\u{feff}1".parse::<Value>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
    assert!(error.cause().contains("byte-order mark"));
}

#[test]
fn the_last_duplicate_takes_the_first_place() {
    assert_eq!(
        value(r#"{"a":1,"b":[],"\u0061":{}}"#).to_string(),
        r#"{"a":{},"b":[]}"#
    );
}

#[test]
fn numbers_of_every_length_are_exact() {
    for digits in [
        "92233720368547758079223372",
        "99999999999999999999999999",
        "10000000000000000000000001",
    ] {
        for (whole, fraction) in
            (0..=22).flat_map(|whole| (0..=22).map(move |fraction| (whole, fraction)))
        {
            let whole = if whole == 0 { "0" } else { &digits[..whole] };
            let point = if fraction == 0 { "" } else { "." };
            for (sign, exponent) in [
                ("", ""),
                ("-", ""),
                ("", "e-7"),
                ("-", "E+0000000000000000012"),
            ] {
                let text = format!("{sign}{whole}{point}{}{exponent}", &digits[..fraction]);
                assert_eq!(
                    value(&text),
                    Value::from(text.parse::<Number>().unwrap()),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn strings_of_every_length_keep_their_characters() {
    for length in 0..70 {
        for (written, meant) in [
            ("", ""),
            ("é", "é"),
            (r#"\""#, "\""),
            (r"\\", "\\"),
            (r"\ud83d\ude00", "😀"),
        ] {
            let run = "x".repeat(length);
            for padding in ["", &" ".repeat(40)] {
                let read = value(&format!("\"{run}{written}{run}\"{padding}"));
                assert_eq!(read, Value::from(format!("{run}{meant}{run}")));
                assert_eq!(
                    read.as_string().unwrap().char_count(),
                    2 * length + meant.chars().count()
                );
            }
        }
    }
}

#[test]
fn large_parts_keep_their_neighbours() {
    let items = vec!["7"; 5000].join(",");
    let names: Vec<_> = (0..5000).map(|n| format!("\"n{n}\":{n}")).collect();
    let (names, lines) = (names.join(","), r"line\n".repeat(10_000));
    let text = format!(r#"[1,[2,[{items}],3],{{"a":4,"b":{{{names}}},"c":"{lines}","d":"\t"}},5]"#);
    assert_eq!(value(&text).to_string(), text);
}
