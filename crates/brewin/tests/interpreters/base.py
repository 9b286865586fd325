"""What the graders ask of an interpreter. `BUGS` names the bugs to plant."""

import os
from enum import Enum

BUGS = set(os.environ.get("BUGS", "").split())
ErrorType = Enum("ErrorType", "TYPE_ERROR NAME_ERROR FAULT_ERROR")
TYPE, NAME, FAULT = ErrorType


class Base:
    def __init__(self, console_output=True, inp=None, trace_output=False):
        self.input, self.output, self.kind = list(inp or []), [], None

    def error(self, kind):
        self.kind = kind
        raise RuntimeError(str(kind))

    def get_output(self):
        return self.output

    def get_error_type_and_line(self):
        return self.kind, None
