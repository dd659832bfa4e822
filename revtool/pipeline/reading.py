"""Read any source: a file in one of the formats, or a Python function."""

import warnings

from revtool.formats import files, storage
from revtool.formats.netlists.design import Fetch
from revtool.model.circuit import Circuit
from revtool.model.errors import InputWarning
from revtool.model.function import Function
from revtool.model.hints import NO_HINTS, Hints
from revtool.words import files as programs


def read(source: str, hints: Hints = NO_HINTS) -> Circuit | Function:
    return parse(read_bytes(source), source, hints)


def read_bytes(source: str) -> bytes:
    with files.blaming(path := programs.split(source)[0]):
        return storage.read_bytes(path)


def parse(
    data: bytes, source: str, hints: Hints = NO_HINTS, fetch: Fetch | None = None
) -> Circuit | Function:
    if not programs.is_program(data, source):
        return files.parse(data, source, hints, fetch)
    for flag in hints.flags().values():
        cause = f"{flag} has no effect on a Python function, whose annotations give its bits"
        warnings.warn(InputWarning(cause, source=source), stacklevel=2)
    return programs.read(data, source)


def refuse_overwriting(source: str, path: str) -> None:
    files.refuse_overwriting(programs.split(source)[0], path)
