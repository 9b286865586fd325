"""Fall 2024 v4."""

from functools import cache

from base import BUGS, FAULT, NAME, TYPE
from operators import Operators
from reader import Reader


class Return(Exception):
    pass


class Raise(Exception):
    pass


def nil():
    return None


class Interpreter(Operators):
    def run(self, text):
        self.functions = {(name, len(it)): (it, body) for name, it, body in Reader(text).program()}
        try:
            self.call(["main"], [], [])
        except Raise:
            self.error(FAULT)

    def scope_of(self, name, scopes):
        return next((it for it in reversed(scopes) if name in it), None) or self.error(NAME)

    def delay(self, node, scopes):
        snapshot = [dict(scope) for scope in scopes]
        remember = (lambda thunk: thunk) if "forgets" in BUGS else cache
        return remember(lambda: self.evaluate(node, snapshot))

    def block(self, statements, scopes):
        inner = [*scopes, {}]
        for statement in statements:
            self.execute(statement, inner)

    def execute(self, node, scopes):
        kind, *parts = node
        if kind == "var":
            if parts[0] in scopes[-1]:
                self.error(NAME)
            scopes[-1][parts[0]] = nil
        elif kind == "=":
            self.scope_of(parts[0][0], scopes)[parts[0][0]] = self.delay(parts[1], scopes)
        elif kind == "if":
            is_true = self.truth(self.evaluate(parts[0], scopes))
            self.block(parts[1] if is_true else parts[2], scopes)
        elif kind == "for":
            self.execute(parts[0], scopes)
            while self.truth(self.evaluate(parts[1], scopes)):
                self.block(parts[3], scopes)
                self.execute(parts[2], scopes)
        elif kind == "return":
            raise Return(self.delay(parts[0], scopes))
        elif kind == "raise":
            name = self.evaluate(parts[0], scopes)
            raise Raise(name) if type(name) is str else self.error(TYPE)
        elif kind == "try":
            self.attempt(*parts, scopes)
        elif kind == "call":
            self.call(*parts, scopes)

    def attempt(self, body, handlers, scopes):
        try:
            self.block(body, scopes)
        except Raise as exception:
            matching = [block for name, block in handlers if name == exception.args[0]]
            if not matching:
                raise
            self.block(matching[-1 if "last-catch" in BUGS else 0], scopes)

    def evaluate(self, node, scopes):
        kind, *parts = node
        if kind == "constant":
            return parts[0]
        if kind == "name":
            return self.scope_of(parts[0][0], scopes)[parts[0][0]]()
        if kind == "call":
            return self.call(*parts, scopes)()
        if kind != "binary":
            value = self.evaluate(parts[0], scopes)
            return self.negate(value) if kind == "-" else not self.truth(value)
        sign, left = parts[0], self.evaluate(parts[1], scopes)
        if sign in ("&&", "||") and self.truth(left) == (sign == "||"):
            return left
        try:
            return self.binary(sign, left, self.evaluate(parts[2], scopes))
        except ZeroDivisionError:
            raise Raise("div0") from None

    def call(self, path, arguments, scopes):
        if path[0] in ("print", "inputi", "inputs"):
            value = self.builtin(path[0], arguments, lambda it: self.evaluate(it, scopes))
            return lambda: value
        params, body = self.functions.get((path[0], len(arguments))) or self.error(NAME)
        pairs = zip(params, arguments, strict=True)
        try:
            self.block(body, [{name: self.delay(it, scopes) for (_, name), it in pairs}])
        except Return as result:
            return result.args[0]
        return nil
