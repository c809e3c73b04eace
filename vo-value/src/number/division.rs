//! Division: exact where the expansion ends, and truncating with a remainder.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::decimal::{Decimal, power_of_five, power_of_ten, remove_fives};
use super::error::Limit;
use super::{Canonical, Number, NumberError, Short, digit_count, widen, work};
use crate::cost;

/// The significant digits kept of a quotient whose expansion never ends.
const PRECISION: i64 = 34;

impl Number {
    /// The quotient: exact if its decimal expansion ends, else rounded to 34 significant digits.
    ///
    /// ```
    /// use vo_value::Number;
    ///
    /// let divide = |a: i32, b: i32| Number::from(a).divided_by(&b.into(), Number::MAX_DIGITS);
    /// assert_eq!(divide(1, 8)?.to_string(), "0.125");
    /// assert_eq!(divide(2, 3)?.to_string(), "0.6666666666666666666666666666666667");
    /// assert!(divide(1, 0).is_err());
    /// # Ok::<(), vo_value::NumberError>(())
    /// ```
    #[inline]
    pub fn divided_by(&self, divisor: &Self, max_digits: usize) -> Result<Self, NumberError> {
        match self.quickly(divisor, Short::checked_div) {
            Some(quotient) => Ok(quotient),
            None => self.divide_slowly(divisor, Limit::new(max_digits)),
        }
    }

    /// [`divided_by`](Self::divided_by) under the default limit.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, NumberError> {
        self.divided_by(divisor, Self::MAX_DIGITS)
    }

    /// The quotient, truncated to a whole number toward zero.
    pub fn quotient(&self, divisor: &Self, max_digits: usize) -> Result<Self, NumberError> {
        let limit = Limit::new(max_digits);
        if divisor.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        if self.is_float() || divisor.is_float() {
            let (a, b) = (self.finite_f64()?, divisor.finite_f64()?);
            // Taking the remainder off first keeps the two in step where `a / b` would round up to a whole number.
            return Self::float(((a - a % b) / b).round());
        }
        if let Some((a, b, _)) = self.aligned_with(divisor) {
            return Self::from_wide(a / b, 0, limit);
        }
        let (a, b) = (self.decimal(), divisor.decimal());
        if a.cmp_abs(&b).is_lt() {
            return Ok(Self::ZERO);
        }
        limit.admit(1, a.top() - b.top() - 1)?;
        Decimal::new(divide_aligned(&a, &b).0, 0).within(limit)
    }

    /// What [`quotient`](Self::quotient) leaves over. It has the sign of this number.
    #[inline]
    pub fn remainder(&self, divisor: &Self, max_digits: usize) -> Result<Self, NumberError> {
        match self.quickly(divisor, Short::checked_rem) {
            Some(remainder) => Ok(remainder),
            None => self.remainder_slowly(divisor, Limit::new(max_digits)),
        }
    }

    fn remainder_slowly(&self, divisor: &Self, limit: Limit) -> Result<Self, NumberError> {
        if divisor.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        if self.is_float() || divisor.is_float() {
            return Self::float(self.finite_f64()? % divisor.finite_f64()?);
        }
        if let Some((a, b, exponent)) = self.aligned_with(divisor) {
            return Self::from_wide(a % b, exponent, limit);
        }
        let (a, b) = (self.decimal(), divisor.decimal());
        if a.cmp_abs(&b).is_lt() {
            return a.into_owned().within(limit);
        }
        // Only operands that are themselves past the limit can be this far apart.
        if a.top() - b.top() > 2 * limit.0 {
            return Err(NumberError::TooManyDigits);
        }
        Decimal::new(divide_aligned(&a, &b).1, a.exponent.min(b.exponent)).within(limit)
    }

    /// Both coefficients at one exponent, and that exponent, if they fit.
    fn aligned_with(&self, other: &Self) -> Option<(i128, i128, i64)> {
        let (Canonical::Small(a, a_exponent), Canonical::Small(b, b_exponent)) =
            (self.canonical(), other.canonical())
        else {
            return None;
        };
        let exponent = a_exponent.min(b_exponent);
        Some((
            widen(a, a_exponent - exponent)?,
            widen(b, b_exponent - exponent)?,
            exponent,
        ))
    }

    fn divide_slowly(&self, divisor: &Self, limit: Limit) -> Result<Self, NumberError> {
        if divisor.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        if self.is_float() || divisor.is_float() {
            return Self::float(self.finite_f64()? / divisor.finite_f64()?);
        }
        let is_negative = self.is_negative() != divisor.is_negative();
        if let (Canonical::Small(a, a_exponent), Canonical::Small(b, b_exponent)) =
            (self.canonical(), divisor.canonical())
            && let Some((quotient, exponent)) = divide_words(a.unsigned_abs(), b.unsigned_abs())
        {
            let quotient = if is_negative { -quotient } else { quotient };
            return Self::from_wide(quotient, a_exponent - b_exponent + exponent, limit);
        }
        let (a, b) = (self.decimal(), divisor.decimal());
        let (quotient, exponent) =
            divide_exactly(a.coefficient.magnitude(), b.coefficient.magnitude())
                .unwrap_or_else(|| divide_rounding(&a, &b));
        let quotient = BigInt::from_biguint(self.sign() * divisor.sign(), quotient);
        Decimal::new(quotient, a.exponent - b.exponent + exponent).within(limit)
    }
}

