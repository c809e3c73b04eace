//! Conversions to and from floats, and the functions that give floats.

use super::{Canonical, Number, NumberError, Repr, elementary, strip_zeros, work};
use crate::cost;

impl Number {
    /// The exact number with the shortest decimal that reads back as `float`; `None` for NaN or an infinity.
    ///
    /// ```
    /// use vo_value::Number;
    ///
    /// assert_eq!(Number::from_f64(0.1), Some("0.1".parse()?));
    /// assert_eq!(Number::from_f64(f64::NAN), None);
    /// # Ok::<(), vo_value::NumberError>(())
    /// ```
    pub fn from_f64(float: f64) -> Option<Self> {
        float.is_finite().then(|| Self::from_shortest(float))
    }

    /// As [`from_f64`](Self::from_f64), with the shortest decimal that reads back as this `f32`.
    pub fn from_f32(float: f32) -> Option<Self> {
        float.is_finite().then(|| Self::from_shortest(float))
    }

    fn from_shortest(float: impl zmij::Float) -> Self {
        let (coefficient, exponent) = shortest_decimal(float);
        Self::compact(coefficient, exponent)
    }

    /// The nearest `f64`, which is an infinity for a number beyond its range.
    pub fn to_f64(&self) -> f64 {
        const EXACT_POWERS: [f64; 23] = [
            1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
            1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
        ];
        match self.0 {
            Repr::Float(float) => float.0,
            Repr::Small {
                coefficient,
                exponent: 0,
            } => coefficient as f64,
            // Both operands are exact, so the one rounding is the right one.
            Repr::Small {
                coefficient,
                exponent: exponent @ -22..=22,
            } if coefficient.unsigned_abs() <= 1 << 53 => {
                let scale = EXACT_POWERS[exponent.unsigned_abs() as usize];
                if exponent < 0 {
                    coefficient as f64 / scale
                } else {
                    coefficient as f64 * scale
                }
            }
            _ => self.to_f64_by_text(),
        }
    }

    fn to_f64_by_text(&self) -> f64 {
        work::count(cost::TO_FLOAT);
        let text = match self.canonical() {
            Canonical::Small(coefficient, exponent) => format!("{coefficient}e{exponent}"),
            Canonical::Big(decimal) => {
                work::count_text(decimal.coefficient.magnitude());
                format!("{}e{}", decimal.coefficient, decimal.exponent)
            }
        };
        text.parse()
            .expect("two integers around an `e` are a float")
    }

    /// The nearest float. Fails for a number beyond the range of floats.
    pub fn as_float(&self) -> Result<Self, NumberError> {
        Self::float(self.to_f64())
    }

    /// The square root, as a float.
    pub fn sqrt(&self) -> Result<Self, NumberError> {
        if self.is_negative() {
            return Err(NumberError::NotFinite);
        }
        Self::float(self.to_f64().sqrt())
    }

    /// The natural logarithm, as a float.
    pub fn ln(&self) -> Result<Self, NumberError> {
        match self.finite_f64()? {
            ..=0.0 => Err(NumberError::NotFinite),
            float => Self::float(elementary::ln(float)),
        }
    }

    /// *e* to the power of this number, as a float.
    pub fn exp(&self) -> Result<Self, NumberError> {
        Self::float(elementary::exp(self.finite_f64()?))
    }

    pub(super) fn float_power(&self, exponent: &Self) -> Result<Self, NumberError> {
        if self.is_negative() && !exponent.is_integer() {
            return Err(NumberError::NotFinite);
        }
        let (base, exponent) = (self.finite_f64()?, exponent.finite_f64()?);
        let size = match (base.abs(), exponent) {
            (_, 0.0) => 1.0,
            (0.0, ..0.0) => f64::INFINITY,
            (0.0, _) => 0.0,
            (base, _) => elementary::power(base, exponent),
        };
        Self::float(if base < 0.0 && exponent % 2.0 != 0.0 {
            -size
        } else {
            size
        })
    }

    pub(super) fn float(float: f64) -> Result<Self, NumberError> {
        // Adding zero turns a negative zero into zero.
        float
            .is_finite()
            .then(|| Self(Repr::Float((float + 0.0).into())))
            .ok_or(NumberError::NotFinite)
    }

    pub(super) fn finite_f64(&self) -> Result<f64, NumberError> {
        Some(self.to_f64())
            .filter(|float| float.is_finite())
            .ok_or(NumberError::NotFinite)
    }
}

/// The canonical coefficient and exponent of the shortest decimal that reads back as a finite `float`.
pub(super) fn shortest_decimal(float: impl zmij::Float) -> (i64, i64) {
    work::count(cost::FROM_FLOAT);
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(float);
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = digits.find('.').map_or(0, |point| digits.len() - point - 1);
    let magnitude = digits
        .bytes()
        .filter(u8::is_ascii_digit)
        .fold(0, |n, digit| n * 10 + i64::from(digit - b'0'));
    let coefficient = if digits.starts_with('-') {
        -magnitude
    } else {
        magnitude
    };
    strip_zeros(coefficient, exponent.parse().unwrap_or(0) - places as i64)
}
