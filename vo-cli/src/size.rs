//! Amounts of memory, as people write them.

use std::fmt;
use std::str::FromStr;

use vo_value::Number;

const BINARY: [&str; 5] = ["B", "KiB", "MiB", "GiB", "TiB"];
const DECIMAL: [&str; 5] = ["B", "kB", "MB", "GB", "TB"];

/// A number of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size(pub u64);

impl Size {
    pub fn bytes(self) -> usize {
        usize::try_from(self.0).unwrap_or(usize::MAX)
    }
}

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let amount = text.trim_end_matches(char::is_alphabetic);
        let unit = &text[amount.len()..];
        let scale = |units: [&str; 5], base: u64| {
            let power = units.iter().position(|u| u.eq_ignore_ascii_case(unit))?;
            Some(base.pow(power as u32))
        };
        let scale = scale(BINARY, 1024).or_else(|| scale(DECIMAL, 1000));
        let scale = scale.or(unit.is_empty().then_some(1));
        let bytes = || parse_count(amount.trim_end()).ok()?.checked_mul(scale?);
        let expected = "write a whole number of bytes, or one with a unit, such as 64MiB or 2GB";
        bytes().map(Self).ok_or(expected)
    }
}

/// In the largest binary unit that is exact.
impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = (self.0.max(1).trailing_zeros() as usize / 10).min(BINARY.len() - 1);
        write!(f, "{}{}", self.0 >> (10 * power), BINARY[power])
    }
}

/// A whole number, which may be written as `1e9` or `1_000`.
pub fn parse_count(text: &str) -> Result<u64, &'static str> {
    let number = text.replace('_', "").parse::<Number>().ok();
    let count = number.and_then(|number| number.as_u64());
    count.ok_or("write a whole number below 2^64, such as 50000 or 1e9")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_binary_or_decimal_in_any_case() {
        for (text, bytes) in [
            ("0", 0),
            ("1_500", 1500),
            ("1e3", 1000),
            ("64MiB", 67_108_864),
            ("2 gb", 2_000_000_000),
            ("7B", 7),
        ] {
            assert_eq!(text.parse(), Ok(Size(bytes)), "{text}");
        }
        for text in ["", "MiB", "-1", "1.5", "64M", "99999999TiB"] {
            assert!(text.parse::<Size>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_size_prints_exactly() {
        let printed = [0, 1000, 3072, 1 << 29].map(|bytes| Size(bytes).to_string());
        assert_eq!(printed, ["0B", "1000B", "3KiB", "512MiB"]);
    }
}
