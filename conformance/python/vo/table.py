"""The method table: declaring a method, finding it and invoking it."""

from collections.abc import Callable
from dataclasses import dataclass

from . import budget
from .values import Context, Value, class_of, fault, require, types_of

Function = Callable[..., Value]


@dataclass(frozen=True)
class Method:
    function: Function
    # The type of each parameter, or None if the function checks its own arguments.
    parameters: list[str] | None
    takes_context: bool

    @property
    def parameterless(self) -> bool:
        return self.parameters == []


METHODS: dict[tuple[str, str], Method] = {}


def method(
    owners: str, name: str, parameters: list[str] | None, *, takes_context: bool = False
) -> Callable[[Function], Function]:
    """Declares the decorated function as a method of each type in `owners`."""

    def declare(function: Function) -> Function:
        for owner in owners.split():
            METHODS[owner, name] = Method(function, parameters, takes_context)
        return function

    return declare


def find(target: Value, name: Value) -> Method:
    require(name, "String")
    for owner in types_of(target):
        if (owner, name) in METHODS:
            return METHODS[owner, name]
    raise fault("method", f"{class_of(target)} has no method {name}")


def check_count(arguments: list[Value] | tuple[Value, ...], *counts: int) -> None:
    if len(arguments) not in counts:
        wanted = " or ".join(map(str, counts))
        raise fault("arity", f"got {len(arguments)} arguments instead of {wanted}")


def invoke(found: Method, target: Value, arguments: list[Value], carried: Context) -> Value:
    if found.parameters is not None:
        check_count(arguments, len(found.parameters))
        for argument, type_name in zip(arguments, found.parameters, strict=True):
            require(argument, type_name)
    leading = [carried, target] if found.takes_context else [target]
    result = found.function(*leading, *arguments)
    if isinstance(result, str | list | dict):
        # Naive: it bounds each value by itself, and only after building it.
        budget.check("memory", len(result))
        budget.spend(len(result))
    return result
