"""Where the titles and the header of a text end, and its data begins."""

import re
from collections.abc import Sequence

from revtool.formats.informal import cells, words
from revtool.formats.informal.cells import Row, flattened
from revtool.formats.informal.strings import is_table_length
from revtool.formats.informal.words import FREE
from revtool.formats.syntax import line_of, parse
from revtool.model.errors import InputError

# As in "S = 12, 5, ..." or "f: 00010111". A title such as "n = 4" has too little after it.
_LABEL = re.compile(
    r"""\A(\s*+)[A-Z_][^=:\n,;|]*+[=:](?=(?:[ \t,"']*+[0-9A-Fx]){4})""", re.IGNORECASE
)
_TRUTH = {"t": "1", "f": "0", FREE: FREE}


def parts(text: str) -> tuple[Sequence[Row], Sequence[Row]]:
    """The titles and the header, and then the data."""
    found = parse("table", _LABEL.sub(r"\1", text))
    rows = [row for each in found if (row := Row(cells.split(each), line_of(each), each)).cells]
    if any("t" in row.cells for row in rows[1:]):  # T and F, as books on logic have them
        rows = [
            row._replace(cells=[_TRUTH[cell] for cell in row.cells])
            if _TRUTH.keys() >= set(row.cells)
            else row
            for row in rows
        ]
    start = next((i for i, row in enumerate(rows) if is_data(row)), None)
    if start is None:
        raise InputError("no row holds values; give a row for each input", 1)
    if start and _is_damaged(rows[start - 1], rows[start]):
        start -= 1
    start += _is_lettered_header(rows[start], rows[start + 1 :])
    return rows[:start], rows[start:]


def is_data(row: Row) -> bool:
    return all(map(words.is_value, row.cells)) or 2 * sum(map(_is_number, row.cells)) > len(
        row.cells
    )


def _is_number(word: str) -> bool:
    return word[:1].isdigit() and words.is_value(word)


def _is_damaged(row: Row, below: Row) -> bool:
    """A first row with a mistyped value must not pass for a header."""
    fitting = (names for names in cells.names(row.text) if len(names) == len(below.cells))
    return any(_is_number(words.plain(name)) for name in next(fitting, ()))


def _is_lettered_header(row: Row, rest: Sequence[Row]) -> bool:
    """Names such as A, B, F and x read as values too."""
    names = cells.names(row.text)[-1]
    are_letters = all(name[:1].isalpha() for name in names)
    if not (rest and are_letters) or {"0", "1", FREE}.issuperset(row.cells):
        return False
    if len(names) == 1 and is_table_length(len(rest) + 1) and len(rest[0].cells) == 1:
        return False
    return row.cells[0] == FREE or not any(map(words.has_hex_letter, flattened(rest).words))
