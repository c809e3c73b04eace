"""The limits of the evaluation under way, and what it has used."""

from collections.abc import Iterator
from contextlib import contextmanager

from .values import LimitPassed

DEFAULTS = {
    "steps": 200_000_000,
    "memory": 512 * 2**20,
    "depth": 10_000,
    "nesting": 10_000,
    "digits": 100_000,
}

limits = dict(DEFAULTS)
used = {"steps": 0, "depth": 0}


def reset(lowered: dict[str, int]) -> None:
    limits.update({name: min(most, lowered.get(name, most)) for name, most in DEFAULTS.items()})
    limits["digits"] = max(limits["digits"], 40)
    used.update(steps=0, depth=0)


def check(name: str, amount: int) -> None:
    if amount > limits[name]:
        raise LimitPassed(name)


def spend(steps: int) -> None:
    used["steps"] += steps
    check("steps", used["steps"])


@contextmanager
def call() -> Iterator[None]:
    used["depth"] += 1
    try:
        check("depth", used["depth"])
        yield
    finally:
        used["depth"] -= 1
