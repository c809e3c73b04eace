//! Taking the text of a timestamp apart.
//!
//! `jiff`'s readers guess where these must not: they take an unknown abbreviation for UTC, and `24` for the year 24.

use super::directive::Directive;
use super::fields::{Field, Fields};
use super::instant::find_zone;

const MONTHS: &[&str] = &[
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: &[&str] = &[
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
];

/// The abbreviations that RFC 2822 defines, and UTC, with their hours.
#[rustfmt::skip]
const ABBREVIATIONS: &[(&str, i32)] = &[
    ("Z", 0), ("UT", 0), ("UTC", 0), ("GMT", 0), ("EST", -5), ("EDT", -4), ("CST", -6), ("CDT", -5),
    ("MST", -7), ("MDT", -6), ("PST", -8), ("PDT", -7),
];

/// Each method reads from the start of what remains, and gives `None` if that does not fit.
pub(super) struct Scanner<'t> {
    text: &'t str,
    pub(super) rest: &'t str,
    pub(super) fields: Fields,
    /// The earliest year that two digits stand for.
    first_year: i32,
}

impl<'t> Scanner<'t> {
    pub(super) fn new(text: &'t str, first_year: i32) -> Self {
        Self {
            text,
            rest: text,
            fields: Fields::default(),
            first_year,
        }
    }

    /// ISO 8601, with the annotations of RFC 9557.
    pub(super) fn iso_8601(&mut self) -> Option<()> {
        let year = self.digits(4)?;
        let mark = ["-", "/"]
            .into_iter()
            .find(|mark| self.eat(mark))
            .unwrap_or("");
        if mark != "/" && self.eat("W") {
            self.fields.set(Field::WeekYear, year)?;
            self.fixed(Field::Week, 2)?;
            self.expect(mark)?;
            self.fixed(Field::Weekday, 1)?;
        } else if mark == "-" && self.digit_count() == 3 {
            self.fields.set(Field::Year, year)?;
            self.fixed(Field::DayOfYear, 3)?;
        } else {
            self.fields.set(Field::Year, year)?;
            self.fixed(Field::Month, 2)?;
            self.expect(mark)?;
            self.fixed(Field::Day, 2)?;
        }
        if self.eat("T") || self.eat(" ") {
            self.fixed(Field::Hour, 2)?;
            let mark = if self.rest.starts_with(':') { ":" } else { "" };
            for field in [Field::Minute, Field::Second] {
                if self.rest.strip_prefix(mark).is_some_and(starts_with_digit) {
                    self.expect(mark)?;
                    self.fixed(field, 2)?;
                }
            }
            if self.fields.get(Field::Second).is_some() && (self.eat(".") || self.eat(",")) {
                self.fraction()?;
            }
            if !self.rest.is_empty() && !self.rest.starts_with('[') {
                self.eat(" ");
                self.offset()?;
            }
        }
        while self.eat("[") {
            self.annotation()?;
        }
        Some(())
    }

    fn annotation(&mut self) -> Option<()> {
        let is_critical = self.eat("!");
        let content;
        (content, self.rest) = self.rest.split_once(']')?;
        match content.split_once('=') {
            Some(("u-ca", "iso8601" | "gregory")) => Some(()),
            Some(_) => (!is_critical).then_some(()),
            None => self.zone(content),
        }
    }

    /// RFC 2822, in which the time and the zone may be left out, and names may be in full.
    pub(super) fn rfc_2822(&mut self) -> Option<()> {
        if !starts_with_digit(self.rest) {
            self.name(Field::Weekday, WEEKDAYS)?;
            self.eat(",");
            self.spaces();
        }
        self.number(Field::Day, 2)?;
        self.spaces().then_some(())?;
        self.name(Field::Month, MONTHS)?;
        self.spaces().then_some(())?;
        match self.digit_count() {
            2 => self.short_year()?,
            _ => self.fixed(Field::Year, 4)?,
        }
        if self.spaces() {
            self.number(Field::Hour, 2)?;
            self.expect(":")?;
            self.fixed(Field::Minute, 2)?;
            if self.eat(":") {
                self.fixed(Field::Second, 2)?;
            }
            if self.spaces() {
                self.offset()?;
                self.spaces();
                if self.eat("(") {
                    self.rest = self.rest.split_once(')')?.1;
                }
            }
        }
        Some(())
    }

    /// Text of a format, in which white space stands for any amount of it.
    pub(super) fn literal(&mut self, literal: &str) -> Option<()> {
        literal.chars().try_for_each(|c| match c.is_whitespace() {
            true => {
                self.spaces();
                Some(())
            }
            false => self.expect(c.encode_utf8(&mut [0; 4])),
        })
    }

