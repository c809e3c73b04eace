//! What a timestamp is: an instant, seen from a zone.

use std::fmt;
use std::sync::LazyLock;

use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase};
use jiff::{SignedDuration, Span};

use super::span::Duration;

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

/// Unlike `jiff::Zoned`, this reaches all of 9999-12-31, which data often has for "never".
pub(super) struct Timestamp {
    pub(super) local: DateTime,
    pub(super) offset: Offset,
    pub(super) zone: TimeZone,
}

impl Timestamp {
    /// Reads RFC 3339 or a date, and none of the further forms that `jiff` takes.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (local, offset) = match after_shape(text, "0000-00-00")? {
            "" => (text, Offset::UTC),
            time => {
                let rest = after_shape(time.strip_prefix(['T', 't', ' '])?, "00:00:00")?;
                let fraction = rest.strip_prefix('.').map_or(0, |digits| {
                    1 + digits
                        .bytes()
                        .take(9)
                        .take_while(u8::is_ascii_digit)
                        .count()
                });
                let offset = &rest[fraction..];
                (&text[..text.len() - offset.len()], parse_offset(offset)?)
            }
        };
        let mut time: DateTime = local.parse().ok()?;
        if local.get(17..19) == Some("60") {
            // `jiff` reads a leap second as the second before it, which would put it before most of that second.
            time = time.with().subsec_nanosecond(999_999_999).build().ok()?;
        }
        Some(Self {
            local: time,
            offset,
            zone: TimeZone::fixed(offset),
        })
    }

    /// The time from 1970-01-01T00:00:00Z, without leap seconds.
    pub(super) fn since_epoch(&self) -> SignedDuration {
        since_epoch(self.local, self.offset)
    }

    /// The same instant in `zone`, if its date there is in the years 0 to 9999.
    pub(super) fn in_zone(&self, zone: TimeZone) -> Option<Self> {
        Self::at(self.since_epoch(), zone)
    }

    /// The instant that long after the epoch, if its date in `zone` is in the years 0 to 9999.
    pub(super) fn at(since_epoch: SignedDuration, zone: TimeZone) -> Option<Self> {
        let offset = whole_minutes(zone.to_offset(for_zone_rules(since_epoch)));
        let local = EPOCH
            .checked_add(since_epoch + SignedDuration::from_secs(offset.seconds().into()))
            .ok()?;
        (local.year() >= 0).then_some(Self {
            local,
            offset,
            zone,
        })
    }

    /// The first instant at which the clocks of `zone` show `local` or a later time.
    pub(super) fn first_at(local: DateTime, zone: TimeZone) -> Option<Self> {
        let start = match zone.to_ambiguous_timestamp(local).offset() {
            AmbiguousOffset::Unambiguous { offset }
            | AmbiguousOffset::Fold { before: offset, .. } => {
                since_epoch(local, whole_minutes(offset))
            }
            AmbiguousOffset::Gap { after, .. } => {
                let before_the_gap = for_zone_rules(since_epoch(local, after));
                zone.following(before_the_gap)
                    .next()?
                    .timestamp()
                    .as_duration()
            }
        };
        Self::at(start, zone)
    }

    /// Moves by months and days on the zone's calendar, then by the exact time.
    pub(super) fn plus(&self, duration: &Duration) -> Option<Self> {
        let mut start = self.since_epoch();
        if duration.months != 0 || duration.days != 0 {
            let calendar = Span::new()
                .try_months(duration.months)
                .ok()?
                .try_days(duration.days)
                .ok()?;
            let local = self.local.checked_add(calendar).ok()?;
            let (AmbiguousOffset::Unambiguous { offset }
            | AmbiguousOffset::Gap { before: offset, .. }
            | AmbiguousOffset::Fold { before: offset, .. }) =
                self.zone.to_ambiguous_timestamp(local).offset();
            start = since_epoch(local, whole_minutes(offset));
        }
        Self::at(start + duration.time, self.zone.clone())
    }

    /// The zone's name, or its offset if it has none.
    pub(super) fn zone(&self) -> String {
        self.zone
            .iana_name()
            .map_or_else(|| offset_text(self.offset), str::to_owned)
    }
}

/// RFC 3339.
impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset {
            Offset::UTC => write!(f, "{}Z", self.local),
            offset => write!(f, "{}{}", self.local, offset_text(offset)),
        }
    }
}

/// The zone with this IANA name or fixed offset.
pub(super) fn find_zone(name: &str) -> Option<TimeZone> {
    static ZONES: LazyLock<TimeZoneDatabase> = LazyLock::new(TimeZoneDatabase::bundled);
    let named = || ZONES.get(name).ok().filter(|zone| !zone.is_unknown());
    parse_offset(name).map(TimeZone::fixed).or_else(named)
}

/// No zone changes its offset in the day or so by which `jiff`'s range falls short of ours.
pub(super) fn for_zone_rules(since_epoch: SignedDuration) -> jiff::Timestamp {
    jiff::Timestamp::from_duration(since_epoch).unwrap_or(jiff::Timestamp::MAX)
}

/// The instant at which a clock at `offset` shows `local`.
pub(super) fn since_epoch(local: DateTime, offset: Offset) -> SignedDuration {
    local.duration_since(EPOCH) - SignedDuration::from_secs(offset.seconds().into())
}

/// RFC 3339 cannot write the seconds that some offsets had in the past.
pub(super) fn whole_minutes(offset: Offset) -> Offset {
    Offset::from_seconds(offset.seconds() / 60 * 60).unwrap_or(offset)
}

fn offset_text(offset: Offset) -> String {
    let (sign, minutes) = (
        if offset.is_negative() { '-' } else { '+' },
        offset.seconds().abs() / 60,
    );
    format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
}

fn parse_offset(text: &str) -> Option<Offset> {
    if matches!(text, "Z" | "z") {
        return Some(Offset::UTC);
    }
    let digits = text
        .strip_prefix(['+', '-'])
        .filter(|digits| after_shape(digits, "00:00") == Some(""))?;
    let (hours @ ..24, minutes @ ..60) = (
        digits[..2].parse::<i32>().ok()?,
        digits[3..].parse::<i32>().ok()?,
    ) else {
        return None;
    };
    let seconds = 3600 * hours + 60 * minutes;
    Offset::from_seconds(if text.starts_with('-') {
        -seconds
    } else {
        seconds
    })
    .ok()
}

/// What follows the start of `text`, if that is like `shape`, in which `0` stands for any digit.
fn after_shape<'t>(text: &'t str, shape: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(shape.len())?;
    let fits = |(byte, wanted): (u8, u8)| byte == wanted || wanted == b'0' && byte.is_ascii_digit();
    start.bytes().zip(shape.bytes()).all(fits).then_some(rest)
}
