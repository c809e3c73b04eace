"""Prints cases as lines of JSON: a term, and its result or {"throws": kind}.

A term is a value, "@VO" for the ambient object, or {"call": method, "on": [target, arguments...]}.
"""

import json
import random
from decimal import Decimal

VO = "@VO"
dice = random.Random(14)


def call(method: str, *operands: object) -> object:
    return {"call": method, "on": list(operands)}


def throws(kind: str) -> object:
    return {"throws": kind}


def text_of(value: object) -> str:
    """JSON, with every digit of a Decimal."""
    if isinstance(value, dict):
        return "{" + ",".join(f'"{name}":{text_of(part)}' for name, part in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(text_of, value)) + "]"
    return str(value) if isinstance(value, Decimal) else json.dumps(value)


def expect(term: object, result: object) -> None:
    print(text_of([term, result]))


def some_text(longest: int) -> str:
    return "".join(dice.choices("abzAZ09 -._~%+/?=>&\0\n\x7féÿ€😀", k=dice.randint(0, longest)))


def damaged(text: str, alphabet: str) -> str:
    """The text with a character put in, left out or replaced."""
    at = dice.randint(0, len(text))
    return text[:at] + dice.choice(["", dice.choice(alphabet)]) + text[at + dice.randint(0, 1) :]
