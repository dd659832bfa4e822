"""RevLib `.spec` truth tables."""

import re
from collections.abc import Sequence

from revtool.formats import header
from revtool.formats.syntax import Warn, directives_in, line_of, parse, shown, tokens
from revtool.model import limits
from revtool.model.errors import InputError, LimitError
from revtool.model.function import Function
from revtool.model.labels import garbage_beyond_doubt
from revtool.model.line import Line
from revtool.model.table import Table

_PAIR = re.compile(r"([01]+)[^\S\n]*(?:->|[,;|]|[^\S\n])[^\S\n]*([01-]+)[^\S\n]*")


def read(text: str, warn: Warn) -> Function:
    head, begin, body, end = parse("spec", text)
    stated = header.read_lines(directives_in(head), line_of(begin), warn)
    # No published table shows whether to believe the marks or the labels, so either keeps a column.
    readings = zip(stated, garbage_beyond_doubt(stated), strict=True)
    lines = [by_labels if line.garbage else line for line, by_labels in readings]
    width = len(lines)
    if width > limits.TABLE_INPUTS:
        raise LimitError(
            f"a table on {width} lines is over the limit of {limits.TABLE_INPUTS}", line_of(begin)
        )
    rows = [row for x in tokens(body) for row in enumerate(x.split("\n"), line_of(x))]
    if rows and [len(word) for word in rows[0][1].split()] == [width, width]:
        return Function.on_lines(lines, _read_pairs(rows, width))
    words = [_read_row(row, width, line) for line, row in rows]
    if len(words) != 1 << width:
        raise InputError(
            f"the table has {len(words)} rows but {width} lines need {1 << width}; "
            "give one row per input, with - for a free bit",
            line_of(end),
        )
    return Function.on_lines(lines, Table.from_rows(words))


def write(function: Function) -> str:
    if len(function.inputs) != len(function.outputs):
        raise InputError("a .spec has as many outputs as inputs; `revtool embed` makes one")
    labels = zip(function.inputs, function.outputs, strict=True)
    lines = function.lines or [Line(start, start, end) for start, end in labels]
    return header.write_file(lines, function.table.rows())


def _read_row(text: str, width: int, line: int) -> str:
    row = "".join(text.split())
    if stray := row.strip("01-"):
        raise InputError(f"the row has {shown(stray[0])}; use only 0, 1 and -", line)
    if len(row) != width:
        raise InputError(
            f"the row has {len(row)} characters but .numvars is {width}; give one per line", line
        )
    return row


def _read_pairs(rows: Sequence[tuple[int, str]], width: int) -> Table:
    """Each input beside its output, in any order."""
    outputs: dict[int, str] = {}
    for line, row in rows:
        pair = _PAIR.fullmatch(row)
        if not pair or set(map(len, pair.groups())) != {width}:
            cause = f"the row needs {width} input bits and {width} output bits"
            raise InputError(cause, line)
        if int(pair[1], 2) in outputs:
            raise InputError(f"the input {pair[1]} occurs twice; keep one", line)
        outputs[int(pair[1], 2)] = pair[2]
    for word in range(1 << width):
        if word not in outputs:
            cause = f"the input {word:0{width}b} has no row; give one, with - for a free bit"
            raise InputError(cause, rows[-1][0])
    return Table.from_rows([outputs[word] for word in range(1 << width)])
