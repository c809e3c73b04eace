//! Counting in named units of time.

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Span};
use vo_value::{Number, Str};

use super::instant::Timestamp;
use super::span::{DAY, Duration, HOUR, MEAN_MONTH, MINUTE, SECOND};
use super::timestamp::out_of_range;
use crate::error::quote;
use crate::{Context, Error, Kind, Result, cost, methods};

#[derive(Clone, Copy)]
enum Unit {
    Months(i8),
    Days(i8),
    Nanoseconds(i128),
}

const UNITS: &[(&str, Unit)] = &[
    ("year", Unit::Months(12)),
    ("quarter", Unit::Months(3)),
    ("month", Unit::Months(1)),
    ("week", Unit::Days(7)),
    ("day", Unit::Days(1)),
    ("hour", Unit::Nanoseconds(HOUR)),
    ("minute", Unit::Nanoseconds(MINUTE)),
    ("second", Unit::Nanoseconds(SECOND)),
    ("millisecond", Unit::Nanoseconds(1_000_000)),
    ("microsecond", Unit::Nanoseconds(1000)),
    ("nanosecond", Unit::Nanoseconds(1)),
];

impl Unit {
    /// The unit with this name, in the singular or the plural.
    fn named(name: &Str) -> Option<Self> {
        let singular = name.strip_suffix('s').unwrap_or(name);
        UNITS
            .iter()
            .find(|(own, _)| *own == singular)
            .map(|&(_, unit)| unit)
    }

    fn required(name: &Str) -> Result<Self> {
        Self::named(name).ok_or_else(|| {
            let names = Vec::from_iter(UNITS.iter().map(|(name, _)| format!(r#""{name}""#)));
            Error::new(Kind::Range, format!("{} is no unit of time", quote(name)))
                .with_hint(format!("use one of {}, or its plural", names.join(", ")))
        })
    }
}

methods!(
    pub(super) static METHODS: &[Method];

    /// The first instant of the timestamp's `"year"`, `"quarter"`, `"month"`, `"week"`, `"day"`, `"hour"` or smaller unit, in its zone. A week starts on Monday.
    #[method("startOf", Dates, throws(Range))]
    #[signature("Timestamp.(String) -> Timestamp")]
    #[elsewhere("truncate", "truncatedTo")]
    #[example(
        "VO.timestamp('2024-02-29T09:30:00+01:00').startOf('month').asText",
        r#""2024-02-01T00:00:00+01:00""#
    )]
    fn start_of(cx: &mut Context, timestamp: &Timestamp, unit: &Str) -> Result<Timestamp> {
        cx.charge(3 * cost::CALENDAR)?;
        start(timestamp, Unit::required(unit)?).ok_or_else(out_of_range)
    }

    /// How many whole `"years"`, `"quarters"`, `"months"`, `"weeks"`, `"days"`, `"hours"` or smaller units can be added to the timestamp without passing `other`. It is negative if `other` is earlier.
    #[method("until", Dates, throws(Range))]
    #[signature("Timestamp.(Timestamp, String) -> Number")]
    #[elsewhere("diff")]
    #[hint(String, "read it first, with `VO.timestamp(text)`")]
    #[example(
        "VO.timestamp('2008-03-01').until(VO.timestamp('2026-02-28'), 'years')",
        "17"
    )]
    fn until(
        cx: &mut Context,
        timestamp: &Timestamp,
        other: &Timestamp,
        unit: &Str,
    ) -> Result<Number> {
        cx.charge(5 * cost::CALENDAR)?;
        Ok(whole_units(timestamp, other, Unit::required(unit)?).into())
    }
);

fn start(timestamp: &Timestamp, unit: Unit) -> Option<Timestamp> {
    let (local, zone) = (timestamp.local, timestamp.zone.clone());
    let date = match unit {
        Unit::Months(months) => Date::new(
            local.year(),
            local.month() - (local.month() - 1) % months,
            1,
        ),
        Unit::Days(days) => local
            .date()
            .checked_sub(Span::new().days(local.weekday().to_monday_zero_offset() % days)),
        Unit::Nanoseconds(length) => {
            let excess = exact(local.time().duration_since(Time::midnight()).as_nanos() % length)?;
            // Where the clocks repeat an hour, each of the two has a start of its own.
            let start = Timestamp::at(timestamp.since_epoch() - excess, zone.clone())?;
            return match start.offset == timestamp.offset {
                true => Some(start),
                false => Timestamp::first_at(local.checked_sub(excess).ok()?, zone),
            };
        }
    };
    Timestamp::first_at(date.ok()?.into(), zone)
}

fn whole_units(from: &Timestamp, to: &Timestamp, unit: Unit) -> i128 {
    let elapsed = (to.since_epoch() - from.since_epoch()).as_nanos();
    let (months, days) = match unit {
        Unit::Months(months) => (months.into(), 0),
        Unit::Days(days) => (0, days.into()),
        Unit::Nanoseconds(length) => return elapsed / length,
    };
    let (one, sign) = (
        Duration {
            months,
            days,
            time: SignedDuration::ZERO,
        },
        elapsed.signum(),
    );
    let fits = |count: &i128| {
        let reached = one
            .times(count * sign)
            .and_then(|duration| from.plus(&duration));
        reached.is_some_and(|reached| {
            (to.since_epoch() - reached.since_epoch()).as_nanos() * sign >= 0
        })
    };
    // The mean length misses the count by less than two, whatever the months and the zone do.
    let most = elapsed.abs() / (i128::from(months) * MEAN_MONTH + i128::from(days) * DAY) + 2;
    sign * (1..=most).rev().find(fits).unwrap_or(0)
}

pub(super) fn from_epoch(
    cx: &mut Context<'_>,
    count: &Number,
    unit: Option<&Str>,
) -> Result<Timestamp> {
    cx.charge(2 * cost::CALENDAR)?;
    let length = match unit.map(|name| (name, Unit::named(name))) {
        None => SECOND,
        Some((_, Some(Unit::Nanoseconds(length)))) => length,
        Some((name, _)) => {
            return Err(Error::new(Kind::Range, format!("`fromEpoch` cannot count in {}", quote(name)))
                .with_hint(r#"use "hours", "minutes", "seconds", "milliseconds", "microseconds" or "nanoseconds""#));
        }
    };
    // A float's product would be rounded.
    let count = crate::methods::number::exact(cx, count)?;
    let nanoseconds = cx.compute(|_| Ok(count.times(&length.into(), usize::MAX)?.floor()))?;
    let since_epoch = nanoseconds.as_i128().and_then(exact);
    since_epoch
        .and_then(|since| Timestamp::at(since, TimeZone::UTC))
        .ok_or_else(|| match unit {
            Some(_) => out_of_range(),
            None => out_of_range().with_hint(
                r#"if it counts a smaller unit, say so: `VO.fromEpoch(count, "milliseconds")`"#,
            ),
        })
}

/// `None` for more than all the years that timestamps have.
fn exact(nanoseconds: i128) -> Option<SignedDuration> {
    let fits = nanoseconds.unsigned_abs() < (20_000 * 12 * MEAN_MONTH).unsigned_abs();
    fits.then(|| SignedDuration::new((nanoseconds / SECOND) as i64, (nanoseconds % SECOND) as i32))
}
