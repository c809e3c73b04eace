"""The shapes of JSON values, and random values that mostly fit them."""

from dataclasses import dataclass
from random import Random

from random_data import Json


@dataclass(frozen=True)
class ArrayOf:
    element: "Shape"


@dataclass(frozen=True)
class Record:
    fields: tuple[tuple[str, "Shape"], ...]


# A string is one of the scalar shapes, or "any".
Shape = str | ArrayOf | Record

NAMES = ["a", "b", "c", "id", "key", "value", "if", "x y", "é"]
# Halves and quarters are exact both as decimals and as doubles.
NUMBERS = [0, 1, 1, 2, 2, 3, 4, 5, 7, 10, 12, 42, 100, -1, -2, -3, -8, 0.5, 1.5, 2.25, -1.5]
WORDS = [
    *["a", "b", "ab", "abc", "aab", "Ab", "id", "key", "x", "foo", "BAR", "1", "12", "007", "2.5"],
    *["é", "É", "日本", "😀", " ", " ", ",", ", ", "-", "_", ".", "/", "\n", "\t", "<b>", "{x}"],
    *['"', "'", "\\", "%", "&", "=", "[", "$"],
]
RARE_WORDS = ["\r\n", "\x00", "\x7f", "\x1b", "\u00a0", "\u0301", "\u0663"]
# The share of values that ignore their shape, and of properties that are left out.
MISFITS = 0.015
ABSENT = 0.05


def random_shape(random: Random, depth: int) -> Shape:
    if depth <= 0 or random.random() < 0.3:
        return random.choices(["number", "string", "boolean", "any"], [8, 6, 1, 1])[0]
    if random.random() < 0.5:
        return ArrayOf(random_shape(random, depth - 1))
    return random_record(random, depth)


def random_record(random: Random, depth: int) -> Record:
    names = random.sample(NAMES, random.randint(1, 4))
    return Record(tuple((name, random_shape(random, depth - 1)) for name in names))


def random_text(random: Random, most_words: int = 4) -> str:
    count = random.randint(random.random() > 0.1, most_words)
    return "".join(
        random.choice(RARE_WORDS if random.random() < 0.02 else WORDS) for _ in range(count)
    )


def random_value(random: Random, shape: Shape) -> Json:
    match "any" if random.random() < MISFITS else shape:
        case ArrayOf(element):
            length = random.choice([0, 1, 2, 2, 3, 3, 3, 4, 5])
            return [random_value(random, element) for _ in range(length)]
        case Record(fields):
            present = [field for field in fields if random.random() > ABSENT]
            return {name: random_value(random, part) for name, part in present}
        case "number":
            return random.choice(NUMBERS)
        case "string":
            return random_text(random)
        case "boolean":
            return random.random() < 0.6
    return None if random.random() < 0.3 else random_value(random, random_shape(random, 1))
