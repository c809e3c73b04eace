//! `strptime`.

use std::ops::RangeInclusive;

use vo_methods::{Context, Error, Kind, Result};
use vo_value::Value;

use super::{DAYS, EPOCH, Fields, MONTHS, after, broken_down, carried, expansion};
use crate::jq::cost;

/// What jq leaves in a weekday and a day of the year that are not known.
const UNKNOWN: (i64, i64) = (8, 367);

/// What has been read so far.
#[derive(Default)]
struct Reader<'t> {
    rest: &'t str,
    year: Option<i64>,
    /// Whether the year was given by its last two digits.
    is_short_year: bool,
    century: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
    hour: i64,
    /// Whether the hour was given on a clock of twelve.
    is_short_hour: bool,
    is_afternoon: bool,
    minute: i64,
    second: i64,
    weekday: Option<i64>,
    year_day: Option<i64>,
    /// The number of the week, and the weekday that weeks start on.
    week: Option<(i64, i64)>,
    /// Seconds ahead of UTC.
    offset: i64,
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r')
}

/// The date that `text` starts with, and the rest of `text`, which must start with white space.
pub(super) fn fields<'t>(
    cx: &mut Context<'_>,
    text: &'t str,
    layout: &str,
) -> Result<(Fields, &'t str)> {
    cx.charge(cost::DATE + text.len() + layout.len() * cost::CONVERSION / 2)?;
    let mut reader = Reader {
        rest: text,
        ..Reader::default()
    };
    if reader.read(layout).is_none() || reader.rest.starts_with(|c| !is_space(c)) {
        let [text, layout, rest] =
            [text, layout, reader.rest].map(|part| Value::from(part).abridged(60));
        let message =
            format!("the date {text} does not fit the format {layout}, where {rest} is left");
        return Err(Error::new(Kind::Syntax, message));
    }
    Ok((reader.fields()?, reader.rest))
}

