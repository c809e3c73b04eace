"""The line protocol."""

import sys
from decimal import Decimal

from . import budget
from .evaluator import context_of, run
from .jsontext import read, write
from .values import LimitPassed, Thrown, Unsupported, Value, display_name


def complaint(request: dict[str, Value]) -> str | None:
    """What makes the request malformed, if anything."""
    if ("document" in request) == ("source" in request):
        return "give exactly one of document and source"
    if not isinstance(request.get("source", ""), str):
        return "source must be a string"
    limits = request.get("limits", {})
    if not isinstance(limits, dict) or not limits.keys() <= budget.DEFAULTS.keys():
        return f"limits must be an object with any of {', '.join(budget.DEFAULTS)}"
    if not all(isinstance(n, Decimal) and n >= 0 and n == int(n) for n in limits.values()):
        return "a limit must be a whole number, 0 or more"
    return None


def outcome(request: dict[str, Value]) -> tuple[str, str]:
    """The response's property, and the JSON text of its value."""
    if "source" in request:
        raise Unsupported("syntax")
    try:
        result = run(request["document"], context_of(request.get("context", {})))
    except Thrown as thrown:
        return "error", write(thrown.value, lambda part: write(display_name(part)))
    try:
        return "value", write(result)
    except Thrown:
        return "opaque", write(write(result, display_name))


def respond(line: bytes) -> str:
    budget.reset({})
    try:
        request = read(line.decode())
    except (UnicodeDecodeError, Thrown, LimitPassed):
        request = None
    if not isinstance(request, dict):
        return '{"id":null,"invalid":"a request must be a JSON object within the limits"}'
    identity = write(request.get("id"))
    if why := complaint(request):
        return f'{{"id":{identity},"invalid":{write(why)}}}'
    budget.reset({name: int(n) for name, n in request.get("limits", {}).items()})
    try:
        name, text = outcome(request)
    except LimitPassed as limit:
        name, text = "limit", f'"{limit}"'
    except RecursionError:
        name, text = "limit", '"depth"'
    except Unsupported as level:
        name, text = "unsupported", f'"{level}"'
    return f'{{"id":{identity},"{name}":{text}}}'


def serve() -> None:
    # Room for the default depth and nesting, at about ten Python frames a level.
    sys.setrecursionlimit(200_000)
    for line in sys.stdin.buffer:
        if line.strip(b" \t\r\n"):
            sys.stdout.buffer.write(respond(line).encode() + b"\n")
            sys.stdout.buffer.flush()
