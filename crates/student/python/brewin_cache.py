"""Keeps what the course's parser generator makes out of the student's folder.

Compiling `ply` and building its tables take longer than a whole suite of tests, so both are kept
in the user's cache folder, under a hash of their source. Without that folder they are made anew.
"""

from __future__ import annotations

import contextlib
import functools
import importlib.util
import marshal
import os
import sys
from collections.abc import Callable
from types import CodeType
from typing import Any

UNREADABLE = (OSError, EOFError, ValueError, TypeError)


def place(source: bytes, extension: str) -> str | None:
    usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    named = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    folder = os.path.join(named or os.path.expanduser(usual), "brewin")
    if not os.path.isabs(folder):
        return None
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
    except OSError:
        return None
    # This hash also depends on Python's version.
    return os.path.join(folder, importlib.util.source_hash(source).hex() + extension)


def store(path: str, write: Callable[[str], None]) -> None:
    """Other workers may be reading, so the file appears whole or not at all."""
    draft = f"{path}.{os.getpid()}"
    try:
        write(draft)
        os.replace(draft, path)
    except OSError:
        with contextlib.suppress(OSError):
            os.remove(draft)


def compiled(source: bytes, name: str) -> CodeType:
    path = place(source, ".code")
    if path:
        with contextlib.suppress(*UNREADABLE), open(path, "rb") as file:
            kept = marshal.loads(file.read())
            if isinstance(kept, CodeType):
                return kept
    code = compile(source, f"<{name}>", "exec", dont_inherit=True)

    def write(draft: str) -> None:
        with open(draft, "wb") as file:
            marshal.dump(code, file)

    if path:
        store(path, write)
    return code


def redirect_tables(yacc: Any, grammar: bytes) -> None:
    """Makes `ply.yacc` write no `parsetab.py` or `parser.out`. It checks kept tables itself."""
    if not hasattr(getattr(yacc, "LRGeneratedTable", None), "pickle_table"):
        return  # From version 4 on, it writes no files.
    read, write = yacc.LRTable.read_pickle, yacc.LRGeneratedTable.pickle_table

    def read_if_whole(table: Any, path: str) -> Any:
        try:
            return read(table, path)
        except Exception as error:
            raise ImportError from error  # This is how `ply` learns that there are no tables.

    def write_whole(table: Any, path: str, signature: str = "") -> None:
        store(path, lambda draft: write(table, draft, signature))

    yacc.LRTable.read_pickle, yacc.LRGeneratedTable.pickle_table = read_if_whole, write_whole
    yacc.LRGeneratedTable.write_table = lambda *_: None
    yacc.pickle_protocol = 4
    # `yacc` finds the grammar in its caller's frame, and a `partial` adds no frame.
    yacc.yacc = functools.partial(
        yacc.yacc, debugfile=os.path.abspath(os.devnull), picklefile=place(grammar, ".tables")
    )
