"""The variables of a running function, and the syntax tree behind a function object."""

import ast
import builtins
import linecache
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from types import FunctionType
from typing import Any

from revtool.words.tracing.conditions import UnsupportedError
from revtool.words.tracing.paths import Unmerged

Definition = ast.FunctionDef | ast.Lambda


@dataclass
class Scope:
    path: str  # of the file
    globals: dict[str, Any]
    outer: "Scope | None" = None
    variables: dict[str, Any] = field(default_factory=dict)
    nonlocals: set[str] = field(default_factory=set)
    loops: list[tuple[object, object]] = field(default_factory=list)  # their ends and next turns

    def inner(self) -> "Scope":
        return Scope(self.path, self.globals, self)

    def chain(self) -> list["Scope"]:
        return [self, *(self.outer.chain() if self.outer else ())]

    def get(self, name: str) -> Any:
        for names in (*(each.variables for each in self.chain()), self.globals, vars(builtins)):
            if name in names:
                if isinstance(names[name], Unmerged):
                    raise UnsupportedError(
                        "holds values of different kinds for different inputs; "
                        "give it a number, or a list of one length, along every way"
                    )
                return names[name]
        raise NameError(f"name {name!r} is not defined")

    def set(self, name: str, value: Any) -> None:
        owners = (x for x in self.chain()[1:] if name in self.nonlocals and name in x.variables)
        next(owners, self).variables[name] = value


def scope_of(function: FunctionType) -> Scope:
    """The one in which it was defined."""
    scope, code = Scope(function.__code__.co_filename, function.__globals__), function.__code__
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # The variable has no value yet.
            scope.variables[name] = cell.cell_contents
    return scope


def definition_of(function: FunctionType) -> Definition:
    code = function.__code__
    text = "".join(linecache.getlines(code.co_filename, function.__globals__))
    found = _definitions(text).get((code.co_name, code.co_firstlineno), [])
    # Several lambdas may start on one line. The code knows where its own expressions stand.
    places = [(x, at) for x, _, at, end in code.co_positions() if x and at is not None and end]
    for node in sorted(found, key=lambda each: -each.col_offset):
        start, end = (node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset)
        if len(found) == 1 or all(start <= place <= end for place in places):
            return node
    raise UnsupportedError(
        "has no source that can be read; define it with `def`, in a file or a notebook"
    )


@lru_cache(maxsize=32)
def _definitions(text: str) -> dict[tuple[str, int], list[Definition]]:
    """By their names and first lines, as code objects have them."""
    found: dict[tuple[str, int], list[Definition]] = {}
    with suppress(SyntaxError):
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.FunctionDef):
                first = min(each.lineno for each in [node, *node.decorator_list])  # type: ignore[attr-defined]
                found.setdefault((node.name, first), []).append(node)
            elif isinstance(node, ast.Lambda):
                found.setdefault(("<lambda>", node.lineno), []).append(node)
    return found
