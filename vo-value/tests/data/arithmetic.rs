//! Exact arithmetic, order and hashing against fractions.

use std::cmp::Ordering;

use std::hash::{BuildHasher, RandomState};

use num_traits::{Signed, ToPrimitive, Zero};
use vo_value::{Number, NumberError, Rounding, Short, Threshold};

use crate::check;
use crate::oracle::{Fraction, Sample, as_quotient, fraction, round_half_even, ten_to, whole};

const MAX: usize = Number::MAX_DIGITS;

/// Also checks that the result is interchangeable with the same number read from text.
#[track_caller]
fn assert_is(result: Result<Number, NumberError>, expected: Fraction) {
    let result = result.unwrap();
    assert_eq!(fraction(&result), expected);
    let reread: Number = result.to_string().parse().unwrap();
    let hasher = RandomState::new();
    assert_eq!(result, reread);
    assert!(result.cmp(&reread).is_eq());
    assert_eq!(hasher.hash_one(&result), hasher.hash_one(&reread));
}

#[test]
fn sums_differences_and_products_are_exact() {
    fn property(a: Sample, b: Sample) {
        let (x, y) = (a.number(), b.number());
        assert_is(x.checked_add(&y), a.fraction() + b.fraction());
        assert_is(x.checked_sub(&y), a.fraction() - b.fraction());
        assert_is(x.checked_mul(&y), a.fraction() * b.fraction());
        assert_is(x.checked_add(&y).unwrap().checked_sub(&x), b.fraction());
    }
    check(600, property as fn(_, _));
}

#[test]
fn division_is_exact_or_has_34_digits() {
    fn property(a: Sample, b: Sample) {
        let (x, y) = (a.number(), b.number());
        if b.fraction().is_zero() {
            for result in [x.checked_div(&y), x.quotient(&y, MAX), x.remainder(&y, MAX)] {
                assert_eq!(result, Err(NumberError::DivisionByZero));
            }
            return;
        }
        let exact = a.fraction() / b.fraction();
        assert_is(x.quotient(&y, MAX), exact.trunc());
        assert_is(
            x.remainder(&y, MAX),
            a.fraction() - exact.trunc() * b.fraction(),
        );
        assert_is(x.checked_div(&y), as_quotient(exact));
        assert_is(x.checked_mul(&y).unwrap().checked_div(&y), a.fraction());
    }
    check(600, property as fn(_, _));
}

#[test]
fn whole_powers_are_repeated_products() {
    fn property(a: Sample, exponent: i8) {
        let exponent = i32::from(exponent % 5);
        let result = a.number().power(&exponent.into(), MAX);
        if a.fraction().is_zero() && exponent < 0 {
            return assert_eq!(result, Err(NumberError::DivisionByZero));
        }
        assert_is(result, as_quotient(a.fraction().pow(exponent)));
    }
    check(200, property as fn(_, _));
}

#[test]
fn every_rounding_mode_picks_the_right_neighbour() {
    fn property(a: Sample, offset: i8) {
        // Near the last digit, where ties are, as well as far from it.
        let last: i32 = a.0.split_once('e').unwrap().1.parse().unwrap();
        for places in [
            -last - 1,
            -last - i32::from(offset % 24),
            i32::from(offset % 4),
        ] {
            let scaled = a.fraction() * ten_to(places);
            for (mode, expected) in [
                (Rounding::HalfUp, scaled.round()),
                (Rounding::HalfEven, round_half_even(&scaled)),
                (Rounding::Down, scaled.trunc()),
                (Rounding::Up, scaled.abs().ceil() * scaled.signum()),
            ] {
                assert_is(
                    a.number().round(places.into(), mode, MAX),
                    expected / ten_to(places),
                );
            }
        }
    }
    check(250, property as fn(_, _));
}

#[test]
fn questions_about_one_number_agree_with_its_fraction() {
    fn property(a: Sample) {
        let (x, exact) = (a.number(), a.fraction());
        assert_is(Ok(x.floor()), exact.floor());
        assert_is(Ok(x.ceiling()), exact.ceil());
        assert_is(Ok(x.negated()), -&exact);
        assert_is(Ok(x.abs()), exact.abs());
        assert_eq!(
            (x.is_zero(), x.is_negative()),
            (exact.is_zero(), exact.is_negative())
        );
        assert_eq!(x.is_integer(), exact.is_integer());
        let integer = exact.is_integer().then(|| exact.to_integer());
        assert_eq!(x.as_i64(), integer.as_ref().and_then(ToPrimitive::to_i64));
        assert_eq!(x.as_u64(), integer.as_ref().and_then(ToPrimitive::to_u64));
        assert_eq!(x.as_i128(), integer.as_ref().and_then(ToPrimitive::to_i128));
        assert_eq!(x.as_u128(), integer.as_ref().and_then(ToPrimitive::to_u128));
        assert_eq!(x.to_f64(), a.0.parse::<f64>().unwrap());
    }
    check(600, property as fn(_));
}

