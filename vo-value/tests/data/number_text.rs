//! Reading and printing numbers.

use vo_value::{Number, NumberError};

use crate::oracle::{Sample, read, ten_to};
use crate::{check, number};

#[test]
fn printing_keeps_the_value_and_no_trailing_zero() {
    fn property(a: Sample) {
        let text = a.number().to_string();
        assert_eq!(read(&text), a.fraction());
        assert!(!(text.contains('.') && text.split('e').next().unwrap().ends_with('0')));
    }
    check(1000, property as fn(_));
}

#[test]
fn fixed_notation_rounds_and_pads() {
    fn property(a: Sample, places: u8) {
        let places = places % 25;
        let text = a
            .number()
            .to_fixed(places.into(), Number::MAX_DIGITS)
            .unwrap();
        let scale = ten_to(places.into());
        assert_eq!(read(&text), (a.fraction() * &scale).round() / scale);
        assert_eq!(
            text.split_once('.').map(|(_, rest)| rest.len()),
            (places > 0).then_some(places.into())
        );
    }
    check(500, property as fn(_, _));
    assert_eq!(number("-0.001").to_fixed(2, 100).unwrap(), "0.00");
}

#[test]
fn an_exponent_is_printed_only_past_100_padding_zeros() {
    assert_eq!(number("1e100").to_string(), format!("1{}", "0".repeat(100)));
    assert_eq!(
        number("1e-101").to_string(),
        format!("0.{}1", "0".repeat(100))
    );
    for (text, printed) in [
        ("1e101", "1e+101"),
        ("1e-102", "1e-102"),
        ("-250E-302", "-2.5e-300"),
        ("12e+101", "1.2e+102"),
        ("-0.0", "0"),
        ("10e-1", "1"),
        ("0e99999999999999999999", "0"),
    ] {
        assert_eq!(number(text).to_string(), printed);
    }
}

#[test]
fn only_the_json_grammar_is_read() {
    let texts = [
        "", "-", "+1", "01", "-01", "1.", ".5", "1e", "1e+", "1e+-1", "1.e1", " 1", "1 ", "0x1",
        "1_0", "NaN", "١",
    ];
    for text in texts {
        assert_eq!(text.parse::<Number>(), Err(NumberError::Syntax), "{text:?}");
    }
}

#[test]
fn format_flags_apply() {
    assert_eq!(
        format!(
            "{:>7.2}|{:<5}|{:+}|{:06}",
            number("2.675"),
            number("1.5"),
            number("3"),
            number("-1.5")
        ),
        "   2.68|1.5  |+3|-001.5"
    );
}
