"""Fall 2023 v4."""

from copy import deepcopy

from base import BUGS, NAME, TYPE
from operators import Operators
from reader import Reader


class Cell:
    def __init__(self, value):
        self.value = value


class Object:
    def __init__(self):
        self.fields = {}


class Closure:
    def __init__(self, params, body, captured):
        self.code, self.captured = lambda: (params, body), captured
        self.count = len(params)


class Return(Exception):
    pass


class Interpreter(Operators):
    numbers = conditions = frozenset({int, bool})

    def run(self, text):
        self.scopes, self.functions = [], {}
        for name, params, body in Reader(text).program():
            self.functions.setdefault(name, {})[len(params)] = Closure(params, body, {})
        self.call(["main"], [])

    def variable(self, name):
        return next((scope[name] for scope in reversed(self.scopes) if name in scope), None)

    def object(self, name):
        cell = self.variable(name)
        if cell is None and "undefined-object" not in BUGS:
            self.error(NAME)
        return cell.value if isinstance(cell.value, Object) else self.error(TYPE)

    def place(self, path):
        if len(path) == 1:
            overloads = list(self.functions.get(path[0], {}).values())
            function = Cell(overloads[0]) if len(overloads) == 1 else None
            return self.variable(path[0]) or function or self.error(NAME)
        owner = self.object(path[0])
        while owner is not None and path[1] not in owner.fields:
            owner = owner.fields.get("proto", Cell(None)).value
        return self.error(NAME) if owner is None else owner.fields[path[1]]

    def block(self, statements, scope=None):
        self.scopes.append({} if scope is None else scope)
        try:
            for statement in statements:
                self.execute(*statement)
        finally:
            self.scopes.pop()

    def execute(self, kind, *parts):
        if kind == "=":
            self.assign(parts[0], self.evaluate(parts[1]))
        elif kind == "if":
            self.block(parts[1] if self.truth(self.evaluate(parts[0])) else parts[2])
        elif kind == "while":
            kept = {} if "loop-keeps-scope" in BUGS else None
            while self.truth(self.evaluate(parts[0])):
                self.block(parts[1], kept)
        elif kind == "return":
            raise Return(deepcopy(self.evaluate(parts[0])))
        elif kind == "call":
            self.call(*parts)

    def assign(self, path, value):
        if len(path) == 1:
            cell = self.variable(path[0]) or self.scopes[-1].setdefault(path[0], Cell(None))
        else:
            cell = self.object(path[0]).fields.setdefault(path[1], Cell(None))
            if path[1] == "proto" and not (value is None or isinstance(value, Object)):
                self.error(TYPE)
            while path[1] == "proto" and value is None and "hangs" in BUGS:
                pass
        cell.value = value

    def evaluate(self, node):
        kind, *parts = node
        if kind == "constant":
            return parts[0]
        if kind == "name":
            return self.place(parts[0]).value
        if kind == "binary":
            return self.binary(parts[0], self.evaluate(parts[1]), self.evaluate(parts[2]))
        if kind in ("-", "!"):
            value = self.evaluate(parts[0])
            return self.negate(value) if kind == "-" else not self.truth(value)
        if kind == "lambda":
            return Closure(*parts, self.capture())
        return Object() if kind == "@" else self.call(*parts)

    def capture(self):
        visible = {name: cell for scope in self.scopes for name, cell in scope.items()}
        return {
            name: cell if isinstance(cell.value, Object | Closure) else Cell(cell.value)
            for name, cell in visible.items()
        }

    def callee(self, path, count):
        if len(path) == 1 and path[0] in self.functions:
            return self.functions[path[0]].get(count) or self.error(NAME)
        closure = self.place(path).value
        if not isinstance(closure, Closure):
            self.error(TYPE)
        if closure.count != count:
            self.error(NAME if len(path) > 1 and "method-count" not in BUGS else TYPE)
        return closure

    def call(self, path, arguments):
        if path in (["print"], ["inputi"], ["inputs"]):
            return self.builtin(path[0], arguments, self.evaluate)
        closure = self.callee(path, len(arguments))
        params, body = closure.code()
        scope = closure.captured | ({"this": self.variable(path[0])} if len(path) > 1 else {})
        for (is_ref, name), argument in zip(params, arguments, strict=True):
            is_place = argument[0] == "name"
            if is_ref and is_place and not (len(argument[1]) > 1 and "ref-field" in BUGS):
                scope[name] = self.place(argument[1])
            else:
                value = self.evaluate(argument)
                scope[name] = Cell(value if is_ref else deepcopy(value))
        try:
            self.block(body, scope)
        except Return as result:
            return result.args[0]
        return None
