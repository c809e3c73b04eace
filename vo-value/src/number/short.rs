//! The form in which an evaluator keeps everyday numbers in registers.

use std::cmp::Ordering;
use std::num::NonZeroU32;

use super::{Number, POWERS_OF_TEN, Repr};

const MAX_SCALE: u32 = 18;

/// An exact number whose digits fit an `i64`, with at most 18 of them after the point.
///
/// An operation gives `None` where it has no quick answer; the same one on [`Number`] then decides.
///
/// ```
/// use vo_value::{Number, Short};
///
/// let half = Short::from(1).checked_div(Short::from(2));
/// assert_eq!(half.map(Number::from), "0.5".parse().ok());
/// assert_eq!(Short::from(1).checked_div(Short::from(3)), None);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Short {
    coefficient: i64,
    /// One more than the count of decimal places, so that `Option<Short>` is still two registers.
    biased_scale: NonZeroU32,
}

impl Short {
    #[inline]
    fn new(coefficient: i64, scale: u32) -> Option<Self> {
        if scale > MAX_SCALE {
            return None;
        }
        Some(Self {
            coefficient,
            biased_scale: NonZeroU32::new(scale + 1)?,
        })
    }

    #[inline]
    fn scale(self) -> u32 {
        self.biased_scale.get() - 1
    }

    #[inline]
    fn with(self, coefficient: i64) -> Self {
        Self {
            coefficient,
            ..self
        }
    }

    /// The factor that brings this number's coefficient to the greater scale of `finer`.
    #[inline]
    fn factor_to(self, finer: Self) -> i64 {
        POWERS_OF_TEN[(finer.biased_scale.get() - self.biased_scale.get()).min(MAX_SCALE) as usize]
    }

    #[inline(always)]
    fn aligned(self, other: Self, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Self> {
        let (left, right) = (self.coefficient, other.coefficient);
        if self.biased_scale == other.biased_scale {
            Some(self.with(operation(left, right)?))
        } else if self.biased_scale < other.biased_scale {
            Some(other.with(operation(left.checked_mul(self.factor_to(other))?, right)?))
        } else {
            Some(self.with(operation(left, right.checked_mul(other.factor_to(self))?)?))
        }
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.coefficient == 0
    }

    /// The sum.
    #[inline]
    pub fn checked_add(self, other: Self) -> Option<Self> {
        self.aligned(other, i64::checked_add)
    }

    /// The difference.
    #[inline]
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.aligned(other, i64::checked_sub)
    }

    /// The product.
    #[inline]
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        Self::new(
            self.coefficient.checked_mul(other.coefficient)?,
            self.scale() + other.scale(),
        )
    }

    /// The remainder of truncating division; `None` for a divisor of zero.
    #[inline]
    pub fn checked_rem(self, other: Self) -> Option<Self> {
        self.aligned(other, i64::checked_rem)
    }

    /// The exact quotient, if it has only a few more places than the dividend.
    #[inline]
    pub fn checked_div(self, other: Self) -> Option<Self> {
        const EXTRA_PLACES: u32 = 6;
        if other.biased_scale <= self.biased_scale
            && self.coefficient.checked_rem(other.coefficient)? == 0
        {
            return Self::new(
                self.coefficient / other.coefficient,
                self.scale() - other.scale(),
            );
        }
        let dividend = self
            .coefficient
            .checked_mul(POWERS_OF_TEN[EXTRA_PLACES as usize])?;
        if dividend.checked_rem(other.coefficient)? != 0 {
            return None;
        }
        let mut quotient = dividend / other.coefficient;
        let mut scale = (self.scale() + EXTRA_PLACES).checked_sub(other.scale())?;
        while scale > 0 && quotient % 10 == 0 {
            (quotient, scale) = (quotient / 10, scale - 1);
        }
        Self::new(quotient, scale)
    }

    /// The number with the opposite sign.
    #[inline]
    pub fn checked_neg(self) -> Option<Self> {
        Some(self.with(self.coefficient.checked_neg()?))
    }
}

