"""MurmurHash3, versions and time zones, by the packages mmh3, semver and tzdata."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import mmh3
from semver import Version

from cases import VO, call, damaged, dice, expect, some_text, throws
from dates import term_of, text_of

# Between them these change by half an hour, at midnight, backward in summer and by a whole day.
ZONES = [
    "Europe/Paris",
    "Europe/Dublin",
    "America/St_Johns",
    "America/Sao_Paulo",
    "America/Havana",
    "Australia/Lord_Howe",
    "Pacific/Apia",
]


def some_version() -> str:
    numbers = ".".join(dice.choices(["0", "1", "1", "1", "1", "10"], k=3))
    words = ".".join(
        dice.choices(["a", "B", "0", "2", "11", "-", "1a", "9" * 25], k=dice.randint(1, 3))
    )
    return numbers + dice.choice(["", f"-{words}", f"-{words}"]) + dice.choice(["", "+1", "+0b.c"])


def versions() -> None:
    a, b = some_version(), some_version()
    order = Version.parse(a).compare(Version.parse(b))
    for method, holds in [("lessThan", order < 0), ("equals", order == 0)]:
        expect(call(method, call("version", VO, a), call("version", VO, b)), holds)
    text = damaged(a, "0a.-+_ é")
    # Short forms are ours alone.
    if text.count(".") > 1:
        expect(call("version", VO, text), text if Version.is_valid(text) else throws("syntax"))


def around_change(name: str, day: datetime) -> None:
    zone = ZoneInfo(name)
    instants = [day + timedelta(minutes=minutes) for minutes in range(-3000, 3000)]
    clocks = [instant.astimezone(zone) for instant in instants]
    change = next(at for at, time in enumerate(clocks) if time.utcoffset() != clocks[0].utcoffset())
    for distance in [-1, 0, 1, *dice.sample(range(-90, 150), 4)]:
        time = clocks[change + distance]
        term = call("inZone", term_of(instants[change + distance]), name)
        expect(call("format", term, "%c %z %Z"), time.strftime("%c %z %Z"))
        start = next(earlier for earlier in clocks if earlier.date() == time.date())
        expect(call("startOf", term, "day"), text_of(start))

        local = clocks[change - 1].replace(tzinfo=None) + timedelta(minutes=distance)
        both = sorted(local.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
        earlier, later = (text_of(instant.astimezone(zone)) for instant in both)
        for options, result in [
            ({}, earlier if earlier == later else throws("range")),
            ({"disambiguation": "earlier"}, earlier),
            ({"disambiguation": "later"}, later),
        ]:
            expect(call("parseTimestamp", VO, local.isoformat(), {"zone": name, **options}), result)


for _ in range(3000):
    text, seed = some_text(40), dice.choice([0, dice.getrandbits(32)])
    expect(call("murmur3", text, seed), mmh3.hash(text.encode(), seed, signed=False))
    versions()
for name in ZONES:
    days = [datetime(2005, 1, 1, tzinfo=UTC) + timedelta(count) for count in range(15 * 365)]
    for day in days:
        before, after = (time.astimezone(ZoneInfo(name)) for time in (day, day + timedelta(1)))
        if before.utcoffset() != after.utcoffset():
            around_change(name, day)
