"""`.truth` files, as ABC and the IWLS contests have them.

Each line is one output, with the last row first. The first input is the lowest bit of a row's
number, where in a `Table` it is the highest.
"""

import re
from dataclasses import replace

from lark import Token

from revtool.formats.informal.summary import described
from revtool.formats.syntax import counted, line_of, parse
from revtool.model import limits
from revtool.model.bits import counting_signals, ones
from revtool.model.errors import InputError, LimitError
from revtool.model.function import Function
from revtool.model.hints import Hints
from revtool.model.table import Table, check_table_size


def read(text: str, hints: Hints) -> Function:
    lines: list[Token] = parse("truth", text)
    rows = [line.lower().removeprefix("0x") for line in lines]
    length = len(rows[0])
    for line, row in zip(lines, rows, strict=True):
        if len(row) != length or length.bit_count() != 1:
            cause = f"this output has {counted(len(row), 'digit')}"
            raise InputError(f"{cause}; each needs the same power of two", line_of(line))
    is_binary = length > 1 and not any(re.search("[^01-]", line) for line in lines)
    # Hex digits may happen to be all 0 and 1. Then only the number of inputs can tell.
    is_binary = is_binary and hints.inputs != length.bit_length() + 1
    inputs = length.bit_length() + (-1 if is_binary else 1)
    if len(rows) > limits.COLUMNS:
        raise LimitError(f"{len(rows)} outputs are over the limit of {limits.COLUMNS}")
    check_table_size(inputs, len(rows))
    if is_binary:
        on = [int(row.replace("-", "0"), 2) for row in rows]
        care = [int(row.replace("0", "1").replace("-", "0"), 2) for row in rows]
    else:
        for line in lines:
            if "-" in line:
                raise InputError("hex has no digit for a don't-care; write binary", line_of(line))
        on, care = [int(row, 16) for row in rows], [ones(1 << inputs)] * len(rows)
    columns = counting_signals(inputs)
    signals = (tuple(_with_inputs_reversed(x, columns) for x in each) for each in (on, care))
    function = Function.from_table(Table(inputs, *signals))
    kind = f"ABC's truth tables in {'binary' if is_binary else 'hex'}"
    remark = "the first input is the lowest bit of a row's number"
    return replace(function, read_as=described(function, kind, [remark], None))


def _with_inputs_reversed(signal: int, columns: list[int]) -> int:
    """Each input changes places with its mirror image, by moving the rows in which they differ."""
    for i in range(len(columns) // 2):
        distance = (1 << len(columns) - 1 - i) - (1 << i)
        changed = (signal ^ signal >> distance) & columns[~i] & ~columns[i]
        signal ^= changed | changed << distance
    return signal
