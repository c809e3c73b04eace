"""Reading and writing JSON text."""

import json
import re
from collections.abc import Callable, Iterator
from decimal import Decimal

from . import budget, numbers
from .values import Thrown, Value, fault

SPACE = re.compile(r"[ \t\n\r]*")
NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")
STRING = re.compile(r'"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"')
SURROGATE = re.compile("[\ud800-\udfff]")
WORDS = {"null": None, "true": True, "false": False}


class Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0

    def value(self, level: int) -> Value:
        if self.eat("["):
            return [self.value(level + 1) for _ in self.members("]", level + 1)]
        if self.eat("{"):
            return {self.name(): self.value(level + 1) for _ in self.members("}", level + 1)}
        for word, value in WORDS.items():
            if self.eat(word):
                return value
        number = self.match(NUMBER)
        return numbers.read(number) if number else self.string("a value")

    def members(self, closer: str, level: int) -> Iterator[None]:
        """Pauses where each element or property starts."""
        budget.check("nesting", level)
        if self.eat(closer):
            return
        yield
        while self.eat(","):
            yield
        if not self.eat(closer):
            raise self.expected(f"a comma or {closer}")

    def name(self) -> str:
        name = self.string("a name")
        if not self.eat(":"):
            raise self.expected("a colon")
        return name

    def string(self, wanted: str) -> str:
        self.match(SPACE)
        token = self.match(STRING)
        if not token:
            raise self.expected(wanted)
        string: str = json.loads(token)
        if SURROGATE.search(string):
            raise self.expected("a string without lone surrogates")
        return string

    def eat(self, token: str) -> bool:
        self.match(SPACE)
        found = self.text.startswith(token, self.at)
        self.at += len(token) if found else 0
        return found

    def match(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found[0] if found else ""

    def expected(self, wanted: str) -> Thrown:
        return fault("syntax", f"expected {wanted} at character {self.at + 1} of the JSON text")


def read(text: str) -> Value:
    reader = Reader(text)
    value = reader.value(0)
    reader.match(SPACE)
    if reader.at < len(text):
        raise reader.expected("the end")
    return value


def refuse(_: Value) -> str:
    raise fault("type", "only plain data has JSON text")


def write(value: Value, not_data: Callable[[Value], str] = refuse) -> str:
    """The canonical text, with `not_data` giving the text of each part that is not data."""
    budget.spend(1)
    if isinstance(value, list):
        text = "[" + ",".join([write(element, not_data) for element in value]) + "]"
    elif isinstance(value, dict):
        properties = [f"{write(name)}:{write(part, not_data)}" for name, part in value.items()]
        text = "{" + ",".join(properties) + "}"
    elif isinstance(value, Decimal):
        text = numbers.write(value)
    elif value is None or isinstance(value, bool | str):
        text = json.dumps(value, ensure_ascii=False)
    else:
        text = not_data(value)
    budget.check("memory", len(text))
    return text
