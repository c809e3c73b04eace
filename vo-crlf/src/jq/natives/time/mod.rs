//! Dates, all in UTC: as seconds since 1970, as text, and *broken down* into an array of fields.
//!
//! jq hands formats to the C library, so they are read here as GNU's does in the C locale.

mod read;
mod write;

use jaq_core::native::Fun;
use jiff::SignedDuration;
use jiff::civil::{self, DateTime};
use vo_methods::{Context, Error, Kind, Result};
use vo_value::{Array, Number, Value};

use super::numbers::float;
use super::{array, plain, string};
use crate::jq::cost;
use crate::jq::run::Types;
use crate::jq::value::wrong_type;

const ISO_8601: &str = "%Y-%m-%dT%H:%M:%SZ";
const EPOCH: DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);

const DAYS: [&str; 7] = [
    "Sunday",
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
];
const MONTHS: [&str; 12] = [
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

/// The year, the month from 0, the day, the hour, the minute, the second, the weekday from Sunday as 0, and the day of the year from 0.
type Fields = [i64; 8];

pub(super) fn natives() -> Vec<Fun<Types>> {
    plain! {
        "gmtime", 0 => gmtime,
        "mktime", 0 => |cx, input, []| {
            array("mktime", &input)?;
            Ok(seconds(date(cx, &input)?).into())
        },
        "strftime", 1 => |cx, input, [layout]| format(cx, &input, string("strftime", &layout)?),
        "todate", 0 => |cx, input, []| format(cx, &input, ISO_8601),
        "todateiso8601", 0 => |cx, input, []| format(cx, &input, ISO_8601),
        "strptime", 1 => |cx, input, [layout]| {
            let (fields, rest) = read::fields(cx, string("strptime", &input)?, string("strptime", &layout)?)?;
            cx.reserve(rest.len())?;
            let rest = (!rest.is_empty()).then(|| rest.into());
            Ok(Array::from_iter(fields.map(Value::from).into_iter().chain(rest)).into())
        },
        "fromdate", 0 => from_iso_8601,
        "fromdateiso8601", 0 => from_iso_8601,
    }
}

/// The format that a conversion such as `%F` is short for.
fn expansion(conversion: char) -> Option<&'static str> {
    Some(match conversion {
        'c' => "%a %b %e %H:%M:%S %Y",
        'D' | 'x' => "%m/%d/%y",
        'F' => "%Y-%m-%d",
        'r' => "%I:%M:%S %p",
        'R' => "%H:%M",
        'T' | 'X' => "%H:%M:%S",
        _ => return None,
    })
}

fn from_iso_8601(cx: &mut Context<'_>, input: Value, []: [Value; 0]) -> Result<Value> {
    let (fields, _) = read::fields(cx, string("fromdate", &input)?, ISO_8601)?;
    Ok(seconds(carried(fields)?).into())
}

fn gmtime(cx: &mut Context<'_>, input: Value, []: [Value; 0]) -> Result<Value> {
    let number = input
        .as_number()
        .ok_or_else(|| wrong_type("gmtime", "a number", &input))?;
    let mut fields = broken_down(date(cx, &input)?).map(Number::from);
    let fraction = cx.calculate(number, number, |n, _, digits| n.minus(&n.floor(), digits))?;
    fields[5] = cx.calculate(&fields[5], &fraction, Number::plus)?;
    Ok(Array::from_iter(fields.map(Value::from)).into())
}

fn format(cx: &mut Context<'_>, value: &Value, layout: &str) -> Result<Value> {
    let date = date(cx, value)?;
    write::text(cx, date, layout).map(Value::from)
}

/// The date that seconds or a broken-down date stand for. Fractions are dropped.
fn date(cx: &mut Context<'_>, value: &Value) -> Result<DateTime> {
    cx.charge(cost::DATE)?;
    let Value::Array(given) = value else {
        return after(EPOCH, float(cx, "a date", value)? as i64);
    };
    let mut fields = [1900, 0, 0, 0, 0, 0, 0, 0];
    for (field, given) in fields.iter_mut().zip(given) {
        // The cast saturates, as jq's does.
        *field = (float(cx, "a date", given)? as i32).into();
    }
    carried(fields)
}

/// A field that is out of its range is carried over into the next larger.
fn carried([year, month, day, hour, minute, second, ..]: Fields) -> Result<DateTime> {
    let year = i16::try_from(year + month.div_euclid(12)).map_err(out_of_range)?;
    let start = DateTime::new(year, month.rem_euclid(12) as i8 + 1, 1, 0, 0, 0, 0);
    let seconds = (((day - 1) * 24 + hour) * 60 + minute) * 60 + second;
    after(start.map_err(out_of_range)?, seconds)
}

fn after(start: DateTime, seconds: i64) -> Result<DateTime> {
    start
        .checked_add(SignedDuration::from_secs(seconds))
        .map_err(out_of_range)
}

fn out_of_range<E>(_: E) -> Error {
    Error::new(Kind::Range, "the date is outside the years -9999 to 9999")
}

fn seconds(date: DateTime) -> i64 {
    date.duration_since(EPOCH).as_secs()
}

fn broken_down(date: DateTime) -> Fields {
    [
        date.year().into(),
        (date.month() - 1).into(),
        date.day().into(),
        date.hour().into(),
        date.minute().into(),
        date.second().into(),
        date.weekday().to_sunday_zero_offset().into(),
        (date.day_of_year() - 1).into(),
    ]
}
