"""The classes of value, and the ways an evaluation can end without one.

Data is None, bool, Decimal, str, list and dict. No list or dict is changed once it is a value.
"""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

Value: TypeAlias = Any
Context: TypeAlias = dict[str, Value]

PARENTS = {
    "Value": None,
    **dict.fromkeys(["Data", "Combiner", "Expression", "Type", "VO"], "Value"),
    **dict.fromkeys(["Null", "Boolean", "Number", "Composite"], "Data"),
    **dict.fromkeys(["String", "Array", "Object"], "Composite"),
    **dict.fromkeys(["ValueExpr", "VariableExpr", "CombineExpr", "MethodExpr"], "Expression"),
}


@dataclass(frozen=True)
class Type:
    name: str


class Ambient:
    """The class of the one value `VO`."""


@dataclass(frozen=True)
class Bound:
    target: Value
    name: str


@dataclass(frozen=True)
class Concatenation:
    first: Value
    second: Value


@dataclass(frozen=True)
class Closure:
    name: str | None
    parameters: list[str]
    body: Value
    context: Context


@dataclass(frozen=True)
class Expression:
    node: Value


VO = Ambient()

CLASSES: dict[type, str] = {
    type(None): "Null",
    bool: "Boolean",
    Decimal: "Number",
    str: "String",
    list: "Array",
    dict: "Object",
    Bound: "Combiner",
    Concatenation: "Combiner",
    Closure: "Combiner",
    Type: "Type",
    Ambient: "VO",
}
NODE_CLASSES = {
    "value": "ValueExpr",
    "variable": "VariableExpr",
    "combination": "CombineExpr",
    "method": "MethodExpr",
}


class Thrown(Exception):
    """A VO exception."""

    def __init__(self, value: Value) -> None:
        self.value = value


class LimitPassed(Exception):
    """Ends the evaluation with the name of a limit."""


class Unsupported(Exception):
    """Ends the evaluation with the name of a level that this implementation lacks."""


def fault(kind: str, message: str) -> Thrown:
    return Thrown({"kind": kind, "message": message})


def class_of(value: Value) -> str:
    if isinstance(value, Expression):
        return NODE_CLASSES[value.node["kind"]]
    return CLASSES[type(value)]


def types_of(value: Value) -> list[str]:
    """The value's class, then each type above it."""
    names = [class_of(value)]
    while parent := PARENTS[names[-1]]:
        names.append(parent)
    return names


def require(value: Value, type_name: str) -> Value:
    if type_name not in types_of(value):
        raise fault("type", f"expected {type_name}, got {class_of(value)}")
    return value


def display_name(value: Value) -> str:
    """The display text of a value that is not under `Data`."""
    if isinstance(value, Type | Bound):
        return value.name
    if isinstance(value, Closure):
        return "Fun 1" if value.name is None else value.name
    return "Concatenation" if isinstance(value, Concatenation) else class_of(value)
