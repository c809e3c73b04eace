"""The methods that evaluate nothing."""

from decimal import Decimal

from . import budget, jsontext, numbers
from .table import check_count, method
from .values import PARENTS, Concatenation, Thrown, Type, Value, class_of, fault, require, types_of

CONSTANTS: dict[str, Value] = {
    "null": None,
    "true": True,
    "false": False,
    "minusOne": Decimal(-1),
    "zero": Decimal(0),
    "one": Decimal(1),
    "two": Decimal(2),
    "emptyString": "",
    "emptyArray": [],
    "emptyObject": {},
    **{name: Type(name) for name in PARENTS if name != "VO"},
}
for name, constant in CONSTANTS.items():
    method("VO", name, [])(lambda _, constant=constant: constant)


@method("VO", "throw", ["Value"])
def throw(_: Value, value: Value) -> Value:
    raise Thrown(value)


@method("Value", "equals", ["Value"])
def equals(a: Value, b: Value) -> bool:
    budget.spend(1)
    if class_of(a) != class_of(b):
        return False
    if {"Combiner", "Expression"} & set(types_of(a)):
        raise fault("incomparable", f"two values of class {class_of(a)} cannot be compared")
    if not isinstance(a, list | dict):
        return bool(a == b)
    if len(a) != len(b):
        return False
    for key in a if isinstance(a, dict) else range(len(a)):
        if (isinstance(b, dict) and key not in b) or not equals(a[key], b[key]):
            return False
    return True


@method("Value", "ensure", ["Value"])
def ensure(target: Value, condition: Value) -> Value:
    if condition is not True:
        raise fault("ensure", "the condition is not true")
    return target


method("Value", "hasType", ["Type"])(lambda target, wanted: wanted.name in types_of(target))
method("Value", "asJSON", [])(jsontext.write)
method("Value", "toJSON", [])(jsontext.write)

method("Combiner", "concatenate", ["Combiner"])(Concatenation)

method("Boolean", "not", [])(lambda a: not a)
method("Boolean", "and", ["Value"])(lambda a, b: a and require(b, "Boolean"))
method("Boolean", "or", ["Value"])(lambda a, b: a or require(b, "Boolean"))

method("Number", "plus", ["Number"])(lambda a, b: numbers.checked(numbers.EXACT.add(a, b)))
method("Number", "times", ["Number"])(lambda a, b: numbers.checked(numbers.EXACT.multiply(a, b)))
method("Number", "lessThan", ["Number"])(lambda a, b: a < b)
method("Number", "lessEqual", ["Number"])(lambda a, b: a <= b)
method("Number", "greaterEqual", ["Number"])(lambda a, b: a >= b)
method("Number", "greaterThan", ["Number"])(lambda a, b: a > b)


def whole(number: Decimal, most: Decimal | int) -> int:
    """The number as an int, if it is one from 0 to `most`."""
    if not 0 <= number <= most or number != number.to_integral_value():
        raise fault("range", f"{number} is not a whole number from 0 to {most}")
    return int(number)


def character(number: Value) -> str:
    code = whole(require(number, "Number"), 0x10FFFF)
    if 0xD800 <= code <= 0xDFFF:
        raise fault("range", f"{code} is a surrogate")
    return chr(code)


def property_of(target: dict[str, Value], name: str) -> Value:
    if name not in target:
        raise fault("missing", f"no property {name}")
    return target[name]


def pair(value: Value) -> tuple[Value, ...]:
    if not isinstance(value, list) or len(value) != 2:
        raise fault("type", "expected an array of two elements")
    return tuple(value)


method("String Array", "length", [])(lambda items: Decimal(len(items)))
method("String Array", "skip", ["Number"])(lambda items, n: items[whole(n, Decimal("inf")) :])
method("String Array", "take", ["Number"])(lambda items, n: items[: whole(n, len(items))])


@method("String Array", "extract", None)
def extract_interval(items: Value, *arguments: Value) -> Value:
    check_count(arguments, 1, 2)
    if len(arguments) == 1 and isinstance(arguments[0], dict):
        arguments = property_of(arguments[0], "from"), property_of(arguments[0], "upto")
    elif len(arguments) == 1:
        arguments = pair(arguments[0])
    start, end = [require(bound, "Number") for bound in arguments]
    return items[whole(start, end) : whole(end, len(items))]


method("String", "value", ["Number"])(lambda s, i: Decimal(ord(s[whole(i, len(s) - 1)])))
method("String", "append", ["Number"])(lambda s, code: s + character(code))
method("String", "concatenate", ["String"])(lambda a, b: a + b)
method("String", "asArray", [])(lambda s: [Decimal(ord(c)) for c in s])
method("String", "bind", ["Value"])(lambda name, value: {name: value})


@method("String", "parseJSON", [])
def parse_json(text: str) -> Value:
    try:
        return {"ok": True, "value": jsontext.read(text)}
    except Thrown as thrown:
        return {"ok": False, "error": thrown.value}


method("Array", "value", ["Number"])(lambda items, i: items[whole(i, len(items) - 1)])
method("Array", "append", ["Value"])(lambda items, element: [*items, element])
method("Array", "concatenate", ["Array"])(lambda a, b: a + b)
method("Array", "asString", [])(lambda codes: "".join(map(character, codes)))

method("Object", "names", [])(lambda target: list(target))
method("Object", "hasProperty", ["String"])(lambda target, name: name in target)
method("Object", "concatenate", ["Object"])(lambda a, b: {**a, **b})


@method("Object", "append", None)
def append_property(target: dict[str, Value], *arguments: Value) -> Value:
    check_count(arguments, 1, 2)
    name, value = arguments if len(arguments) == 2 else pair(arguments[0])
    return {**target, require(name, "String"): value}


@method("Object", "extract", None)
def extract_properties(target: dict[str, Value], *arguments: Value) -> Value:
    listed = len(arguments) == 1 and isinstance(arguments[0], list)
    names = [require(name, "String") for name in (arguments[0] if listed else arguments)]
    return {name: property_of(target, name) for name in names}