/// The truncated quotient, and the coefficient of the remainder at the lesser exponent.
fn divide_aligned(a: &Decimal, b: &Decimal) -> (BigInt, BigInt) {
    let exponent = a.exponent.min(b.exponent);
    let (a, b) = (a.coefficient_at(exponent), b.coefficient_at(exponent));
    work::count_division(a.magnitude(), b.magnitude());
    a.div_rem(&b)
}

/// `a / b` as a coefficient and an exponent, unless it is exact and too long for them.
fn divide_words(a: u64, b: u64) -> Option<(i128, i64)> {
    let twos = b.trailing_zeros();
    let (mut rest, mut fives) = (b >> twos, 0);
    while rest.is_multiple_of(5) {
        (rest, fives) = (rest / 5, fives + 1);
    }
    if a.is_multiple_of(rest) {
        let places = twos.max(fives);
        let factor = 5_i128
            .checked_pow(places - fives)?
            .checked_mul(1 << (places - twos))?;
        return Some((factor.checked_mul((a / rest).into())?, -i64::from(places)));
    }
    // Long division, as many digits at a time as fit beside a remainder.
    let places = PRECISION + 1 - digit_count(a) + digit_count(b);
    let (mut quotient, mut remainder) = (u128::from(a / b), u128::from(a % b));
    work::count(cost::LONG_DIVISION);
    let mut left = places as u32;
    while left > 0 {
        let step = left.min(19);
        let scale = 10_u128.pow(step);
        let (digits, rest) = (remainder * scale).div_rem(&b.into());
        (quotient, remainder, left) = (quotient * scale + digits, rest, left - step);
    }
    let (quotient, dropped) = round_to_precision(quotient);
    Some((quotient as i128, dropped - places))
}

/// `a / b` as a coefficient and an exponent, if the expansion ends: if `b` divides `a` but for twos and fives.
fn divide_exactly(a: &BigUint, b: &BigUint) -> Option<(BigUint, i64)> {
    let twos = b.trailing_zeros()?;
    let mut rest = b >> twos;
    let fives = remove_fives(&mut rest, u64::MAX);
    work::count_division(a, &rest);
    let (quotient, remainder) = a.div_rem(&rest);
    let places = twos.max(fives);
    if remainder != BigUint::ZERO {
        return None;
    }
    let scale = power_of_five(places - fives);
    work::count_product(&quotient, &scale);
    Some(((quotient * scale) << (places - twos), -(places as i64)))
}

/// The quotient of two coefficients, whose expansion never ends, as a coefficient and an exponent.
fn divide_rounding(a: &Decimal, b: &Decimal) -> (BigUint, i64) {
    let places = PRECISION + 1 - a.digits + b.digits;
    let (a, b) = (a.coefficient.magnitude(), b.coefficient.magnitude());
    let scale = power_of_ten(places.abs());
    work::count_product(if places >= 0 { a } else { b }, &scale);
    let quotient = if places >= 0 {
        a * scale / b
    } else {
        a / (b * scale)
    };
    let quotient = quotient
        .iter_u64_digits()
        .rev()
        .fold(0, |high, word| high << 64 | u128::from(word));
    let (quotient, dropped) = round_to_precision(quotient);
    (quotient.into(), dropped - places)
}

/// Rounds the leading 35 or 36 digits of an endless expansion, which cannot be a tie; also gives how many were dropped.
fn round_to_precision(digits: u128) -> (u128, i64) {
    if digits < 10_u128.pow(PRECISION as u32 + 1) {
        ((digits + 5) / 10, 1)
    } else {
        ((digits + 50) / 100, 2)
    }
}
