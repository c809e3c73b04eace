//! Timestamps and durations: two classes made as a host would make its own.
//!
//! Nothing here reads the clock or the host's zone, and the zone rules are the ones compiled in.

mod calendar;
mod directive;
pub(super) mod duration;
mod fields;
mod instant;
mod parse;
mod print;
mod scanner;
mod span;
pub(super) mod timestamp;

use vo_value::{Number, Object, Str, Value};

use super::shared::malformed;
use crate::{cost, methods};
use duration::DURATION;
use instant::Timestamp;
use span::Duration;
use timestamp::TIMESTAMP;

methods!(
    pub(super) static CONSTRUCTORS: &[Method];

    /// The timestamp that `text` spells: RFC 3339, with its offset, or a date, which means its start in UTC.
    #[method("timestamp", Library, throws(Syntax))]
    #[signature("VO.(String) -> Timestamp")]
    #[hint(Number, "for seconds since 1970, write `VO.fromEpoch(seconds)`")]
    #[example("VO.timestamp('2024-02-29T09:30:00+01:00').weekday", "4")]
    fn timestamp(cx: &mut Context, _: &Value, text: &Str) -> Result<Timestamp> {
        cx.charge(cost::CALENDAR)?;
        let hint = r#"write a date that exists as "2024-02-29", or with a time and an offset as "2024-02-29T09:30:00Z"; `VO.parseTimestamp(text)` reads other forms"#;
        Timestamp::parse(text).ok_or_else(|| malformed(text, "timestamp", hint))
    }

    /// The timestamp that `text` spells in ISO 8601, RFC 9557 or RFC 2822, or else in the strftime notation of `options.format`. A time with no offset needs `options.zone`, in which the result is seen. `disambiguation` is `"earlier"` or `"later"`, for a time that the zone's clocks skip or repeat; `firstYear` is the earliest year that two digits stand for.
    #[method("parseTimestamp", Dates, throws(Syntax, Range))]
    #[signature(
        "VO.(String, {format?: String, zone?: String, disambiguation?: String, firstYear?: Number}?) -> Timestamp"
    )]
    #[elsewhere("strptime", "parseDate")]
    #[hint(String, r#"the options are an object, such as `{format: "%d/%m/%Y"}`"#)]
    #[example(
        "VO.parseTimestamp('01/02/2024 09:30', {format: '%d/%m/%Y %H:%M', zone: 'Europe/Paris'}).asText",
        r#""2024-02-01T09:30:00+01:00""#
    )]
    fn parse_timestamp(
        cx: &mut Context,
        _: &Value,
        text: &Str,
        options: Option<&Object>,
    ) -> Result<Timestamp> {
        parse::timestamp(cx, text, options)
    }

    /// The timestamp, in UTC, `count` units after the start of 1970. `unit` is `"seconds"` by default, and may be any from `"hours"` to `"nanoseconds"`.
    #[method("fromEpoch", Dates, throws(Range))]
    #[signature("VO.(Number, String?) -> Timestamp")]
    #[elsewhere("fromtimestamp", "fromUnixTime")]
    #[example(
        "VO.fromEpoch(1700000000123, 'milliseconds').asText",
        r#""2023-11-14T22:13:20.123Z""#
    )]
    fn from_epoch(
        cx: &mut Context,
        _: &Value,
        count: &Number,
        unit: Option<&Str>,
    ) -> Result<Timestamp> {
        calendar::from_epoch(cx, count, unit)
    }

    /// The duration that `text` spells in ISO 8601, such as `"P1Y6M"`, `"P2W"` or `"-PT1H30M"`.
    #[method("duration", Library, throws(Syntax))]
    #[signature("VO.(String) -> Duration")]
    #[hint(Number, r#"multiply a unit, as in `VO.duration("PT1S") * seconds`"#)]
    #[example("VO.duration('PT90M').asHours", "1.5")]
    fn duration(cx: &mut Context, _: &Value, text: &Str) -> Result<Duration> {
        cx.charge(cost::CALENDAR)?;
        let hint =
            r#"write it in ISO 8601, such as "P30D" for 30 days or "PT1H30M" for 90 minutes"#;
        Duration::parse(text).ok_or_else(|| malformed(text, "duration", hint))
    }

    /// The type of timestamps.
    #[method("Timestamp", Library)]
    #[signature("VO -> Type")]
    #[example("VO.timestamp('2024-02-29').hasType(VO.Timestamp)", "true")]
    fn timestamp_type(_: &mut Context, _: &Value) -> Result<Value> {
        Ok(Value::from(&TIMESTAMP))
    }

    /// The type of durations.
    #[method("Duration", Library)]
    #[signature("VO -> Type")]
    #[example("'P1D'.hasType(VO.Duration)", "false")]
    fn duration_type(_: &mut Context, _: &Value) -> Result<Value> {
        Ok(Value::from(&DURATION))
    }
);
