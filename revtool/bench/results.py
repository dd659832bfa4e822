"""The results file: one row of CSV for each case. Columns are found by name, so more can follow."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, fields
from typing import Any

from revtool.formats import destination, files, storage
from revtool.formats.syntax import shown
from revtool.model.errors import InputError
from revtool.model.options import Library

SUCCESSES = ("verified", "tested")
NOT_RUN = "not run"

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
_REQUIRED = ("function", "lines", "library", "gates", "quantum_cost", "verdict")
_COUNTS = ("lines", "gates", "quantum_cost", "lines_allowed", "inputs", "outputs", "seed")


@dataclass(frozen=True)
class Result:
    function: str
    lines: int | None = None
    library: str = ""  # the one that the run was allowed
    method: str = ""
    gates: int | None = None
    quantum_cost: int | None = None
    seconds: str = ""
    verdict: str = NOT_RUN
    detail: str = ""
    lines_allowed: int | None = None
    library_used: str = ""
    inputs: int | None = None
    outputs: int | None = None
    objective: str = "gates"
    version: str = ""
    options: str = ""
    seed: int | None = None
    file: str = ""
    circuit: str = ""
    file_sha256: str = ""
    circuit_sha256: str = ""

    @property
    def succeeded(self) -> bool:
        return self.verdict in SUCCESSES


def write(results: Iterable[Result], path: str) -> None:
    destination.write_text(path, as_csv([f.name for f in fields(Result)], map(astuple, results)))


def as_csv(head: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """A leading apostrophe stops a spreadsheet from taking a name for a formula."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(head)
    for row in rows:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
            for cell in row
        )
    return text.getvalue()


def read_run(path: str) -> list[Result]:
    """The rows of a results file, or of a folder's. There must be some."""
    path = os.path.join(path, "results.csv") if os.path.isdir(path) else path
    if results := read(path):
        return results
    raise InputError("it has no rows; run `revtool bench` first", source=files.display_name(path))


def read(path: str) -> list[Result]:
    with files.blaming(path):
        text = storage.read_text(path, comment=None)
        # A spreadsheet may have saved the file with another separator.
        separator = max(",;\t", key=text.partition("\n")[0].count)
        reader = csv.reader(io.StringIO(text), delimiter=separator)
        try:
            rows = [(row, reader.line_num) for row in reader if "".join(row).strip()]
        except csv.Error as error:
            raise InputError(f"this is not CSV: {error}", reader.line_num) from None
        head = [name.strip().lower() for name in rows[0][0]] if rows else []
        for name in _REQUIRED:
            if head.count(name) != 1:
                cause = f"one column must be named {name}; give a results.csv from `revtool bench`"
                raise InputError(cause, 1)
        return [_read_row(head, row, line) for row, line in rows[1:]]


def _read_row(head: Sequence[str], row: Sequence[str], line: int) -> Result:
    if len(row) < len(head) or "".join(row[len(head) :]).strip():
        raise InputError(f"the row has {len(row)} cells for {len(head)} columns", line)
    known = {field.name for field in fields(Result)}
    cells: dict[str, Any] = {
        name: cell.strip().removeprefix("'")
        for name, cell in zip(head, row, strict=False)
        if name in known
    }
    for name in cells.keys() & _COUNTS:
        if cells[name] and not (cells[name].isdecimal() and len(cells[name]) < 4000):
            raise InputError(f"{name} is {shown(cells[name])}; give a plain whole number", line)
        cells[name] = int(cells[name]) if cells[name] else None
    result = Result(**cells)
    if result.library not in list(Library):
        raise InputError(f"library is {shown(result.library)}; use mct or mpmct", line)
    if result.succeeded and None in (result.lines, result.gates, result.quantum_cost):
        raise InputError("a verified case needs its lines, gates and quantum_cost", line)
    return result
