//! The tokens of JSON. Building and skipping both read through these, so they find the same faults.
//!
//! Each method takes the offset to read at, and gives the offset after what it read.

use super::diagnose::{Fault, Limits, Reason};
use super::scan;
use crate::Number;

pub(super) type Scanned<T = usize> = Result<T, Fault>;

/// An array or an object, by the bracket that closes it.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum Container {
    Array = b']',
    Object = b'}',
}

/// What follows an opening bracket or an entry.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Entry(usize),
    /// The closing bracket, with the offset after it.
    End(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'t> {
    pub text: &'t str,
    pub limits: &'t Limits,
}

impl Lexer<'_> {
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    /// The byte at `at`, or past the end a zero, which no token accepts.
    #[inline(always)]
    pub fn byte(self, at: usize) -> u8 {
        self.bytes().get(at).copied().unwrap_or(0)
    }

    /// The offset and first byte of the next token.
    #[inline(always)]
    pub fn token(self, mut at: usize) -> (usize, u8) {
        loop {
            let byte = self.byte(at);
            if byte > b' ' || !matches!(byte, b' ' | b'\n' | b'\t' | b'\r') {
                return (at, byte);
            }
            at += 1;
        }
    }

    /// Reads the opening bracket of a container that lies inside `depth` others.
    #[inline(always)]
    pub fn open(self, at: usize, container: Container, depth: usize) -> Scanned<Next> {
        if depth >= self.limits.nesting {
            return Reason::Nesting.at(at);
        }
        Ok(match self.token(at + 1) {
            (at, byte) if byte == container as u8 => Next::End(at + 1),
            (at, _) => Next::Entry(at),
        })
    }

    /// Reads the comma or the closing bracket after an entry.
    #[inline(always)]
    pub fn separator(self, at: usize, container: Container) -> Scanned<Next> {
        if self.byte(at) == b',' {
            return Ok(Next::Entry(at + 1));
        }
        match self.token(at) {
            (at, byte) if byte == container as u8 => Ok(Next::End(at + 1)),
            (at, b',') => Ok(Next::Entry(at + 1)),
            (at, _) if container == Container::Array => Reason::NoCommaOrBracket.at(at),
            (at, _) => Reason::NoCommaOrBrace.at(at),
        }
    }

    #[inline(always)]
    fn expect(self, at: usize, wanted: u8, otherwise: Reason) -> Scanned {
        if self.byte(at) == wanted {
            return Ok(at + 1);
        }
        match self.token(at) {
            (at, byte) if byte == wanted => Ok(at + 1),
            (at, _) => otherwise.at(at),
        }
    }

    /// Reads the quote that opens a property's name.
    #[inline(always)]
    pub fn name_quote(self, at: usize) -> Scanned {
        self.expect(at, b'"', Reason::NoName)
    }

    #[inline(always)]
    pub fn colon(self, at: usize) -> Scanned {
        self.expect(at, b':', Reason::NoColon)
    }

    /// Reads a scalar whose `first` byte is at `at`.
    #[inline(always)]
    pub fn skip_scalar(self, at: usize, first: u8) -> Scanned {
        match first {
            b'"' => self.skip_string(at + 1),
            b'0'..=b'9' | b'-' => self.skip_number(at),
            _ => Ok(self.word(at)?.1),
        }
    }

    /// Reads `true`, `false` or, as `None`, `null`: the only values that remain to try.
    #[inline(always)]
    pub fn word(self, at: usize) -> Scanned<(Option<bool>, usize)> {
        match self.bytes().get(at..).and_then(<[u8]>::first_chunk) {
            Some(b"true") => Ok((Some(true), at + 4)),
            Some(b"null") => Ok((None, at + 4)),
            Some(b"fals") if self.byte(at + 4) == b'e' => Ok((Some(false), at + 5)),
            _ => Reason::NoValue.at(at),
        }
    }

    /// The end of a run of characters that stand for themselves, and whether the string ends there.
    #[inline(always)]
    pub fn run(self, at: usize) -> (usize, bool) {
        let end = scan::plain_end(self.bytes(), at);
        (end, self.byte(end) == b'"')
    }

    /// Reads the rest of a string.
    #[inline(always)]
    pub fn skip_string(self, mut at: usize) -> Scanned {
        loop {
            match self.run(at) {
                (end, true) => return Ok(end + 1),
                (end, false) => at = self.escape(end)?.1,
            }
        }
    }

    /// Reads what interrupted a [`run`](Self::run), which must be an escape.
    #[inline]
    pub fn escape(self, at: usize) -> Scanned<(char, usize)> {
        const MEANINGS: [u8; 256] = {
            let (letters, meanings) = (br#""\/bfnrt"#, b"\"\\/\x08\x0c\n\r\t");
            let (mut table, mut index) = ([0; 256], 0);
            while index < letters.len() {
                table[letters[index] as usize] = meanings[index];
                index += 1;
            }
            table
        };
        if self.byte(at) != b'\\' {
            return Reason::NoQuote.at(at);
        }
        let letter = self.byte(at + 1);
        match MEANINGS[usize::from(letter)] {
            0 if letter == b'u' => self.code_point(at),
            0 => Reason::NoEscape.at(at + 1),
            meaning => Ok((char::from(meaning), at + 2)),
        }
    }

    #[inline(never)]
    fn code_point(self, at: usize) -> Scanned<(char, usize)> {
        let first = self.code_unit(at + 2)?;
        if let Some(character) = char::from_u32(first.into()) {
            return Ok((character, at + 6));
        }
        let second = match &self.bytes()[at + 6..] {
            _ if first >= 0xdc00 => return Reason::LoneSurrogate.at(at),
            [b'\\', b'u', ..] => self.code_unit(at + 8)?,
            [] | [b'\\'] => return Reason::NoEscape.at(self.text.len()),
            _ => return Reason::LoneSurrogate.at(at),
        };
        match char::decode_utf16([first, second]).next() {
            Some(Ok(character)) => Ok((character, at + 12)),
            _ => Reason::LoneSurrogate.at(at),
        }
    }

    #[inline]
    fn code_unit(self, at: usize) -> Scanned<u16> {
        (at..at + 4).try_fold(0, |unit, at| match char::from(self.byte(at)).to_digit(16) {
            Some(digit) => Ok(unit << 4 | digit as u16),
            None => Reason::NoHexDigit.at(at),
        })
    }

    /// Reads a number, and gives its coefficient and exponent unless it needs [`long_number`](Self::long_number).
    #[inline(always)]
    pub fn short_number(self, at: usize) -> Scanned<(Option<(i64, i32)>, usize)> {
        let numeral = self.numeral(at)?;
        let size = numeral.coefficient as i64;
        let fits = size >= 0 && numeral.digits <= 19 && self.is_modest(&numeral);
        let coefficient = if numeral.is_negative {
            size.wrapping_neg()
        } else {
            size
        };
        Ok((
            fits.then_some((coefficient, numeral.exponent as i32)),
            numeral.end,
        ))
    }

    #[inline(always)]
    fn skip_number(self, at: usize) -> Scanned {
        let numeral = self.numeral(at)?;
        if !self.is_modest(&numeral) {
            self.long_number(at, numeral.end)?;
        }
        Ok(numeral.end)
    }

    /// Whether a number is within the digits limit, wherever its significant digits lie.
    #[inline(always)]
    fn is_modest(self, numeral: &Numeral) -> bool {
        numeral.digits as u64 + numeral.exponent.unsigned_abs() < self.limits.digits as u64
    }

    #[cold]
    pub fn long_number(self, at: usize, end: usize) -> Scanned<Number> {
        match Number::parse_within(&self.text[at..end], self.limits.digits) {
            Err(_) => Reason::Digits.at(at),
            Ok(_) if Number::work().wrapping_sub(self.limits.work_before) > self.limits.work => {
                Reason::Work.at(at)
            }
            Ok(number) => Ok(number),
        }
    }

    #[inline(always)]
    fn numeral(self, at: usize) -> Scanned<Numeral> {
        let is_negative = self.byte(at) == b'-';
        let start = at + usize::from(is_negative);
        let (mut coefficient, mut end) = self.digits(start, 0)?;
        let starts_with_zero = self.byte(start) == b'0';
        let mut digits = end - start - usize::from(starts_with_zero);
        if starts_with_zero & (digits > 0) {
            return Reason::LeadingZero.at(start);
        }
        let mut exponent = 0;
        if self.byte(end) == b'.' {
            let fraction = end + 1;
            (coefficient, end) = self.digits(fraction, coefficient)?;
            digits += end - fraction;
            exponent = -((end - fraction) as i64);
        }
        if self.byte(end) | 0x20 == b'e' {
            let written;
            (written, end) = self.exponent(end + 1)?;
            exponent += written;
        }
        Ok(Numeral {
            is_negative,
            coefficient,
            digits,
            exponent,
            end,
        })
    }

    /// The exponent's value, or one beyond every limit if it is long.
    fn exponent(self, at: usize) -> Scanned<(i64, usize)> {
        let sign = self.byte(at);
        let start = at + usize::from(matches!(sign, b'+' | b'-'));
        let (size, end) = self.digits(start, 0)?;
        let size = if end - start > 15 {
            1 << 60
        } else {
            size as i64
        };
        Ok((if sign == b'-' { -size } else { size }, end))
    }

    /// Reads one or more digits onto the end of `value`, which wraps.
    ///
    /// They are taken eight at a time, as a branch on each would be mispredicted once a number.
    #[inline(always)]
    fn digits(self, start: usize, mut value: u64) -> Scanned<(u64, usize)> {
        const SCALES: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
        const EACH: u64 = u64::from_le_bytes([1; 8]);
        let mut at = start;
        loop {
            let lanes = scan::word(self.bytes(), at) ^ (EACH * 0x30);
            let others = (lanes.wrapping_add(EACH * 0x76) | lanes) & (EACH * 0x80);
            if others == 0 {
                value = value
                    .wrapping_mul(100_000_000)
                    .wrapping_add(eight_digits(lanes));
                at += 8;
                continue;
            }
            let count = others.trailing_zeros() as usize / 8;
            if at + count == start {
                return Reason::NoDigit.at(start);
            }
            let last = eight_digits(lanes << 8 << (56 - 8 * count));
            return Ok((
                value.wrapping_mul(SCALES[count]).wrapping_add(last),
                at + count,
            ));
        }
    }
}

/// A well-formed number, which is `coefficient` × 10^`exponent` if it has at most 19 `digits`.
struct Numeral {
    is_negative: bool,
    coefficient: u64,
    digits: usize,
    exponent: i64,
    end: usize,
}

/// The number whose digits are the bytes of `lanes`, the most significant in the lowest.
#[inline(always)]
fn eight_digits(lanes: u64) -> u64 {
    let pairs = (lanes.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(1 + (10_000 << 32)) >> 32
}
