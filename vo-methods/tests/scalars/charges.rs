//! Work on numbers and strings is charged by its size, and memory is asked for first.

use vo_methods::{Context, Limit, Limits};
use vo_value::{Value, value};

use crate::{call_in, measure};

fn steps(method: &str, operands: &Value) -> u64 {
    measure(method, operands.as_array().unwrap()).1
}

#[test]
fn string_methods_are_charged_in_proportion() {
    let calls = |size: usize| {
        let (text, blank) = ("aé ".repeat(size), " ".repeat(size));
        [
            ("contains", value!([text, "x"])),
            ("indexOf", value!([text, "x"])),
            ("startsWith", value!([text, text])),
            ("endsWith", value!([text, text])),
            ("split", value!([text, ""])),
            ("replace", value!([text, "", ""])),
            ("trim", value!([blank])),
            ("lower", value!([text])),
            ("upper", value!([text])),
            ("plus", value!([text, text])),
            ("asNumber", value!([format!("1.{}", "0".repeat(size))])),
        ]
    };
    for ((method, small), (_, large)) in calls(2000).into_iter().zip(calls(20_000)) {
        let ratio = steps(method, &large) / steps(method, &small);
        assert!((7..=13).contains(&ratio), "{method}: {ratio}");
    }
}

#[test]
fn an_early_occurrence_is_cheap_in_a_long_string() {
    assert!(steps("indexOf", &value!([",".repeat(1_000_000), ","])) < 10);
}

#[test]
fn string_results_must_fit_in_memory() {
    let limits = Limits::DEFAULT.with(Limit::Memory, 50_000);
    let text = "a".repeat(100_000);
    for (method, operands) in [
        ("split", value!([&text[..10_000], ""])),
        ("replace", value!([&text[..1000], "a", &text[..1000]])),
        ("upper", value!([text])),
        ("trim", value!([format!(" {text}")])),
        ("toFixed", value!([1, 90_000])),
    ] {
        let error = call_in(
            &mut Context::new(&limits),
            method,
            operands.as_array().unwrap(),
        )
        .unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Memory), "{method}");
    }
}

#[test]
fn numbers_are_charged_for_work_that_their_size_does_not_show() {
    assert!(steps("remainder", &value!([1e20000, 7])) > 5000);
    assert!(steps("power", &value!([7, 20000])) > 5000);
    assert!(steps("toFixed", &value!([1e20000, 0])) > 1000);
}

#[test]
fn a_long_number_and_a_short_one_cost_less_than_two_long_ones() {
    let long: Value = "7".repeat(20_000).parse().unwrap();
    let short = steps("minus", &value!([long, 1]));
    assert!(short < 5000, "{short}");
    assert!(steps("power", &value!([long, 2])) > 20 * short);
}

#[test]
fn thirty_years_of_daily_interest_take_few_steps() {
    let rate: Value = "1.0001369863013698630136986301369863".parse().unwrap();
    let (result, steps) = measure("power", &[rate, (30 * 365).into(), 20.into()]);
    assert!(result.is_ok() && steps < 5000, "{steps}");
}
