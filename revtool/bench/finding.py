"""The functions or the circuits among the paths that a user gives."""

import os
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from revtool.formats import files, storage
from revtool.formats.detect import format_of
from revtool.formats.syntax import counted
from revtool.model.errors import InputError
from revtool.model.hints import Hints
from revtool.runtime import progress
from revtool.words import files as programs

_FUNCTIONS = (
    *(".pla", ".spec", ".truth", ".matrix", ".expr"),
    *(".aig", ".aag", ".bench", ".blif", ".bristol", ".cnf", ".v", ".sv"),
)
_DOCUMENTS = (".csv", ".tsv", ".md")  # may hold a table of results, which must not fail a run


def functions_in(
    paths: Sequence[str], hints: Hints, out: Path, tells_of_circuits: bool
) -> list[str]:
    found: list[str] = []
    for name in paths:
        listed = _files_in(name, out)
        functions = [x for x in listed if x == name or _is_function(Path(x), hints)]
        circuits = 0
        if tells_of_circuits:
            circuits = sum(x != name and _is_circuit(Path(x)) for x in set(listed) - set(functions))
        left_out = f"{counted(circuits, 'circuit')} left out; --circuits takes those"
        if not functions:
            advice = left_out if circuits else "give .pla or .spec files"
            raise InputError(f"this folder holds no function; {advice}", source=name)
        if circuits:
            progress.notice(f"{name}: {left_out}")
        found += (each for path in functions for each in _functions_of(path))
    return _once_each(found)


def _functions_of(source: str) -> list[str]:
    """A Python file stands for all its annotated functions. No folder's `.py` comes here."""
    with suppress(InputError):
        if source.lower().endswith(".py"):
            names = programs.names_in(storage.read_bytes(source))
            return [f"{source}:{name}" for name in names] or [source]
    return [source]


def circuits_in(paths: Sequence[str], out: Path) -> list[str]:
    found = []
    for name in paths:
        if not (circuits := [x for x in _files_in(name, out) if x == name or _is_circuit(Path(x))]):
            advice = "give .real, .tfc, .qc or .qasm files, or leave out --circuits"
            raise InputError(f"this folder holds no circuit; {advice}", source=name)
        found += circuits
    return _once_each(found)


def _once_each(paths: Sequence[str]) -> list[str]:
    return list({os.path.realpath(each): each for each in paths}.values())


def _files_in(name: str, out: Path) -> list[str]:
    """The files below a folder, each path beginning as the user wrote it.

    If the folder `out` lies inside, the circuits that the run wrote there are left out.
    """
    path, out = Path(name), Path(os.path.realpath(out))
    if not path.is_dir():
        return [name]
    root = Path(os.path.realpath(path))
    inside = (each.relative_to(path) for each in sorted(path.rglob("*")) if not each.is_dir())
    return [
        os.path.join(name, each)
        for each in inside
        if not any(part.startswith(".") for part in each.parts)
        and not (root != out == (root / each).parent and _is_circuit(path / each))
    ]


def _is_circuit(path: Path) -> bool:
    suffix = path.suffix.lower()
    return (_format_of(path) if suffix in ("", ".txt") else suffix[1:]) in files.CIRCUIT_WRITERS


def _is_function(path: Path, hints: Hints) -> bool:
    """A `.pla`, `.spec` or netlist is meant to be one. For the rest, the content decides."""
    suffix = path.suffix.lower()
    if suffix in _FUNCTIONS:
        return True
    name = _format_of(path) if suffix in ("", ".txt", *_DOCUMENTS) else None
    if name is None or name in files.CIRCUIT_WRITERS:
        return False
    # A document may quote Verilog, but is none.
    return suffix not in _DOCUMENTS or (name != "v" and _is_readable(path, hints))


def _format_of(path: Path) -> str | None:
    with suppress(InputError):
        if path.is_file():
            return format_of(storage.decode(storage.read_bytes(str(path))), "")
    return None


def _is_readable(path: Path, hints: Hints) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            files.read(str(path), hints)
    except InputError as error:
        progress.notice(f"left out: {error}")
        return False
    return True
