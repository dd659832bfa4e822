"""Python files as sources: `arithmetic.py:add`, or a file with just one annotated function."""

import ast
import linecache
import os
import re
import sys
from contextlib import redirect_stdout
from functools import lru_cache
from importlib.util import decode_source
from traceback import extract_tb
from types import ModuleType

from revtool.model.errors import InputError, RevtoolError
from revtool.model.function import Function
from revtool.words.compiling import compiled

_NAMED = re.compile(r"(.+\.py):([^:/\\]*)", re.DOTALL | re.IGNORECASE)
_TYPES = re.compile(r"\b(?:UInt|Int|Array)\b")


def split(source: str) -> tuple[str, str | None]:
    """The file, and the name of a function in it if one is given."""
    found = None if os.path.exists(source) else _NAMED.fullmatch(source)
    return (found[1], found[2]) if found else (source, None)


def is_program(data: bytes, source: str) -> bool:
    """Told without running it. Any other `.py` may hold a list of values, and is not run."""
    path, name = split(source)
    if name is not None or not path.lower().endswith(".py"):
        return name is not None
    return bool(names_in(data) or re.search(rb"(?m)^(?:from|import) revtool\b(?s:.*)^def ", data))


def names_in(data: bytes) -> list[str]:
    """The public functions whose annotations are meant for revtool."""
    try:
        body = ast.parse(data).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []
    aliases = [
        ast.unparse(node.targets[0])
        for node in body
        if isinstance(node, ast.Assign) and _TYPES.search(ast.unparse(node.value))
    ]

    def is_meant(node: ast.FunctionDef) -> bool:
        own = [x.annotation for x in (*node.args.posonlyargs, *node.args.args)]
        words = {word for x in own if x for word in re.findall(r"\w+", ast.unparse(x))}
        is_typed = (
            _TYPES.search(" ".join(words)) or words.intersection(aliases) or words == {"bool"}
        )
        return bool(is_typed and node.returns) and not node.name.startswith("_")

    return [node.name for node in body if isinstance(node, ast.FunctionDef) and is_meant(node)]


def read(data: bytes, source: str) -> Function:
    """Runs the file, as importing it would."""
    (path, name), names = split(source), names_in(data)
    module = _imported(data, path)
    if name is None and len(names) == 1:
        name = names[0]
    if name not in vars(module):
        advice = f"give {path}:NAME, with one of {', '.join(names)}"
        if not names:
            advice = "annotate one with UInt[n], Int[n], bool or Array[type, length]"
        cause = "no function is named" if name is None else f"there is no function {name!r}"
        raise InputError(f"{cause}; {advice}", source=path)
    with redirect_stdout(sys.stderr):
        return compiled(vars(module)[name or ""])


def _imported(data: bytes, path: str) -> ModuleType:
    try:
        # An entry with no time of change stays, so the text is found even where the file is not.
        lines = decode_source(data).splitlines(keepends=True)
        linecache.cache[path] = len(data), None, lines, path
        return _run(data, path, os.path.abspath(path))
    except SyntaxError as error:
        raise InputError(f"this is not Python: {error.msg}; mend it", error.lineno, path) from None
    except (Exception, SystemExit) as error:
        own = [x.lineno for x in extract_tb(error.__traceback__) if x.filename == path]
        cause = f"importing it raises {type(error).__name__}: {error}; mend it"
        cause = error.cause if isinstance(error, RevtoolError) else cause
        raise InputError(cause, own[-1] if own else None, path) from None


@lru_cache(maxsize=4)  # A batch reads each function of a file in turn.
def _run(data: bytes, path: str, place: str) -> ModuleType:
    module = ModuleType(f"revtool_source_{os.path.basename(path)[:-3]}")
    module.__file__, sys.modules[module.__name__] = path, module
    if (folder := os.path.dirname(place)) not in sys.path:
        sys.path.append(folder)  # It may import the modules beside it.
    with redirect_stdout(sys.stderr):
        exec(compile(data, path, "exec", dont_inherit=True, optimize=0), vars(module))
    return module
