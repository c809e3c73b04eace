//! The class `Timestamp`.

use jiff::tz::TimeZone;
use vo_value::{Comparison, Custom, Number, Opaque, Str, Type, Value, types};

use super::duration::in_units;
use super::instant::{Timestamp, find_zone};
use super::span::{Duration, SECOND};
use super::{calendar, print};
use crate::{Class, Context, Error, Kind, Methods, ORDERED, Result, cost, describe, methods};

pub(crate) static TIMESTAMP: Type = Type::new(Timestamp::NAME)
    .casting_from(|value| Timestamp::parse(value.as_str()?).map(Value::custom))
    .with_behaviour(&TABLE);

pub(crate) static TABLE: Methods = Methods::new(&[
    ORDERED,
    CALCULATIONS,
    calendar::METHODS,
    print::METHODS,
    FIELDS,
]);

impl Class for Timestamp {
    const NAME: &'static str = "Timestamp";
}

impl Custom for Timestamp {
    fn class(&self) -> &'static Type {
        &TIMESTAMP
    }

    fn display(&self) -> Str {
        self.to_string().into()
    }

    fn json_form(&self) -> Option<Value> {
        Some(self.display().into())
    }

    fn total_order(&self, other: &Opaque) -> Comparison {
        let other = other.downcast_ref::<Self>();
        other
            .map(|other| self.since_epoch().cmp(&other.since_epoch()))
            .into()
    }

    fn cast_toward(&self, class: &'static Type) -> Option<Value> {
        (class == &types::STRING).then(|| self.display().into())
    }
}

impl From<Timestamp> for Value {
    fn from(timestamp: Timestamp) -> Self {
        Self::custom(timestamp)
    }
}

methods!(
    static CALCULATIONS: &[Method];

    /// The timestamp `duration` later. Months and days move on its zone's calendar, and a day that the month lacks becomes its last. In text, `t + duration`.
    #[method("plus", Library, throws(Range), intrinsic = Plus)]
    #[signature("Timestamp.(Duration) -> Timestamp")]
    #[hint(Value, r#"add a duration, such as `VO.duration("P1D")`"#)]
    #[example(
        "(VO.timestamp('2024-01-31') + VO.duration('P1M')).date",
        r#""2024-02-29""#
    )]
    fn plus(cx: &mut Context, timestamp: &Timestamp, duration: &Duration) -> Result<Timestamp> {
        cx.charge(cost::CALENDAR)?;
        timestamp.plus(duration).ok_or_else(out_of_range)
    }

    /// For a duration, the timestamp that much earlier; for a timestamp, the exact duration since it. In text, `t - other`.
    #[method("minus", Library, throws(Type, Range), intrinsic = Minus)]
    #[signature("Timestamp.(Duration) -> Timestamp; Timestamp.(Timestamp) -> Duration")]
    #[example(
        "(VO.timestamp('2024-03-01') - VO.timestamp('2024-02-01')).asDays",
        "29"
    )]
    fn minus(cx: &mut Context, timestamp: &Timestamp, other: &Value) -> Result<Value> {
        if let Some(duration) = other.downcast_ref::<Duration>() {
            return plus(cx, timestamp, &duration.negated()).map(Value::from);
        }
        let Some(earlier) = other.downcast_ref::<Timestamp>() else {
            let message = format!(
                "`minus` needs a duration or a timestamp, but got {}",
                describe(other)
            );
            return Err(Error::new(Kind::Type, message)
                .with_hint("make one with `VO.duration(text)` or `VO.timestamp(text)`"));
        };
        cx.charge(cost::CALENDAR)?;
        Ok(Duration::exact(timestamp.since_epoch() - earlier.since_epoch()).into())
    }

    /// The same instant as seen in `zone`: an IANA name such as `"Europe/Paris"`, or an offset such as `"+05:30"`.
    #[method("inZone", Library, throws(Range))]
    #[signature("Timestamp.(String) -> Timestamp")]
    #[hint(Number, r#"write an offset as text, such as `"+02:00"`"#)]
    #[example(
        "VO.timestamp('2024-07-01').inZone('Europe/Paris').asText",
        r#""2024-07-01T02:00:00+02:00""#
    )]
    fn in_zone(cx: &mut Context, timestamp: &Timestamp, zone: &Str) -> Result<Timestamp> {
        let found = zone_named(cx, zone)?;
        timestamp.in_zone(found).ok_or_else(out_of_range)
    }

    /// The name of the timestamp's zone, or its offset if the zone has no name.
    #[method("zone", Library)]
    #[signature("Timestamp -> String")]
    #[example("VO.timestamp('2024-07-01T12:00:00+02:00').zone", r#""+02:00""#)]
    fn zone(cx: &mut Context, timestamp: &Timestamp) -> Result<String> {
        cx.charge(cost::CALENDAR)?;
        Ok(timestamp.zone())
    }

    /// The date in the timestamp's zone, as a string.
    #[method("date", Library)]
    #[signature("Timestamp -> String")]
    #[example("VO.timestamp('2024-07-01T23:30:00-04:00').date", r#""2024-07-01""#)]
    fn date(cx: &mut Context, timestamp: &Timestamp) -> Result<String> {
        cx.charge(cost::CALENDAR)?;
        Ok(timestamp.local.date().to_string())
    }

    /// The seconds since 1970-01-01T00:00:00Z, with their fraction and without leap seconds.
    #[method("epochSeconds", Library)]
    #[signature("Timestamp -> Number")]
    #[elsewhere("unix")]
    #[example("VO.timestamp('1970-01-01T00:01:00.5Z').epochSeconds", "60.5")]
    fn epoch_seconds(cx: &mut Context, timestamp: &Timestamp) -> Result<Number> {
        in_units(cx, timestamp.since_epoch().as_nanos(), SECOND)
    }
);