/// A comparison with one fixed number, worked out for every scale, so that making it needs no alignment.
///
/// ```
/// use vo_value::{Short, Threshold};
///
/// let adult = Threshold::new(Short::from(18), |order| order.is_ge());
/// assert!(adult.admits(Short::from(18)) && !adult.admits(Short::from(17)));
/// ```
#[derive(Debug)]
pub struct Threshold([(i64, i64); MAX_SCALE as usize + 1]);

impl Threshold {
    /// The numbers whose order against `limit` is one that `accepts`.
    ///
    /// # Panics
    ///
    /// If `accepts` is "not equal", whose numbers are not one interval. Negate "equal" for that.
    pub fn new(limit: Short, accepts: impl Fn(Ordering) -> bool) -> Self {
        let accepted = [Ordering::Less, Ordering::Equal, Ordering::Greater].map(accepts);
        assert!(
            accepted != [true, false, true],
            "a Threshold is one interval"
        );
        let [less, equal, greater] = accepted;
        let power = |exponent: u32| i128::from(POWERS_OF_TEN[exponent as usize]);
        Self(std::array::from_fn(|scale| {
            let scaled = i128::from(limit.coefficient) * power(scale as u32);
            let floor = scaled.div_euclid(power(limit.scale()));
            let ceiling = -(-scaled).div_euclid(power(limit.scale()));
            let (min, max) = (i128::from(i64::MIN), i128::from(i64::MAX));
            let least = match (less, equal) {
                (true, _) => min,
                (false, true) => ceiling,
                (false, false) => floor + 1,
            };
            let most = match (greater, equal) {
                (true, _) => max,
                (false, true) => floor,
                (false, false) => ceiling - 1,
            };
            let bounds = i64::try_from(least.max(min))
                .ok()
                .zip(i64::try_from(most.min(max)).ok());
            bounds.unwrap_or((1, 0))
        }))
    }

    /// Whether `number` is one of those accepted.
    #[inline(always)]
    pub fn admits(&self, number: Short) -> bool {
        let (least, most) = self.0[number.scale() as usize];
        (least <= number.coefficient) & (number.coefficient <= most)
    }
}

impl Ord for Short {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let (left, right) = (i128::from(self.coefficient), i128::from(other.coefficient));
        if self.biased_scale == other.biased_scale {
            self.coefficient.cmp(&other.coefficient)
        } else if self.biased_scale < other.biased_scale {
            (left * i128::from(self.factor_to(*other))).cmp(&right)
        } else {
            left.cmp(&(right * i128::from(other.factor_to(*self))))
        }
    }
}

impl PartialOrd for Short {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Short {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Short {}

impl From<i64> for Short {
    #[inline]
    fn from(coefficient: i64) -> Self {
        Self {
            coefficient,
            biased_scale: NonZeroU32::MIN,
        }
    }
}

impl From<Short> for Number {
    #[inline]
    fn from(short: Short) -> Self {
        Self::small(short.coefficient, -(short.scale() as i32))
    }
}

impl Number {
    /// This number as a [`Short`], if it is stored as one. Equal numbers may differ in that.
    ///
    /// ```
    /// assert_eq!(vo_value::Number::from(7).short(), Some(7.into()));
    /// ```
    #[inline]
    pub fn short(&self) -> Option<Short> {
        match self.0 {
            Repr::Small {
                coefficient,
                exponent,
            } => Short::new(coefficient, exponent.wrapping_neg() as u32),
            _ => None,
        }
    }

    /// Tries an operation in register form.
    #[inline(always)]
    pub(super) fn quickly(
        &self,
        other: &Self,
        operation: impl Fn(Short, Short) -> Option<Short>,
    ) -> Option<Self> {
        operation(self.short()?, other.short()?).map(Self::from)
    }
}
