"""Random data that favours the edges: word sizes, far exponents, wide characters, near misses."""

import json
from decimal import Decimal
from random import Random
from typing import Any, TypeAlias

Json: TypeAlias = Any

NAMES = ["a", "b", "c", "10", "2", "", "é😀", "names"]
CHARACTERS = 'abcZ 1"\\/\n\x00\x1f\x7fé€\u0301\u2028\uffff😀'
EDGES = [2**31, 2**32, 2**53, 2**63, 2**64, 2**127, 10**18, 10**19]
CODES = [0, 10, 97, 233, 0xD7FF, 0xE000, 0xFFFF, 0x1F600, 0x10FFFF]
NOT_CODES = [-1, 0xD800, 0xDFFF, 0x110000, Decimal("97.5")]


def text_of(value: Json) -> str:
    """JSON text that keeps the spelling of each Decimal."""
    if isinstance(value, list):
        return "[" + ",".join(map(text_of, value)) + "]"
    if isinstance(value, dict):
        return "{" + ",".join(f"{text_of(k)}:{text_of(v)}" for k, v in value.items()) + "}"
    return str(value) if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)


class Data(Random):
    """A seeded source of data. Each method named for a sort gives a value of that sort."""

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def boolean(self) -> bool:
        return self.chance(0.5)

    def number(self) -> Json:
        if self.chance(0.4):
            return self.randint(-3, 9)
        edge = self.choice([1, -1]) * self.choice(EDGES) + self.randint(-1, 1)
        digits = self.choice([edge, self.randint(-999, 999), self.getrandbits(100)])
        exponent = self.choice([0, 0, 0, -1, -2, -2, 1, -18, 19, 100, -102, 400, -400])
        return Decimal(f"{digits}e{exponent}")

    def index(self) -> Json:
        odd = [-1, Decimal("0.5"), Decimal("1.0"), 9, 2**64]
        return self.choice(odd if self.chance(0.08) else [0, 0, 0, 1, 1, 2])

    def code(self) -> Json:
        return self.choice(NOT_CODES if self.chance(0.05) else CODES)

    def codes(self) -> Json:
        return [self.code() for _ in range(self.randint(0, 4))]

    def name(self) -> str:
        return self.choice(NAMES if self.chance(0.3) else NAMES[:2])

    def string(self) -> str:
        return "".join(self.choices(CHARACTERS, k=self.choice([0, 2, 3, 4, 5, 8, 30])))

    def text(self) -> str:
        """JSON text, sometimes with one character changed."""
        text = text_of(self.anything())
        if self.chance(0.25):
            at = self.randrange(len(text))
            text = text[:at] + self.choice(["", " ", ",", "0", "\\", '"', "]"]) + text[at + 1 :]
        return text

    def array(self, depth: int = 2) -> Json:
        return [self.anything(depth - 1) for _ in range(self.choice([0, 2, 3, 3, 4, 5]))]

    def object(self, depth: int = 2) -> Json:
        names = [self.name() for _ in range(self.choice([0, 3, 4, 6]))]
        return {name: self.anything(depth - 1) for name in names}

    def anything(self, depth: int = 2) -> Json:
        if depth > 0 and self.chance(0.35):
            return self.array(depth) if self.boolean() else self.object(depth)
        return self.choice([lambda: None, self.boolean, self.number, self.string])()
