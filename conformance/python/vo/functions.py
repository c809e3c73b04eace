"""Level `functions`: building values, local names, closures, and tail position."""

from . import budget
from .evaluator import (
    EMPTY,
    FORMS,
    apply,
    argument_of,
    arguments_of,
    check,
    evaluate,
    load,
    run,
)
from .methods import property_of
from .table import find, invoke, method
from .values import Closure, Context, Expression, Thrown, Value, fault, require


@method("VO", "arrayOf", None)
def array_of(_: Value, *elements: Value) -> Value:
    return list(elements)


@method("VO", "objectOf", None)
def object_of(_: Value, *parts: Value) -> Value:
    if len(parts) % 2:
        raise fault("arity", "objectOf takes a value for each name")
    return {require(parts[at], "String"): parts[at + 1] for at in range(0, len(parts), 2)}


@method("VO", "sequence", None)
def sequence(_: Value, *values: Value) -> Value:
    if not values:
        raise fault("arity", "sequence needs an argument")
    return values[-1]


@method("VO", "quote", None)
def stored_quote(_: Value, *arguments: Value) -> Value:
    return list(arguments)


def binding_name(name: Value) -> str:
    if not isinstance(name, str) or name == "VO":
        raise fault("syntax", "a name is a string other than VO")
    return name


def bindings_of(parameter: Value) -> list[tuple[str, Value]]:
    match parameter:
        case {"bindings": list(bindings), "body": _} if all(
            isinstance(binding, dict) and {"name", "value"} <= binding.keys()
            for binding in bindings
        ):
            return [(binding_name(binding["name"]), binding["value"]) for binding in bindings]
    raise fault("syntax", "not the parameter of let")


def let(_: Value, parameter: Value, context: Context, tail: bool = False) -> Value:
    for name, node in bindings_of(parameter):
        context = {**context, name: evaluate(check(node), context)}
    return evaluate(check(parameter["body"]), context, tail)


def closure(_: Value, parameter: Value, context: Context, tail: bool = False) -> Value:
    match parameter:
        case {"parameters": list(written), "body": body}:
            names = [binding_name(name) for name in written]
            own_name = binding_name(parameter["name"]) if "name" in parameter else None
            if len(set(names)) == len(names):
                return Closure(own_name, names, body, context)
    raise fault("syntax", "not the parameter of lambda")


@method("VO", "let", ["Value"], takes_context=True)
def stored_let(carried: Context, ambient: Value, parameter: Value) -> Value:
    with budget.call():
        return let(ambient, parameter, carried)


@method("VO", "lambda", ["Value"], takes_context=True)
def stored_lambda(carried: Context, ambient: Value, parameter: Value) -> Value:
    return closure(ambient, parameter, carried)


def direct_sequence(ambient: Value, parameter: Value, context: Context, tail: bool) -> Value:
    match parameter:
        case [*earlier, dict(last)]:
            for element in earlier:
                argument_of(element, context)
            return evaluate(check(last), context, tail)
    return sequence(ambient, *arguments_of(parameter, context))


def run_in_tail_position(document: Value, context: Context) -> Value:
    loaded = load(document)
    # A closure that is called here starts only after this level has been left.
    with budget.call():
        return evaluate(loaded.node, context, True) if isinstance(loaded, Expression) else loaded


def direct_if(condition: bool, parameter: Value, context: Context, tail: bool) -> Value:
    if not (tail and isinstance(parameter, dict)):
        return invoke(find(condition, "if"), condition, arguments_of(parameter, context), context)
    return run_in_tail_position(property_of(parameter, "then" if condition else "else"), context)


def direct_value(document: Value, parameter: Value, context: Context, tail: bool) -> Value:
    if tail and parameter == []:
        return run_in_tail_position(document, context)
    return invoke(find(document, "value"), document, arguments_of(parameter, context), context)


def direct_try(document: Value, handlers: Value, context: Context, tail: bool) -> Value:
    if not (tail and isinstance(handlers, dict) and "catch" in handlers) or "default" in handlers:
        return invoke(find(document, "try"), document, arguments_of(handlers, context), context)
    try:
        return run(document, context)
    except Thrown as thrown:
        error = thrown.value
    return run_in_tail_position(handlers["catch"], {**context, "error": error})


def direct_combine(combiner: Value, parameter: Value, context: Context, tail: bool) -> Value:
    arguments = arguments_of(parameter, context)
    if isinstance(combiner, Closure):
        return apply(combiner, arguments, EMPTY, tail)
    return invoke(find(combiner, "combine"), combiner, arguments, context)


FORMS["VO", "quote"] = lambda _, parameter, context, tail: parameter
FORMS["VO", "let"] = let
FORMS["VO", "lambda"] = closure
FORMS["VO", "sequence"] = direct_sequence
FORMS["Boolean", "if"] = direct_if
FORMS["Object", "value"] = direct_value
FORMS["Object", "try"] = direct_try
FORMS["Combiner", "combine"] = direct_combine
