"""Says what went wrong in a student's code, and where."""

from __future__ import annotations

import linecache
import os
import sys
from collections.abc import Iterable
from types import FrameType
from typing import Any

from brewin_project import STARTER, Project, top_level

MOST_FRAMES = 8
MOST_OUTPUT_CHARACTERS = 16 << 20


def summary(error: BaseException) -> str:
    try:
        first_line = str(error).partition("\n")[0][:300]
    except Exception:  # noqa: BLE001 - the student may have written `__str__`
        first_line = ""
    return type(error).__name__ + (f": {first_line}" if first_line else "")


def frame(file: str, line: int, function: str) -> dict[str, Any]:
    code = linecache.getline(file, line).strip()[:200]
    return {"file": file, "line": line, "function": function, "code": code}


def last_own(project: Project, stack: Iterable[tuple[FrameType, int | None]]) -> list[Any]:
    own = [(it.f_code, line) for it, line in stack if it.f_code.co_filename in project.own_files]
    return [
        frame(code.co_filename, line or code.co_firstlineno, code.co_name)
        for code, line in own[-MOST_FRAMES:]
    ]


def stack_of(error: BaseException) -> list[tuple[FrameType, int]]:
    stack, entry = [], error.__traceback__
    while entry:
        stack.append((entry.tb_frame, entry.tb_lineno))
        entry = entry.tb_next
    return stack


def frames_of_error(project: Project, error: BaseException) -> list[Any]:
    frames = last_own(project, stack_of(error))
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        frames.append(frame(error.filename, error.lineno, "<module>"))
    return frames


def frames_of_thread(project: Project, thread: int) -> list[Any]:
    stack, current = [], sys._current_frames().get(thread)
    while current:
        stack.append((current, current.f_lineno))
        current = current.f_back
    return last_own(project, reversed(stack))


def missing_import(project: Project, error: BaseException) -> str | None:
    """Who imports the module that is missing, and the remedy."""
    if not isinstance(error, ModuleNotFoundError) or not error.name:
        return None
    files = (it.f_code.co_filename for it, _ in reversed(stack_of(error)))
    importer = next((it for it in files if os.path.isfile(it) and "importlib" not in it), None)
    package = top_level(error.name)
    if package == "ply":
        remedy = f"copy the folder `ply` from the course's starter beside {project.file_name}, "
        remedy += "or run `pip install ply`"
    elif package in STARTER:
        remedy = "copy the course's starter (brewparse.py, brewlex.py, intbase.py, element.py and "
        remedy += f"the folder `ply`) beside {project.file_name}, or into the folder above"
    else:
        remedy = f"put {package}.py beside {project.file_name}, or if it is a library, "
        remedy += f"install it for {sys.executable}"
    name = os.path.basename(importer or project.file)
    return f"{name} imports `{error.name}`, which is neither beside it nor installed: {remedy}"


def output_flaw(output: Any) -> str | None:
    """The graders compare with a list of strings, so `5` does not pass for `"5"`."""
    if not isinstance(output, list):
        return f"`get_output()` must return a list, not {type(output).__name__}"
    for line in output:
        if not isinstance(line, str):
            found = f"the {type(line).__name__} {line!r:.60}"
            return f"`get_output()` must hold only strings, but holds {found}"
    if sum(map(len, output)) + len(output) > MOST_OUTPUT_CHARACTERS:
        return "your interpreter passed the output limit of 16 MiB"
    return None
