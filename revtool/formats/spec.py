"""RevLib `.spec` truth tables."""

from revtool.formats import header
from revtool.formats.syntax import Warn, line_of, parse, shown, tokens
from revtool.model import limits
from revtool.model.errors import InputError, LimitError
from revtool.model.function import Function
from revtool.model.table import Table


def read(text: str, warn: Warn) -> Function:
    head, begin, body, end = parse("spec", text)
    lines = header.read_lines(head, line_of(begin), warn)
    width = len(lines)
    if width > limits.TABLE_INPUTS:
        raise LimitError(
            f"a table on {width} lines is over the limit of {limits.TABLE_INPUTS}", line_of(begin)
        )
    rows = [_read_row(row, width, line_of(row)) for row in tokens(body)]
    if len(rows) != 1 << width:
        raise InputError(
            f"the table has {len(rows)} rows but {width} lines need {1 << width}; "
            "give one row per input, with - for a free bit",
            line_of(end),
        )
    return Function.on_lines(lines, Table.from_rows(rows))


def write(function: Function) -> str:
    if function.lines is None:
        raise InputError("a .spec ties each column to a line; embed the function first")
    return header.write_file(function.lines, function.table.rows())


def _read_row(text: str, width: int, line: int) -> str:
    row = "".join(text.split())
    if stray := row.strip("01-"):
        raise InputError(f"the row has {shown(stray[0])}; use only 0, 1 and -", line)
    if len(row) != width:
        raise InputError(
            f"the row has {len(row)} characters but .numvars is {width}; give the outputs only",
            line,
        )
    return row
