"""An interpreter to practise on, for Brewin v1 of Fall 2023. It has one bug, for you to hunt.

It needs none of the course's files, so it reads the program itself as it goes.
"""

from __future__ import annotations

import re
from typing import NoReturn

TOKEN = re.compile(r'"[^"\n]*"|/\*.*?\*/|\w+|\S', re.DOTALL)


class Interpreter:
    def __init__(
        self,
        console_output: bool = True,
        inp: list[str] | None = None,
        trace_output: bool = False,
    ) -> None:
        self.input = list(inp or [])
        self.output: list[str] = []
        self.error_type: str | None = None
        self.variables: dict[str, int | str] = {}
        self.tokens: list[str] = []

    # The graders call these three.

    def run(self, program: str) -> None:
        self.tokens = [it for it in TOKEN.findall(program) if not it.startswith("/*")]
        if self.tokens[1] != "main":
            self.error("NAME_ERROR")
        del self.tokens[:5]  # func main ( ) {
        while not self.take("}"):
            self.statement()

    def get_output(self) -> list[str]:
        return self.output

    def get_error_type_and_line(self) -> tuple[str | None, None]:
        return self.error_type, None

    def error(self, kind: str) -> NoReturn:
        self.error_type = f"ErrorType.{kind}"
        raise RuntimeError(self.error_type)

    def take(self, token: str) -> bool:
        is_next = self.tokens[0] == token
        if is_next:
            del self.tokens[0]
        return is_next

    def statement(self) -> None:
        name = self.tokens.pop(0)
        if self.take("="):
            self.variables[name] = self.expression()
        elif name.isidentifier() and self.take("("):
            self.call(name)
        while not self.take(";"):
            del self.tokens[0]

    def expression(self) -> int | str:
        left = self.operand()
        while self.tokens[0] in ("+", "-"):
            operator, right = self.tokens.pop(0), self.operand()
            if isinstance(left, str) or isinstance(right, str):
                self.error("TYPE_ERROR")
            left = left + right if operator == "+" else left - right
        return left

    def operand(self) -> int | str:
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
        if not self.variables.get(token):
            self.error("NAME_ERROR")
        return self.variables[token]

    def call(self, name: str) -> int:
        if name not in ("print", "inputi"):
            self.error("NAME_ERROR")
        texts = []
        while not self.take(")"):
            texts.append(str(self.expression()))
            self.take(",")
        if name == "print":
            self.output.append("".join(texts))
            return 0
        if len(texts) > 1:
            self.error("NAME_ERROR")
        self.output += texts
        return int(self.input.pop(0))
