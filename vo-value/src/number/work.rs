//! A per-thread count of the work done on numbers, which step limits are charged from.
//!
//! What an operation costs depends on more than the size of its operands: on how far apart their
//! exponents are, and on how many zeros its result ends in. So each costly step counts itself.

use std::cell::Cell;

use num_bigint::BigUint;

use super::Number;

thread_local! {
    static WORK: Cell<usize> = const { Cell::new(0) };
}

impl Number {
    /// The [steps](crate::Meter::charge) that this thread has spent on numbers outside the fast paths.
    ///
    /// It wraps around, and only the difference of two readings has a meaning. That is the same on every run.
    ///
    /// ```
    /// use vo_value::Number;
    ///
    /// let before = Number::work();
    /// Number::ONE.checked_div(&3.into())?;
    /// assert!(Number::work().wrapping_sub(before) > 0);
    /// # Ok::<(), vo_value::NumberError>(())
    /// ```
    #[inline]
    pub fn work() -> usize {
        WORK.get()
    }
}

#[inline]
pub(super) fn count(steps: usize) {
    WORK.set(WORK.get().wrapping_add(steps));
}

pub(super) fn words(n: &BigUint) -> usize {
    n.bits().div_ceil(64) as usize
}

/// The steps for multiplying numbers of `a` and `b` words: the schoolbook way, or for long ones by splitting.
pub(super) fn product_steps(a: usize, b: usize) -> usize {
    let shorter = a.min(b);
    4 + a.max(b).saturating_mul(shorter.min(8 * shorter.isqrt())) / 10
}

pub(super) fn count_product(a: &BigUint, b: &BigUint) {
    count(product_steps(words(a), words(b)));
}

pub(super) fn count_division(dividend: &BigUint, divisor: &BigUint) {
    let (dividend, divisor) = (words(dividend), words(divisor));
    count(dividend + 3 * product_steps(dividend.saturating_sub(divisor), divisor));
}

/// Counts the squarings that gave `power`.
pub(super) fn count_power(power: &BigUint) {
    count(words(power).min(100) + product_steps(words(power), words(power)));
}

/// Counts turning `n` into decimal digits, or the reverse.
pub(super) fn count_text(n: &BigUint) {
    count(10 * words(n) + 4 * product_steps(words(n), words(n)));
}
