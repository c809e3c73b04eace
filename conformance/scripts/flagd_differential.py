"""Compares a server's sets `flagd` and `flagd-v3` with two other implementations, on seeded input.

datalogic-py has the bucketing of `flagd`, and OpenFeature's own Python evaluator that of
`flagd-v3`. Neither is asked about malformed buckets or short versions with a suffix, on which
they depart from flagd's specification; the conformance cases pin those.

Exits with 0 if all agree, 1 if not, and 2 if the server fails.
"""

import argparse
import json
import logging
import sys
from collections import Counter
from typing import Any

import datalogic_py
from openfeature.contrib.tools.flagd.core.targeting import custom_ops

from differential import SHOWN, ServerError, responses
from random_data import Data, Json, text_of

TESTS = ["=", "!=", "<", "<=", ">", ">=", "^", "~", "=="]
SUFFIXES = ["", "", "", "-alpha", "-alpha.1", "-2", "-10", "-rc.1+b", "+build", "-01"]
NOT_VERSIONS = [None, True, "", "latest", "01.2.3", "1.2.3.4", " 1.2.3"]
# Where CBOR changes the width of an integer or of a float.
NUMBERS = [0, 23, 24, 255, 256, 65535, 65536, 2**32, 2**53, -1, -24, -25, -257, 3.0]
FLOATS = [0.5, -1.5, 0.1, 1023.5, 2047.5, 2**-14, 2**-24, 2**-25, 100000.5, 2.0**70, 1e300]


class Calls(Data):
    def key(self) -> str:
        return self.string() if self.chance(0.3) else f"user{self.getrandbits(30)}@example.com"

    def any_key(self, depth: int = 2) -> Json:
        if depth > 0 and self.chance(0.3):
            parts = [self.any_key(depth - 1), [self.any_key(depth - 1), None]]
            return {self.name(): self.choice(parts) for _ in range(self.randint(0, 4))}
        return self.choice([self.key(), self.boolean(), self.choice(NUMBERS), self.choice(FLOATS)])

    def buckets(self) -> list[Json]:
        most = self.choice([3, 100, 400_000_000])
        weights = [[self.randint(-1, most)] * self.chance(0.9) for _ in range(self.randint(1, 5))]
        return [[f"variant{at}", *weight] for at, weight in enumerate(weights)]

    def version(self) -> Json:
        if self.chance(0.1):
            return self.choice([*NOT_VERSIONS, 1, 1.2])
        parts = self.choices(["0", "1", "2", "10"], [2, 6, 1, 1], k=self.choice([1, 2, 3, 3, 3]))
        suffix = self.choice(SUFFIXES) if len(parts) == 3 else ""
        return self.choice(["", "", "v", "V"]) + ".".join(parts) + suffix

    def call(self, chosen: str) -> tuple[str, list[Json]]:
        name = self.choices(["fractional", "sem_ver", "starts_with", "ends_with"], [9, 5, 1, 1])[0]
        if name == "sem_ver":
            return name, [self.version(), self.choice(TESTS), self.version()]
        if name != "fractional":
            texts = ["".join(self.choices("aé", k=self.randint(0, most))) for most in (4, 2)]
            # datalogic-py gives false for what is no string, where the specification has null.
            is_wrong = chosen == "flagd-v3" and self.chance(0.2)
            return name, [self.choice([None, 1]), texts[1]] if is_wrong else list(texts)
        key = self.any_key() if chosen == "flagd-v3" else self.key()
        first: list[list[Json]] = [[key], [key], [], [None]]
        return name, self.choice(first) + self.buckets()

    def context(self) -> Json:
        whole = {"$flagd": {"flagKey": self.choice(["colour", "é"])}, "targetingKey": self.key()}
        return {name: part for name, part in whole.items() if self.chance(0.9)}


def trial(calls: Calls, number: int) -> tuple[str, Json, Any]:
    """A label, a request, and what the peer gives for it."""
    chosen = ["flagd", "flagd-v3"][number % 2]
    (name, arguments), context = calls.call(chosen), calls.context()
    # An object written in a rule could be taken for an operation.
    context["first"] = arguments[0]
    rule = {name: [{"var": "first"}, *arguments[1:]]}
    if chosen == "flagd":
        expected = datalogic_py.apply({name: arguments}, context)
    else:
        expected = getattr(custom_ops, name)(context, *arguments)
    document = {"lang": "JSONLogic", "operators": [chosen], "ast": rule}
    return f"{chosen} {name}", {"id": number, "document": document, "context": context}, expected


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", metavar="COMMAND", help="such as 'vo serve'")
    parser.add_argument("--seed", type=int, default=1, help="default: %(default)s")
    parser.add_argument("--count", type=int, default=20_000, help="default: %(default)s")
    options = parser.parse_args()
    logging.disable()

    calls = Calls(options.seed)
    trials = [trial(calls, number) for number in range(options.count)]
    try:
        answers = responses(options.command, [json.dumps(sent) for _, sent, _ in trials], 600)
    except ServerError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2

    differing = [
        f"{text_of(request)}\n  got {text_of(answer)}, but the peer gives {text_of(expected)}"
        for (_, request, expected), answer in zip(trials, answers, strict=True)
        if text_of(answer) != text_of({"value": expected})
    ]
    print(*sorted(differing, key=len)[:SHOWN], sep="\n")
    tally = Counter(label for label, _, expected in trials if expected is not None)
    print("not null: " + ", ".join(f"{label}: {count}" for label, count in sorted(tally.items())))
    print(f"seed {options.seed}: {len(differing)} of {len(trials)} calls differ")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
