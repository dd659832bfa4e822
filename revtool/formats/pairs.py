"""The two-column table: each input beside its output, in binary and in any order."""

import re
from collections.abc import Sequence

from lark import Token

from revtool.formats.syntax import Warn, line_of, parse, shown
from revtool.model import limits
from revtool.model.errors import InputError, LimitError
from revtool.model.function import Function
from revtool.model.table import Table

PAIR = re.compile(r"([01]+)[^\S\n]*(?:->|[,;|]|[^\S\n])[^\S\n]*([01-]+)[^\S\n]*")
SIZES = re.compile(r"([0-9]{1,9})[^\S\n]+2[^\S\n]*")  # the width; the second number is always 2


def read(text: str, warn: Warn) -> Function:
    rows = [row for row in parse("pairs", text) if row.type == "ROW"]
    sizes = SIZES.fullmatch(rows[0])
    return Function.from_table(
        read_table(rows[1:], int(sizes[1])) if sizes else read_table(rows, None)
    )


def read_table(rows: Sequence[Token], inputs: int | None) -> Table:
    """The table of these rows. The first gives any width that is not known."""
    outputs: dict[int, str] = {}
    shape = None
    for row in rows:
        pair = PAIR.fullmatch(row)
        if not pair:
            raise InputError(f"{shown(row)} is not an input and an output in binary", line_of(row))
        left, right = pair.groups()
        shape = shape or (inputs or len(left), len(right))
        if shape[0] > limits.TABLE_INPUTS or shape[1] > limits.COLUMNS:
            raise LimitError(
                f"the table is over the limit of {limits.TABLE_INPUTS} inputs "
                f"and {limits.COLUMNS} outputs",
                line_of(row),
            )
        if (len(left), len(right)) != shape:
            cause = f"the row needs {shape[0]} input bits and {shape[1]} output bits"
            raise InputError(cause, line_of(row))
        if int(left, 2) in outputs:
            raise InputError(f"the input {left} occurs twice; keep one", line_of(row))
        outputs[int(left, 2)] = right
    if shape is None:
        raise InputError("the table has no rows; give one for each input", 1)
    for word in range(1 << shape[0]):
        if word not in outputs:
            cause = f"the input {word:0{shape[0]}b} has no row; give one, with - for a free bit"
            raise InputError(cause, line_of(rows[-1]))
    return Table.from_rows([outputs[word] for word in range(len(outputs))])
