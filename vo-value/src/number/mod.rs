//! Exact decimal numbers of any size, and floats on request.

mod arithmetic;
mod compare;
mod convert;
mod decimal;
mod division;
mod elementary;
mod error;
mod float;
mod parse;
mod print;
mod round;
mod short;
mod work;

use std::sync::Arc;

use num_bigint::Sign;
use ordered_float::OrderedFloat;

use crate::heap::Held;
use decimal::Decimal;
pub use error::NumberError;
pub use round::Rounding;
pub use short::{Short, Threshold};

/// An exact integer or decimal of any size or, on request, a binary float.
///
/// Numbers compare, hash and print by value: `1`, `1.0` and `10e-1` are one number. One of up to 18
/// significant digits needs no allocation.
///
/// ```
/// use vo_value::{Number, Rounding};
///
/// let price: Number = "19.99".parse()?;
/// let total = price.checked_mul(&"1.075".parse()?)?;
/// assert_eq!(total.to_string(), "21.48925");
/// assert_eq!(total.round(2, Rounding::HalfEven, Number::MAX_DIGITS)?.to_string(), "21.49");
/// # Ok::<(), vo_value::NumberError>(())
/// ```
///
/// # The digits limit
///
/// An operation whose result can grow takes `max_digits`, which bounds both the count of significant
/// digits and the size of the exponent in scientific notation. A limit below 40 acts as 40, and one
/// above 1,000,000,000 as that. The `checked_` methods use [`Number::MAX_DIGITS`].
///
/// # Floats
///
/// Only [`as_float`](Self::as_float), [`sqrt`](Self::sqrt), [`ln`](Self::ln), [`exp`](Self::exp) and a
/// fractional [`power`](Self::power) make a float. Arithmetic with a float gives a float, and rounding
/// one gives an exact number. A float compares, hashes and prints as its shortest round-trip decimal.
#[derive(Clone)]
pub struct Number(Repr);

#[derive(Clone)]
enum Repr {
    /// `coefficient` × 10^`exponent`, where the coefficient may end in zeros.
    Small { coefficient: i64, exponent: i32 },
    /// Finite, and never negative zero.
    Float(OrderedFloat<f64>),
    /// Its coefficient does not fit an `i64`, so it equals no number in another form.
    Big(Arc<Big>),
}

struct Big {
    decimal: Decimal,
    _held: Held,
}

const _: () = assert!(size_of::<Option<Number>>() == 16);

/// The powers of ten that fit an `i64`.
const POWERS_OF_TEN: [i64; 19] = {
    let mut powers = [1; 19];
    let mut i = 1;
    while i < powers.len() {
        powers[i] = powers[i - 1] * 10;
        i += 1;
    }
    powers
};

impl Number {
    /// The default limit on a number's significant digits and on the size of its exponent.
    pub const MAX_DIGITS: usize = 100_000;

    /// The number 0.
    pub const ZERO: Self = Self::small(0, 0);

    /// The number 1.
    pub const ONE: Self = Self::small(1, 0);

    /// `coefficient` × 10^`exponent`. The caller sees to the digits limit.
    #[inline]
    pub(crate) const fn small(coefficient: i64, exponent: i32) -> Self {
        Self(Repr::Small {
            coefficient,
            exponent,
        })
    }

    /// Hands `change` the count of the allocation, if there is one. False if something else refers to it.
    pub(crate) fn own_held(&mut self, change: impl FnOnce(&mut Held)) -> bool {
        match &mut self.0 {
            Repr::Big(big) => Arc::get_mut(big)
                .map(|big| change(&mut big._held))
                .is_some(),
            _ => true,
        }
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        match self.0 {
            Repr::Small { coefficient, .. } => coefficient == 0,
            Repr::Float(float) => float.0 == 0.0,
            Repr::Big(_) => false,
        }
    }

    /// Whether this is less than zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small { coefficient, .. } => *coefficient < 0,
            Repr::Float(float) => float.0 < 0.0,
            Repr::Big(big) => big.decimal.coefficient.sign() == Sign::Minus,
        }
    }

    /// Whether this has no fractional part, as `2`, `2.0` and `1e400` have none.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match self.0 {
            Repr::Small { exponent: 0.., .. } => true,
            Repr::Small {
                coefficient,
                exponent,
            } => strip_zeros(coefficient, exponent.into()).1 >= 0,
            Repr::Float(float) => float.0.fract() == 0.0,
            Repr::Big(ref big) => big.decimal.exponent >= 0,
        }
    }

    /// Whether this is a float, and so makes arithmetic inexact.
    #[inline]
    pub fn is_float(&self) -> bool {
        matches!(self.0, Repr::Float(_))
    }

    /// The size of the significant digits in 64-bit words, at least 1: a measure for charging work.
    #[inline]
    pub fn weight(&self) -> usize {
        match &self.0 {
            Repr::Big(big) => big.decimal.words(),
            _ => 1,
        }
    }

    /// The one way to write this number, whichever form it has.
    fn canonical(&self) -> Canonical<'_> {
        match self.0 {
            Repr::Small {
                coefficient,
                exponent,
            } => {
                let (coefficient, exponent) = strip_zeros(coefficient, exponent.into());
                Canonical::Small(coefficient, exponent)
            }
            Repr::Float(float) => {
                let (coefficient, exponent) = float::shortest_decimal(float.0);
                Canonical::Small(coefficient, exponent)
            }
            Repr::Big(ref big) => Canonical::Big(&big.decimal),
        }
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

/// A coefficient that does not end in zero, and its exponent. Zero is `Small(0, 0)`.
#[derive(PartialEq, Hash)]
enum Canonical<'a> {
    Small(i64, i64),
    Big(&'a Decimal),
}

#[inline]
fn strip_zeros(mut coefficient: i64, mut exponent: i64) -> (i64, i64) {
    if coefficient == 0 {
        return (0, 0);
    }
    while coefficient % 10 == 0 {
        coefficient /= 10;
        exponent += 1;
    }
    (coefficient, exponent)
}

/// How many decimal digits `magnitude` has; none for zero.
#[inline]
fn digit_count(magnitude: impl Into<u128>) -> i64 {
    magnitude
        .into()
        .checked_ilog10()
        .map_or(0, |log| i64::from(log) + 1)
}

/// `coefficient` × 10^`zeros`, if `zeros` is not negative and the product fits.
#[inline]
fn widen(coefficient: i64, zeros: i64) -> Option<i128> {
    10_i128
        .checked_pow(zeros.try_into().ok()?)?
        .checked_mul(coefficient.into())
}
