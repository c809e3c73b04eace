"""The line protocol."""

import sys
from codecs import BOM_UTF8
from collections.abc import Callable
from decimal import Decimal

from . import budget, functions  # noqa: F401 (importing `functions` declares its methods)
from .evaluator import context_of, run
from .jsontext import read, write
from .values import Context, LimitPassed, Thrown, Unsupported, Value, display_name

# What gives the result of a document in a context.
Evaluator = Callable[[Value, Context], Value]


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


def outcome(request: dict[str, Value], evaluator: Evaluator) -> tuple[str, str]:
    """The response's property, and the JSON text of its value."""
    if "source" in request:
        raise Unsupported("syntax")
    try:
        result = evaluator(request["document"], context_of(request.get("context", {})))
    except Thrown as thrown:
        return "error", write(thrown.value, lambda part: write(display_name(part)))
    try:
        return "value", write(result)
    except Thrown:
        return "opaque", write(write(result, display_name))


def identity_beyond_limits(text: str) -> str:
    """The text of the `id` of a request that passed a limit as it was read."""
    budget.limits.update(nesting=sys.maxsize, digits=sys.maxsize)
    try:
        request = read(text)
        return write(request.get("id") if isinstance(request, dict) else None)
    except (Thrown, LimitPassed, RecursionError):
        return "null"


def respond(line: bytes, evaluator: Evaluator) -> str:
    budget.reset({})
    # The request itself is one level more than the values in it.
    budget.limits["nesting"] += 1
    try:
        request = read(line.decode())
    except (UnicodeDecodeError, Thrown):
        request = None
    except LimitPassed as limit:
        return f'{{"id":{identity_beyond_limits(line.decode())},"limit":"{limit}"}}'
    if not isinstance(request, dict):
        return '{"id":null,"invalid":"a request must be a JSON object"}'
    identity = write(request.get("id"))
    if why := complaint(request):
        return f'{{"id":{identity},"invalid":{write(why)}}}'
    budget.reset({name: int(n) for name, n in request.get("limits", {}).items()})
    try:
        name, text = outcome(request, evaluator)
    except LimitPassed as limit:
        name, text = "limit", f'"{limit}"'
    except RecursionError:
        name, text = "limit", '"depth"'
    except Unsupported as level:
        name, text = "unsupported", f'"{level}"'
    return f'{{"id":{identity},"{name}":{text}}}'


def serve(evaluator: Evaluator = run) -> None:
    # Room for the default depth and nesting, at about ten Python frames a level.
    sys.setrecursionlimit(200_000)
    for index, raw in enumerate(sys.stdin.buffer):
        line = raw.removeprefix(BOM_UTF8) if index == 0 else raw
        if line.strip(b" \t\r\n"):
            sys.stdout.buffer.write(respond(line, evaluator).encode() + b"\n")
            sys.stdout.buffer.flush()
