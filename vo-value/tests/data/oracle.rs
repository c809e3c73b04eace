//! Fractions of big integers, which share no code with `Number`, and numbers to try them on.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use quickcheck::{Arbitrary, Gen};
use vo_value::Number;

pub type Fraction = num_rational::Ratio<BigInt>;

pub fn whole(n: i64) -> Fraction {
    Fraction::from_integer(n.into())
}

pub fn ten_to(exponent: i32) -> Fraction {
    whole(10).pow(exponent)
}

pub fn read(text: &str) -> Fraction {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let places = digits
        .split_once('.')
        .map_or(0, |(_, fraction)| fraction.len());
    let coefficient: BigInt = digits.replace('.', "").parse().unwrap();
    Fraction::from_integer(coefficient) * ten_to(exponent.parse::<i32>().unwrap() - places as i32)
}

pub fn fraction(number: &Number) -> Fraction {
    read(&number.to_string())
}

pub fn round_half_even(value: &Fraction) -> Fraction {
    let is_tie = value.fract().abs() * whole(2) == whole(1);
    if is_tie {
        (value / whole(2)).round() * whole(2)
    } else {
        value.round()
    }
}

/// `value` if its decimal expansion ends, else its first 34 digits, rounded.
pub fn as_quotient(value: Fraction) -> Fraction {
    let mut rest = value.denom().clone();
    for factor in [2, 5] {
        while (&rest % BigInt::from(factor)).is_zero() {
            rest /= factor;
        }
    }
    if rest == 1.into() {
        return value;
    }
    let length = |n: &BigInt| n.magnitude().to_string().len() as i32;
    let mut places = 35 - length(value.numer()) + length(value.denom());
    while (value.abs() * ten_to(places)) >= ten_to(34) {
        places -= 1;
    }
    round_half_even(&(value * ten_to(places))) / ten_to(places)
}

/// The text of a number, often at an edge of one of the forms that numbers are stored in.
#[derive(Clone, Debug)]
pub struct Sample(pub String);

impl Sample {
    /// Multiplying by ten and by a tenth leaves a trailing zero in a short coefficient, as sums and JSON text do.
    pub fn number(&self) -> Number {
        let number: Number = self.0.parse().unwrap();
        if self.0.len().is_multiple_of(3) {
            return number
                .checked_mul(&10.into())
                .unwrap()
                .checked_mul(&"0.1".parse().unwrap())
                .unwrap();
        }
        number
    }

    pub fn fraction(&self) -> Fraction {
        read(&self.0)
    }
}

pub fn below(source: &mut Gen, bound: u32) -> u32 {
    *source.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
}

impl Arbitrary for Sample {
    fn arbitrary(source: &mut Gen) -> Self {
        let power = |base: u8, exponent| BigInt::from(base).pow(exponent);
        let nudge = BigInt::from(below(source, 3)) - 1;
        let coefficient: BigInt = match below(source, 8) {
            0 => below(source, 12).into(),
            1 => (below(source, 1000) * 5).into(),
            2 => power(2, *source.choose(&[31, 53, 63, 63, 64, 127, 128]).unwrap()) + nudge,
            3 => power(10, below(source, 45)) + nudge,
            4 => power(2, below(source, 150)),
            5 => power(5, below(source, 70)),
            kind => {
                let length = below(source, if kind == 6 { 21 } else { 60 });
                (0..=length).fold(BigInt::ZERO, |n, _| n * 10 + below(source, 10))
            }
        };
        let reach = *source.choose(&[0, 0, 3, 3, 20, 45, 130]).unwrap();
        let exponent = below(source, 2 * reach + 1) as i32 - reach as i32;
        let sign = source.choose(&["", "", "-"]).unwrap();
        Self(format!("{sign}{coefficient}e{exponent}"))
    }
}