    pub(super) fn directive(&mut self, directive: Directive<'_>) -> Option<()> {
        if matches!(directive.letter, 'e' | 'k' | 'l') || directive.modifier == "_" {
            self.spaces();
        }
        match directive.letter {
            'Y' => self.fixed(Field::Year, 4),
            'y' => self.short_year(),
            'G' => self.fixed(Field::WeekYear, 4),
            'V' => self.number(Field::Week, 2),
            'u' => self.fixed(Field::Weekday, 1),
            'm' => self.number(Field::Month, 2),
            'b' | 'B' | 'h' => self.name(Field::Month, MONTHS),
            'd' | 'e' => self.number(Field::Day, 2),
            'j' => self.number(Field::DayOfYear, 3),
            'a' | 'A' => self.name(Field::Weekday, WEEKDAYS),
            'H' | 'k' => self.number(Field::Hour, 2),
            'I' | 'l' => self.number(Field::ClockHour, 2),
            'p' | 'P' => {
                let half = ["AM", "PM"].into_iter().position(|half| self.eat(half))?;
                self.fields.set(Field::Half, half as i32)
            }
            'M' => self.number(Field::Minute, 2),
            'S' => self.number(Field::Second, 2),
            'f' if directive.modifier.starts_with('.') && !self.eat(".") => Some(()),
            'f' => self.fraction(),
            'z' | 'Z' => self.offset(),
            'Q' => {
                let name = self.run(|c| c.is_ascii_alphanumeric() || "/_+-:".contains(c));
                self.zone(name)
            }
            _ => None,
        }
    }

    fn zone(&mut self, name: &str) -> Option<()> {
        self.fields
            .zone
            .replace(find_zone(name)?)
            .is_none()
            .then_some(())
    }

    fn offset(&mut self) -> Option<()> {
        let seconds = match ["+", "-"].into_iter().find(|sign| self.eat(sign)) {
            Some(sign) => {
                let hours = self.digits(2).filter(|hours| *hours < 24)?;
                let has_minutes = self.eat(":") || starts_with_digit(self.rest);
                let minutes = if has_minutes {
                    self.digits(2).filter(|minutes| *minutes < 60)?
                } else {
                    0
                };
                self.fields.is_universal = sign == "-" && hours + minutes == 0;
                (3600 * hours + 60 * minutes) * if sign == "-" { -1 } else { 1 }
            }
            None => {
                let word = self.run(|c| c.is_ascii_alphabetic());
                let (name, hours) = ABBREVIATIONS
                    .iter()
                    .find(|(name, _)| name.eq_ignore_ascii_case(word))?;
                self.fields.is_universal = *name == "Z";
                3600 * hours
            }
        };
        self.fields.set(Field::Offset, seconds)
    }

    fn short_year(&mut self) -> Option<()> {
        let after_first = (self.digits(2)? - self.first_year).rem_euclid(100);
        self.fields.set(Field::Year, self.first_year + after_first)
    }

    fn fraction(&mut self) -> Option<()> {
        let count = Some(self.digit_count()).filter(|count| (1..=9).contains(count))?;
        let nanoseconds = self.digits(count)? * 10_i32.pow(9 - count as u32);
        self.fields.set(Field::Nanosecond, nanoseconds)
    }

    /// One of `names`, or its first three letters. The first counts as 1.
    fn name(&mut self, field: Field, names: &[&str]) -> Option<()> {
        let at = names
            .iter()
            .position(|name| self.eat(name) || self.eat(&name[..3]))?;
        self.fields.set(field, at as i32 + 1)
    }

    /// Up to `width` digits. Right after another digit it must have them all, as in 2024111 it is not known which number is short.
    fn number(&mut self, field: Field, width: usize) -> Option<()> {
        let follows_digit =
            self.text[..self.text.len() - self.rest.len()].ends_with(|c: char| c.is_ascii_digit());
        self.fixed(
            field,
            if follows_digit {
                width
            } else {
                self.digit_count().clamp(1, width)
            },
        )
    }

    fn fixed(&mut self, field: Field, width: usize) -> Option<()> {
        let value = self.digits(width)?;
        self.fields.set(field, value)
    }

    fn digits(&mut self, count: usize) -> Option<i32> {
        let digits = self
            .rest
            .get(..count)
            .filter(|_| self.digit_count() >= count)?;
        self.rest = &self.rest[count..];
        digits.parse().ok()
    }

    /// How many digits come next, counted no further than any field is long.
    fn digit_count(&self) -> usize {
        self.rest
            .bytes()
            .take(10)
            .take_while(u8::is_ascii_digit)
            .count()
    }

    fn spaces(&mut self) -> bool {
        !self.run(char::is_whitespace).is_empty()
    }

    fn run(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        let run;
        (run, self.rest) = self
            .rest
            .split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        run
    }

    /// The case of ASCII letters does not matter.
    fn expect(&mut self, token: &str) -> Option<()> {
        let (start, rest) = self.rest.split_at_checked(token.len())?;
        start.eq_ignore_ascii_case(token).then(|| self.rest = rest)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.expect(token).is_some()
    }
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}
