"""Enough of Fall 2023's `v1` for the editors' tests. It has a bug: it crashes on a subtraction."""

import re

TOKEN = re.compile(r'"[^"\n]*"|/\*[\s\S]*?\*/|\w+|\S')


class Interpreter:
    def __init__(self, console_output=True, inp=None, trace_output=False):
        self.input, self.output, self.kind, self.variables = list(inp or []), [], None, {}

    def get_output(self):
        return self.output

    def get_error_type_and_line(self):
        return self.kind, None

    def fail(self, kind):
        self.kind = f"ErrorType.{kind}_ERROR"
        raise RuntimeError(self.kind)

    def take(self, token):
        return self.tokens[0] == token and self.tokens.pop(0)

    def run(self, source):
        self.tokens = [it for it in TOKEN.findall(source) if not it.startswith("/*")]
        if self.tokens[1] != "main":
            self.fail("NAME")
        del self.tokens[:5]
        while not self.take("}"):
            if self.tokens[1] == "=":
                name, _ = self.tokens.pop(0), self.tokens.pop(0)
                self.variables[name] = self.expression()
            else:
                self.expression()
            self.take(";")

    def expression(self):
        left = self.operand()
        while self.tokens[0] in "+-":
            operator, right = self.tokens.pop(0), self.operand()
            if not isinstance(left, int) or not isinstance(right, int):
                self.fail("TYPE")
            left = {"+": left + right}[operator]
        return left

    def operand(self):
        token = self.tokens.pop(0)
        if token == "(":
            value = self.expression()
            self.take(")")
            return value
        if token.isdigit():
            return int(token)
        if token.startswith('"'):
            return token[1:-1]
        if self.take("("):
            return self.call(token)
        return self.variables[token] if token in self.variables else self.fail("NAME")

    def call(self, name):
        values = []
        while not self.take(")"):
            values.append(str(self.expression()))
            self.take(",")
        if name == "print":
            return self.output.append("".join(values))
        if name != "inputi" or len(values) > 1:
            self.fail("NAME")
        self.output += values
        return int(self.input.pop(0))
