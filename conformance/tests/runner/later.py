"""The Python implementation, with just enough of `streams` and `library` to plant faults in.

Its streams are not lazy, and it knows only the paths and the zone that the tests need.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from decimal import Decimal

from vo import protocol
from vo.evaluator import EMPTY, apply, run
from vo.table import method
from vo.values import CLASSES, PARENTS, Value, fault, require


@dataclass(frozen=True)
class Stream:
    elements: list[Value]


class Label:
    pass


class Each:
    pass


for kind, name in {Stream: "Stream", Label: "Label", Each: "Each", datetime: "Timestamp"}.items():
    CLASSES[kind], PARENTS[name] = name, "Value"

HOURS_AHEAD = {"America/Asuncion": -3}


def collected(value: Value) -> Value:
    match value:
        case Stream(elements):
            return [collected(element) for element in elements]
        case list():
            return [collected(element) for element in value]
        case dict():
            return {name: collected(part) for name, part in value.items()}
    return value


def end_of_slice(end: Value, absent: int, length: int) -> int:
    if end is None:
        return absent
    if require(end, "Number") != int(end):
        raise fault("range", "an index is a whole number")
    return min(max(int(end) + (length if end < 0 else 0), 0), length)


@method("Array String", "locate", ["Array"])
def locate(target: Value, path: Value) -> Value:
    part, length = path[0], len(target)
    if not part.keys() <= {"from", "upto"}:
        raise fault("type", "a slice has only from and upto")
    start = end_of_slice(part.get("from"), 0, length)
    stop = max(start, end_of_slice(part.get("upto"), length, length))
    found = {"from": Decimal(start), "upto": Decimal(stop)}
    return Stream([{"value": target[start:stop], "path": [found]}])


@method("Object", "update", ["Array", "Combiner"])
def update(target: Value, path: Value, function: Value) -> Value:
    old = target[path[0]]
    new = apply(function, [old], EMPTY)
    return {**target, path[0]: new.elements[0] if isinstance(new, Stream) else new}


@method("Timestamp", "inZone", ["String"])
def in_zone(instant: datetime, zone: str) -> Value:
    return instant.astimezone(timezone(timedelta(hours=HOURS_AHEAD[zone])))


method("Array", "asStream", [])(Stream)
method("VO", "each", [])(lambda _: Each())
method("VO", "label", ["Combiner"])(lambda _, function: Stream(apply(function, [Label()], EMPTY)))
method("VO", "timestamp", ["String"])(lambda _, text: datetime.fromisoformat(text))
method("Timestamp", "hour", [])(lambda instant: Decimal(instant.hour))

protocol.serve(lambda document, context: collected(run(document, context)))
