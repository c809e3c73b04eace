//! What a text says of a date and a time, and whether that holds together.

use jiff::civil::{Date, DateTime, ISOWeekDate, Time, Weekday};
use jiff::tz::{Offset, TimeZone};

#[derive(Clone, Copy)]
pub(super) enum Field {
    Year,
    Month,
    Day,
    DayOfYear,
    /// The year that an ISO week belongs to.
    WeekYear,
    Week,
    /// From 1 for Monday.
    Weekday,
    Hour,
    /// From 1 to 12.
    ClockHour,
    /// 0 before noon, and 1 from then on.
    Half,
    Minute,
    Second,
    Nanosecond,
    /// In seconds.
    Offset,
}

#[derive(Default)]
pub(super) struct Fields {
    numbers: [Option<i32>; Field::Offset as usize + 1],
    pub(super) zone: Option<TimeZone>,
    /// Whether the offset is `Z` or `-00:00`, which give the instant and say nothing of the local time.
    pub(super) is_universal: bool,
}

impl Fields {
    pub(super) fn get(&self, field: Field) -> Option<i32> {
        self.numbers[field as usize]
    }

    /// `None` if the field has another value already.
    pub(super) fn set(&mut self, field: Field, value: i32) -> Option<()> {
        (*self.numbers[field as usize].get_or_insert(value) == value).then_some(())
    }

    pub(super) fn offset(&self) -> Option<Offset> {
        Offset::from_seconds(self.get(Field::Offset)?).ok()
    }

    pub(super) fn has_time(&self) -> bool {
        self.get(Field::Hour)
            .or(self.get(Field::ClockHour))
            .is_some()
    }

    /// The date and time, or else what is wrong with them.
    pub(super) fn local(&self) -> Result<DateTime, &'static str> {
        let date = self.date().ok_or("the calendar has no such day")?;
        let actual = [
            (Field::Year, date.year()),
            (Field::Month, date.month().into()),
            (Field::Day, date.day().into()),
            (Field::DayOfYear, date.day_of_year()),
            (Field::WeekYear, date.iso_week_date().year()),
            (Field::Week, date.iso_week_date().week().into()),
            (Field::Weekday, date.weekday().to_monday_one_offset().into()),
        ];
        if actual.iter().any(|&(field, value)| {
            self.get(field)
                .is_some_and(|given| given != i32::from(value))
        }) {
            return Err("its weekday, or another of its parts, does not agree with its date");
        }
        self.on(date).ok_or("a day has no such time")
    }

    fn date(&self) -> Option<Date> {
        let or_first = |field| self.get(field).unwrap_or(1) as i8;
        if let Some(year) = self.get(Field::WeekYear) {
            let weekday = Weekday::from_monday_one_offset(or_first(Field::Weekday)).ok()?;
            return Some(
                ISOWeekDate::new(year as i16, or_first(Field::Week), weekday)
                    .ok()?
                    .date(),
            );
        }
        let date = Date::new(
            self.get(Field::Year)? as i16,
            or_first(Field::Month),
            or_first(Field::Day),
        )
        .ok()?;
        match self.get(Field::DayOfYear) {
            Some(day) => date.with().day_of_year(day as i16).build().ok(),
            None => Some(date),
        }
    }

    fn on(&self, date: Date) -> Option<DateTime> {
        let or_zero = |field| self.get(field).unwrap_or(0);
        let hour = match self.get(Field::ClockHour) {
            Some(hour @ 1..=12) => hour % 12 + 12 * or_zero(Field::Half),
            Some(_) => return None,
            None => or_zero(Field::Hour),
        };
        let (minute, second, nanosecond) = (
            or_zero(Field::Minute),
            or_zero(Field::Second),
            or_zero(Field::Nanosecond),
        );
        let time = match (hour, minute, second, nanosecond) {
            _ if self.get(Field::Hour).is_some_and(|given| given != hour) => return None,
            (24, 0, 0, 0) => return Some(date.tomorrow().ok()?.into()),
            // A leap second keeps its order this way.
            (_, _, 60, _) => Time::new(hour as i8, minute as i8, 59, 999_999_999),
            _ => Time::new(hour as i8, minute as i8, second as i8, nanosecond),
        };
        Some(date.to_datetime(time.ok()?))
    }
}
