//! Powers that are correctly rounded, without the exact power being worked out.
//!
//! This is Ziv's strategy: find a bound on each side, and try again with more digits until both round alike.

use vo_value::{Number, NumberError, Rounding};

use super::{digit_span, exact, ten_to};
use crate::{Context, Limit, Result};

/// Working numbers are longer than the result, so the steps bound them, and not the `Digits` limit.
const UNLIMITED: usize = usize::MAX;

/// More digits than the rounding errors of any series or chain of products here can spoil.
const GUARD_DIGITS: i64 = 12;

/// `base` to the power of `exponent`, rounded half-even to `digits` significant digits.
pub(super) fn rounded(
    cx: &mut Context<'_>,
    base: &Number,
    exponent: &Number,
    digits: usize,
) -> Result<Number> {
    if digits > cx.max_digits() {
        return Err(cx.exceeded(Limit::Digits));
    }
    let (base, exponent) = (exact(cx, base)?, exact(cx, exponent)?);
    if base.is_zero() || exponent.is_zero() {
        return match exponent.is_negative() {
            true => Err(cx.number_error(NumberError::DivisionByZero)),
            false => Ok(Number::from(i64::from(exponent.is_zero()))),
        };
    }
    if base.is_negative() && !exponent.is_integer() {
        return Err(cx.number_error(NumberError::NotFinite));
    }
    let is_negative =
        base.is_negative() && !apply(cx, &exponent, &2.into(), Number::remainder)?.is_zero();
    let size = positive_power(cx, &base.abs(), &exponent, digits as i64 - 1)?.to_number(cx)?;
    let sign = Number::from(if is_negative { -1 } else { 1 });
    // This product holds the result to the `Digits` limit.
    cx.calculate(&size, &sign, Number::times)
}

fn positive_power(
    cx: &mut Context<'_>,
    base: &Number,
    exponent: &Number,
    places: i64,
) -> Result<Scientific> {
    let (first, last) = digit_span(cx, base)?;
    let (exponent_first, exponent_last) = digit_span(cx, exponent)?;
    let base = Scientific::scaled(cx, base, first)?;
    if first == 0 && base.mantissa == Number::ONE {
        return Ok(base);
    }
    // Bounds from logarithms never meet, so those round an exact tie apart at any precision. Operands of this
    // length cannot be expected to come closer to a tie than this without being one.
    let tie_precision = 100 + 2 * (places + first - last + exponent_first - exponent_last);
    let mut precision = places + GUARD_DIGITS;
    loop {
        // An error in the base grows with the exponent.
        let working = precision + exponent_first.max(0);
        let [low, high] = match exponent.as_i64() {
            Some(whole) => [
                base.whole_power(cx, whole, working, Rounding::Down)?,
                base.whole_power(cx, whole, working, Rounding::Up)?,
            ],
            None => {
                let logarithm = base.ln(cx, working + GUARD_DIGITS)?;
                let product = apply(cx, &logarithm, exponent, Number::times)?;
                let power = exp(cx, &product, precision + GUARD_DIGITS)?;
                if precision > tie_precision {
                    return power.round(cx, precision, Rounding::HalfEven)?.round(
                        cx,
                        places,
                        Rounding::HalfEven,
                    );
                }
                let error = ten_to(cx, -precision)?;
                [
                    power.nudged(cx, &error.negated())?,
                    power.nudged(cx, &error)?,
                ]
            }
        };
        let low = low.round(cx, places, Rounding::HalfEven)?;
        if low == high.round(cx, places, Rounding::HalfEven)? {
            return Ok(low);
        }
        precision *= 2;
    }
}

/// A positive number, as a mantissa from 1 up to 10 times a power of ten.
#[derive(Clone, PartialEq)]
struct Scientific {
    mantissa: Number,
    exponent: i64,
}

impl Scientific {
    /// `number`, whose first digit counts ten to the power `exponent`.
    fn scaled(cx: &mut Context<'_>, number: &Number, exponent: i64) -> Result<Self> {
        let scale = ten_to(cx, -exponent)?;
        let mantissa = apply(cx, number, &scale, Number::times)?;
        Ok(Self { mantissa, exponent })
    }

    /// Takes a `mantissa` from 0.1 up to 100.
    fn new(cx: &mut Context<'_>, mantissa: Number, exponent: i64) -> Result<Self> {
        // Each power on the way lies between 1 and the result, so this one is not far beyond the result.
        if exponent.unsigned_abs() > 2 * cx.max_digits().clamp(40, 1_000_000_000) as u64 {
            return Err(cx.exceeded(Limit::Digits));
        }
        let shift = i64::from(mantissa >= Number::from(10)) - i64::from(mantissa < Number::ONE);
        let mantissa = if shift == 0 {
            mantissa
        } else {
            Self::scaled(cx, &mantissa, shift)?.mantissa
        };
        Ok(Self {
            mantissa,
            exponent: exponent + shift,
        })
    }

    fn to_number(&self, cx: &mut Context<'_>) -> Result<Number> {
        let scale = ten_to(cx, self.exponent)?;
        apply(cx, &self.mantissa, &scale, Number::times)
    }