macro_rules! fields {
    ($($name:literal, $function:ident, $doc:literal, $source:literal, $outcome:literal, |$local:ident| $field:expr;)*) => {
        methods!(
            static FIELDS: &[Method];
            $(
                #[doc = $doc]
                #[method($name, Library)]
                #[signature("Timestamp -> Number")]
                #[example($source, $outcome)]
                fn $function(_: &mut Context, timestamp: &Timestamp) -> Result<i64> {
                    let $local = timestamp.local;
                    Ok($field.into())
                }
            )*
        );
    };
}

fields! {
    "year", year, "The year in the timestamp's zone, from 0 to 9999.",
        "VO.timestamp('2024-02-29').year", "2024", |local| local.year();
    "month", month, "The month in the timestamp's zone, from 1 to 12.",
        "VO.timestamp('2024-02-29').month", "2", |local| local.month();
    "day", day, "The day of the month in the timestamp's zone, from 1 to 31.",
        "VO.timestamp('2024-02-29').day", "29", |local| local.day();
    "hour", hour, "The hour in the timestamp's zone, from 0 to 23.",
        "VO.timestamp('2024-02-29T09:30:15+01:00').hour", "9", |local| local.hour();
    "minute", minute, "The minute in the timestamp's zone, from 0 to 59.",
        "VO.timestamp('2024-02-29T09:30:15+01:00').minute", "30", |local| local.minute();
    "second", second, "The whole second, from 0 to 59.",
        "VO.timestamp('2024-02-29T09:30:15.25Z').second", "15", |local| local.second();
    "nanosecond", nanosecond, "The fraction of the second, in nanoseconds.",
        "VO.timestamp('2024-02-29T09:30:15.25Z').nanosecond", "250000000", |local| local.subsec_nanosecond();
    "weekday", weekday, "The day of the week in the timestamp's zone, from 1 for Monday to 7 for Sunday.",
        "VO.timestamp('2024-03-03').weekday", "7", |local| local.weekday().to_monday_one_offset();
    "dayOfYear", day_of_year, "The day of the year in the timestamp's zone, from 1 to 366.",
        "VO.timestamp('2024-02-29').dayOfYear", "60", |local| local.day_of_year();
}

/// The zone that an argument names.
pub(super) fn zone_named(cx: &mut Context<'_>, name: &Str) -> Result<TimeZone> {
    cx.charge(2 * cost::CALENDAR)?;
    cx.charge_text(name.len())?;
    find_zone(name).ok_or_else(|| {
        Error::new(Kind::Range, format!("{} is no time zone", describe(&name.into())))
            .with_hint(r#"use an IANA name such as "America/New_York" or "UTC", or an offset such as "-05:00""#)
    })
}

#[cold]
pub(super) fn out_of_range() -> Error {
    Error::new(
        Kind::Range,
        "the timestamp would be outside the years 0 to 9999",
    )
}
