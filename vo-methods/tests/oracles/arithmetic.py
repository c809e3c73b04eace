"""Powers, shares, numerals, statistics and sets, by decimal, fractions and statistics."""

import statistics
from decimal import ROUND_HALF_UP, Context, Decimal, getcontext
from fractions import Fraction

from cases import call, dice, expect, throws

getcontext().prec = 200


def number(digits: int, places: int) -> Decimal:
    """A positive number with up to so many digits and decimal places."""
    return Decimal(dice.randint(1, 10 ** dice.randint(1, digits))).scaleb(-dice.randint(0, places))


def decimal_of(fraction: Fraction) -> Decimal:
    return Decimal(fraction.numerator) / fraction.denominator


def power(base: Decimal, exponent: Decimal | int, digits: int) -> None:
    # The module promises only nearly always to round correctly, so it gets digits to spare.
    expect(call("power", base, exponent, digits), Context(prec=digits).plus(base**exponent))


def powers() -> None:
    sign = dice.choice([-1, 1])
    power(dice.choice([-1, 1]) * number(25, 25), dice.randint(-300, 300), dice.randint(1, 50))
    near_one = 1 + sign * number(4, 0).scaleb(-dice.randint(6, 30))
    power(near_one, dice.randint(-100_000, 100_000), dice.randint(1, 40))
    power(number(20, 30), sign * number(6, 0).scaleb(-4), dice.randint(1, 50))
    power(1 + number(3, 0).scaleb(-25), sign * number(26, 3), dice.randint(1, 30))
    # The exact results of these end in 5, and one digit less makes them ties.
    root, degree = Decimal(dice.randrange(15, 2000, 10)).scaleb(-2), dice.choice([2, 4, 5])
    power(root, degree, len((root**degree).as_tuple().digits) - 1)
    for nudge in (0, sign * Decimal("1e-60")):
        digits = len(root.as_tuple().digits) - 1
        rounded = Context(prec=digits).plus(root + nudge)
        expect(call("power", root**degree + nudge, 1 / Decimal(degree), digits), rounded)


def shares() -> None:
    places, sign = dice.randint(0, 4), dice.choice([-1, 1])
    units = dice.randint(0, 10 ** dice.randint(1, 25))
    weights = [
        dice.choice([Decimal(0), Decimal(1), number(20, 6)]) for _ in range(dice.randint(0, 9))
    ]
    term = call("allocate", Decimal(sign * units).scaleb(-places), weights, places)
    if not any(weights):
        expect(term, throws("range"))
        return
    quotas = [units * Fraction(weight) / Fraction(sum(weights)) for weight in weights]
    # One unit at a time goes to whoever is owed most.
    given = [int(quota) for quota in quotas]
    while sum(given) < units:
        owed = [quota - share for quota, share in zip(quotas, given, strict=True)]
        given[owed.index(max(owed))] += 1
    expect(term, [Decimal(sign * share).scaleb(-places) for share in given])


def numerals() -> None:
    value, places = dice.choice([-1, 1]) * number(30, 12), dice.randint(0, 8)
    decimal, group = dice.choice([(".", ","), (",", "."), (",", " "), (".", "'")])
    marks, table = {"decimal": decimal, "group": group}, str.maketrans(".,", decimal + group)
    rounded = value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    text = f"{rounded:z,f}".translate(table)
    expect(call("format", value, {"places": places, **marks}), text)
    expect(call("format", value, marks), f"{value.normalize():,f}".translate(table))
    expect(call("parseNumber", text, marks), rounded)


def sequences() -> None:
    values = [number(6, 3) for _ in range(dice.randint(2, 30))]
    fractions, percent = list(map(Fraction, values)), dice.randint(1, 99)
    cuts = statistics.quantiles(fractions, n=100, method="inclusive")
    mean = decimal_of(statistics.mean(fractions))
    a, b = ([dice.randrange(400) for _ in range(dice.choice([0, 5, 5, 300]))] for _ in range(2))
    for numbers, target in [(values, a), (call("asStream", values), call("asStream", a))]:
        expect(call("percentile", numbers, percent), decimal_of(cuts[percent - 1]))
        expect(call("average", numbers), Context(prec=34).plus(mean))
        expect(call("union", target, b), list(dict.fromkeys(a + b)))
        expect(call("intersection", target, b), [x for x in dict.fromkeys(a) if x in b])
        expect(call("difference", target, b), [x for x in dict.fromkeys(a) if x not in b])


for _ in range(200):
    powers()
    sequences()
for _ in range(1000):
    shares()
    numerals()
