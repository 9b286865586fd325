"""Fall 2026 v3."""

import operator
import re

from base import BUGS, FAULT, NAME, TYPE, Base
from operators import ARITHMETIC, ORDER

TOKEN = re.compile(r'/\*.*?\*/|"[^"]*"|#[tf]|\w+|[=!<>]=|\S', re.DOTALL)
OPERATORS = ARITHMETIC | ORDER | {"==": operator.eq, "!=": operator.ne}
# Each with its arity, and how many of its last arguments are lists.
LIST_BUILTINS = {
    "car": (1, 1, lambda items: items[0]),
    "cdr": (1, 1, lambda items: (items[0], items[1:])[1]),
    "length": (1, 1, len),
    "cons": (2, 1, lambda first, rest: [first, *rest]),
    "append": (2, 2, operator.iadd if "append-in-place" in BUGS else operator.add),
}


def read(text):
    stack = [[]]
    for token in TOKEN.findall(text):
        if token in ("[", "{"):
            stack.append(["{"] if token == "{" else [])
        elif token in ("]", "}"):
            stack[-2].append(stack.pop())
        elif not token.startswith("/*"):
            stack[-1].append(token)
    return stack[0]


def shown(value):
    if type(value) is list:
        return "{" + " ".join(map(shown, value)) + "}"
    return ("#t" if value else "#f") if type(value) is bool else str(value)


class Interpreter(Base):
    def run(self, text):
        self.functions = {}
        for _, name, params, body in read(text):
            overloads = self.functions.setdefault(name, {})
            if len(params) in overloads:
                self.error(NAME)
            overloads |= self.function(params, body, {})
        self.evaluate(["main"], {})

    def function(self, params, body, captured):
        if len(set(params)) < len(params):
            self.error(NAME)
        return {len(params): (params, body, captured if "sees-later" in BUGS else dict(captured))}

    def truth(self, value):
        return value if type(value) is bool else self.error(TYPE)

    def atom(self, token, scope):
        if token.isdigit() or token[0] in '"#':
            return int(token) if token.isdigit() else {"#t": True, "#f": False}.get(token, token[1:-1])
        return scope[token] if token in scope else self.functions.get(token) or self.error(NAME)

    def evaluate(self, node, scope):
        if type(node) is str:
            return self.atom(node, scope)
        head, *rest = node
        if head == "if":
            return self.evaluate(rest[1 if self.truth(self.evaluate(rest[0], scope)) else 2], scope)
        if head == "lambda":
            return self.function(*rest, scope)
        if head == "seq":
            inner = dict(scope)
            for at, (name, value) in enumerate(rest[0]):
                inner[name] = self.evaluate(value, inner)
                if any(name == earlier for earlier, _ in rest[0][:at]):
                    self.error(NAME)
            return [self.evaluate(it, inner) for it in rest[1:]][-1]
        values = [self.evaluate(it, scope) for it in rest]
        is_word = type(head) is str and not (head.isdigit() or head[0] in '"#')
        if is_word and head not in scope and head not in self.functions:
            return self.builtin(head, values)
        callee = self.evaluate(head, scope)
        if type(callee) is not dict:
            self.error(TYPE)
        params, body, captured = callee.get(len(values)) or self.error(NAME)
        return self.evaluate(body, captured | dict(zip(params, values, strict=True)))

    def builtin(self, name, values):
        if name in ("{", "!"):
            return values if name == "{" else not self.truth(values[0])
        if name in OPERATORS:
            allowed = [int] if name in ("-", "*", "/") else [int, str, bool][: 2 + (name in ("==", "!="))]
            if type(values[0]) not in allowed or type(values[0]) is not type(values[1]):
                self.error(TYPE)
            return OPERATORS[name](*values)
        if name == "print" or (name in ("inputi", "inputs") and len(values) < 2):
            if name == "print" or values:
                self.output.append("".join(map(shown, values)))
            return name == "print" or self.line(name)
        if name not in LIST_BUILTINS or LIST_BUILTINS[name][0] != len(values):
            self.error(NAME)
        _, lists, action = LIST_BUILTINS[name]
        if any(type(it) is not list for it in values[-lists:]):
            self.error(TYPE)
        try:
            return action(*values)
        except IndexError:
            return self.error(FAULT)

    def line(self, name):
        line = self.input.pop(0)
        return line if name == "inputs" else int(line) if line.lstrip("-").isdigit() else 0
