//! Timestamps and durations: two classes made as a host would make its own.
//!
//! Nothing here reads the clock or the host's zone, and the zone rules are the ones compiled in.

pub(super) mod duration;
mod instant;
mod span;
pub(super) mod timestamp;

use vo_value::{Str, Value};

use crate::{Error, Kind, cost, describe, methods};
use duration::DURATION;
use instant::Timestamp;
use span::Duration;
use timestamp::TIMESTAMP;

methods!(
    pub(super) static CONSTRUCTORS: &[Method];

    /// The timestamp that `text` spells: RFC 3339, with its offset, or a date, which means its start in UTC.
    #[method("timestamp", Library, throws(Syntax))]
    #[signature("VO.(String) -> Timestamp")]
    #[hint(Number, r#"for seconds since 1970, write `VO.timestamp("1970-01-01") + VO.duration("PT1S") * seconds`"#)]
    #[example("VO.timestamp('2024-02-29T09:30:00+01:00').weekday", "4")]
    fn timestamp(cx: &mut Context, _: &Value, text: &Str) -> Result<Timestamp> {
        cx.charge(cost::CALENDAR)?;
        let hint = r#"write a date that exists as "2024-02-29", or with a time and an offset as "2024-02-29T09:30:00Z""#;
        Timestamp::parse(text).ok_or_else(|| malformed(text, "timestamp", hint))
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

#[cold]
fn malformed(text: &Str, class: &str, hint: &str) -> Error {
    Error::new(
        Kind::Syntax,
        format!("{} is not a {class}", describe(&text.into())),
    )
    .with_hint(hint)
}
