//! Reading a number from text.

use std::str::FromStr;

use num_bigint::{BigInt, Sign};

use super::decimal::Decimal;
use super::error::Limit;
use super::{Number, NumberError, work};

impl Number {
    /// Reads a JSON number, with nothing around it, under a limit on digits.
    ///
    /// ```
    /// use vo_value::{Number, NumberError};
    ///
    /// assert_eq!(Number::parse_within("2.50e1", 100), Ok(Number::from(25)));
    /// assert_eq!(Number::parse_within("1e101", 100), Err(NumberError::TooManyDigits));
    /// assert_eq!(Number::parse_within("+1", 100), Err(NumberError::Syntax));
    /// ```
    pub fn parse_within(text: &str, max_digits: usize) -> Result<Self, NumberError> {
        Literal::scan(text.as_bytes())
            .ok_or(NumberError::Syntax)?
            .value(Limit::new(max_digits))
    }
}

impl FromStr for Number {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        Self::parse_within(text, Self::MAX_DIGITS)
    }
}

/// The parts of a well-formed JSON number.
struct Literal<'a> {
    is_negative: bool,
    whole: &'a [u8],
    fraction: &'a [u8],
    /// Saturated far beyond any limit.
    exponent: i64,
}

impl<'a> Literal<'a> {
    fn scan(text: &'a [u8]) -> Option<Self> {
        let is_negative = text.first() == Some(&b'-');
        let (whole, rest) = split_digits(&text[usize::from(is_negative)..])?;
        if whole.len() > 1 && whole[0] == b'0' {
            return None;
        }
        let (fraction, rest) = match rest {
            [b'.', rest @ ..] => split_digits(rest)?,
            _ => (&[][..], rest),
        };
        let exponent = match rest {
            [] => 0,
            [b'e' | b'E', b'-', digits @ ..] => -read_exponent(digits)?,
            [b'e' | b'E', b'+', digits @ ..] | [b'e' | b'E', digits @ ..] => read_exponent(digits)?,
            _ => return None,
        };
        Some(Self {
            is_negative,
            whole,
            fraction,
            exponent,
        })
    }

    fn value(&self, limit: Limit) -> Result<Number, NumberError> {
        let all = self
            .whole
            .iter()
            .chain(self.fraction)
            .map(|digit| digit - b'0');
        let Some(leading) = all.clone().position(|digit| digit != 0) else {
            return Ok(Number::ZERO);
        };
        let trailing = all.clone().rev().take_while(|&digit| digit == 0).count();
        let count = self.whole.len() + self.fraction.len() - leading - trailing;
        let exponent = self.exponent - self.fraction.len() as i64 + trailing as i64;
        limit.admit(count as i64, exponent)?;

        let significant = all.skip(leading).take(count);
        if count <= 38 {
            let magnitude = significant.fold(0, |n, digit| n * 10 + i128::from(digit));
            return Number::from_wide(
                if self.is_negative {
                    -magnitude
                } else {
                    magnitude
                },
                exponent,
                limit,
            );
        }
        let sign = if self.is_negative {
            Sign::Minus
        } else {
            Sign::Plus
        };
        let coefficient = BigInt::from_radix_be(sign, &significant.collect::<Vec<_>>(), 10)
            .ok_or(NumberError::Syntax)?;
        work::count_text(coefficient.magnitude());
        Ok(Decimal {
            coefficient,
            exponent,
            digits: count as i64,
        }
        .into_number())
    }
}

/// One or more leading digits, and what follows them.
fn split_digits(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (count > 0).then(|| text.split_at(count))
}

fn read_exponent(text: &[u8]) -> Option<i64> {
    let (digits, rest) = split_digits(text)?;
    rest.is_empty().then(|| {
        digits.iter().fold(0, |n, digit| {
            (n * 10 + i64::from(digit - b'0')).min(1 << 56)
        })
    })
}
