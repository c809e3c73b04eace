"""Random programs of level `core`, built by sort so that most of each one runs.

They must mean the same where every level is present, and must not depend on the text of a
message. So only a number is ever the target of a method that later levels extend, and a fault
is only ever rethrown or asked for its kind.
"""

from random_data import Data, Json

# For each sort of result: the target's sort, the method, and the sorts of the arguments.
CALLS = {
    "number": "number.times(number) string.length array.length string.value(index)",
    "sum": "sum.plus(number) sum.plus(number) number.times(number) string.length",
    "boolean": "boolean.not boolean.and(boolean) boolean.or(boolean) sum.lessThan(number) "
    "sum.lessEqual(number) sum.greaterEqual(number) sum.greaterThan(number) "
    "anything.equals(anything) array.equals(array) object.equals(object) "
    "anything.hasType(type) object.hasProperty(name)",
    "string": "string.append(code) string.concatenate(string) string.skip(index) "
    "string.take(index) string.extract(index,upto) string.extract(interval) codes.asString "
    "anything.asJSON number.toJSON",
    "array": "array.append(anything) array.concatenate(array) array.skip(index) array.take(index) "
    "array.extract(index,upto) array.extract(interval) string.asArray object.names",
    "object": "name.bind(anything) object.append(name,anything) object.append(property) "
    "object.concatenate(object) object.extract(name,name) object.extract(names)",
    "codes": "string.asArray codes.append(code)",
    "text": "anything.asJSON",
    "anything": "array.value(index) object.value(name) combiner.combine(number)",
    "combiner": "combiner.concatenate(combiner)",
}
PARAMETERLESS = {"length", "not", "asJSON", "toJSON", "asArray", "asString", "names", "compile"}
CONSTANTS = {
    "number": "minusOne zero one two",
    "boolean": "true false",
    "string": "emptyString",
    "array": "emptyArray",
    "object": "emptyObject",
    "anything": "null",
    "type": "Value Data Null Boolean Number Composite String Array Object Combiner Expression "
    "ValueExpr VariableExpr CombineExpr MethodExpr Type",
}
VARIABLES = ["number", "boolean", "string", "array", "object"]
MALFORMED = [{}, {"kind": "value"}, {"kind": "variable", "name": 1}, {"kind": "nothing"}]
NOT_DOCUMENTS = [1, {}, {"lang": "VO"}, {"lang": "vo", "ast": 1}, {"lang": "JSON", "ast": 1}]


def value(data: Json) -> Json:
    return {"kind": "value", "value": data}


def variable(name: str) -> Json:
    return {"kind": "variable", "name": name}


def method(target: Json, name: str) -> Json:
    return {"kind": "method", "target": target, "selector": value(name)}


def combination(operative: Json, parameter: Json) -> Json:
    return {"kind": "combination", "operative": operative, "parameter": parameter}


def call(target: Json, name: str, *arguments: Json) -> Json:
    return combination(method(target, name), list(arguments))


def document(node: Json) -> Json:
    return {"lang": "VO", "ast": node}


VO = variable("VO")


