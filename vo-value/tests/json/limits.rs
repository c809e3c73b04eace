//! The reader's limits, and input of extreme shapes.

use vo_value::heap;
use vo_value::json::{ErrorKind, Reader, Selection};

use crate::{error_within, selection, value};

#[test]
fn nesting_counts_open_containers() {
    let nested = |levels| r#"[{"a":"#.repeat(levels) + "0" + &"}]".repeat(levels);
    assert!(Reader::new().read(&nested(5000)).is_ok());
    let error = error_within(Reader::new(), format!("[{}]", nested(5000)));
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Nesting, 29_996));
    assert!(error.cause().contains("nesting limit of 10000"));
    assert!(Reader::new().max_nesting(0).read("1").is_ok());
    assert_eq!(
        error_within(Reader::new().max_nesting(0), "[]").kind(),
        ErrorKind::Nesting
    );
}

#[test]
fn brackets_must_match_at_any_depth() {
    for levels in [1, 31, 32, 33, 63, 64, 65, 128, 200] {
        let inner = "[1,".repeat(levels) + "1" + &",1]".repeat(levels);
        let skipped = Reader::new()
            .select(&Selection::nothing())
            .read(&format!(r#"{{"a":{inner},"b":1}}"#));
        assert!(skipped.is_ok());
        assert_eq!(
            error_within(Reader::new(), format!(r#"{{"a":{inner}]"#)).offset(),
            5 + inner.len()
        );
    }
}

#[test]
fn depth_uses_no_stack() {
    let deep = || {
        let text = r#"[{"a":"#.repeat(100_000) + "0" + &"}]".repeat(100_000);
        let reader = Reader::new().max_nesting(usize::MAX);
        let path = selection(&[&["[]", "a"].repeat(50).join(".")]);
        let written = reader.select(&path).read(&text).unwrap().to_string();
        assert!(written == text);
        assert!(reader.select(&Selection::nothing()).read(&text).is_ok());
        assert!(reader.read(&text[..text.len() - 1]).is_err());
    };
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    thread.spawn(deep).unwrap().join().unwrap();
}

#[test]
fn digits_bound_length_and_exponent() {
    let reader = Reader::new().max_digits(50);
    let padded = format!("1.{}", "0".repeat(200));
    for number in [
        &"9".repeat(50),
        "1e50",
        "1e-50",
        "0e99999999999999999999",
        &padded,
    ] {
        let text = format!("[{number}]");
        assert!(reader.read(&text).is_ok(), "{number}");
        assert!(
            reader.select(&Selection::nothing()).read(&text).is_ok(),
            "{number}"
        );
    }
    for number in [
        &"9".repeat(51),
        "10e50",
        "0.1e-50",
        "1e18446744073709551616",
    ] {
        let error = error_within(reader, format!("[0,{number},{padded}]"));
        assert_eq!(
            (error.kind(), error.offset()),
            (ErrorKind::Digits, 3),
            "{number}"
        );
    }
    assert!(Reader::new().max_digits(1).read("1e40").is_ok());
}

#[test]
fn memory_stops_the_reading_early() {
    let list = |item: &str| format!("[{}]", vec![item; 20_000].join(","));
    let names: Vec<_> = (0..20_000).map(|n| format!("\"{n}\":0")).collect();
    for text in [
        list("0"),
        list("[0]"),
        list(&"7".repeat(30)),
        list("\"longer than can be held inline\""),
        format!("{{{}}}", names.join(",")),
        format!("\"{}\"", "x".repeat(100_000)),
        format!("\"{}\"", r"\n".repeat(100_000)),
        "[".repeat(9000) + &"]".repeat(9000),
    ] {
        let before = heap::held();
        let reader = Reader::new().max_bytes(50_000);
        let error = reader.read(&text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Memory);
        assert!(error.offset() < text.len() / 2, "{error}");
        assert_eq!(heap::held(), before);
        assert!(reader.select(&Selection::nothing()).read(&text).is_ok());
        assert!(Reader::new().max_bytes(10_000_000).read(&text).is_ok());
    }
    let (counted, reader) = (selection(&["length"]), Reader::new().max_bytes(50_000));
    assert_eq!(
        reader.select(&counted).read(&list("0")).unwrap_err().kind(),
        ErrorKind::Memory
    );
}

#[test]
fn many_names_are_read_and_found() {
    let names: Vec<_> = (0..100_000)
        .map(|n| format!("\"{}\":{n}", n % 60_000))
        .collect();
    let read = value(&format!("{{{}}}", names.join(",")));
    let object = read.as_object().unwrap();
    assert_eq!(object.len(), 60_000);
    assert_eq!(object.get("5"), Some(&value("60005")));
}

#[test]
fn long_numbers_stop_once_their_steps_are_used() {
    let text = format!("[{}]", vec!["7".repeat(2000); 100].join(","));
    let error = Reader::new().max_number_steps(100).read(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Steps);
    assert!(error.offset() < text.len() / 2);
    assert!(Reader::new().max_number_steps(0).read("[1.5, 2]").is_ok());
}
