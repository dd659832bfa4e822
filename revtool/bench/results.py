"""The results file: one row of CSV for each case. Columns are found by name, so more can follow."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from itertools import zip_longest
from pathlib import PurePath
from typing import Any

from revtool.formats import destination, files, storage
from revtool.formats.syntax import shown
from revtool.model import limits
from revtool.model.errors import InputError
from revtool.model.gate import Library

UNCHECKED = "unchecked"  # a circuit that was only priced
SUCCESSES = ("verified", "tested", UNCHECKED)
NOT_RUN = "not run"

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
_REQUIRED = ("function", "lines", "library", "gates", "quantum_cost", "verdict")
_KEYWORDS = ("library", "library_used", "method", "verdict", "objective")
_BLANKS = ("", "nan", "na", "<na>")
_SEPARATOR_LINE = re.compile(r'"?sep=([^"\n])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]+([.,][0-9]+)?(e\+?[0-9]{1,3})?", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # 4.000 is 4 or 4000, by the country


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
    toffolis: int | None = None
    t_gates: int | None = None
    cnots: int | None = None
    depth: int | None = None
    qubits: int | None = None
    lines_before: int | None = None
    gates_before: int | None = None
    quantum_cost_before: int | None = None
    toffolis_before: int | None = None
    cnots_before: int | None = None
    depth_before: int | None = None
    transistor_cost_before: int | None = None
    fingerprint: str = ""
    constants: int | None = None
    garbage: int | None = None
    transistor_cost: int | None = None
    toffoli_depth: int | None = None
    t_depth: int | None = None

    @property
    def succeeded(self) -> bool:
        return self.verdict in SUCCESSES


_COLUMNS = tuple(field.name for field in fields(Result))
# The columns that came after the first format, in the groups in which they came.
_LATER = [
    list(_COLUMNS[_COLUMNS.index(first) : _COLUMNS.index(last) + 1])
    for first, last in (
        ("toffolis", "qubits"),
        ("lines_before", "transistor_cost"),
        ("toffoli_depth", "t_depth"),
    )
]
_COUNTS = {field.name for field in fields(Result) if field.type == int | None}
BEFORE = tuple(name for name in _COLUMNS if name.endswith("_before"))


@dataclass(frozen=True)
class Sheet:
    """A results file with all its cells, since a user may have added columns."""

    head: Sequence[str] = _COLUMNS
    rows: Sequence[tuple[Result, Sequence[str]]] = ()

    @property
    def results(self) -> list[Result]:
        return [result for result, _ in self.rows]

    def updated(self, results: Iterable[Result], is_gone: Callable[[Result], bool]) -> "Sheet":
        """With these in place of the rows for the same circuits, whose notes they take over."""
        new, rows = {result.circuit: result for result in results}, []
        for old, cells in self.rows:
            if old.circuit in new:
                rows.append((new.pop(old.circuit), cells))
            elif self._has_notes(cells) or not is_gone(old):
                rows.append((old, cells))
        rows += ((result, ()) for result in new.values())
        return Sheet(self.head, sorted(rows, key=lambda row: row[0].circuit))

    def as_csv(self) -> str:
        """A user's own cells stay as they are, formulas too. Columns that it lacks go last."""
        known = _keys(self.head)
        head = [*self.head, *(name for name in _COLUMNS if name not in known)]
        names = _keys(head)
        rows = (
            [
                _guarded(getattr(result, name)) if name in _COLUMNS else cell
                for name, cell in zip_longest(names, cells, fillvalue="")
            ]
            for result, cells in self.rows
        )
        return _joined([head, *rows])

    def _has_notes(self, cells: Sequence[str]) -> bool:
        pairs = zip(_keys(self.head), cells, strict=False)
        return any(cell.strip() for name, cell in pairs if name not in _COLUMNS)


def write(results: Iterable[Result], path: str) -> None:
    destination.write_text(path, Sheet(rows=[(result, ()) for result in results]).as_csv())


def as_csv(head: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    return _joined([head, *(map(_guarded, row) for row in rows)])


def _guarded(cell: object) -> object:
    """A leading apostrophe stops a spreadsheet from taking a name for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell


def _joined(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _keys(head: Sequence[str]) -> list[str]:
    """Older tables lack the last columns, and a user may have taken one of those names since.

    So they count as ours only where a whole group stands together. A user's column has no key.
    """
    names = [name.strip().lower() for name in head]
    for group in _LATER:
        starts = (i for i in range(len(names)) if names[i : i + len(group)] == group)
        start = next(starts, len(names))
        ours = range(start, start + len(group))
        names = ["" if name in group and i not in ours else name for i, name in enumerate(names)]
    return names


def read(path: str) -> list[Result]:
    return read_sheet(path).results


def read_sheet(path: str) -> Sheet:
    with files.blaming(path):
        return parse(storage.read_text(path))


def recognises(text: str) -> bool:
    """Whether it is a results file, as opposed to any other table."""
    head = re.findall(r"\w+", "\n".join(text.lower().lstrip().split("\n", 2)[:2]))
    return {"function", "verdict"} <= set(head)


def parse(text: str) -> Sheet:
    (head, line), *rows = split(text) or [([], 1)]
    names = _keys(head)
    for name in _REQUIRED:
        if names.count(name) != 1:
            cause = f"one column must be named {name}; give a results.csv from `revtool bench`"
            raise InputError(cause, line)
    return Sheet(head, [(_read_row(names, row, at), row[: len(head)]) for row, at in rows])


def split(text: str, separator: str | None = None) -> list[tuple[list[str], int]]:
    """The rows that are not blank, each with its line. A spreadsheet may have changed the comma."""
    if stated := _SEPARATOR_LINE.match(text):
        separator, text = stated[1], text[stated.end() :]
    elif separator is None:
        separator = max(",;\t", key=text.lstrip("\n").partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text), delimiter=separator)
    try:
        return [(row, reader.line_num) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        raise InputError(f"this is not CSV: {error}", reader.line_num) from None


def _read_row(head: Sequence[str], row: Sequence[str], line: int) -> Result:
    if len(row) < len(head) or "".join(row[len(head) :]).strip():
        raise InputError(f"the row has {len(row)} cells for {len(head)} columns", line)
    cells: dict[str, Any] = {
        name: cell.strip().removeprefix("'")
        for name, cell in zip(head, row, strict=False)
        if name in _COLUMNS
    }
    for name in cells.keys() & _COUNTS:
        cells[name] = whole_number(name, cells[name], line)
    for name in cells.keys() & _KEYWORDS:
        cells[name] = cells[name].lower()
    stem = PurePath(cells.get("file", "")).stem
    if stem.isdigit() and re.fullmatch(rf"{stem.lstrip('0')}([.,]0+)?", cells["function"]):
        cells["function"] = stem  # a name such as 0410184 was taken for a number
    result = Result(**cells)
    if result.library not in list(Library):
        raise InputError(f"library is {shown(result.library)}; use {', '.join(Library)}", line)
    if result.succeeded and None in (result.lines, result.gates, result.quantum_cost):
        raise InputError("a verified case needs its lines, gates and quantum_cost", line)
    return result


def whole_number(name: str, text: str, line: int) -> int | None:
    """pandas writes 4 as 4.0 once its column has a gap, and a large number as 1e+16."""
    if text.lower() in _BLANKS:
        return None
    if _NUMBER.fullmatch(text) and not _THOUSANDS.fullmatch(text):
        value = Decimal(text.replace(",", "."))
        if value.adjusted() < limits.DIGITS and value == int(value):
            return int(value)
    raise InputError(f"{name} is {shown(text)}; give a plain whole number", line)
