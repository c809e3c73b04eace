"""Compares two servers of the line protocol on seeded random programs of level `core`.

Exits with 0 if they agree on all, 1 if they differ, and 2 if a server fails.
"""

import argparse
import json
import shlex
import subprocess
import sys
from collections import Counter
from decimal import Decimal

from random_data import Json, text_of
from random_programs import Programs

SHOWN = 5


class ServerError(Exception):
    """A server did not answer every request, in order."""


def responses(command: str, requests: list[str], timeout: float) -> list[Json]:
    text = "".join(f"{request}\n" for request in requests).encode()
    try:
        done = subprocess.run(
            shlex.split(command), input=text, stdout=subprocess.PIPE, timeout=timeout
        )
        lines = done.stdout.splitlines()
        found = [json.loads(line, parse_float=Decimal, parse_int=Decimal) for line in lines]
    except (OSError, ValueError, subprocess.TimeoutExpired) as error:
        raise ServerError(f"`{command}` failed: {error}") from None
    for number, request in enumerate(requests):
        match found[number : number + 1]:
            case [{"id": identity}] if identity == number:
                del found[number]["id"]
            case _:
                raise ServerError(f"`{command}` did not answer {request}")
    return found


def exact(value: Json) -> Json:
    """A form in which == tells 1 from true and heeds the order of properties."""
    if isinstance(value, dict):
        return dict, [(name, exact(part)) for name, part in value.items()]
    return type(value), [exact(part) for part in value] if isinstance(value, list) else value


def outcome(response: Json) -> tuple[str, Json]:
    """A label for the summary, and what must agree besides it."""
    match response:
        case {"error": {"kind": str(kind), "message": str()}}:
            return f"error {kind}", None
    return " ".join(response), exact(response)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commands", nargs=2, metavar="COMMAND", help="such as 'vo serve'")
    parser.add_argument("--seed", type=int, default=1, help="default: %(default)s")
    parser.add_argument("--count", type=int, default=10_000, help="default: %(default)s")
    parser.add_argument("--timeout", type=float, default=600, help="seconds for each server")
    options = parser.parse_args()
    if options.count < 1:
        parser.error("--count must be at least 1")

    programs = Programs(options.seed)
    requests = [text_of(programs.request(number)) for number in range(options.count)]
    try:
        first, second = [responses(c, requests, options.timeout) for c in options.commands]
    except ServerError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2

    differing = [
        (request, a, b)
        for request, a, b in zip(requests, first, second, strict=True)
        if outcome(a) != outcome(b) or a.keys() & {"invalid", "unsupported"}
    ]
    for request, *answers in sorted(differing, key=lambda found: len(found[0]))[:SHOWN]:
        print(request)
        for command, answer in zip(options.commands, answers, strict=True):
            print(f"  {command}: {text_of(answer)}")
    tally = Counter(outcome(response)[0] for response in first)
    print(", ".join(f"{label}: {count}" for label, count in tally.most_common()))
    print(f"seed {options.seed}: {len(differing)} of {len(requests)} programs differ")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
