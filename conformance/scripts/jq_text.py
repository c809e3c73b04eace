"""Random regular expressions and date formats, as jq takes them."""

from dataclasses import dataclass
from random import Random

LITERALS = [*"aaabbcxAB12 ,-_/é😀<>{}]", "ab", "foo", "{x}", "{,2}"]
ESCAPES = [
    *[rf"\{letter}" for letter in r"ddwwsDWSNnte.[$\<>-/hiv"],
    *[r"\x61", r"\x{e9}", r"\142", r"\Q.a\E", r"\p{L}", r"\p{Lu}", r"\P{L}", r"\p{^Alpha}"],
    *[".", ".", "."],
]
POSIX = "alpha digit alnum upper lower space blank punct word cntrl graph print xdigit ^alpha"
MEMBERS = [
    *["a", "b", "é", ",", " ", ".", "$", "[", "&&", "~~", "a-c", "a-z", "A-Z", "0-9", r"\t-\r"],
    *[r"\d", r"\w", r"\s", r"\S", r"\W", r"\n", r"\]", r"\\", r"\-", r"\b"],
    *[f"[:{name}:]" for name in POSIX.split()],
]
ANCHORS = ["^", "^", "$", "$", "$", r"\b", r"\B", r"\A", r"\z", r"\Z"]
QUANTIFIERS = ["+", "+", "+", "*", "*", "?", "+?", "*?", "??", "{2}", "{1,2}", "{0,2}", "{1,}"]
# What needs an engine that backtracks.
BACKTRACKING = ["(?=a)", "(?!b)", "(?<=a)", "(?<!a)", "(?>a+)", "a++", r"(a)\1", r"\K"]
MALFORMED = ["(", ")", "[a", "a{2,1}", "[b-a]", "(?z)", "[[:odd:]]", "(?<1>a)", "(*a)", r"\xe9"]


@dataclass(frozen=True)
class Pattern:
    text: str
    may_be_empty: bool


class Patterns:
    """Makes patterns. Tame ones have nothing that VO refuses, so they can stand within `try`."""

    def __init__(self, random: Random, *, is_tame: bool) -> None:
        self.random = random
        self.is_tame = is_tame

    def pattern(self) -> Pattern:
        whole = self.alternatives(2)
        if self.is_tame or self.random.random() < 0.8:
            return whole
        option = self.random.choice(["(?i)", "(?m)", "(?m)", "(?s)", "(?#note)"])
        return Pattern(option + whole.text, whole.may_be_empty)

    def flags(self) -> str:
        letters = self.random.sample("ggiisp" if self.is_tame else "gggiispmxn", 2)
        return "".join(letters[: self.random.randint(0, 2)])

    def alternatives(self, depth: int) -> Pattern:
        branches = [self.sequence(depth) for _ in range(self.random.choice([1, 1, 1, 2, 3]))]
        text = "|".join(branch.text for branch in branches)
        return Pattern(text, any(branch.may_be_empty for branch in branches))

    def sequence(self, depth: int) -> Pattern:
        parts = [self.repeated(depth) for _ in range(self.random.choice([1, 1, 1, 2, 2, 3]))]
        texts = [part.text for part in parts]
        if self.random.random() < 0.25:
            anchor = self.random.choice(ANCHORS)
            likely = 0 if anchor in ("^", r"\A") else len(texts)
            at = likely if self.random.random() < 0.8 else self.random.randint(0, len(texts))
            texts.insert(at, anchor)
        if not self.is_tame and self.random.random() < 0.02:
            texts.append(self.random.choice(BACKTRACKING + MALFORMED))
        return Pattern("".join(texts), all(part.may_be_empty for part in parts))

    def repeated(self, depth: int) -> Pattern:
        atom = self.atom(depth)
        if self.random.random() < 0.55 or (self.is_tame and atom.may_be_empty):
            return atom
        quantifier = self.random.choice(QUANTIFIERS)
        is_optional = quantifier.startswith(("*", "?", "{0"))
        return Pattern(atom.text + quantifier, atom.may_be_empty or is_optional)

    def atom(self, depth: int) -> Pattern:
        choice, roll = self.random.choice, self.random.random()
        if roll < 0.25 and depth > 0:
            inner = self.alternatives(depth - 1)
            kind = choice(["", "", "?:", "?i:", "?<x>", "?<x>", "?<y>", "?'z'"])
            return Pattern(f"({kind}{inner.text})", inner.may_be_empty)
        if roll < 0.5:
            members = "".join(self.random.sample(MEMBERS, self.random.randint(1, 3)))
            start = choice(["", "", "", "", "^", "^", "]", "-"])
            return Pattern(f"[{start}{members}]", False)
        text = choice(ESCAPES if roll < 0.75 else LITERALS)
        # Under the flag x, a space is nothing.
        return Pattern(text, text == " " and not self.is_tame)


WHOLE_FORMATS = [
    *["%Y-%m-%dT%H:%M:%SZ", "%F %T", "%c", "%x %X", "%D %r", "%d %b %Y %H:%M", "%Y%m%d%H%M%S"],
    *["%a, %d %b %Y %T %z", "%A %B %e %Y %I:%M %p %Z", "%Y %j", "%Y %U %w", "%Y %W %a", "%s"],
]


def date_format(random: Random, *, is_for_reading: bool) -> str:
    if random.random() < 0.4:
        return random.choice(WHOLE_FORMATS)
    letters = "aAbBcCdDeFgGhHIjklmMnpPrRStTuVwxXyYZ%" + ("" if is_for_reading else "sUWfQ")
    parts = []
    for letter in random.sample(letters, random.randint(1, 5)):
        has_flags = letter not in "fQ" and random.random() < 0.2
        flags = random.choice(["-", "_", "0", "^", "#", "4", "_6", "012"]) if has_flags else ""
        parts.append(f"%{flags}{letter}")
    return random.choice([" ", " ", "-", "/", ", ", ""]).join(parts)


def seconds(random: Random) -> float:
    """Mostly of these decades, and sometimes at the turn of a year, far away or with a fraction."""
    roll = random.random()
    if roll < 0.1:
        return random.randint(-62_000_000_000, 253_402_300_799)
    if roll < 0.25:
        return int(random.randint(-70, 130) * 365.25 + random.randint(-5, 5)) * 86_400
    return random.randint(-400_000_000, 2_400_000_000) + (0.25 if roll < 0.3 else 0)