#[test]
fn order_and_equality_are_those_of_fractions() {
    fn property(a: Sample, b: Sample) {
        let (x, y) = (a.number(), b.number());
        let forms = [
            x.as_float().unwrap(),
            y.as_float().unwrap(),
            x.checked_add(&y).unwrap(),
            x,
            y,
        ];
        let fractions = forms.each_ref().map(fraction);
        for (x, a) in forms.iter().zip(&fractions) {
            assert_is(Ok(x.clone()), a.clone());
            for (y, b) in forms.iter().zip(&fractions) {
                assert_eq!((x.cmp(y), x == y), (a.cmp(b), a == b), "{x} and {y}");
            }
        }
    }
    check(300, property as fn(_, _));
}

#[test]
fn the_register_form_is_right_whenever_it_answers() {
    fn property(a: i64, b: i64, shape: (u8, u8, u8, u8)) {
        let make = |n: i64, shift: u8, scale: u8| {
            let (n, scale) = (n >> (shift % 64), i32::from(scale % 19));
            let unit = crate::number(&format!("1e-{scale}")).short().unwrap();
            (
                Short::from(n).checked_mul(unit).unwrap(),
                whole(n) * ten_to(-scale),
            )
        };
        let ((x, a), (y, b)) = (make(a, shape.0, shape.1), make(b, shape.2, shape.3));
        let agrees = |short: Option<Short>, exact: &dyn Fn() -> Fraction| {
            assert!(short.is_none_or(|short| fraction(&short.into()) == exact()));
        };
        agrees(x.checked_add(y), &|| &a + &b);
        agrees(x.checked_sub(y), &|| &a - &b);
        agrees(x.checked_mul(y), &|| &a * &b);
        agrees(x.checked_div(y), &|| &a / &b);
        agrees(x.checked_rem(y), &|| &a % &b);
        agrees(x.checked_neg(), &|| -&a);
        assert_eq!((x.cmp(&y), x.is_zero()), (a.cmp(&b), a.is_zero()));
        let same = make(10, 0, 1).0.checked_mul(y).unwrap_or(y);
        for accepts in [
            Ordering::is_lt,
            Ordering::is_le,
            Ordering::is_eq,
            Ordering::is_ge,
            Ordering::is_gt,
        ] {
            let threshold = Threshold::new(y, accepts);
            assert_eq!(threshold.admits(x), accepts(a.cmp(&b)));
            assert_eq!(threshold.admits(same), accepts(Ordering::Equal));
            assert_eq!(
                Threshold::new(same, accepts).admits(y),
                accepts(Ordering::Equal)
            );
        }
    }
    check(2000, property as fn(_, _, _));
}

#[test]
fn everyday_arithmetic_stays_in_register_form() {
    let short = |text| crate::number(text).short().unwrap();
    assert_eq!(
        short("19.99").checked_add(short("0.5")),
        Some(short("20.49"))
    );
    assert_eq!(
        short("19.99").checked_mul(short("1e2")),
        Some(short("1999"))
    );
    assert_eq!(short("7").checked_div(short("0.8")), Some(short("8.75")));
    assert_eq!(short("7.5").checked_rem(short("2")), Some(short("1.5")));
    let large = crate::number("1e30").checked_add(&Number::ONE).unwrap();
    assert_eq!(
        large.checked_sub(&crate::number("1e30")).unwrap().short(),
        Some(short("1"))
    );
}

#[test]
fn integers_of_every_width_come_back() {
    fn property(signed: i128, unsigned: u128, shift: u8) {
        let (signed, unsigned) = (signed >> (shift % 128), unsigned >> (shift % 128));
        assert_eq!(Number::from(signed).as_i128(), Some(signed));
        assert_eq!(Number::from(unsigned).as_u128(), Some(unsigned));
        assert_eq!(
            Number::from(unsigned as u64).to_string(),
            (unsigned as u64).to_string()
        );
    }
    check(500, property as fn(_, _, _));
}
