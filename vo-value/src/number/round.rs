//! Rounding to a count of decimal places.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use super::decimal::{Decimal, power_of_ten};
use super::error::Limit;
use super::{Canonical, Number, NumberError, POWERS_OF_TEN, work};

/// Which neighbour a number between two is rounded to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// The nearer; from a tie, away from zero.
    #[default]
    HalfUp,
    /// The nearer; from a tie, the one whose last digit is even.
    HalfEven,
    /// Toward zero.
    Down,
    /// Away from zero.
    Up,
}

impl Rounding {
    /// Whether to step away from zero, given how the dropped part, which is not zero, compares with a half.
    fn rounds_away(self, dropped: Ordering, is_odd: bool) -> bool {
        match self {
            Self::HalfUp => dropped.is_ge(),
            Self::HalfEven => dropped.is_gt() || (dropped.is_eq() && is_odd),
            Self::Down => false,
            Self::Up => true,
        }
    }
}

impl Number {
    /// The exact number with at most `places` decimal places; negative `places` round to tens, hundreds and so on.
    ///
    /// ```
    /// use vo_value::{Number, Rounding};
    ///
    /// let number: Number = "1250.125".parse()?;
    /// assert_eq!(number.round(2, Rounding::HalfUp, Number::MAX_DIGITS)?.to_string(), "1250.13");
    /// assert_eq!(number.round(2, Rounding::HalfEven, Number::MAX_DIGITS)?.to_string(), "1250.12");
    /// assert_eq!(number.round(-2, Rounding::Down, Number::MAX_DIGITS)?.to_string(), "1200");
    /// # Ok::<(), vo_value::NumberError>(())
    /// ```
    pub fn round(
        &self,
        places: i64,
        mode: Rounding,
        max_digits: usize,
    ) -> Result<Self, NumberError> {
        // This is beyond every exponent that a limit admits, and still fits an `i32`.
        const FAR: i64 = 2_100_000_000;
        let rounded = self.round_to(-places.clamp(-FAR, FAR), mode);
        if rounded.short().is_none() {
            let decimal = rounded.decimal();
            Limit::new(max_digits).admit(decimal.digits, decimal.exponent)?;
        }
        Ok(rounded)
    }

    /// The greatest whole number that is not above this one.
    #[must_use]
    pub fn floor(&self) -> Self {
        self.round_to(
            0,
            if self.is_negative() {
                Rounding::Up
            } else {
                Rounding::Down
            },
        )
    }

    /// The least whole number that is not below this one.
    #[must_use]
    pub fn ceiling(&self) -> Self {
        self.round_to(
            0,
            if self.is_negative() {
                Rounding::Down
            } else {
                Rounding::Up
            },
        )
    }

    /// Rounds to a multiple of 10^`unit`.
    fn round_to(&self, unit: i64, mode: Rounding) -> Self {
        match self.canonical() {
            Canonical::Small(0, _) => Self::ZERO,
            Canonical::Small(coefficient, exponent) if exponent >= unit => {
                Self::compact(coefficient, exponent)
            }
            Canonical::Small(coefficient, exponent)
                if unit - exponent < POWERS_OF_TEN.len() as i64 =>
            {
                let scale = POWERS_OF_TEN[(unit - exponent) as usize];
                let (kept, dropped) = (coefficient / scale, coefficient % scale);
                let rounds_away = mode.rounds_away((2 * dropped.abs()).cmp(&scale), kept % 2 != 0);
                Self::compact(
                    kept + if rounds_away { coefficient.signum() } else { 0 },
                    unit,
                )
            }
            Canonical::Big(decimal) if decimal.exponent >= unit => self.clone(),
            _ => round_decimal(&self.decimal(), unit, mode).into_number(),
        }
    }
}

fn round_decimal(decimal: &Decimal, unit: i64, mode: Rounding) -> Decimal {
    // Dropping one digit more than there are leaves less than a half, as dropping any more does.
    let scale = power_of_ten((unit - decimal.exponent).min(decimal.digits + 1));
    work::count_division(decimal.coefficient.magnitude(), &scale);
    let (mut kept, dropped) = decimal.coefficient.magnitude().div_rem(&scale);
    if mode.rounds_away((dropped << 1_u8).cmp(&scale), kept.is_odd()) {
        kept += 1_u8;
    }
    Decimal::new(BigInt::from_biguint(decimal.coefficient.sign(), kept), unit)
}
