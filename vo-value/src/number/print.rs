//! Writing a number as text.

use std::fmt;

use super::error::Limit;
use super::{Canonical, Number, NumberError, Repr, Rounding, work};

/// The most zeros that plain notation may put between the significant digits and the point.
const MAX_PADDING: i64 = 100;

impl Number {
    /// Appends this number's JSON text.
    #[inline]
    pub(crate) fn write_to(&self, out: &mut Vec<u8>) {
        match self.0 {
            Repr::Small {
                coefficient,
                exponent: 0,
            } => {
                out.extend_from_slice(itoa::Buffer::new().format(coefficient).as_bytes());
            }
            _ => self.write_digits(out, write_shortest),
        }
    }

    /// Plain notation with exactly `places` decimal places, a tie rounded away from zero.
    ///
    /// ```
    /// use vo_value::Number;
    ///
    /// assert_eq!(Number::from(5).to_fixed(2, Number::MAX_DIGITS)?, "5.00");
    /// assert_eq!("1.005".parse::<Number>()?.to_fixed(2, Number::MAX_DIGITS)?, "1.01");
    /// # Ok::<(), vo_value::NumberError>(())
    /// ```
    pub fn to_fixed(&self, places: usize, max_digits: usize) -> Result<String, NumberError> {
        let places = i64::try_from(places).map_err(|_| NumberError::TooManyDigits)?;
        Limit::new(max_digits).admit(1, places)?;
        let mut out = Vec::new();
        self.round(places, Rounding::HalfUp, max_digits)?
            .write_digits(&mut out, |digits, exponent, out| {
                write_plain(digits, exponent, out);
                if exponent >= 0 && places > 0 {
                    out.push(b'.');
                }
                write_zeros(places + exponent.min(0), out);
            });
        Ok(out.into_iter().map(char::from).collect())
    }

    /// Writes the sign, then hands the significant digits and the exponent of the last to `layout`.
    fn write_digits(&self, out: &mut Vec<u8>, layout: impl Fn(&[u8], i64, &mut Vec<u8>)) {
        if self.is_negative() {
            out.push(b'-');
        }
        match self.canonical() {
            Canonical::Small(coefficient, exponent) => {
                layout(
                    itoa::Buffer::new()
                        .format(coefficient.unsigned_abs())
                        .as_bytes(),
                    exponent,
                    out,
                );
            }
            Canonical::Big(decimal) => match u128::try_from(decimal.coefficient.magnitude()) {
                Ok(magnitude) => layout(
                    itoa::Buffer::new().format(magnitude).as_bytes(),
                    decimal.exponent,
                    out,
                ),
                Err(_) => {
                    let magnitude = decimal.coefficient.magnitude();
                    work::count_text(magnitude);
                    layout(magnitude.to_str_radix(10).as_bytes(), decimal.exponent, out);
                }
            },
        }
    }
}

#[inline]
fn write_shortest(digits: &[u8], exponent: i64, out: &mut Vec<u8>) {
    let top = digits.len() as i64 + exponent;
    if exponent <= MAX_PADDING && top >= -MAX_PADDING {
        return write_plain(digits, exponent, out);
    }
    write_plain(digits, 1 - digits.len() as i64, out);
    out.extend_from_slice(if top > 0 { b"e+" } else { b"e" });
    out.extend_from_slice(itoa::Buffer::new().format(top - 1).as_bytes());
}

#[inline]
fn write_plain(digits: &[u8], exponent: i64, out: &mut Vec<u8>) {
    let top = digits.len() as i64 + exponent;
    if exponent >= 0 {
        out.extend_from_slice(digits);
        write_zeros(exponent, out);
    } else if top > 0 {
        let (whole, fraction) = digits.split_at(top as usize);
        out.extend_from_slice(whole);
        out.push(b'.');
        out.extend_from_slice(fraction);
    } else {
        out.extend_from_slice(b"0.");
        write_zeros(-top, out);
        out.extend_from_slice(digits);
    }
}

#[inline]
fn write_zeros(count: i64, out: &mut Vec<u8>) {
    out.resize(out.len() + count as usize, b'0');
}

/// The JSON text. Width, fill and sign flags apply, and a precision acts as in [`Number::to_fixed`].
impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::with_capacity(24);
        match formatter
            .precision()
            .map(|places| self.to_fixed(places, usize::MAX))
        {
            Some(Ok(fixed)) => text = fixed.into_bytes(),
            _ => self.write_to(&mut text),
        }
        let text = str::from_utf8(&text).map_err(|_| fmt::Error)?;
        formatter.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
