//! What a duration is: months, days and exact time, which do not convert into each other on a calendar.

use std::cmp::Ordering;
use std::fmt;

use jiff::SignedDuration;
use jiff::fmt::temporal::SpanParser;

pub(super) const SECOND: i128 = 1_000_000_000;
pub(super) const MINUTE: i128 = 60 * SECOND;
pub(super) const HOUR: i128 = 60 * MINUTE;
pub(super) const DAY: i128 = 24 * HOUR;

/// A twelfth of the mean Gregorian year.
pub(super) const MEAN_MONTH: i128 = 2_629_746 * SECOND;

/// No part may be longer: it is the span of all timestamps, with room for their offsets.
const LONGEST: i128 = 10_001 * 12 * MEAN_MONTH;

/// A duration. No two of its parts have opposite signs.
pub(super) struct Duration {
    pub(super) months: i64,
    pub(super) days: i64,
    pub(super) time: SignedDuration,
}

impl Duration {
    /// `None` if a part is too long, or the months go one way and the rest the other.
    fn new(months: i128, mut days: i128, mut nanoseconds: i128) -> Option<Self> {
        let fits =
            |count: i128, unit: i128| count.unsigned_abs() <= (LONGEST / unit).unsigned_abs();
        if !(fits(months, MEAN_MONTH) && fits(days, DAY) && fits(nanoseconds, 1)) {
            return None;
        }
        let rest = days * DAY + nanoseconds;
        if days.signum() * nanoseconds.signum() < 0 {
            (days, nanoseconds) = (rest / DAY, rest % DAY);
        }
        let time =
            SignedDuration::new((nanoseconds / SECOND) as i64, (nanoseconds % SECOND) as i32);
        (months.signum() * rest.signum() >= 0).then_some(Self {
            months: months as i64,
            days: days as i64,
            time,
        })
    }

    pub(super) fn exact(time: SignedDuration) -> Self {
        Self {
            months: 0,
            days: 0,
            time,
        }
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        const LONGEST_TEXT: usize = 100;
        let span = SpanParser::new()
            .parse_span(Some(text).filter(|text| text.len() <= LONGEST_TEXT)?)
            .ok()?;
        let time = [
            (span.get_hours().into(), HOUR),
            (span.get_minutes(), MINUTE),
            (span.get_seconds(), SECOND),
            (span.get_milliseconds(), 1_000_000),
            (span.get_microseconds(), 1000),
            (span.get_nanoseconds(), 1),
        ];
        Self::new(
            12 * i128::from(span.get_years()) + i128::from(span.get_months()),
            7 * i128::from(span.get_weeks()) + i128::from(span.get_days()),
            time.into_iter()
                .map(|(count, unit)| i128::from(count) * unit)
                .sum(),
        )
    }

    pub(super) fn plus(&self, other: &Self) -> Option<Self> {
        Self::new(
            (self.months + other.months).into(),
            (self.days + other.days).into(),
            (self.time + other.time).as_nanos(),
        )
    }

    pub(super) fn times(&self, factor: i128) -> Option<Self> {
        let scaled = |part: i128| part.checked_mul(factor);
        Self::new(
            scaled(self.months.into())?,
            scaled(self.days.into())?,
            scaled(self.time.as_nanos())?,
        )
    }

    pub(super) fn negated(&self) -> Self {
        Self {
            months: -self.months,
            days: -self.days,
            time: -self.time,
        }
    }

    /// The length of all but the months, at 24 hours to the day.
    pub(super) fn nanoseconds(&self) -> i128 {
        i128::from(self.days) * DAY + self.time.as_nanos()
    }

    /// An order of all durations, by their mean length.
    pub(super) fn mean_order(&self, other: &Self) -> Ordering {
        let key = |of: &Self| {
            (
                i128::from(of.months) * MEAN_MONTH + of.nanoseconds(),
                of.months,
            )
        };
        key(self).cmp(&key(other))
    }

    /// The order, where it is the same whether the months and years are short or long.
    pub(super) fn certain_order(&self, other: &Self) -> Option<Ordering> {
        let months = i128::from(self.months - other.months);
        let [short, long] = [(365, 28), (366, 31)].map(|(year, month)| {
            ((months / 12 * year + months % 12 * month) * DAY + self.nanoseconds())
                .cmp(&other.nanoseconds())
        });
        (short == long).then_some(short)
    }
}

/// ISO 8601, with no weeks, and with hours that are never carried into days.
impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_negative = self.months < 0 || self.nanoseconds() < 0;
        let (months, days, time) = (
            i128::from(self.months.abs()),
            i128::from(self.days.abs()),
            self.time.as_nanos().abs(),
        );
        let write_parts = |f: &mut fmt::Formatter<'_>, parts: &[(i128, char)]| {
            parts
                .iter()
                .filter(|(count, _)| *count != 0)
                .try_for_each(|(count, unit)| write!(f, "{count}{unit}"))
        };
        f.write_str(if is_negative { "-P" } else { "P" })?;
        write_parts(f, &[(months / 12, 'Y'), (months % 12, 'M'), (days, 'D')])?;
        if time == 0 {
            return f.write_str(if months + days == 0 { "T0S" } else { "" });
        }
        f.write_str("T")?;
        write_parts(f, &[(time / HOUR, 'H'), (time % HOUR / MINUTE, 'M')])?;
        match (time % MINUTE / SECOND, time % SECOND) {
            (seconds, 0) => write_parts(f, &[(seconds, 'S')]),
            (seconds, fraction) => write!(
                f,
                "{seconds}.{}S",
                format!("{fraction:09}").trim_end_matches('0')
            ),
        }
    }
}