    fn round(&self, cx: &mut Context<'_>, places: i64, mode: Rounding) -> Result<Self> {
        let mantissa = cx.compute(|_| self.mantissa.round(places, mode, UNLIMITED))?;
        Self::new(cx, mantissa, self.exponent)
    }

    fn nudged(&self, cx: &mut Context<'_>, by: &Number) -> Result<Self> {
        let mantissa = apply(cx, &self.mantissa, by, Number::plus)?;
        Self::new(cx, mantissa, self.exponent)
    }

    fn times(
        &self,
        cx: &mut Context<'_>,
        other: &Self,
        places: i64,
        mode: Rounding,
    ) -> Result<Self> {
        let product = apply(cx, &self.mantissa, &other.mantissa, Number::times)?;
        let mantissa = cx.compute(|_| product.round(places, mode, UNLIMITED))?;
        // Rounding up may reach 100.
        let Self { mantissa, exponent } = Self::new(cx, mantissa, self.exponent + other.exponent)?;
        Self::new(cx, mantissa, exponent)
    }

    /// A bound of the power, on the side that `mode` rounds to, by repeated squaring.
    fn whole_power(
        &self,
        cx: &mut Context<'_>,
        exponent: i64,
        places: i64,
        mode: Rounding,
    ) -> Result<Self> {
        let base = match exponent {
            0.. => self.round(cx, places, mode)?,
            _ => {
                let reciprocal = divide(cx, &Number::ONE, &self.mantissa, places, mode)?;
                Self::new(cx, reciprocal, -self.exponent)?
            }
        };
        let (mut power, bits) = (base.clone(), exponent.unsigned_abs());
        for bit in (0..bits.ilog2()).rev() {
            power = power.times(cx, &power, places, mode)?;
            if bits >> bit & 1 == 1 {
                power = power.times(cx, &base, places, mode)?;
            }
        }
        Ok(power)
    }

    /// The natural logarithm to about `places` places: a float's estimate, and a series for what that leaves.
    fn ln(&self, cx: &mut Context<'_>, places: i64) -> Result<Number> {
        let estimate = cx.compute(|_| {
            let decades = Number::from(10).ln()?.checked_mul(&self.exponent.into())?;
            self.mantissa.ln()?.checked_add(&decades)
        })?;
        let mut sum = exact(cx, &estimate)?;
        let near_one = exp(cx, &sum.negated(), places)?
            .times(cx, self, places, Rounding::Down)?
            .to_number(cx)?;
        // ln(1 - d) = -(d + d²/2 + d³/3 + …)
        let distance = apply(cx, &Number::ONE, &near_one, Number::minus)?;
        let (mut power, mut index) = (distance.clone(), 1_i64);
        while !power.is_zero() {
            let term = divide(cx, &power, &index.into(), places, Rounding::Down)?;
            sum = apply(cx, &sum, &term, Number::minus)?;
            let product = apply(cx, &power, &distance, Number::times)?;
            power = cx.compute(|_| product.round(places, Rounding::Down, UNLIMITED))?;
            index += 1;
        }
        Ok(sum)
    }
}

/// *e* to the power of `x`, to about `places` places of the mantissa: a series for a fraction of `x`, then squarings.
fn exp(cx: &mut Context<'_>, x: &Number, places: i64) -> Result<Scientific> {
    let tenfolds = digit_span(cx, x)?.0.max(0) + 4;
    // No limit admits the power of an `x` with more digits than this.
    if tenfolds > 15 {
        return Err(cx.exceeded(Limit::Digits));
    }
    let (places, scale) = (places + tenfolds, 10_i64.pow(tenfolds as u32));
    let small = divide(cx, x, &scale.into(), places, Rounding::Down)?;
    let (mut sum, mut term, mut index) = (Number::ZERO, Number::ONE, 1_i64);
    while !term.is_zero() {
        sum = apply(cx, &sum, &term, Number::plus)?;
        let product = apply(cx, &term, &small, Number::times)?;
        term = divide(cx, &product, &index.into(), places, Rounding::Down)?;
        index += 1;
    }
    Scientific::new(cx, sum, 0)?.whole_power(cx, scale, places, Rounding::Down)
}

/// The quotient to `places` places, toward zero; or, of positive numbers, upward.
fn divide(
    cx: &mut Context<'_>,
    a: &Number,
    b: &Number,
    places: i64,
    mode: Rounding,
) -> Result<Number> {
    let unit = ten_to(cx, -places)?;
    let divisor = apply(cx, b, &unit, Number::times)?;
    let mut units = apply(cx, a, &divisor, Number::quotient)?;
    if mode == Rounding::Up && !apply(cx, a, &divisor, Number::remainder)?.is_zero() {
        units = apply(cx, &units, &Number::ONE, Number::plus)?;
    }
    apply(cx, &units, &unit, Number::times)
}

fn apply(
    cx: &mut Context<'_>,
    a: &Number,
    b: &Number,
    operation: fn(&Number, &Number, usize) -> Result<Number, NumberError>,
) -> Result<Number> {
    cx.charge(2)?;
    cx.compute(|_| operation(a, b, UNLIMITED))
}
