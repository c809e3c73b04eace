"""Reading, writing and counting timestamps, by datetime and email.utils."""

import calendar
from datetime import UTC, datetime, timedelta, timezone
from email.utils import format_datetime

from cases import VO, call, dice, expect

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
DIRECTIVES = "aAbBcdfGHIjmMpSuUVwWxXyYz%"
FORMATS = [
    "%d/%m/%Y %H:%M:%S.%f %z",
    "%A, %B %d, %Y at %I:%M %p %z",
    "%Y%m%d%H%M%S%z",
    "%j of %Y, %H h %z",
    "%G-%V-%u %H %z",
    "%a %d %b %y %H.%M %z",
]


def text_of(time: datetime) -> str:
    local, offset = time.isoformat(timespec="microseconds")[:26], time.isoformat()[-6:]
    return local.rstrip("0").rstrip(".") + offset.replace("+00:00", "Z")


def term_of(time: datetime) -> object:
    return call("timestamp", VO, text_of(time))


def some_time() -> datetime:
    zone = timezone(timedelta(minutes=dice.choice([0, 15 * dice.randint(-56, 56)])))
    since = timedelta(
        dice.randint(-300_000, 2_900_000), dice.randrange(86_400), dice.randrange(10**6)
    )
    return (EPOCH + since).astimezone(zone)


def reading(time: datetime) -> None:
    forms = ["%Y%m%dT%H%M%S,%f%z", "%G-W%V-%uT%H:%M%z", "%Y-%m-%d %H%z", "%GW%V%uT%H%M%z"]
    for text in [time.isoformat(), *map(time.strftime, forms)]:
        expect(call("parseTimestamp", VO, text), text_of(datetime.fromisoformat(text)))
    expect(call("parseTimestamp", VO, format_datetime(time)), text_of(time.replace(microsecond=0)))
    for form in FORMATS:
        # Python takes two digits for a year from 1969 on, and does not check the weekday.
        if "%y" not in form or 1969 <= time.year <= 2068:
            text, options = time.strftime(form), {"format": form, "firstYear": 1969}
            expect(
                call("parseTimestamp", VO, text, options), text_of(datetime.strptime(text, form))
            )
    count = (time - EPOCH) // timedelta(microseconds=1)
    expect(call("fromEpoch", VO, count, "microseconds"), text_of(time.astimezone(UTC)))


def months_later(time: datetime, months: int) -> datetime:
    year, month = divmod(12 * time.year + time.month - 1 + months, 12)
    return time.replace(year, month + 1, min(time.day, calendar.monthrange(year, month + 1)[1]))


def counting(time: datetime) -> None:
    day = time.replace(hour=0, minute=0, second=0, microsecond=0)
    starts = {
        "year": day.replace(month=1, day=1),
        "quarter": day.replace(month=max(m for m in (1, 4, 7, 10) if m <= day.month), day=1),
        "month": day.replace(day=1),
        "week": day - timedelta(day.weekday()),
        "day": day,
        "hour": day.replace(hour=time.hour),
    }
    for unit, start in starts.items():
        expect(call("startOf", term_of(time), unit), text_of(start))
    slip = timedelta(dice.randint(-2, 2), dice.randint(-1, 1))
    other = (months_later(time, dice.randint(-40, 40)) + slip).astimezone(UTC)
    sign, months = (1 if other > time else -1), 0
    while (other - months_later(time, months + sign)) * sign >= timedelta(0):
        months += sign
    counts = {"months": months, "years": int(months / 12)}
    for unit in ("weeks", "days", "hours", "milliseconds"):
        counts[unit] = sign * (abs(other - time) // timedelta(**{unit: 1}))
    for unit, count in counts.items():
        expect(call("until", term_of(time), term_of(other), unit), count)


if __name__ == "__main__":
    pattern = " ".join(f"%{letter}" for letter in DIRECTIVES)
    for _ in range(500):
        time = some_time()
        recent = months_later(time.replace(2000, 1), dice.randint(-300, 700))
        for each in (time, recent):
            expect(call("format", term_of(each), pattern), each.strftime(pattern))
            reading(each)
            counting(each)
