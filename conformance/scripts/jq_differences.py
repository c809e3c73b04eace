"""The known differences from jq: one for each row of the table in docs/specification/jq.md."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal

from random_data import Json

BUILT_IN = "a built-in exception"


@dataclass(frozen=True)
class Outcome:
    """The outputs up to the first exception."""

    outputs: list[Json]
    # A list of the thrown value, or BUILT_IN, or None if the filter ended well.
    failure: list[Json] | str | None = None
    message: str = field(default="", compare=False)

    def agrees(self, other: "Outcome", tolerance: float = 0) -> bool:
        return same([self.outputs, self.failure], [other.outputs, other.failure], tolerance)


def same(a: Json, b: Json, tolerance: float = 0) -> bool:
    """Equality that tells 1 from true, and heeds the order of properties."""
    if isinstance(a, dict) and isinstance(b, dict):
        return list(a) == list(b) and same(list(a.values()), list(b.values()), tolerance)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(same(x, y, tolerance) for x, y in zip(a, b, strict=True))
    if all(type(each) in (int, float, Decimal) for each in (a, b)):
        return math.isclose(a, b, rel_tol=tolerance)
    return type(a) is type(b) and bool(a == b)


@dataclass(frozen=True)
class Disagreement:
    filter: str
    ours: Outcome
    theirs: Outcome
    # What jq gives for another filter on the same input.
    run_jq: Callable[[str], Outcome]


Excuse = Callable[[Disagreement], bool]


@dataclass(frozen=True)
class Difference:
    subject: str
    # Filters that show it. The test fails if one of them no longer does.
    witnesses: list[str]
    # Whether it accounts for a disagreement. Without this, no random filter may show it.
    excuses: Excuse | None = None


def is_rounding(found: Disagreement) -> bool:
    return found.ours.agrees(found.theirs, tolerance=1e-14)


def agrees_with(definitions: str) -> Excuse:
    """The excuse that jq agrees once these definitions take the place of its own."""
    return lambda found: found.ours.agrees(found.run_jq(definitions + found.filter))


def is_refused(*causes: str) -> Excuse:
    """The excuse that we stop for one of these causes, having agreed until then."""
    return lambda found: (
        any(cause in found.ours.message for cause in causes)
        and same(found.ours.outputs, found.theirs.outputs[: len(found.ours.outputs)])
    )


def jq_refuses(cause: str) -> Excuse:
    """The excuse that jq stops for this cause, having agreed until then."""
    return lambda found: (
        cause in found.theirs.message
        and same(found.theirs.outputs, found.ours.outputs[: len(found.theirs.outputs)])
    )


WITHOUT_NEGATIVE_ZERO = "".join(
    f"def _old{call}: {body}; def {name}{call}: _old{call} | if . == 0 then 0 end; "
    for name, call, body in [
        ("_multiply", "(a; b)", "a * b"),
        ("_divide", "(a; b)", "a / b"),
        ("_negate", "", "-."),
        *[(name, "", name) for name in ["ceil", "round", "trunc", "rint"]],
    ]
)

APPLYING_OFFSETS = r"""
    def _old($f): strptime($f);
    def strptime($f):
      ((capture(" (?<h>[-+]\\d\\d):?(?<m>\\d\\d)$") | select($f | endswith("%z"))
       | (.h | tonumber) * 3600 + (.h[:1] + .m | tonumber) * 60) // 0) as $offset
      | _old($f) | mktime - $offset | gmtime;
"""

DIFFERENCES = [
    Difference("numbers", ["0.1 + 0.2", "1 / 3 | tojson", "1.000 | tojson"], is_rounding),
    Difference("negative zero", ["0 * -1 | tostring"], agrees_with(WITHOUT_NEGATIVE_ZERO)),
    Difference("NaN and infinity", ["nan | type", "infinite - 1e308", '"nan" | tonumber']),
    Difference("the outside", ["env | type", "$ENV | type", "now | type", "0 | localtime"]),
    Difference("absent filters", ["builtins | type", "3 | gamma", "drem(5; 3)"]),
    Difference("absent syntax", [". as [$a] ?// $a | $a", "1.", r'"\ud83d\ude00"']),
    Difference("JSON text", ['"01" | fromjson', '".5" | fromjson']),
    Difference("Base64", ['"/w==" | @base64d', '"YQ==YQ==" | @base64d']),
    Difference("values as paths", ["path(. as $x | $x.a)", "path(null)", "[path(1 | empty)]"]),
    Difference("labels", ["label $a | label $b | try break $b catch ."]),
    Difference("shadowing", ["{a: 1, b: 2} as {a: $x, b: $x} | $x", "def recurse: 1; [..]"]),
    Difference(
        "refused patterns",
        [
            '"ab" | test("a(?=b)")',
            r'"aa" | test("(a)\\1")',
            '"a" | test("a++")',
            '"a" | test("a"; "l")',
            '"a" | match("(a*)*")',
            '"ab" | match("(?:a|b??)*")',
            '"a" | match("a*?"; "n")',
            r'"a\n" | test("(?m)^a\\Z")',
        ],
        is_refused(
            "are not available",
            "a repeated group that can match nothing",
            "must not prefer an empty match",
            "its anchors cannot be told apart",
        ),
    ),
    Difference("Unicode in patterns", ['"ß" | test("ss"; "i")', r'"²" | test("\\b")']),
    Difference(
        "offsets",
        ['"2024-01-02 03:04:05 +02:00" | strptime("%F %T %z")'],
        agrees_with(APPLYING_OFFSETS),
    ),
    Difference(
        "refused dates",
        ["1e12 | todate", '"2023 366" | strptime("%Y %j")', '0 | strftime("%8z")'],
        is_refused("outside the years", "the day is not in the year"),
    ),
    Difference(
        "jq's slips",
        [
            '"é" | [match(""; "g").offset]',
            "5 | [reduce . as $x (0, 1; $x)]",
            "-1 | gmtime | mktime",
            "[1] | del(.[-0.5])",
            '"0000-01-25" | strptime("%F")',
            r'0 | strftime("a\u0000b")',
        ],
    ),
    Difference(
        "accepted here",
        ["[1] | [leaf_paths]", "1 < 2 == true", "path(last(.a, .b))", '"a" | test("(?P<n>a)")'],
    ),
    Difference(
        "constant keys", ["try {(1): 2} catch 3"], jq_refuses("as object key at <top-level>")
    ),
    Difference(
        "slow patterns",
        ['"a" * 40 + "!" | test("^(?:a+a*)+\\\\d")'],
        jq_refuses("retry-limit-in-match"),
    ),
    Difference("messages", ["try ([] | .a) catch ."]),
]
