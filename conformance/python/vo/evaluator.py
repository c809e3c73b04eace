"""Documents, nodes and combiners, and the methods that evaluate."""

from collections.abc import Callable
from dataclasses import dataclass

from . import budget, jsontext
from .methods import property_of
from .table import check_count, find, invoke, method
from .values import (
    VO,
    Bound,
    Closure,
    Concatenation,
    Context,
    Expression,
    Thrown,
    Unsupported,
    Value,
    class_of,
    fault,
    require,
)

EMPTY: Context = {"VO": VO}
OTHER_LANGUAGES = ("lambda", "PEG", "JSONLogic", "jq")

# What a direct call of some methods does in place of getting arguments, by class and name. It is
# given the target, the parameter, the context, and whether the call is in tail position.
FORMS: dict[tuple[str, str], Callable[[Value, Value, Context, bool], Value]] = {}


class Literal(list[Value]):
    """The arguments of a parameter that is no array: that parameter alone."""


@dataclass(frozen=True)
class TailCall:
    """What an expression in tail position gives in place of calling a closure."""

    closure: Closure
    arguments: list[Value]


def context_of(data: Value) -> Context:
    properties = data if isinstance(data, dict) else {}
    return {**properties, "$": data, "VO": VO}


@method("Object", "compile", [])
def load(document: Value) -> Value:
    match document:
        case {"lang": "VO", "ast": node}:
            return Expression(check(node))
        case {"lang": "JSON", "ast": str(text)}:
            return jsontext.read(text)
        case {"lang": str(language), "ast": _} if language in OTHER_LANGUAGES:
            raise Unsupported(language)
        case {"lang": str(language), "ast": _} if language != "JSON":
            raise fault("language", f"no language {language}")
    raise fault("syntax", "not a document")


def run(document: Value, context: Context) -> Value:
    loaded = load(document)
    with budget.call():
        return evaluate(loaded.node, context) if isinstance(loaded, Expression) else loaded


def check(node: Value) -> Value:
    budget.spend(1)
    match node:
        case {"kind": "value", "value": _} | {"kind": "variable", "name": str()}:
            pass
        case {"kind": "method", "target": target, "selector": selector}:
            check(target)
            check(selector)
        case {"kind": "combination", "operative": operative, "parameter": _}:
            check(operative)
        case _:
            raise fault("syntax", "not a node")
    return node


def evaluate(node: Value, context: Context, tail: bool = False) -> Value:
    budget.spend(1)
    match node["kind"]:
        case "value":
            return node["value"]
        case "variable":
            if node["name"] not in context:
                raise fault("variable", f"no variable {node['name']}")
            return context[node["name"]]
        case "method":
            return select(evaluate(node["target"], context), evaluate(node["selector"], context))
        case _ if node["operative"]["kind"] == "method":
            return call_directly(node["operative"], node["parameter"], context, tail)
        case _:
            return combine(evaluate(node["operative"], context), node["parameter"], context, tail)


@method("Value", "combine", ["String"])
def select(target: Value, name: Value) -> Value:
    found = find(target, name)
    return invoke(found, target, [], EMPTY) if found.parameterless else Bound(target, name)


def arguments_of(parameter: Value, context: Context) -> list[Value]:
    if not isinstance(parameter, list):
        return Literal([parameter])
    return [argument_of(element, context) for element in parameter]


def argument_of(element: Value, context: Context) -> Value:
    if isinstance(element, dict):
        return evaluate(check(element), context)
    return arguments_of(element, context) if isinstance(element, list) else element


def call_directly(operative: Value, parameter: Value, context: Context, tail: bool) -> Value:
    target = evaluate(operative["target"], context)
    name = evaluate(operative["selector"], context)
    found = find(target, name)
    if form := FORMS.get((class_of(target), name)):
        return form(target, parameter, context, tail)
    if found.parameterless:
        result = invoke(found, target, [], EMPTY)
        return result if parameter == [] else combine(result, parameter, context, tail)
    decided = (name == "and" and target is False) or (name == "or" and target is True)
    if decided and (not isinstance(parameter, list) or len(parameter) == 1):
        return target
    return invoke(found, target, arguments_of(parameter, context), context)


def combine(operative: Value, parameter: Value, context: Context, tail: bool) -> Value:
    carried = EMPTY if isinstance(parameter, list) else context
    return apply(operative, arguments_of(parameter, context), carried, tail)


def apply(operative: Value, arguments: list[Value], carried: Context, tail: bool = False) -> Value:
    budget.spend(1)
    match operative:
        case Bound(_, "quote") if isinstance(arguments, Literal):
            return arguments[0]
        case Bound(target, name):
            return invoke(find(target, name), target, arguments, carried)
        case Concatenation(first, second):
            return apply(second, [apply(first, arguments, carried)], EMPTY)
        case Closure():
            call = TailCall(operative, arguments)
            return call if tail else run_closure(call)
    check_count(arguments, 1)
    return select(operative, arguments[0])


def run_closure(call: Value) -> Value:
    """Makes the call, and then each tail call that takes its place."""
    with budget.call():
        while isinstance(call, TailCall):
            closure = call.closure
            check_count(call.arguments, len(closure.parameters))
            itself = {} if closure.name is None else {closure.name: closure}
            parameters = dict(zip(closure.parameters, call.arguments, strict=True))
            call = evaluate(check(closure.body), closure.context | itself | parameters, tail=True)
    return call


@method("Combiner", "combine", None)
def combine_stored(combiner: Value, *arguments: Value) -> Value:
    with budget.call():
        return apply(combiner, list(arguments), EMPTY)


@method("Expression", "evaluate", ["Value"])
def evaluate_compiled(expression: Expression, data: Value) -> Value:
    with budget.call():
        return evaluate(expression.node, context_of(data))


@method("Object", "value", None, takes_context=True)
def object_value(carried: Context, target: Value, *arguments: Value) -> Value:
    check_count(arguments, 0, 1)
    if arguments:
        return property_of(target, require(arguments[0], "String"))
    return run(target, carried)


@method("Boolean", "if", ["Object"], takes_context=True)
def choose(carried: Context, condition: bool, branches: Value) -> Value:
    return run(property_of(branches, "then" if condition else "else"), carried)


@method("Object", "try", ["Object"], takes_context=True)
def attempt(carried: Context, document: Value, handlers: Value) -> Value:
    if "catch" not in handlers and "default" not in handlers:
        raise fault("missing", "try needs a catch or a default")
    try:
        return run(document, carried)
    except Thrown as thrown:
        error = thrown.value
    if "catch" in handlers:
        try:
            return run(handlers["catch"], {**carried, "error": error})
        except Thrown:
            if "default" not in handlers:
                raise
    return handlers["default"]
