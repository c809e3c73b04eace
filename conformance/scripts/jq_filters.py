"""Seeded random jq filters. Each is built for the shape of its input, so that most succeed."""

import json
import re
from dataclasses import dataclass, replace
from random import Random

import jq_templates as templates
from jq_shapes import (
    NAMES,
    ArrayOf,
    Record,
    Shape,
    random_record,
    random_shape,
    random_text,
    random_value,
)
from jq_text import Patterns, date_format, seconds
from random_data import Json

HOLE = re.compile(r"«([^»]*)»")
SCALARS = {"n": "number", "s": "string", "b": "boolean", "x": "any"}
# jq finds an empty match once for each byte of a character, so such patterns get ASCII alone.
ASCII_ONLY = "explode | map(select(. < 128)) | implode | "


@dataclass(frozen=True)
class Case:
    family: str
    filter: str
    input: Json


@dataclass(frozen=True)
class Scope:
    input: Shape
    depth: int
    # Variables and definitions, each as the text that uses it and the shape of that.
    known: tuple[tuple[str, Shape], ...] = ()
    labels: tuple[str, ...] = ()


def literal(value: Json) -> str:
    return json.dumps(value, ensure_ascii=False)


class Filters:
    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.serial = 0

    def case(self) -> Case:
        random, self.serial = self.random, 0
        family = random.choices(list(templates.FAMILIES), list(templates.FAMILIES.values()))[0]
        shape: Shape = random_record(random, 3)
        if family == "patterns":
            return self.pattern_case()
        if random.random() < 0.3:
            shape = ArrayOf(random_shape(random, 2))
        scope = Scope(shape, random.choice([1, 2, 2, 3, 3]))
        wanted = shape if family == "updates" else random_shape(random, 2)
        text = self.fill(random.choice(templates.ROOTS[family]), wanted, scope)
        return Case(family, text, random_value(random, shape))

    def pattern_case(self) -> Case:
        text = random_text(self.random, 9) + self.random.choice(["", "", "", "\n"])
        form = self.random.choice(templates.MATCHING)
        return Case("patterns", self.matching(form, is_tame=False), text)

    def matching(self, form: str, *, is_tame: bool) -> str:
        patterns = Patterns(self.random, is_tame=is_tame)
        pattern = patterns.pattern()
        call = form.replace("FLAGS", literal(patterns.flags())).replace("RE", literal(pattern.text))
        return f"({ASCII_ONLY}{call})" if pattern.may_be_empty else call

    def term(self, wanted: Shape, scope: Scope) -> str:
        """A filter that can stand as an operand, and whose outputs mostly have the wanted shape."""
        random = self.random
        if scope.depth <= 0 or random.random() < 0.2:
            return self.leaf(wanted, scope)
        if wanted == "any":
            wanted = random_shape(random, 2)
        if scope.labels and random.random() < 0.15:
            template = f"if «b» then break {random.choice(scope.labels)} else «W» end"
        elif random.random() < 0.45:
            template = random.choice(templates.GENERIC)
        else:
            template = random.choice(self.templates_for(wanted))
        return f"({self.fill(template, wanted, replace(scope, depth=scope.depth - 1))})"

    def templates_for(self, wanted: Shape) -> list[str]:
        match wanted:
            case ArrayOf(element):
                return templates.ARRAYS + 2 * templates.ARRAYS_OF.get(element, [])
            case Record():
                return templates.RECORDS
        return templates.SCALARS[wanted]

    def leaf(self, wanted: Shape, scope: Scope) -> str:
        sources = [(".", scope.input), *scope.known]
        parts = [part for text, shape in sources for part in self.parts(text, shape)]
        fitting = [text for text, shape in parts if wanted in (shape, "any")]
        if fitting and self.random.random() < 0.85:
            return self.random.choice(fitting)
        if not isinstance(wanted, str) and self.random.random() < 0.5:
            return self.constructor(wanted, scope)
        text = literal(random_value(self.random, wanted))
        return f"({text})" if text.startswith("-") else text

    def parts(self, text: str, shape: Shape) -> list[tuple[str, Shape]]:
        steps: list[tuple[str, Shape]] = []
        match shape:
            case ArrayOf(element):
                steps = [(self.random.choice(["[0]", "[0]", "[-1]", "[1]", "[]", "[]?"]), element)]
            case Record(fields):
                steps = [(self.field(name), part) for name, part in fields]
        inner = [self.parts(suffixed(text, step), part) for step, part in steps]
        return [(text, shape), *(part for parts in inner for part in parts)]

    def field(self, name: str) -> str:
        if name.isascii() and name.isalpha() and self.random.random() < 0.85:
            return f".{name}"
        return self.random.choice([f".{literal(name)}", f"[{literal(name)}]"])

    def constructor(self, wanted: Shape, scope: Scope) -> str:
        if isinstance(wanted, Record):
            keys = [self.random.choice(["{}", "{}", "({})"]) for _ in wanted.fields]
            entries = [
                f"{key.format(literal(name))}: {self.term(part, scope)}"
                for key, (name, part) in zip(keys, wanted.fields, strict=True)
            ]
            return "{" + ", ".join(entries) + "}"
        element = wanted.element if isinstance(wanted, ArrayOf) else wanted
        elements = [self.term(element, scope) for _ in range(self.random.randint(1, 3))]
        return f"[{', '.join(elements)}]"

    def path(self, scope: Scope) -> tuple[str, Shape]:
        """A path expression, and the shape of what it leads to."""
        random, text, shape = self.random, ".", scope.input
        inner = replace(scope, depth=scope.depth - 1)
        while not isinstance(shape, str) and (text == "." or random.random() < 0.7):
            if random.random() < 0.07:
                step, shape = random.choice([".z", ".z.y", ".z[1]", ".z[]?", ".z[1:]"]), "any"
            elif isinstance(shape, Record):
                name, shape = random.choice(shape.fields)
                step = self.field(name)
            elif random.random() < 0.15:
                step = random.choice(["[1:]", "[:2]", "[1:3]", "[-2:]", "[:-1]", "[0.5:1.5]"])
            else:
                step, shape = random.choice(templates.ELEMENTS), shape.element
            text = suffixed(text, step + ("?" if random.random() < 0.12 else ""))
        if scope.depth <= 0 or random.random() < 0.45:
            return text, shape
        if random.random() < 0.3 and not isinstance(shape, str):
            rest, shape = self.path(replace(inner, input=shape))
            return f"({text} | {rest})", shape
        if random.random() < 0.15:
            kind = random.choice(["number", "string", "boolean"])
            return f"({random.choice(templates.DESCENTS)} | {kind}s)", kind
        template = random.choice(templates.PATHS)
        if "OTHER" in template:
            other, other_shape = self.path(inner)
            shape = shape if shape == other_shape else "any"
            return f"({self.fill(template, shape, inner, FIRST=text, OTHER=other)})", shape
        return f"({self.fill(template, shape, inner, FIRST=text)})", shape

    def update(self, scope: Scope) -> str:
        path, shape = self.path(scope)
        inner = replace(scope, depth=scope.depth - 1)
        forms = templates.UPDATES + templates.UPDATES_OF.get(shape, [])
        return self.fill(self.random.choice(forms), shape, inner, FIRST=path)

    def fill(self, template: str, wanted: Shape, scope: Scope, **paths: str) -> str:
        """Fills the holes of a template, which `jq_templates` describes."""
        self.serial += 1
        shapes: dict[str, Shape] = {
            **SCALARS,
            "W": wanted,
            "E": wanted.element if isinstance(wanted, ArrayOf) else "any",
            "I": scope.input,
            "U": self.nearby(scope),
            "R": random_record(self.random, 1),
        }

        def shape_of(code: str) -> Shape:
            return ArrayOf(shape_of(code[1:-1])) if code[0] == "[" else shapes[code]

        def hole(found: re.Match[str]) -> str:
            code, *extras = found[1].split()
            inner = scope
            for extra in extras:
                if extra[0] == "@":
                    inner = replace(inner, input=shape_of(extra[1:]))
                elif extra[0] == "!":
                    inner = replace(inner, labels=(*inner.labels, extra[1:]))
                else:
                    text, shape = extra.split(":")
                    inner = replace(inner, known=(*inner.known, (text, shape_of(shape))))
            if code in paths:
                return paths[code]
            if len(code) == 1 or code[0] == "[":
                return self.term(shape_of(code), inner)
            return self.special(code, wanted, inner)

        return HOLE.sub(hole, template.replace("§", str(self.serial)))

    def nearby(self, scope: Scope) -> Shape:
        """Mostly the shape of a part of the input, so that filters work on their data."""
        if self.random.random() < 0.3:
            return random_shape(self.random, 1)
        return self.random.choice(self.parts(".", scope.input))[1]

    def special(self, code: str, wanted: Shape, scope: Scope) -> str:
        random = self.random
        match code:
            case "path":
                return self.path(scope)[0]
            case "update":
                return f"({self.update(scope)})"
            case "new":
                return self.constructor(wanted, scope)
            case "generic":
                return f"({self.fill(random.choice(templates.GENERIC), wanted, scope)})"
            case "name":
                return literal(random.choice(NAMES))
            case "seconds":
                return f"({seconds(random)})"
            case "writing" | "reading":
                return literal(date_format(random, is_for_reading=code == "reading"))
            case _ if code in templates.TAME_MATCHING:
                return self.matching(random.choice(templates.TAME_MATCHING[code]), is_tame=True)
        return random.choice(templates.CHOICES[code])


def suffixed(text: str, step: str) -> str:
    return step if text == "." and step.startswith(".") else text + step
