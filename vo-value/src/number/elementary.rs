//! Logarithms and powers of floats, with the same result on every platform.
//!
//! The system's `exp`, `ln` and `powf` differ in the last bit from one C library to another. These use
//! only operations that IEEE 754 fixes, on pairs of floats, and round once from about 90 good bits.

use std::f64::consts::{LN_2, SQRT_2};
use std::ops::{Add, Div, Mul};

use super::work;
use crate::cost;

/// The unrounded sum of a float and a correction below its last bit.
#[derive(Clone, Copy)]
struct Pair(f64, f64);

const PAIR_LN_2: Pair = Pair(LN_2, 2.319_046_813_846_299_6e-17);

impl Pair {
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let from_b = sum - a;
        Self(sum, (a - (sum - from_b)) + (b - from_b))
    }
}

impl From<f64> for Pair {
    fn from(float: f64) -> Self {
        Self(float, 0.0)
    }
}

impl<T: Into<Pair>> Add<T> for Pair {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        let Pair(high, low) = Self::sum(self.0, other.0);
        Self::sum(high, low + (self.1 + other.1))
    }
}

impl<T: Into<Pair>> Mul<T> for Pair {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        let high = self.0 * other.0;
        let low = self.0.mul_add(other.0, -high);
        Self::sum(high, low + (self.0 * other.1 + self.1 * other.0))
    }
}

impl<T: Into<Pair>> Div<T> for Pair {
    type Output = Self;

    fn div(self, other: T) -> Self {
        let other = other.into();
        let high = self.0 / other.0;
        let left_over = self + other * -high;
        Self::sum(high, left_over.0 / other.0)
    }
}

/// 2^`n`, for `n` in the range of normal floats.
fn power_of_two(n: i32) -> f64 {
    f64::from_bits(((n + 1023) as u64) << 52)
}

/// `float` × 2^`n`, in two steps since 2^`n` itself may be out of range.
fn scale(float: f64, n: i32) -> f64 {
    float * power_of_two(n / 2) * power_of_two(n - n / 2)
}

/// The natural logarithm of a positive, finite `x`.
pub(super) fn ln(x: f64) -> f64 {
    ln_pair(x).0
}

/// *e* to the power of `x`; an infinity where that is too large.
pub(super) fn exp(x: f64) -> f64 {
    exp_pair(x.into())
}

/// A positive, finite `base` to the power of a finite `exponent`; an infinity where that is too large.
pub(super) fn power(base: f64, exponent: f64) -> f64 {
    // Clamping keeps the product finite, and changes no result: the least nonzero logarithm is about 1e-16.
    exp_pair(ln_pair(base) * exponent.clamp(-1e30, 1e30))
}

fn ln_pair(x: f64) -> Pair {
    work::count(cost::LOGARITHM);
    let lift = if x.is_subnormal() { 54 } else { 0 };
    let mut twos = (scale(x, lift).to_bits() >> 52) as i32 - 1023 - lift;
    if scale(x, -twos) > SQRT_2 {
        twos += 1;
    }
    let near_one = scale(x, -twos);
    // ln m = 2 (s + s³/3 + s⁵/5 + …), where s = (m − 1) / (m + 1) is below 0.18 in size.
    let s = Pair::from(near_one - 1.0) / Pair::sum(near_one, 1.0);
    let square = s * s;
    let series = (0..=20).rev().fold(Pair::from(0.0), |rest, n| {
        rest * square + Pair::from(2.0) / f64::from(2 * n + 1)
    });
    series * s + PAIR_LN_2 * f64::from(twos)
}

fn exp_pair(x: Pair) -> f64 {
    const HALVINGS: i32 = 8;
    if x.0.abs() > 750.0 {
        return if x.0 > 0.0 { f64::INFINITY } else { 0.0 };
    }
    work::count(cost::EXPONENTIAL);
    let twos = (x.0 / LN_2).round();
    let small = (x + PAIR_LN_2 * -twos) * power_of_two(-HALVINGS);
    // Working with e^x − 1 keeps the low bits through the squarings.
    let series = (1..=9).rev().fold(Pair::from(0.0), |rest, n| {
        (rest + 1.0) * small / f64::from(n)
    });
    let less_one = (0..HALVINGS).fold(series, |e, _| e * (e + 2.0));
    round_scaled(less_one + 1.0, twos as i32)
}

/// The float nearest to `value` × 2^`twos`, for a `value` near one.
fn round_scaled(Pair(high, low): Pair, twos: i32) -> f64 {
    // Dropping the bits that are only error lets an exact tie, such as 10^23, round to even.
    let grid = 1.5 * power_of_two(-38);
    let low = (low + grid) - grid;
    let least_normal = power_of_two((-1022 - twos).max(-2));
    if high >= least_normal {
        return scale(high + low, twos);
    }
    // A subnormal result has fewer bits; adding the least normal number rounds off the others, once.
    scale((Pair(high, low) + least_normal).0 - least_normal, twos)
}
