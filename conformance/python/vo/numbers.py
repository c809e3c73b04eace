"""Exact decimal numbers and their text."""

import decimal
from decimal import Decimal

from . import budget
from .values import LimitPassed

# The operators of Decimal round to 28 digits; this context never rounds.
EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
MOST_PADDING = 100


def checked(number: Decimal) -> Decimal:
    """The number without trailing zeros, if it is within the `digits` limit."""
    number = EXACT.normalize(number) if number else Decimal(0)
    budget.check("digits", max(len(number.as_tuple().digits), abs(number.adjusted())))
    return number


def read(text: str) -> Decimal:
    if not Decimal(text.lower().partition("e")[0]):
        return Decimal(0)
    try:
        return checked(Decimal(text))
    except decimal.DecimalException:
        raise LimitPassed("digits") from None


def write(number: Decimal) -> str:
    number = EXACT.normalize(number)
    padding = max(int(number.as_tuple().exponent), -number.adjusted() - 1)
    return format(number, "e" if padding > MOST_PADDING else "f")
