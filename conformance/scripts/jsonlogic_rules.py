"""Random rules for json-logic-js, on data that is sparse and often of the wrong type."""

import json
from decimal import Decimal

from random_data import Data, Json

UNKNOWN = ["shout", "val", "Math.abs", "var.length"]
NAMES = ["a", "b", "c", "list", "text"]
KEYS = [*NAMES, "0", "1", "2", "01", "-1", "length", ""]
NUMBERS = json.loads(
    "[0, 0, 1, 1, 2, 3, -1, -2, 5, 10, 12, 0.5, -0.5, 1.5, -1.5, 2.25, 0.1, 1e21, 1e-7, 1e-6]",
    parse_float=Decimal,
)
NUMERALS = [
    *["0", "1", "2", "-1", "10", "1.5", "007", ".5", "5.", "+3", "1e2", "1E-1", "1e", "-", "."],
    *[" 2 ", "\n1\t", "\xa01", "\ufeff1", "\x851", "\u180e1", " ", "12px", "1,2", "1_0", "1 2"],
    *["0x1F", "0b11", "0o17", "-0x1", "0x", "0b2", "Infinity", "-Infinity", "infinity", "NaN"],
    *["Infinity!", "1e999999999", "-1e-999999999", "1e+21", "1e-7"],
]
WORDS = ["", "", "a", "b", "ab", "abc", "B", "null", "true", "false", "undefined", "a.b"]
WIDE = ["é", "naïve", "😀", "a😀b", "\uffff", "[object Object]"]

# How many arguments each operator usually has.
COUNTS = {
    **{name: [2] for name in ["==", "!=", "===", "!==", ">", ">=", "/", "%", "in"]},
    **{name: [2, 2, 3] for name in ["<", "<=", "substr", "and", "or"]},
    **{name: [1, 2, 2, 3] for name in ["+", "*", "min", "max", "cat", "merge"]},
    **{name: [1] for name in ["!", "!!", "log"]},
    **{"-": [1, 2, 2], "if": [2, 3, 3, 5], "?:": [3]},
}
LOOPS = ["map", "filter", "reduce", "all", "some", "none"]


class Rules(Data):
    def scalar(self) -> Json:
        kinds: list[list[Json]] = [[None], [True, False], NUMBERS, NUMERALS, WORDS, WIDE]
        return self.choice(self.choices(kinds, [3, 3, 10, 5, 5, 1])[0])

    def value(self, depth: int = 2) -> Json:
        if depth == 0 or self.chance(0.6):
            return self.scalar()
        if self.chance(0.005):
            return {"var": "a"}
        return self.values(depth) if self.chance(0.6) else self.record(depth)

    def values(self, depth: int) -> Json:
        return [self.value(depth - 1) for _ in range(self.choice([0, 1, 1, 2, 3, 4]))]

    def record(self, depth: int) -> Json:
        return {name: self.value(depth - 1) for name in NAMES if self.chance(0.6)}

    def data(self) -> Json:
        if self.chance(0.08):
            return self.value()
        usual = {"list": self.values(2), "text": self.choice(WORDS + WIDE)}
        return self.record(3) | {name: part for name, part in usual.items() if self.chance(0.6)}

    def path(self, scope: list[str]) -> Json:
        if self.chance(0.05):
            return self.choice([None, "", 0, 1, Decimal("1.5"), *self.choices(KEYS, k=2)])
        rest = self.choices(KEYS, k=self.choice([0, 0, 0, 0, 1, 1, 2]))
        return ".".join([self.choice(scope), *rest, *["constructor"] * self.chance(0.001)])

    def paths(self, depth: int, scope: list[str]) -> Json:
        def one() -> Json:
            return self.rule(depth, scope) if self.chance(0.12) else self.path(scope)

        paths = [one() for _ in range(self.randint(0, 3))]
        return {"merge": paths} if self.chance(0.2) else paths

    def rule(self, depth: int, scope: list[str]) -> Json:
        if depth > 0 and self.chance(0.75):
            return self.operation(depth - 1, scope)
        if self.chance(0.45):
            return {"var": self.path(scope)}
        if self.chance(0.15):
            return [self.rule(depth - 1, scope) for _ in range(self.choice([0, 0, 1, 1, 2]))]
        if self.chance(0.04):
            return self.choice([{}, {"a": 1, "b": {"var": "a"}}, {"var": "a", "length": 2}])
        return self.scalar()

    def arguments(self, name: str, depth: int, scope: list[str]) -> list[Json]:
        def rule() -> Json:
            return self.rule(depth, scope)

        def mostly(usual: Json) -> Json:
            return usual if self.chance(0.7) else rule()

        match name:
            case "var":
                return [mostly(self.path(scope)), rule()][: self.randint(1, 2)]
            case "missing":
                paths = self.paths(depth, scope)
                return paths if isinstance(paths, list) and self.boolean() else [paths]
            case "missing_some":
                return [mostly(self.randint(0, 3)), mostly(self.paths(depth, scope))]
            case "reduce":
                step = self.rule(depth + self.chance(0.3), ["current", "accumulator"])
                return [mostly({"var": "list"}), step, rule()]
            case _ if name in LOOPS:
                return [mostly({"var": "list"}), self.rule(depth, ["", "", "a", "b"])]
            case "substr" if self.chance(0.6):
                places = [mostly(self.randint(-4, 4)) for _ in range(self.randint(1, 2))]
                return [self.choice([{"var": "text"}, "abcdef", "añ😀b"]), *places]
        return [rule() for _ in range(self.choice(COUNTS[name]))]

    def operation(self, depth: int, scope: list[str]) -> Json:
        if self.chance(0.0005):
            return {self.choice(UNKNOWN): [1]}
        name = self.choice([*COUNTS, *LOOPS, "var", "missing", "missing_some"])
        arguments = self.arguments(name, depth, scope)
        if self.chance(0.04):
            arguments = [*arguments, self.rule(0, scope)][: self.randint(0, len(arguments) + 1)]
        is_bare = len(arguments) == 1 and not isinstance(arguments[0], list) and self.boolean()
        return {name: arguments[0] if is_bare else arguments}

    def request(self, number: int) -> Json:
        rule = self.operation(self.choice([0, 0, 1, 1, 2, 3]), NAMES)
        document = {"lang": "JSONLogic-js", "ast": rule}
        return {"id": number, "document": document, "context": self.data()}