class Programs(Data):
    """An expression of a sort is likely to give that sort. A `sum` gives a number or throws."""

    def request(self, number: int) -> Json:
        program = document(self.expression(self.choice([*VARIABLES, "anything"]), 5))
        context = self.anything() if self.chance(0.02) else self.context()
        return {"id": number, "document": program, "context": context}

    def context(self) -> Json:
        return {sort: self.literal(sort) for sort in VARIABLES}

    def literal(self, sort: str) -> Json:
        match sort:
            case "sum":
                return self.number()
            case "upto":
                return self.choice([2, 2, 2, 3, self.index()])
            case "interval":
                start, end = self.index(), self.literal("upto")
                return self.choice([[start, end], {"upto": end, "from": start}])
            case "property":
                return [self.name(), self.anything()]
            case "names":
                return [self.name() for _ in range(self.randint(0, 3))]
        return getattr(self, sort)()

    def expression(self, sort: str, depth: int) -> Json:
        if sort != "sum" and self.chance(0.006):
            return self.mistake(depth - 1)
        if depth <= 0 or sort not in CALLS or self.chance(0.1):
            return self.leaf(sort)
        if sort != "sum" and self.chance(0.25):
            return self.control(sort, depth - 1)
        if sort == "anything" and self.chance(0.7):
            return self.other(depth - 1)
        if sort == "number" and self.boolean():
            sort = "sum"
        return self.invocation(self.choice(CALLS[sort].split()), depth - 1)

    def leaf(self, sort: str) -> Json:
        if sort == "combiner":
            return method(value(self.number()), self.choice(["plus", "times", "times", "equals"]))
        if sort == "type" or (sort in CONSTANTS and self.chance(0.08)):
            return method(VO, self.choice(CONSTANTS[sort].split()))
        if sort in VARIABLES and self.chance(0.3):
            whole = call(variable("$"), "value", sort)
            return whole if self.chance(0.2) else variable(sort)
        return value(self.literal(sort))

    def mistake(self, depth: int) -> Json:
        match self.randrange(6):
            case 0:
                return call(VO, "throw", self.expression("anything", depth))
            case 1:
                return variable("unbound")
            case 2:
                return call(self.expression("anything", depth), "nothing")
            case 3:
                return call(value([]), "append", self.choice(MALFORMED))
        return self.expression("anything", depth)

    def other(self, depth: int) -> Json:
        """An expression of any sort, with those that are not data among them."""
        match self.randrange(14):
            case 0:
                return self.expression(self.choice(["combiner", "type"]), depth)
            case 1:
                return method(value(self.program("anything", depth)), "compile")
            case 2:
                parsed = method(self.expression("text", depth), "parseJSON")
                return call(parsed, "value", self.choice(["ok", "value", "value"]))
            case 3:
                return call(value({"lang": "JSON", "ast": self.text()}), "value")
            case 4:
                return combination(self.expression("combiner", depth), [self.leaf("number")])
            case 5:
                nested = [self.argument("anything", depth), [self.argument("anything", depth)]]
                return call(value([]), "append", nested)
        return self.expression(self.choice(VARIABLES), depth)

    def argument(self, sort: str, depth: int) -> Json:
        node = self.expression(sort, depth)
        is_scalar = node["kind"] == "value" and not isinstance(node["value"], list | dict)
        return node["value"] if is_scalar and self.boolean() else node

    def invocation(self, signature: str, depth: int) -> Json:
        target, name, *sorts = signature.translate(str.maketrans(".(,)", "    ")).split()
        if sorts and self.chance(0.006):
            sorts = self.choice([sorts[1:], [*sorts, "anything"]])
        arguments = [self.argument(sort, self.randint(0, max(depth, 0))) for sort in sorts]
        return self.spelt(self.expression(target, depth), name, arguments)

    def spelt(self, target: Json, name: str, arguments: list[Json]) -> Json:
        """The call, in any of the ways to write it."""
        computed = call(value(name[:2]), "concatenate", name[2:])
        direct = [method(target, name), {"kind": "method", "target": target, "selector": computed}]
        stored = [call(target, "combine", name), combination(target, name)]
        # A combiner would take the name as an argument, and so might give a result of any sort.
        may_store = name not in ("combine", "concatenate") and self.chance(0.12)
        operative = self.choice(stored) if may_store else direct[self.chance(0.08)]
        if name in PARAMETERLESS:
            return operative if may_store or self.boolean() else combination(operative, [])
        if self.chance(0.04):
            operative = method(operative, "combine")
        match arguments:
            case [{"kind": "value", "value": data}] if not isinstance(data, list):
                return combination(operative, data if self.chance(0.7) else arguments)
        return combination(operative, arguments)

    def program(self, sort: str, depth: int) -> Json:
        if self.chance(0.02):
            return self.choice([*NOT_DOCUMENTS, *map(document, MALFORMED)])
        return document(self.expression(sort, depth))

    def control(self, sort: str, depth: int) -> Json:
        inner = self.program(sort, depth)
        match self.randrange(8):
            case 0 | 1:
                branches = {"then": inner, "else": self.program(sort, depth)}
                if self.chance(0.04):
                    del branches[self.choice(list(branches))]
                return self.spelt(self.expression("boolean", depth), "if", [value(branches)])
            case 2 | 3 | 4:
                return self.spelt(value(inner), "try", [value(self.handlers(sort, depth))])
            case 5:
                return self.spelt(value(inner), "value", [])
            case 6:
                data = value(self.context()) if self.boolean() else variable("$")
                return self.spelt(self.spelt(value(inner), "compile", []), "evaluate", [data])
        condition = call(self.expression("boolean", depth), "or", self.chance(0.8))
        return call(self.expression(sort, depth), "ensure", condition)

    def handlers(self, sort: str, depth: int) -> Json:
        catch = self.program(sort, depth)
        if self.chance(0.15):
            catch = document(call(VO, "throw", variable("error")))
        elif sort in ("string", "anything") and self.boolean():
            catch = document(call(variable("error"), "value", "kind"))
        default = None if sort == "combiner" else self.literal(sort)
        choices = [{"catch": catch}, {"default": default}, {"catch": catch, "default": default}]
        return {} if self.chance(0.01) else self.choice(choices)
