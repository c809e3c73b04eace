//! Sums, differences, products and powers.

use num_bigint::BigInt;
use num_traits::Pow;

use super::decimal::{Decimal, log10};
use super::error::Limit;
use super::{Canonical, Number, NumberError, Repr, Short, widen, work};

impl Number {
    /// The sum.
    #[inline]
    pub fn plus(&self, other: &Self, max_digits: usize) -> Result<Self, NumberError> {
        match self.quickly(other, Short::checked_add) {
            Some(sum) => Ok(sum),
            None => self.add_slowly(other, Limit::new(max_digits)),
        }
    }

    /// The difference.
    #[inline]
    pub fn minus(&self, other: &Self, max_digits: usize) -> Result<Self, NumberError> {
        match self.quickly(other, Short::checked_sub) {
            Some(difference) => Ok(difference),
            None => self.add_slowly(&other.negated(), Limit::new(max_digits)),
        }
    }

    /// The product.
    #[inline]
    pub fn times(&self, other: &Self, max_digits: usize) -> Result<Self, NumberError> {
        match self.quickly(other, Short::checked_mul) {
            Some(product) => Ok(product),
            None => self.multiply_slowly(other, Limit::new(max_digits)),
        }
    }

    /// This number raised to `exponent`.
    ///
    /// A whole exponent gives an exact result, a negative one by way of
    /// [`divided_by`](Self::divided_by). A fractional exponent gives a float. `0` to the power `0` is `1`.
    pub fn power(&self, exponent: &Self, max_digits: usize) -> Result<Self, NumberError> {
        if self.is_zero() && exponent.is_negative() {
            return Err(NumberError::DivisionByZero);
        }
        if self.is_float() || exponent.is_float() || !exponent.is_integer() {
            return self.float_power(exponent);
        }
        let power = self.natural_power(&exponent.abs(), Limit::new(max_digits))?;
        if exponent.is_negative() {
            Self::ONE.divided_by(&power, max_digits)
        } else {
            Ok(power)
        }
    }

    /// The number with the opposite sign.
    #[must_use]
    pub fn negated(&self) -> Self {
        match self.0 {
            Repr::Small {
                coefficient,
                exponent,
            } if coefficient != i64::MIN => Self::small(-coefficient, exponent),
            Repr::Float(float) => Self(Repr::Float((0.0 - float.0).into())),
            _ => {
                let decimal = self.decimal().into_owned();
                Decimal {
                    coefficient: -decimal.coefficient,
                    ..decimal
                }
                .into_number()
            }
        }
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() {
            self.negated()
        } else {
            self.clone()
        }
    }

    /// [`plus`](Self::plus) under the default limit.
    pub fn checked_add(&self, other: &Self) -> Result<Self, NumberError> {
        self.plus(other, Self::MAX_DIGITS)
    }

    /// [`minus`](Self::minus) under the default limit.
    pub fn checked_sub(&self, other: &Self) -> Result<Self, NumberError> {
        self.minus(other, Self::MAX_DIGITS)
    }

    /// [`times`](Self::times) under the default limit.
    pub fn checked_mul(&self, other: &Self) -> Result<Self, NumberError> {
        self.times(other, Self::MAX_DIGITS)
    }

    fn add_slowly(&self, other: &Self, limit: Limit) -> Result<Self, NumberError> {
        if self.is_float() || other.is_float() {
            return Self::float(self.finite_f64()? + other.finite_f64()?);
        }
        if let (Canonical::Small(a, a_exponent), Canonical::Small(b, b_exponent)) =
            (self.canonical(), other.canonical())
        {
            let exponent = a_exponent.min(b_exponent);
            if let (Some(a), Some(b)) = (
                widen(a, a_exponent - exponent),
                widen(b, b_exponent - exponent),
            ) && let Some(sum) = a.checked_add(b)
            {
                return Self::from_wide(sum, exponent, limit);
            }
        }
        let (a, b) = (self.decimal(), other.decimal());
        if a.digits == 0 || b.digits == 0 {
            return if a.digits == 0 { b } else { a }.into_owned().within(limit);
        }
        let exponent = a.exponent.min(b.exponent);
        // If the operands start and end at different places, at most one digit cancels, so the length of
        // the sum is known. Otherwise the size of an operand bounds the work.
        let ends_differ = a.exponent != b.exponent && (a.top() - b.top()).abs() > 1;
        if ends_differ && a.top().max(b.top()) - exponent - 1 > limit.0 {
            return Err(NumberError::TooManyDigits);
        }
        Decimal::new(
            &*a.coefficient_at(exponent) + &*b.coefficient_at(exponent),
            exponent,
        )
        .within(limit)
    }

    fn multiply_slowly(&self, other: &Self, limit: Limit) -> Result<Self, NumberError> {
        if self.is_float() || other.is_float() {
            return Self::float(self.finite_f64()? * other.finite_f64()?);
        }
        if let (Canonical::Small(a, a_exponent), Canonical::Small(b, b_exponent)) =
            (self.canonical(), other.canonical())
        {
            return Self::from_wide(
                i128::from(a) * i128::from(b),
                a_exponent + b_exponent,
                limit,
            );
        }
        let (a, b) = (self.decimal(), other.decimal());
        let (Some(a_twos), Some(b_twos)) = (
            a.coefficient.trailing_zeros(),
            b.coefficient.trailing_zeros(),
        ) else {
            return Ok(Self::ZERO);
        };
        // Each trailing zero of the product needs a factor of two.
        if a.digits + b.digits - 1 - (a_twos + b_twos) as i64 > limit.0 {
            return Err(NumberError::TooManyDigits);
        }
        work::count_product(a.coefficient.magnitude(), b.coefficient.magnitude());
        Decimal::new(&a.coefficient * &b.coefficient, a.exponent + b.exponent).within(limit)
    }

    fn natural_power(&self, count: &Self, limit: Limit) -> Result<Self, NumberError> {
        if count.is_zero() {
            return Ok(Self::ONE);
        }
        if let Canonical::Small(base @ -1..=1, 0) = self.canonical() {
            let count = count.decimal();
            let is_odd = count.exponent == 0 && count.coefficient.bit(0);
            return Ok(Self::from(if is_odd { base } else { base.abs() }));
        }
        let count = count
            .as_u64()
            .and_then(|n| u32::try_from(n).ok())
            .ok_or(NumberError::TooManyDigits)?;
        let base = self.decimal();
        let exponent = base.exponent.saturating_mul(count.into());
        if let Some(power) = i128::try_from(&base.coefficient)
            .ok()
            .and_then(|base| base.checked_pow(count))
        {
            return Self::from_wide(power, exponent, limit);
        }
        // A power of a coefficient that does not end in zero does not either, so all its digits count.
        let digits = (log10(base.coefficient.magnitude()) * f64::from(count)) as i64;
        Limit(limit.0 + 2).admit(digits, exponent)?;
        let power: BigInt = Pow::pow(&base.coefficient, count);
        work::count_power(power.magnitude());
        Decimal::new(power, exponent).within(limit)
    }
}
