//! Equality, order and hashing, all by numeric value.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{Canonical, Number, Repr, widen, work};
use crate::cost;

impl Number {
    /// The [steps](crate::Meter::charge), beyond the first, that comparing with `other` may take.
    ///
    /// ```
    /// assert_eq!(vo_value::Number::ONE.comparison_steps(&2.into()), 0);
    /// ```
    #[inline]
    pub fn comparison_steps(&self, other: &Self) -> usize {
        if self.short().is_some() && other.short().is_some() {
            return 0;
        }
        if self.weight() + other.weight() == 2 {
            return cost::COMPARE_NUMBERS;
        }
        // Only numbers of one magnitude are aligned, by a power of ten that makes up the shorter one's digits.
        let (a, b) = (self.decimal(), other.decimal());
        let (longer, gap) = (a.words().max(b.words()), a.words().abs_diff(b.words()));
        let aligning = if a.top() == b.top() {
            2 * work::product_steps(longer, gap + 1)
        } else {
            0
        };
        cost::COMPARE_NUMBERS + longer / 8 + aligning
    }

    fn cmp_slowly(&self, other: &Self) -> Ordering {
        if let (Repr::Float(left), Repr::Float(right)) = (&self.0, &other.0) {
            return left.cmp(right);
        }
        if self.sign() != other.sign() || self.is_zero() {
            return self.sign().cmp(&other.sign());
        }
        let order = match (self.canonical(), other.canonical()) {
            (Canonical::Small(a, a_exponent), Canonical::Small(b, b_exponent)) => {
                let exponent = a_exponent.min(b_exponent);
                // Only one side is widened, and if that overflows it must be the greater.
                let size = |n, zeros| widen(n, zeros).map_or(u128::MAX, i128::unsigned_abs);
                size(a, a_exponent - exponent).cmp(&size(b, b_exponent - exponent))
            }
            _ => self.decimal().cmp_abs(&other.decimal()),
        };
        if self.is_negative() {
            order.reverse()
        } else {
            order
        }
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.short(), other.short()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.cmp_slowly(other),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self.short(), other.short()) {
            (Some(left), Some(right)) => left == right,
            _ => self.canonical() == other.canonical(),
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.canonical().hash(state);
    }
}
