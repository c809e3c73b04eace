//! Conversions between numbers and Rust's integers.

use super::decimal::Decimal;
use super::{Canonical, Number, Repr, widen};

macro_rules! from_narrow {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(integer: $integer) -> Self {
                Self::small(integer.into(), 0)
            }
        }
    )*};
}

macro_rules! from_wide {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(integer: $integer) -> Self {
                match i64::try_from(integer) {
                    Ok(integer) => Self::small(integer, 0),
                    Err(_) => Decimal::new(integer.into(), 0).into_number(),
                }
            }
        }
    )*};
}

from_narrow!(i8 i16 i32 i64 u8 u16 u32);
from_wide!(isize usize u64 i128 u128);

impl Number {
    /// This number as an `i64`, if it is whole and in range.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()
    }

    /// This number as a `u64`, if it is whole and in range.
    #[inline]
    pub fn as_u64(&self) -> Option<u64> {
        self.as_integer()
    }

    /// This number as a `usize`, if it is whole and in range.
    #[inline]
    pub fn as_usize(&self) -> Option<usize> {
        self.as_integer()
    }

    /// This number as an `i128`, if it is whole and in range.
    pub fn as_i128(&self) -> Option<i128> {
        match self.canonical() {
            Canonical::Small(coefficient, exponent) => widen(coefficient, exponent),
            Canonical::Big(decimal) => 10_i128
                .checked_pow(decimal.exponent.try_into().ok()?)?
                .checked_mul((&decimal.coefficient).try_into().ok()?),
        }
    }

    /// This number as a `u128`, if it is whole and in range.
    pub fn as_u128(&self) -> Option<u128> {
        let decimal = self.decimal();
        10_u128
            .checked_pow(decimal.exponent.try_into().ok()?)?
            .checked_mul((&decimal.coefficient).try_into().ok()?)
    }

    #[inline]
    fn as_integer<T: TryFrom<i128>>(&self) -> Option<T> {
        let wide = match self.0 {
            Repr::Small {
                coefficient,
                exponent: 0,
            } => coefficient.into(),
            _ => self.as_i128()?,
        };
        wide.try_into().ok()
    }
}