impl Reader<'_> {
    fn read(&mut self, layout: &str) -> Option<()> {
        let mut layout = layout.chars();
        while let Some(next) = layout.next() {
            match next {
                '%' => {
                    let letter = layout.find(|c| !"-_^#".contains(*c) && !c.is_ascii_digit())?;
                    let letter = if "EO".contains(letter) {
                        layout.next()?
                    } else {
                        letter
                    };
                    self.convert(letter)?;
                }
                _ if is_space(next) => self.skip_space(),
                _ => self.rest = self.rest.strip_prefix(next)?,
            }
        }
        Some(())
    }

    fn convert(&mut self, letter: char) -> Option<()> {
        match letter {
            'a' | 'A' => self.weekday = Some(self.name(&DAYS)?),
            'b' | 'B' | 'h' => self.month = Some(self.name(&MONTHS)?),
            'C' => self.century = Some(self.number(0..=99)?),
            'd' | 'e' => self.day = Some(self.number(1..=31)?),
            'H' | 'k' => (self.hour, self.is_short_hour) = (self.number(0..=23)?, false),
            'I' | 'l' => (self.hour, self.is_short_hour) = (self.number(1..=12)? % 12, true),
            'j' => self.year_day = Some(self.number(1..=366)? - 1),
            'm' => self.month = Some(self.number(1..=12)? - 1),
            'M' => self.minute = self.number(0..=59)?,
            'n' | 't' => self.skip_space(),
            'p' => self.is_afternoon = self.name(&["AM", "PM"])? == 1,
            's' => {
                let fields = broken_down(after(EPOCH, self.digits()?.parse().ok()?).ok()?);
                [
                    self.year,
                    self.month,
                    self.day,
                    _,
                    _,
                    _,
                    self.weekday,
                    self.year_day,
                ] = fields.map(Some);
                [_, _, _, self.hour, self.minute, self.second, _, _] = fields;
            }
            'S' => self.second = self.number(0..=61)?,
            'u' => self.weekday = Some(self.number(1..=7)? % 7),
            'w' => self.weekday = Some(self.number(0..=6)?),
            'U' | 'W' => self.week = Some((self.number(0..=53)?, (letter == 'W').into())),
            'y' => {
                let year = self.number(0..=99)?;
                self.year = Some(year + if year < 69 { 2000 } else { 1900 });
                self.is_short_year = true;
            }
            'Y' => (self.year, self.is_short_year) = (Some(self.number(0..=9999)?), false),
            'z' => self.offset = self.zone_offset()?,
            // These are read, but say nothing about the date.
            'g' => drop(self.number(0..=99)?),
            'G' => drop(self.digits()?),
            'V' => drop(self.number(0..=53)?),
            'Z' => {
                self.rest = self
                    .rest
                    .trim_start_matches(is_space)
                    .trim_start_matches(|c| !is_space(c))
            }
            '%' => self.rest = self.rest.strip_prefix('%')?,
            other => self.read(expansion(other)?)?,
        }
        Some(())
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start_matches(is_space);
    }

    fn digits(&mut self) -> Option<&str> {
        let digits;
        let len = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        (digits, self.rest) = self.rest.split_at(len);
        (len > 0).then_some(digits)
    }

    /// Reads digits for as long as one more could give a number in `range`.
    fn number(&mut self, range: RangeInclusive<i64>) -> Option<i64> {
        self.skip_space();
        let (mut number, mut len, most) = (0, 0, *range.end());
        for digit in self.rest.bytes().take_while(u8::is_ascii_digit) {
            if len > most.ilog10() as usize || number * 10 > most {
                break;
            }
            (number, len) = (number * 10 + i64::from(digit - b'0'), len + 1);
        }
        (len > 0 && range.contains(&number)).then(|| {
            self.rest = &self.rest[len..];
            number
        })
    }

    /// The index of the name that comes next, whole or as its first three letters, in either case.
    fn name(&mut self, names: &[&str]) -> Option<i64> {
        (0..).zip(names).find_map(|(index, name)| {
            let mut spellings = [*name, &name[..name.len().min(3)]].into_iter();
            let is_next = |name: &&str| {
                self.rest
                    .get(..name.len())
                    .is_some_and(|next| next.eq_ignore_ascii_case(name))
            };
            self.rest = &self.rest[spellings.find(is_next)?.len()..];
            Some(index)
        })
    }

    /// Reads `Z`, `+hh`, `+hhmm` or `+hh:mm`.
    fn zone_offset(&mut self) -> Option<i64> {
        self.skip_space();
        let two_digits = |text: &str| {
            let digits = text
                .get(..2)
                .filter(|two| two.bytes().all(|byte| byte.is_ascii_digit()));
            digits?.parse::<i64>().ok()
        };
        let (sign, rest) = match self.rest.split_at_checked(1)? {
            ("Z", rest) => {
                self.rest = rest;
                return Some(0);
            }
            ("+", rest) => (1, rest),
            ("-", rest) => (-1, rest),
            _ => return None,
        };
        let (hours, rest) = (two_digits(rest)?, &rest[2..]);
        let rest = rest.strip_prefix(':').unwrap_or(rest);
        let (minutes, rest) = match rest.starts_with(|c: char| c.is_ascii_digit()) {
            true => (
                two_digits(rest).filter(|&minutes| minutes < 60)?,
                &rest[2..],
            ),
            false => (0, &self.rest[3..]),
        };
        self.rest = rest;
        Some(sign * (hours * 60 + minutes) * 60)
    }

    /// The fields that were read, with those that follow from them.
    fn fields(&self) -> Result<Fields> {
        let year = match (self.century, self.year) {
            (Some(century), Some(year)) if self.is_short_year => century * 100 + year % 100,
            (Some(century), _) => century * 100,
            (None, year) => year.unwrap_or(1900),
        };
        let (mut month, mut day, mut year_day) = (self.month, self.day, self.year_day);
        let on = |month, day| carried([year, month, day, 0, 0, 0, 0, 0]).map(broken_down);
        let has_date = [self.year, self.century, month, day]
            .iter()
            .any(Option::is_some);
        let week = self.week.zip(self.weekday);
        if let Some(((week, first_day), weekday)) = week {
            let first_week = (7 - on(0, 1)?[6] + first_day) % 7;
            year_day = year_day.or(Some(
                first_week + (week - 1) * 7 + (weekday - first_day + 7) % 7,
            ));
        }
        if let Some(year_day) = year_day
            && (week.is_some() || has_date && self.weekday.is_none())
            && (month.is_none() || day.is_none())
        {
            let [its_year, its_month, its_day, ..] = on(0, year_day + 1)?;
            if its_year != year {
                return Err(Error::new(
                    Kind::Range,
                    format!("the day is not in the year {year}"),
                ));
            }
            (month, day) = (month.or(Some(its_month)), day.or(Some(its_day)));
        }
        let (month, day) = (month.unwrap_or(0), day.unwrap_or(0));
        let implied = match has_date {
            true => (on(month, day)?[6], on(month, 1)?[7] + day - 1),
            false => UNKNOWN,
        };
        let hour = self.hour
            + if self.is_short_hour && self.is_afternoon {
                12
            } else {
                0
            };
        let (weekday, year_day) = (
            self.weekday.unwrap_or(implied.0),
            year_day.unwrap_or(implied.1),
        );
        let fields = [
            year,
            month,
            day,
            hour,
            self.minute,
            self.second,
            weekday,
            year_day,
        ];
        match self.offset {
            0 => Ok(fields),
            offset => after(carried(fields)?, -offset).map(broken_down),
        }
    }
}
