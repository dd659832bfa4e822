"""Rows of cells with no brackets: whether they are a list or a table."""

import re
from collections.abc import Sequence
from contextlib import suppress

from revtool.formats.informal import cells, headings, lists, margins, tables, words
from revtool.formats.informal.cells import Row, flattened
from revtool.formats.informal.strings import is_table_length
from revtool.formats.syntax import Warn
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.hints import Hints

_SAMPLE = re.compile(r"(?:\s*+.{0,4096}+){40}")  # enough rows to recognise a text by
_TITLES = 8  # rows above the data; more make a document
# A directive, or the header of a DIMACS file, is no title.
_FOREIGN = re.compile(r"^[ \t]*(\.(?!e(nd)?\b)[a-z]|p [a-z]+ [0-9])", re.IGNORECASE | re.MULTILINE)


def recognises(text: str) -> bool:
    """Whether, after any titles, at least half of the rows are of values."""
    if _FOREIGN.search(sample := next(_SAMPLE.finditer(text))[0]):
        return False
    with suppress(InputError):
        above, body = headings.parts(sample)
        data = [row for row in body if headings.is_data(row)]
        has_digits = re.search("[0-9].|.[0-9]", "".join(flattened(data).words))
        return bool(has_digits) and len(above) <= _TITLES and 2 * len(data) >= len(body)
    return False


def read(text: str, warn: Warn, hints: Hints) -> Function:
    above, body = headings.parts(text)
    if hints.cycles:
        warn("--cycles has no effect, since there are no brackets", body[0].line)
    header = above[-1] if above else None
    remark = f"line {header.line} is taken for a title" if header else ""
    if _is_permutation(header, body, warn, hints):
        return lists.read(flattened(body), warn, hints, is_bare=True, remark=remark)
    if listed := margins.list_within(header, body, warn, hints):
        remark = "the numbers in the margins are left out"
        return lists.read(flattened(listed), warn, hints, is_bare=True, remark=remark)
    if _opens_with_sizes(body):
        return tables.read(None, body[1:], warn, _with_sizes(body, hints))
    body = margins.without_index(header, body)
    if _is_table(header, body, warn, hints):
        return tables.read(header, body, warn, hints)
    return lists.read(flattened(body), warn, hints, is_bare=True, remark=remark)


def _opens_with_sizes(body: Sequence[Row]) -> bool:
    """A line such as "3 2" above binary pairs has their width, and then always 2."""
    sizes, *rows = (row.cells for row in body[:3])
    if not (rows and re.fullmatch("[0-9]{1,9} 2", " ".join(sizes))):
        return False
    widths = {len(row[0]) for row in rows}
    are_pairs = all(len(row) == 2 and words.are_bits(row) for row in rows) and len(widths) == 1
    return are_pairs and len(rows) > 1 and (widths == {int(sizes[0])} or widths != {1})


def _with_sizes(body: Sequence[Row], hints: Hints) -> Hints:
    stated = int(body[0].cells[0])
    if len(body[1].cells[0]) != stated:
        raise InputError(
            f"the row needs the {stated} input bits that the first line states", body[1].line
        )
    return hints._replace(inputs=hints.inputs or stated)


def _is_permutation(header: Row | None, body: Sequence[Row], warn: Warn, hints: Hints) -> bool:
    """However it is laid out, a permutation is a list, unless something shows two columns."""
    values = flattened(body).words
    values = values[lists.opens_with_width(values, is_bare=True) :]
    if not lists.is_permutation(values):
        return False
    if any(len(row.cells) != 2 for row in body):
        return True
    first, is_other_size = body[0], hints.inputs and 1 << hints.inputs != len(values)
    is_marked = cells.has_bar(first) or 2 in cells.name_counts(header)
    runs_on = len(body) == 1 or first.text.rstrip().endswith((",", ";"))
    if is_marked or is_other_size or (words.are_bits(values) and not runs_on):
        return False
    inputs = [(len(word), word) for word in values[::2]]
    if len(body) > 1 and inputs == sorted(inputs) and not hints.inputs:
        warn("this is read as one list; for two columns, write each row as 0 -> 3", first.line)
    return True


def _is_table(header: Row | None, body: Sequence[Row], warn: Warn, hints: Hints) -> bool:
    first, values = cells.typical(body), flattened(body).words
    columns, inputs = len(first.cells), len(values).bit_length() - 1
    if columns == 1 or lists.opens_with_width(values, is_bare=len(body[0].cells) == 1):
        return False
    if cells.name_counts(header) & {columns, columns + first.skipped} or cells.divider(first, None):
        return True
    if sum(len(row.cells) == columns for row in body) < max(2, len(body) * 2 / 3):
        return False
    if columns == 2:
        return True
    if not words.are_bits(values):
        return False
    if hints.inputs:
        return 1 << hints.inputs not in (len(values), len("".join(values)))
    if _lists_all_inputs(body):
        if is_table_length(len(values)):
            warn(f"this is read as a truth table; for one list, give --inputs {inputs}", first.line)
        return True
    are_listed_words = len(first.cells[0]) > 1 and len(set(map(len, first.cells))) == 1
    return not (is_table_length(len(values)) or are_listed_words) and len(body) > 2


def _lists_all_inputs(body: Sequence[Row]) -> bool:
    """Whether 2^n rows of bits all differ in their first n, and have more."""
    inputs, first = len(body).bit_length() - 1, body[0].cells
    starts = {"".join(row.cells)[:inputs] for row in body}
    has_outputs = len(first[0]) <= inputs < len("".join(first))
    return has_outputs and len(starts) == len(body) == 1 << inputs > 2
