//! The digits limit: where it falls, and that numbers at it are cheap to refuse, compare and compute with.

use vo_value::NumberError::TooManyDigits;
use vo_value::{Number, Rounding, heap};

use crate::oracle::Sample;
use crate::{check, number};

const MAX: usize = Number::MAX_DIGITS;

#[test]
fn a_result_is_refused_exactly_when_its_text_is() {
    fn property(a: Sample, b: Sample, limit: u8) {
        let limit = 40 + usize::from(limit % 100);
        let (Ok(x), Ok(y)) = (
            Number::parse_within(&a.0, limit),
            Number::parse_within(&b.0, limit),
        ) else {
            return;
        };
        let cube = |x: &Number, _: &Number, limit| x.power(&3.into(), limit);
        for operation in [
            Number::plus,
            Number::minus,
            Number::times,
            Number::divided_by,
            Number::quotient,
            Number::remainder,
            cube,
        ] {
            let expected = operation(&x, &y, MAX)
                .and_then(|free| Number::parse_within(&free.to_string(), limit));
            assert_eq!(operation(&x, &y, limit), expected);
        }
    }
    check(3000, property as fn(_, _, _));
}

#[test]
fn the_limit_counts_significant_digits_and_the_scientific_exponent() {
    for text in [
        "1e50",
        "9.9e50",
        "1e-50",
        "0.1e51",
        &"9".repeat(50),
        &format!("1.{}", "0".repeat(200)),
    ] {
        assert!(Number::parse_within(text, 50).is_ok(), "{text}");
    }
    for text in [
        "1e51",
        "10e50",
        "9.9e-51",
        &"9".repeat(51),
        "1e99999999999999999999",
        "1e-99999999999999999999",
    ] {
        assert_eq!(Number::parse_within(text, 50), Err(TooManyDigits), "{text}");
    }
    assert!(Number::parse_within(&"9".repeat(40), 0).is_ok());
}

#[test]
fn huge_results_are_refused_before_they_are_computed() {
    assert_eq!(number("9").power(&number("1e9"), MAX), Err(TooManyDigits));
    assert_eq!(
        number("0.1").power(&number("1e99999"), MAX),
        Err(TooManyDigits)
    );
    assert_eq!(
        number("1e99999").power(&number("-4e9"), MAX),
        Err(TooManyDigits)
    );
    assert_eq!(
        number("1e99999").plus(&number("1e-99999"), MAX),
        Err(TooManyDigits)
    );
    assert_eq!(
        number("1e99999").times(&number("1e99999"), MAX),
        Err(TooManyDigits)
    );
    assert_eq!(
        number("1e99999").quotient(&number("3e-99999"), MAX),
        Err(TooManyDigits)
    );
    assert_eq!(
        number("1").round(i64::MIN, Rounding::Up, MAX),
        Err(TooManyDigits)
    );
    assert_eq!(number("1").to_fixed(usize::MAX, MAX), Err(TooManyDigits));
}

#[test]
fn extreme_operands_with_small_results_succeed() {
    let far = |text| Number::parse_within(text, usize::MAX).unwrap();
    assert!(far("1e999999999") > far("123456789012345678901234567890e-999999999"));
    assert_eq!(
        far("1e999999999").times(&far("1e-999999999"), MAX),
        Ok(Number::ONE)
    );
    assert_eq!(far("1e-999999999").ceiling(), Number::ONE);
    assert_eq!(far("1e999999999").as_u128(), None);
    assert_eq!(number("-1").power(&number("1e99999"), MAX), Ok(Number::ONE));
    assert_eq!(
        number("-1").power(&number("100000000000000000000001"), MAX),
        Ok(number("-1"))
    );
    assert_eq!(
        number("1.5").round(i64::MIN, Rounding::HalfUp, MAX),
        Ok(Number::ZERO)
    );
    assert_eq!(
        number("1.5").round(i64::MAX, Rounding::HalfUp, MAX),
        Ok(number("1.5"))
    );
}

#[test]
fn long_runs_of_zeros_are_stripped() {
    let power = |base: i32| Number::from(base).power(&20_000.into(), MAX).unwrap();
    let product = power(2).checked_mul(&power(5)).unwrap();
    assert_eq!(
        (product.to_string().as_str(), product.weight()),
        ("1e+20000", 1)
    );
    assert_eq!(product.checked_div(&power(5)), Ok(power(2)));
    assert_eq!(
        product.checked_sub(&Number::ONE).unwrap().to_string(),
        "9".repeat(20_000)
    );
}

#[test]
fn a_long_number_counts_towards_the_heap() {
    let before = heap::held();
    let long = number(&"7".repeat(2000));
    assert!(heap::held() - before >= 830);
    drop(long);
    assert_eq!(heap::held(), before);
}
