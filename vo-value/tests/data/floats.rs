//! Floats, and the exact numbers that a host's floats become.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use vo_value::{Number, NumberError, Rounding};

use crate::{check, number};

const MAX: usize = Number::MAX_DIGITS;

fn float(value: f64) -> Number {
    Number::from_f64(value).unwrap().as_float().unwrap()
}

#[test]
fn a_host_float_becomes_a_shortest_decimal_that_reads_back() {
    fn property(bits: u64) {
        let value = f64::from_bits(bits.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let Some(exact) = Number::from_f64(value) else {
            return assert!(!value.is_finite());
        };
        let digits = |text: String| {
            text.split('e')
                .next()
                .unwrap()
                .replace(['-', '.'], "")
                .trim_matches('0')
                .len()
        };
        assert!(!exact.is_float());
        assert_eq!(exact.to_f64(), value);
        assert_eq!(digits(exact.to_string()), digits(format!("{value:e}")));
    }
    check(3000, property as fn(_));
    assert_eq!(Number::from_f32(0.1), Some(number("0.1")));
    assert_eq!(Number::from_f64(-0.0).unwrap().to_string(), "0");
    assert_eq!(Number::from_f32(f32::INFINITY), None);
}

#[test]
fn a_float_spreads_through_arithmetic_and_stops_at_rounding() {
    let sum = float(0.1).checked_add(&number("0.2")).unwrap();
    assert!(sum.is_float());
    assert_eq!(sum, number("0.30000000000000004"));
    assert_eq!(
        number("1").checked_div(&float(3.0)),
        Ok(number("0.3333333333333333"))
    );
    assert_eq!(float(-7.5).quotient(&2.into(), MAX), Ok(number("-3")));
    assert_eq!(float(-7.5).remainder(&2.into(), MAX), Ok(number("-1.5")));
    let rounded = float(2.675).round(2, Rounding::HalfUp, MAX).unwrap();
    assert_eq!((rounded.is_float(), rounded), (false, number("2.68")));
}

#[test]
fn there_is_no_nan_or_infinity() {
    for result in [
        number("-1e-999").sqrt(),
        number("0").ln(),
        number("-1").ln(),
        number("710").exp(),
        number("1e309").as_float(),
        number("-8").power(&number("0.5"), MAX),
        float(10.0).power(&number("309"), MAX),
        float(1e308).checked_mul(&10.into()),
        float(1.0).checked_div(&number("1e400")),
    ] {
        assert_eq!(result, Err(NumberError::NotFinite));
    }
    assert_eq!(
        float(1.0).checked_div(&float(0.0)),
        Err(NumberError::DivisionByZero)
    );
}

#[test]
fn powers_of_floats_are_correctly_rounded() {
    fn property(base: u32, exponent: i8) {
        let (base, exponent) = (
            f64::from(base % 100_000) / 100.0 - 300.005,
            i32::from(exponent % 40),
        );
        let exact = crate::oracle::read(&format!("{base:.70}")).pow(exponent);
        let (numerator, denominator): (BigInt, BigInt) = exact.into();
        let digits = numerator * BigInt::from(10).pow(200) / denominator;
        let expected: f64 = format!("{digits}e-200").parse().unwrap();
        assert_eq!(
            float(base).power(&exponent.into(), MAX).unwrap().to_f64(),
            expected
        );
        assert_eq!(
            float(base).abs().power(&number("0.5"), MAX),
            float(base).abs().sqrt()
        );
    }
    check(150, property as fn(_, _));
    for exponent in [23, -1074, 1023, -1022, -1023, -1075] {
        let base = if exponent == 23 { 10 } else { 2 };
        let exact = Number::from(base).power(&exponent.into(), MAX).unwrap();
        assert_eq!(
            float(base.into()).power(&exponent.into(), MAX),
            exact.as_float()
        );
    }
}

#[test]
fn logarithms_and_exponentials_are_within_a_bit_of_the_systems() {
    fn property(bits: u64) {
        let bits = bits.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let near =
            |ours: Number, theirs: f64| ours.to_f64().to_bits().abs_diff(theirs.to_bits()) <= 1;
        let positive = f64::from_bits(bits % f64::MAX.to_bits() + 1);
        assert!(near(float(positive).ln().unwrap(), positive.ln()));
        let power = bits.to_f64().unwrap() / u64::MAX as f64 * 1459.0 - 750.0;
        assert!(near(float(power).exp().unwrap(), power.exp()));
    }
    check(3000, property as fn(_));
    assert_eq!(Number::ONE.exp().unwrap().to_f64(), std::f64::consts::E);
    assert_eq!(number("10").ln().unwrap().to_f64(), std::f64::consts::LN_10);
    assert_eq!(
        (Number::ONE.ln(), Number::ZERO.exp()),
        (Ok(Number::ZERO), Ok(Number::ONE))
    );
}
