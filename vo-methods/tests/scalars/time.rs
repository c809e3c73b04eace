//! Laws of timestamps and durations, and their agreement with `jiff`'s own zoned arithmetic.

use jiff::tz::TimeZoneDatabase;
use vo_methods::ambient;
use vo_value::{Value, types};

use crate::{check, measure};

fn call(target: &Value, method: &str, argument: impl Into<Value>) -> Value {
    measure(method, &[target.clone(), argument.into()])
        .0
        .unwrap()
}

fn make(class: &str, text: impl ToString) -> Value {
    call(&ambient(), class, text.to_string())
}

/// An instant from 1980 to 2048.
fn instant(seed: u64) -> jiff::Timestamp {
    let seed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    jiff::Timestamp::new(
        315_532_800 + (seed >> 33) as i64,
        (seed % 1_000_000_000) as i32,
    )
    .unwrap()
}

#[test]
fn moving_in_a_zone_agrees_with_jiff() {
    fn property(seed: u64, months: u8, days: u16, minutes: u16, is_backward: bool) {
        let zone = [
            "Europe/London",
            "America/Sao_Paulo",
            "Australia/Lord_Howe",
            "Pacific/Apia",
        ][seed as usize % 4];
        let text = format!(
            "{}P{}M{}DT{minutes}M",
            if is_backward { "-" } else { "" },
            months % 30,
            days % 400
        );
        let zoned = instant(seed).to_zoned(TimeZoneDatabase::bundled().get(zone).unwrap());
        let expected = &zoned + text.parse::<jiff::Span>().unwrap();

        let start = call(&make("timestamp", instant(seed)), "inZone", zone);
        let moved = call(&start, "plus", make("duration", text));
        assert_eq!(
            moved.cast(&types::STRING).unwrap(),
            expected
                .to_string()
                .split('[')
                .next()
                .unwrap()
                .replace("+00:00", "Z")
        );
    }
    check(500, property as fn(_, _, _, _, _));
}

#[test]
fn a_difference_leads_back_and_text_casts_back() {
    fn property(a: u64, b: u64) {
        let (from, to) = (make("timestamp", instant(a)), make("timestamp", instant(b)));
        let difference = call(&to, "minus", &from);
        assert_eq!(call(&from, "plus", &difference), to);
        assert_eq!(call(&from, "lessThan", &to), instant(a) < instant(b));
        for value in [call(&from, "inZone", "Asia/Kathmandu"), difference] {
            let text = value.cast(&types::STRING).unwrap();
            assert_eq!(text.cast(value.class()).unwrap(), value);
        }
    }
    check(300, property as fn(_, _));
}

#[test]
fn where_durations_have_an_order_it_holds_from_any_start() {
    fn property(seed: u64, months: u8, slack: i8) {
        let days = (i32::from(months) * 365 / 12 + i32::from(slack % 30)).max(0);
        let (a, b) = (
            make("duration", format!("P{months}M")),
            make("duration", format!("P{days}D")),
        );
        if let Ok(is_less) = measure("lessThan", &[a.clone(), b.clone()]).0 {
            let start = make("timestamp", instant(seed));
            assert_eq!(is_less, call(&start, "plus", &a) < call(&start, "plus", &b));
            assert_eq!(is_less, a < b);
        }
    }
    check(1000, property as fn(_, _, _));
}
