//! The general form that slow paths compute in, and the way back from it to a `Number`.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::error::Limit;
use super::{Big, Canonical, Number, NumberError, Repr, digit_count, strip_zeros, widen, work};
use crate::cost;
use crate::heap::Held;

/// `coefficient` × 10^`exponent`, where the coefficient does not end in zero.
#[derive(Clone, PartialEq, Hash)]
pub(super) struct Decimal {
    pub(super) coefficient: BigInt,
    pub(super) exponent: i64,
    pub(super) digits: i64,
}

impl Decimal {
    pub(super) fn new(coefficient: BigInt, mut exponent: i64) -> Self {
        let (sign, mut magnitude) = coefficient.into_parts();
        let Some(twos) = magnitude.trailing_zeros() else {
            return Self {
                coefficient: BigInt::ZERO,
                exponent: 0,
                digits: 0,
            };
        };
        work::count(cost::NORMALIZE_BIG + work::words(&magnitude) / 2);
        let zeros = remove_fives(&mut magnitude, twos);
        magnitude >>= zeros;
        exponent += zeros as i64;
        let digits = count_digits(&magnitude);
        Self {
            coefficient: BigInt::from_biguint(sign, magnitude),
            exponent,
            digits,
        }
    }

    /// The least `n` for which the absolute value is below 10^`n`.
    pub(super) fn top(&self) -> i64 {
        self.exponent + self.digits
    }

    pub(super) fn words(&self) -> usize {
        work::words(self.coefficient.magnitude())
    }

    /// The coefficient that goes with an `exponent` no greater than its own.
    pub(super) fn coefficient_at(&self, exponent: i64) -> Cow<'_, BigInt> {
        match self.exponent - exponent {
            0 => Cow::Borrowed(&self.coefficient),
            zeros => {
                let scale = power_of_ten(zeros);
                work::count_product(self.coefficient.magnitude(), &scale);
                Cow::Owned(&self.coefficient * BigInt::from(scale))
            }
        }
    }

    /// Orders absolute values, with work that does not depend on the size of the exponents.
    pub(super) fn cmp_abs(&self, other: &Self) -> Ordering {
        if self.digits == 0 || other.digits == 0 {
            return self.digits.cmp(&other.digits);
        }
        self.top().cmp(&other.top()).then_with(|| {
            let exponent = self.exponent.min(other.exponent);
            self.coefficient_at(exponent)
                .magnitude()
                .cmp(other.coefficient_at(exponent).magnitude())
        })
    }

    pub(super) fn within(self, limit: Limit) -> Result<Number, NumberError> {
        limit.admit(self.digits, self.exponent)?;
        Ok(self.into_number())
    }

    /// For a result whose size is bounded by that of an existing number.
    pub(super) fn into_number(self) -> Number {
        match i64::try_from(&self.coefficient) {
            Ok(coefficient) => Number::compact(coefficient, self.exponent),
            Err(_) => {
                work::count(cost::ALLOCATE_BIG + self.words() / 4);
                let _held = Held::new(size_of::<(usize, usize, Big)>() + 8 * self.words());
                Number(Repr::Big(Arc::new(Big {
                    decimal: self,
                    _held,
                })))
            }
        }
    }
}

impl Number {
    pub(super) fn decimal(&self) -> Cow<'_, Decimal> {
        match self.canonical() {
            Canonical::Big(decimal) => Cow::Borrowed(decimal),
            Canonical::Small(coefficient, exponent) => {
                let digits = digit_count(coefficient.unsigned_abs());
                Cow::Owned(Decimal {
                    coefficient: coefficient.into(),
                    exponent,
                    digits,
                })
            }
        }
    }

    /// The small form that suits the fast paths best, for an exponent that some limit admits.
    pub(super) fn compact(coefficient: i64, exponent: i64) -> Self {
        let (coefficient, exponent) = strip_zeros(coefficient, exponent);
        match widen(coefficient, exponent).map(i64::try_from) {
            Some(Ok(integer)) => Self::small(integer, 0),
            _ => Self::small(coefficient, exponent as i32),
        }
    }

    /// `coefficient` × 10^`exponent`, allocating only if the significant digits need it.
    pub(super) fn from_wide(
        coefficient: i128,
        mut exponent: i64,
        limit: Limit,
    ) -> Result<Self, NumberError> {
        if coefficient == 0 {
            return Ok(Self::ZERO);
        }
        work::count(cost::NORMALIZE_WIDE);
        let mut coefficient = coefficient;
        let mut digits = digit_count(coefficient.unsigned_abs());
        limit.admit(digits, exponent)?;
        loop {
            if let Ok(coefficient) = i64::try_from(coefficient) {
                return Ok(Self::compact(coefficient, exponent));
            }
            if coefficient % 10 != 0 {
                return Ok(Decimal {
                    coefficient: coefficient.into(),
                    exponent,
                    digits,
                }
                .into_number());
            }
            (coefficient, exponent, digits) = (coefficient / 10, exponent + 1, digits - 1);
        }
    }

    pub(super) fn sign(&self) -> Sign {
        match (self.is_negative(), self.is_zero()) {
            (true, _) => Sign::Minus,
            (_, true) => Sign::NoSign,
            _ => Sign::Plus,
        }
    }
}

/// 10^`n`, for an `n` that the caller has bounded.
pub(super) fn power_of_ten(n: i64) -> BigUint {
    match u32::try_from(n) {
        Ok(n @ ..=38) => 10_u128.pow(n).into(),
        _ => power_of_five(n.unsigned_abs()) << n,
    }
}

pub(super) fn power_of_five(n: u64) -> BigUint {
    let power = num_traits::Pow::pow(BigUint::from(5_u8), n);
    work::count_power(&power);
    power
}

/// Divides `n`, which is not zero, by five as often as it goes, up to `most` times; gives the count.
pub(super) fn remove_fives(n: &mut BigUint, most: u64) -> u64 {
    // 2^32 is 1 modulo five, so `n` and the sum of its words have the same remainder.
    if most == 0
        || !n
            .iter_u32_digits()
            .map(u64::from)
            .sum::<u64>()
            .is_multiple_of(5)
    {
        return 0;
    }
    let mut removed = 0;
    let mut try_remove = |power: &BigUint, count: u64| {
        if count > most - removed {
            return false;
        }
        work::count_division(n, power);
        let (quotient, remainder) = n.div_rem(power);
        let divides = remainder == BigUint::ZERO;
        if divides {
            *n = quotient;
            removed += count;
        }
        divides
    };
    // Doubling the step and then halving it takes a logarithmic number of divisions.
    let mut steps = Vec::new();
    let (mut power, mut count) = (BigUint::from(5_u8), 1);
    while try_remove(&power, count) {
        work::count_product(&power, &power);
        let square = &power * &power;
        steps.push((power, count));
        (power, count) = (square, count * 2);
    }
    for (power, count) in steps.iter().rev() {
        try_remove(power, *count);
    }
    removed
}

/// The common logarithm of `n`, which is not zero, to about 15 digits.
pub(super) fn log10(n: &BigUint) -> f64 {
    let dropped = n.bits().saturating_sub(64);
    let leading = (n >> dropped).iter_u64_digits().next().unwrap_or(1);
    (leading as f64).log10() + dropped as f64 * LOG10_2
}

fn count_digits(n: &BigUint) -> i64 {
    if let Ok(n) = u128::try_from(n) {
        return digit_count(n);
    }
    let log = log10(n);
    let nearest = log.round();
    if (log - nearest).abs() > 1e-13 * log {
        return log as i64 + 1;
    }
    nearest as i64 + i64::from(*n >= power_of_ten(nearest as i64))
}
