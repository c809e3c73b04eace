"""Compares a server's `JSONLogic-js` with json-logic-js, on seeded rules and data.

Run `npm install` in this folder first. Two answers may differ only where the evaluation in
json-logic-js met one of the differences that the specification lists.

Exits with 0 if nothing else differs, 1 if something does, and 2 if a server fails.
"""

import argparse
import json
import math
import shlex
import sys
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from differential import SHOWN, ServerError, responses
from jsonlogic_rules import UNKNOWN, Rules
from random_data import Json, text_of

PEER = shlex.join(["node", str(Path(__file__).with_name("jsonlogic_peer.mjs"))])

# The rows of the specification's table of differences, the rarest first.
ALLOWANCES = [
    "unknown operators",
    "data as rules",
    "inherited names",
    "negative zero",
    "identity",
    "half characters",
    "undefined",
    "rounding",
]
# More than this share would mean that the allowances hide too much.
MOST_ALLOWED = 0.02


def is_rounded(name: str, operands: list[Decimal], result: Decimal | None) -> bool:
    """Whether an operation on finite doubles missed the exact result."""
    first, *rest = map(Fraction, operands)
    if name in "/%" and rest[0] == 0:
        return False
    match name:
        case "+":
            exact = first + sum(rest)
        case "*":
            exact = math.prod(rest, start=first)
        case "-":
            exact = first - rest[0]
        case "/":
            exact = first / rest[0]
        case _:
            exact = first - math.trunc(first / rest[0]) * rest[0]
    return result is None or exact != Fraction(result)


def typed(value: Json) -> Json:
    """A form in which == tells 1 from true."""
    if isinstance(value, dict):
        return {name: typed(part) for name, part in value.items()}
    return [typed(part) for part in value] if isinstance(value, list) else (type(value), value)


def verdict(ours: Json, theirs: Json) -> str:
    """`same`, `different`, or the allowance that covers the difference."""
    if "error" in ours and "error" in theirs:
        return "same"
    if "value" in ours and "value" in theirs and typed([ours["value"]]) == typed(theirs["value"]):
        return "same"
    met = set(theirs["met"])
    if any(is_rounded(*operation) for operation in theirs["sums"]):
        met.add("rounding")
    match ours:
        case {"error": {"kind": "syntax", "message": str(message)}}:
            is_unknown = any(f'"{name}" is unknown' in message for name in UNKNOWN)
            met = {"unknown operators"} if is_unknown else set()
        case {"limit": _} | {"opaque": _} | {"invalid": _} | {"unsupported": _}:
            met = set()
    return next((name for name in ALLOWANCES if name in met), "different")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", metavar="COMMAND", help="such as 'vo serve'")
    parser.add_argument("--seed", type=int, default=1, help="default: %(default)s")
    parser.add_argument("--count", type=int, default=60_000, help="default: %(default)s")
    parser.add_argument("--timeout", type=float, default=600, help="seconds for each server")
    options = parser.parse_args()
    if options.count < 1:
        parser.error("--count must be at least 1")

    rules = Rules(options.seed)
    requests = [text_of(rules.request(number)) for number in range(options.count)]
    try:
        ours, theirs = [responses(c, requests, options.timeout) for c in (options.command, PEER)]
    except ServerError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2

    verdicts = list(map(verdict, ours, theirs))
    differing = [at for at, found in enumerate(verdicts) if found == "different"]
    for at in sorted(differing, key=lambda at: len(requests[at]))[:SHOWN]:
        print(f"{requests[at]}\n  {options.command}: {text_of(ours[at])}")
        print(f"  json-logic-js: {json.dumps(theirs[at], default=str)}")
    tally = Counter(verdicts)
    allowed = sum(tally[name] for name in ALLOWANCES)
    print(", ".join(f"{name}: {tally[name]}" for name in ALLOWANCES))
    print(
        f"seed {options.seed}: {len(requests)} rules compared; {tally['same']} agree"
        f" ({sum('error' in answer for answer in theirs)} throw in json-logic-js),"
        f" {allowed} are allowed to differ, and {len(differing)} differ"
    )
    return 1 if differing or allowed > 10 + MOST_ALLOWED * len(requests) else 0


if __name__ == "__main__":
    sys.exit(main())
