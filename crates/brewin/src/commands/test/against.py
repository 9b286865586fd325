"""Runs one test through a student's `Interpreter`, the way the course's graders do.

The arguments are the student's file, the job and where to put the answer; see against.rs.
"""

# A student's code may raise anything, and each case is reported.
# ruff: noqa: BLE001

from __future__ import annotations

import importlib.machinery
import importlib.util
import io
import json
import os
import sys
import threading
import traceback
from typing import Any, NoReturn

MOST_STRAY_CHARACTERS = 2000
MOST_OUTPUT_CHARACTERS = 16 << 20
MOST_FRAMES = 8
MOST_MEMORY = 2 << 30


class Stray(io.RawIOBase):
    """Keeps the start of what is printed and drops the rest."""

    kept = b""

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        if len(self.kept) < MOST_STRAY_CHARACTERS:
            self.kept += bytes(data[:MOST_STRAY_CHARACTERS])
        return len(data)


student_file, job_file, answer_file = sys.argv[1:]
stray = Stray()
answering = threading.Lock()


def answer(**fields: Any) -> NoReturn:
    """Ends the process at once, whatever threads the student's code has left running."""
    with answering:
        fields["stray"] = stray.kept.decode("utf-8", "replace")
        with open(answer_file, "w", encoding="utf-8", errors="replace") as file:
            json.dump(fields, file, ensure_ascii=False)
        os._exit(0)


def own_frames(frames: traceback.StackSummary) -> str:
    own = [f for f in frames if f.filename != __file__ and not f.filename.startswith("<frozen")]
    if not own:
        return ""
    cut = ["  ...\n"] if len(own) > MOST_FRAMES else []
    lines = cut + traceback.format_list(own[-MOST_FRAMES:])
    return "Traceback (most recent call last):\n" + "".join(lines)


def summary(error: BaseException) -> str:
    first_line = str(error).partition("\n")[0][:300]
    return type(error).__name__ + (f": {first_line}" if first_line else "")


def fail(problem: str, error: BaseException, **fields: Any) -> NoReturn:
    frames = own_frames(traceback.extract_tb(error.__traceback__))
    answer(problem=problem, traceback=f"{frames}{summary(error)}\n" if frames else "", **fields)


def time_out(seconds: float, main_thread: int) -> NoReturn:
    stack = traceback.extract_stack(sys._current_frames()[main_thread])
    problem = f"your interpreter passed the time limit of {seconds:g} s"
    answer(problem=problem, traceback=own_frames(stack))


def limit_memory() -> None:
    try:
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    except (ImportError, OSError, ValueError):
        pass  # Not every system has this limit; the time limit still holds.


def load() -> Any:
    """The student's class. Its module finds its neighbours, and is not `__main__`."""
    folder, file_name = os.path.split(student_file)
    name = os.path.splitext(file_name)[0]
    sys.path.insert(0, folder)
    sys.argv = [student_file]
    loader = importlib.machinery.SourceFileLoader(name, student_file)
    spec = importlib.util.spec_from_loader(name, loader)
    assert spec is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        loader.exec_module(module)
    except ModuleNotFoundError as error:
        fail(f"{file_name} imports `{error.name}`, which is neither beside it nor installed", error)
    except BaseException as error:
        fail(f"importing {file_name} failed with {summary(error)}", error)
    if not hasattr(module, "Interpreter"):
        answer(problem=f"{file_name} defines no class `Interpreter`")
    return module.Interpreter


def output_problem(output: Any) -> str | None:
    """The graders compare with a list of strings, so `5` does not pass for `"5"`."""
    if not isinstance(output, list):
        return f"`get_output()` must return a list, not {type(output).__name__}"
    for line in output:
        if not isinstance(line, str):
            found = f"the {type(line).__name__} {line!r:.60}"
            return f"`get_output()` must hold only strings, but holds {found}"
    if sum(len(line) + 1 for line in output) > MOST_OUTPUT_CHARACTERS:
        return "your interpreter passed the output limit of 16 MiB"
    return None


def report_raised(interpreter: Any, error: BaseException) -> NoReturn:
    if isinstance(error, SystemExit):
        fail("your interpreter called `exit`; the graders need `run` to return or raise", error)
    try:
        kind, _line = interpreter.get_error_type_and_line()
    except Exception:
        kind = None
    try:
        output = interpreter.get_output()
        flaw = output_problem(output)
    except Exception as failure:
        flaw = f"`get_output()` failed with {summary(failure)}"
    if flaw:
        output = []
    if kind is None:
        hint = " (it read past the test's input)" if isinstance(error, EOFError) else ""
        fail(f"your interpreter crashed with {summary(error)}{hint}", error, output=output)
    prefix, _, name = f"{kind}".partition(".")
    if prefix != "ErrorType":
        fail(f"`get_error_type_and_line()` gave {kind!r:.60}, not an `ErrorType`", error)
    fail(summary(error), error, kind=name, output=output, flaw=flaw)


def main() -> None:
    with open(job_file, encoding="utf-8") as file:
        job = json.load(file)
    sys.stdout = sys.stderr = io.TextIOWrapper(stray, "utf-8", "replace", write_through=True)
    seconds = min(job["seconds"], threading.TIMEOUT_MAX)
    threading.Timer(seconds, time_out, (seconds, threading.get_ident())).start()
    limit_memory()
    student_class = load()
    try:
        interpreter = student_class(False, job["input"], False)
    except BaseException as error:
        fail(f"`Interpreter(False, inp, False)` failed with {summary(error)}", error)
    try:
        interpreter.run(job["program"])
    except BaseException as error:
        report_raised(interpreter, error)
    try:
        output = interpreter.get_output()
    except BaseException as error:
        fail(f"`get_output()` failed with {summary(error)}", error)
    problem = output_problem(output)
    answer(problem=problem, output=[] if problem else output)


main()
