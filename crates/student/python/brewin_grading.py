"""Runs one program through a student's `Interpreter`, the way the course's graders do."""

# A student's code may raise anything, and each case is reported.
# ruff: noqa: BLE001

from __future__ import annotations

import io
import sys
from typing import Any

from brewin_faults import frames_of_error, missing_import, output_flaw, summary
from brewin_project import Project

MOST_STRAY_BYTES = 2000


class Stray(io.RawIOBase):
    """Keeps the start of what is printed and drops the rest."""

    kept = b""

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        if len(self.kept) < MOST_STRAY_BYTES:
            self.kept += bytes(data[:MOST_STRAY_BYTES])
        return len(data)

    def close(self) -> None:
        """A logger that was set up during the import goes on writing here."""

    def fileno(self) -> int:
        return 1


stray = Stray()


def reset_streams() -> None:
    """The last program may have closed or replaced them: `exit()` closes the input."""
    stray.kept = b""
    sys.stdin = io.TextIOWrapper(io.BytesIO(), "utf-8")
    sys.stdout = sys.stderr = io.TextIOWrapper(stray, "utf-8", "replace", write_through=True)


def crash(project: Project, error: BaseException, message: str) -> dict[str, Any]:
    ending = {"type": "Crashed", "exception": type(error).__name__, "message": message}
    return {"ending": ending, "frames": frames_of_error(project, error)}


def crash_message(project: Project, error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return "your interpreter called `exit`; the graders need `run` to return or raise"
    hint = " (it read past the test's input)" if isinstance(error, EOFError) else ""
    return missing_import(project, error) or f"your interpreter crashed with {summary(error)}{hint}"


def raised(project: Project, interpreter: Any, error: BaseException) -> dict[str, Any]:
    try:
        kind, _line = interpreter.get_error_type_and_line()
        prefix, _, name = f"{kind}".partition(".")
    except BaseException:
        kind = None
    # The graders catch only an `Exception`, and then do not look at what it is.
    if kind is None or not isinstance(error, Exception):
        return crash(project, error, crash_message(project, error))
    if prefix != "ErrorType":
        message = f"`get_error_type_and_line()` gave {kind!r:.60}, not an `ErrorType`"
        return crash(project, error, message)
    # The course's `error` puts the kind before the student's description.
    described = summary(error).replace(f"Exception: {kind}", "", 1).lstrip(": ")
    ending = {"type": "Raised", "kind": name, "message": described or "it gave no description"}
    frames = frames_of_error(project, error)
    # A helper such as `type_error` raises for every caller, and says nothing of the cause.
    while len(frames) > 1 and "error" in frames[-1]["function"].lower():
        frames.pop()
    return {"ending": ending, "frames": frames}


def output_of(interpreter: Any) -> dict[str, Any]:
    try:
        output = interpreter.get_output()
        flaw = output_flaw(output)
    except BaseException as error:
        flaw = f"`get_output()` failed with {summary(error)}"
    return {"flaw": flaw} if flaw else {"lines": output}


def grade(project: Project, module: Any, source: str, given: list[str]) -> dict[str, Any]:
    # The graders read lines in text mode, and join them with a second newline.
    program = "\n".join(io.StringIO(source, newline=None).readlines())
    try:
        interpreter = module.Interpreter(False, given, False)
    except BaseException as error:
        failed = f"`Interpreter(False, inp, False)` failed with {summary(error)}"
        return crash(project, error, missing_import(project, error) or failed)
    try:
        interpreter.run(program)
        answer = {"ending": {"type": "Finished"}}
    except BaseException as error:
        answer = raised(project, interpreter, error)
    return {**answer, **output_of(interpreter)}
