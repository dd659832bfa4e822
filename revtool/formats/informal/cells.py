"""From a line of a table to its cells, whatever separates them."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from revtool.formats.informal import words
from revtool.formats.informal.words import Words

_BAR = re.compile(r"""-> | => | [→↦¦│‖] | \\\| | "\s*\|\s*" """, re.VERBOSE)
_LATEX = re.compile(r"\\\\|\\(?:hline|(?:top|mid|bottom)rule)|\$")
_QUOTED = r'"(?:[^"]|"")*+"'
_CELL = re.compile(rf"{_QUOTED}|[^\s,;|:]+")
_NAME = r"(?:\([\w, ]*+\)|[^\s,;|])++"  # such as F(A, B)
_WORD = re.compile(rf"{_QUOTED}|{_NAME}")
_PHRASE = re.compile(rf"{_QUOTED}|{_NAME}(?: ++{_NAME})*+")
_DIGITS = re.compile(r"[0-9\s,;]*")


class Row(NamedTuple):
    cells: Sequence[str]
    line: int
    text: str
    skipped: int = 0  # cells at its start that are no data


def split(row: str) -> list[str]:
    """The cells in their plain spelling. Empty ones are left out."""
    if _DIGITS.fullmatch(row):  # the usual case, several times quicker
        return row.replace(",", " ").replace(";", " ").split()
    return [words.plain(cell[0]) for cell in _found(_CELL, row)]


def names(row: str) -> list[list[str]]:
    """A header's cells as they are written: first if names may hold blanks, and then if not."""
    return [[_unquoted(cell[0]) for cell in _found(kind, row)] for kind in _name_kinds(row)]


def name_counts(header: Row | None) -> set[int]:
    return set(map(len, names(header.text))) if header else set()


def has_bar(row: Row) -> bool:
    """Or an arrow, between any two cells."""
    return "|" in "".join(_gaps(_found(_CELL, row.text)))


def divider(row: Row, header: Row | None) -> int | None:
    """The number of cells before the one gap that stands out, by a bar or an empty column."""
    found = _found(_CELL, row.text)
    named = (_found(kind, header.text) for kind in _name_kinds(header.text)) if header else ()
    both = [found, *[each for each in named if len(each) == len(found)][:1]]
    weights = list(map(_weight, zip(*(_gaps(each[row.skipped :]) for each in both), strict=True)))
    heaviest = max(weights, default=(0, 0))
    stands_out = weights.count(heaviest) == 1 and heaviest > (0, 1)
    return weights.index(heaviest) + 1 if stands_out else None


def typical(rows: Sequence[Row]) -> Row:
    """The first row with the commonest number of cells."""
    [(usual, _)] = Counter(len(row.cells) for row in rows).most_common(1)
    return next(row for row in rows if len(row.cells) == usual)


def flattened(rows: Sequence[Row]) -> Words:
    lines = [row.line for row in rows for _ in row.cells]
    return Words([cell for row in rows for cell in row.cells], lines)


def _weight(gaps: Sequence[str]) -> tuple[int, int]:
    """Tabs may only line up the columns, so an empty one counts if the header has it too."""
    bars = max(gap.count("|") for gap in gaps)
    return bars, min(sum(map(gap.count, ",;\t")) for gap in gaps)


def _name_kinds(row: str) -> tuple[re.Pattern[str], ...]:
    """In CSV, a blank never ends a name."""
    return (_PHRASE,) if re.search(r"[,;](?![\w, ]*\))", row) else (_PHRASE, _WORD)


def _found(kind: re.Pattern[str], row: str) -> list[re.Match[str]]:
    if "\\" in row:
        row = _LATEX.sub("", row).replace("&", ",")
    return [cell for cell in kind.finditer(_BAR.sub("|", row)) if cell[0].strip('" ')]


def _gaps(cells: Sequence[re.Match[str]]) -> list[str]:
    return [a.string[a.end() : b.start()].replace(":", "|") for a, b in pairwise(cells)]


def _unquoted(name: str) -> str:
    if re.fullmatch(_QUOTED, name):
        return name[1:-1].replace('""', '"').strip()
    marked = re.fullmatch(r"(\*\*|[*`$])(.+)\1", name)
    return marked[2] if marked else name
