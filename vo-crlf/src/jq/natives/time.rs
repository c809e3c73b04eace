//! Dates, all in UTC: as seconds since 1970, as text, and *broken down* into an array of fields.

use jaq_core::native::Fun;
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::fmt::strtime::{self, BrokenDownTime};
use jiff::tz::{Offset, TimeZone};
use vo_methods::{Context, Error, Kind, Result};
use vo_value::{Array, Value};

use super::numbers::float;
use super::{plain, string};
use crate::jq::run::Types;
use crate::jq::value::{from_float, unfit};

const ISO_8601: &str = "%Y-%m-%dT%H:%M:%SZ";

const DATE_STEPS: usize = 30;

/// The most that one byte of a format can print.
const BYTES_PER_FORMAT_BYTE: usize = 64;

pub(super) fn natives() -> Vec<Fun<Types>> {
    plain! {
        "gmtime"/0 => |cx, input, []| Ok(broken_down(instant(cx, &input)?)),
        "mktime"/0 => |cx, input, []| Ok(instant(cx, &input)?.as_second().into()),
        "strftime"/1 => |cx, input, [layout]| format(cx, &input, string("strftime", &layout)?),
        "todate"/0 => |cx, input, []| format(cx, &input, ISO_8601),
        "todateiso8601"/0 => |cx, input, []| format(cx, &input, ISO_8601),
        "strptime"/1 => |cx, input, [layout]| parse(cx, &input, string("strptime", &layout)?).map(broken_down),
        "fromdate"/0 => |cx, input, []| Ok(parse(cx, &input, ISO_8601)?.as_second().into()),
        "fromdateiso8601"/0 => |cx, input, []| Ok(parse(cx, &input, ISO_8601)?.as_second().into()),
    }
}

fn out_of_range(error: impl std::fmt::Display) -> Error {
    Error::new(Kind::Range, format!("the date is out of range: {error}"))
}

/// The instant that seconds or a broken-down date stand for.
fn instant(cx: &mut Context<'_>, value: &Value) -> Result<Timestamp> {
    cx.charge(DATE_STEPS)?;
    let Value::Array(fields) = value else {
        let microseconds = (float(cx, "a date", value)? * 1e6).round();
        return Timestamp::from_microsecond(microseconds as i64).map_err(out_of_range);
    };
    let Some([year, month, day, hour, minute, second]) = fields.first_chunk() else {
        return Err(unfit("a broken-down date", "six numbers", value));
    };
    // These casts saturate, so a field that is too large stays so.
    let year = float(cx, "a date", year)? as i16;
    let mut field = |value, base: f64| float(cx, "a date", value).map(|field| (field + base) as i8);
    let (month, day) = (field(month, 1.0)?, field(day, 0.0)?);
    let (hour, minute, second) = (field(hour, 0.0)?, field(minute, 0.0)?, field(second, 0.0)?);
    let date = DateTime::new(year, month, day, hour, minute, second, 0);
    date.and_then(|date| Offset::UTC.to_timestamp(date))
        .map_err(out_of_range)
}

/// Months and days of the year count from 0, and days of the week from Sunday.
fn broken_down(instant: Timestamp) -> Value {
    let date = Offset::UTC.to_datetime(instant);
    let microseconds = i32::from(date.second()) * 1_000_000 + date.subsec_nanosecond() / 1000;
    Value::from(Array::from(vec![
        date.year().into(),
        (date.month() - 1).into(),
        date.day().into(),
        date.hour().into(),
        date.minute().into(),
        from_float(f64::from(microseconds) / 1e6),
        date.weekday().to_sunday_zero_offset().into(),
        (date.day_of_year() - 1).into(),
    ]))
}

fn format(cx: &mut Context<'_>, date: &Value, layout: &str) -> Result<Value> {
    let date = instant(cx, date)?.to_zoned(TimeZone::UTC);
    cx.reserve(layout.len() * BYTES_PER_FORMAT_BYTE)?;
    let text = strtime::format(layout, &date).map(Value::from);
    text.map_err(|error| Error::new(Kind::Syntax, format!("the date cannot be written: {error}")))
}

fn parse(cx: &mut Context<'_>, text: &Value, layout: &str) -> Result<Timestamp> {
    let text = string("reading a date", text)?;
    cx.charge(DATE_STEPS + text.len() + layout.len())?;
    let instant =
        BrokenDownTime::parse(layout, text.as_str()).and_then(|fields| match fields.timestamp() {
            Some(instant) => Ok(instant),
            None => fields
                .offset()
                .unwrap_or(Offset::UTC)
                .to_timestamp(fields.to_datetime()?),
        });
    instant.map_err(|error| {
        Error::new(
            Kind::Syntax,
            format!("the date does not fit its format: {error}"),
        )
    })
}
