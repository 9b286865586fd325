"""Imports a student's files, and imports them anew to forget what earlier programs left."""

from __future__ import annotations

import importlib.util
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, ModuleType
from typing import Any

import brewin_cache

# The course's parser is slow to import and keeps nothing from one program to the next.
PARSER = ("brewparse", "brewlex", "element", "ply", "parsetab")
STARTER = ("intbase", *PARSER)


def top_level(module: str) -> str:
    return module.partition(".")[0]


def has_module(folder: str, name: str) -> bool:
    path = os.path.join(folder, name)
    return os.path.isfile(f"{path}.py") or os.path.isdir(path)


class Loader(SourceFileLoader):
    """Compiles a file once, and neither reads nor writes `__pycache__`."""

    code: CodeType | None = None

    def get_code(self, fullname: str | None) -> CodeType:
        if self.code is None:
            self.code = compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)
        return self.code


class PlyLoader(SourceFileLoader):
    grammar = b""

    def get_code(self, fullname: str | None) -> CodeType:
        return brewin_cache.compiled(self.get_data(self.path), self.name)

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        if self.name == "ply.yacc":
            brewin_cache.redirect_tables(module, self.grammar)


class Project:
    """The interpreter's folder. It is also the finder of the modules there."""

    def __init__(self, file: str) -> None:
        self.folder = os.path.realpath(os.path.dirname(file))
        self.file_name = os.path.basename(file)
        self.file = file = os.path.join(self.folder, self.file_name)
        self.name = os.path.splitext(self.file_name)[0]
        self.loader = Loader(self.name, file)
        self.roots = [self.folder]
        above = os.path.dirname(self.folder)
        if any(has_module(above, it) and not has_module(self.folder, it) for it in STARTER):
            self.roots.append(above)
        self.own_files = {file}
        self.own_modules: dict[str, ModuleSpec] = {}
        self.recursion_limit = sys.getrecursionlimit()
        sys.argv = [file]
        sys.path[:0] = self.roots
        self.search_path = list(sys.path)
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)

    def grammar(self) -> bytes:
        for root in self.roots:
            try:
                with open(os.path.join(root, "brewparse.py"), "rb") as file:
                    return file.read()
            except OSError:
                continue
        return os.fsencode(self.file)

    def is_library(self, path: str) -> bool:
        standard = os.path.dirname(os.__file__) + os.sep
        return path.startswith(standard) or "site-packages" in path or "dist-packages" in path

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = self.own_modules.get(name)
        if spec and spec.origin:
            return spec
        spec = PathFinder.find_spec(name, path, target)
        if spec is None:
            return None
        origin = spec.origin or next(iter(spec.submodule_search_locations or ()), "")
        is_source = isinstance(spec.loader, SourceFileLoader)
        if top_level(name) == "ply":
            if is_source:
                spec.loader = ply = PlyLoader(name, origin)
                ply.grammar = self.grammar()
        elif (is_source or not spec.origin) and not self.is_library(origin):
            if is_source:
                spec.loader = Loader(name, origin)
            if top_level(name) not in PARSER:
                self.own_modules[name] = spec
            if top_level(name) not in STARTER:
                self.own_files.add(origin)
        return spec

    def forget(self) -> None:
        for name in self.own_modules:
            sys.modules.pop(name, None)
        sys.path[:] = self.search_path
        sys.setrecursionlimit(self.recursion_limit)

    def load(self) -> Any:
        """The interpreter's module, which as in the graders is not `__main__`."""
        spec = importlib.util.spec_from_file_location(self.name, self.file, loader=self.loader)
        assert spec is not None
        module = sys.modules[self.name] = importlib.util.module_from_spec(spec)
        self.loader.exec_module(module)
        return module
