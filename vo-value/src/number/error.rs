//! Why a number could not be read or computed, and the limit on digits.

/// Why a number could not be read or computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// The text is not a JSON number.
    #[error("not a number; write one as JSON does, such as 42, -0.5 or 6.02e23")]
    Syntax,
    /// The divisor is zero.
    #[error("division by zero")]
    DivisionByZero,
    /// The result is undefined, or too large for a float.
    #[error("the result is undefined or too large for a float")]
    NotFinite,
    /// The result would pass the limit on significant digits or on the size of the exponent.
    #[error("the number has too many digits or too large an exponent; raise the digits limit")]
    TooManyDigits,
}

/// A limit on digits, in the range where no short result passes it and every exponent fits an `i32`.
#[derive(Clone, Copy)]
pub(super) struct Limit(pub(super) i64);

impl Limit {
    pub(super) fn new(max_digits: usize) -> Self {
        Self(max_digits.clamp(40, 1_000_000_000) as i64)
    }

    /// Admits a number with `digits` significant digits, the last of which counts 10^`exponent`.
    pub(super) fn admit(self, digits: i64, exponent: i64) -> Result<(), NumberError> {
        let scientific = exponent.saturating_add(digits - 1);
        if digits > self.0 || scientific > self.0 || scientific < -self.0 {
            return Err(NumberError::TooManyDigits);
        }
        Ok(())
    }
}
