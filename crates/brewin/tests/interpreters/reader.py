"""Parses the editions with statements into tuples."""

import re

TOKEN = re.compile(r'/\*.*?\*/|"[^"]*"|\w+|[=!<>]=|&&|\|\||\S', re.DOTALL)
LEVELS = [["||"], ["&&"], ["==", "!=", "<", "<=", ">", ">="], ["+", "-"], ["*", "/"]]
CONSTANTS = {"true": True, "false": False, "nil": None}


class Reader:
    def __init__(self, text):
        self.tokens = [it for it in TOKEN.findall(text) if not it.startswith("/*")][::-1]

    def next(self):
        return self.tokens.pop()

    def eat(self, *options):
        return self.tokens and self.tokens[-1] in options and self.next()

    def items(self, closer, item):
        self.next()
        items = []
        while not self.eat(closer):
            items.append(item())
            self.eat(",")
        return items

    def program(self):
        functions = []
        while self.eat("func", "def"):
            functions.append((self.next(), *self.function()))
        return functions

    def function(self):
        return self.items(")", lambda: (bool(self.eat("ref")), self.next())), self.block()

    def block(self):
        return self.items("}", self.statement)

    def statement(self):
        if self.eat("if"):
            return "if", self.unary(), self.block(), self.block() if self.eat("else") else ()
        if self.eat("while"):
            return "while", self.unary(), self.block()
        if self.eat("for"):
            return "for", *self.items(")", self.statement), self.block()
        if self.eat("try"):
            body, handlers = self.block(), []
            while self.eat("catch"):
                handlers.append((self.next()[1:-1], self.block()))
            return "try", body, handlers
        if self.eat("var"):
            node = "var", self.next()
        elif word := self.eat("return", "raise"):
            node = word, ("constant", None) if self.tokens[-1] == ";" else self.expression()
        else:
            node = self.expression()
            node = ("=", node[1], self.expression()) if self.eat("=") else node
        self.eat(";")
        return node

    def expression(self, level=0):
        if level == len(LEVELS):
            return self.unary()
        node = self.expression(level + 1)
        while operator := self.eat(*LEVELS[level]):
            node = "binary", operator, node, self.expression(level + 1)
        return node

    def unary(self):
        token = self.next()
        if token in ("-", "!"):
            return token, self.unary()
        if token == "(":
            return (self.expression(), self.next())[0]
        if token == "lambda":
            return "lambda", *self.function()
        if token == "@":
            return ("@",)
        if token in CONSTANTS:
            return "constant", CONSTANTS[token]
        if token[0] == '"' or token.isdigit():
            return "constant", int(token) if token.isdigit() else token[1:-1]
        path = [token, self.next()] if self.eat(".") else [token]
        if self.tokens[-1] == "(":
            return "call", path, self.items(")", self.expression)
        return "name", path
