"""The operators and built-ins that the editions with statements share."""

import operator

from base import BUGS, NAME, TYPE, Base

ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.floordiv}
ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def shown(value):
    return str(value).lower() if type(value) is bool else str(value)


class Operators(Base):
    # The types that count as numbers, and as conditions.
    numbers = frozenset({int})
    conditions = frozenset({bool})

    def truth(self, value):
        return bool(value) if type(value) in self.conditions else self.error(TYPE)

    def negate(self, value):
        return -value if type(value) is int else self.error(TYPE)

    def binary(self, sign, left, right):
        types = {type(left), type(right)}
        if sign in ("==", "!="):
            if types == {int, bool} and types <= self.conditions:
                left, right, types = bool(left), bool(right), {bool}
            return (len(types) == 1 and left == right) == (sign == "==")
        if sign in ("&&", "||"):
            return (all if sign == "&&" else any)([self.truth(left), self.truth(right)])
        if sign == "/" and types == {int} and "truncates" in BUGS:
            return int(operator.truediv(left, right)) if left < 1 << 53 else left // right
        if sign in ARITHMETIC and (types <= self.numbers or (sign, types) == ("+", {str})):
            return ARITHMETIC[sign](left, right)
        return ORDER[sign](left, right) if types == {int} else self.error(TYPE)

    def builtin(self, name, arguments, evaluate):
        if name != "print" and len(arguments) > 1:
            self.error(NAME)
        if name == "print" or arguments:
            self.output.append("".join(shown(evaluate(it)) for it in arguments))
        if name != "print":
            return (int if name == "inputi" else str)(self.input.pop(0))
        return None
