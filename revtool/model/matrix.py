"""A matrix over GF(2), as the XAG of its linear map."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from revtool.model import limits, values
from revtool.model.bits import mask_where
from revtool.model.errors import InputError, LimitError
from revtool.model.xag import FALSE, Builder, Xag, check_size


class Matrix(Xag):
    """An XAG that only spells out a matrix, and so has no structure worth following."""


def matrix_of(rows: Sequence[int], inputs: int) -> Matrix:
    """Bit i of a row says whether its output adds input i."""
    if max(len(rows), inputs) > limits.COLUMNS:
        raise LimitError(f"the matrix is over the limit of {limits.COLUMNS} rows and columns")
    builder = Builder(inputs)

    @cache  # The rows share their sums within each byte, which saves most of the nodes.
    def of_byte(at: int, byte: int) -> int:
        top = byte.bit_length() - 1
        return (
            builder.xor(of_byte(at, byte ^ 1 << top), builder.inputs[8 * at + top])
            if byte
            else FALSE
        )

    outputs = []
    for row in rows:
        data = enumerate(row.to_bytes(inputs // 8 + 1, "little"))
        outputs.append(builder.sum_of(of_byte(at, byte) for at, byte in data if byte))
        check_size(builder.size)
    graph = builder.finish(outputs)
    return Matrix(graph.inputs, graph.nodes, graph.outputs)


def checked_matrix(given: Any) -> Matrix:
    """From a caller's rows, each of them a sequence of bits or a text such as "0110"."""
    if isinstance(given, str):
        raise InputError("a matrix cannot be one text; give its rows, or read a .matrix file")
    listed = given.tolist() if hasattr(given, "tolist") else given  # as numpy and sympy have it
    rows = [_bits(row, number) for number, row in enumerate(values.in_order(listed, "the matrix"))]
    if not (rows and rows[0]):
        raise InputError("a matrix needs a row and a column")
    for number, row in enumerate(rows):
        if len(row) != len(rows[0]):
            cause = f"row {number} has {len(row)} entries, and row 0 has {len(rows[0])}"
            raise InputError(f"{cause}; give each row one for each input")
    return matrix_of([*map(mask_where, rows)], len(rows[0]))


def _bits(row: Iterable[Any], number: int) -> list[bool]:
    if isinstance(row, str):
        row = [{"0": 0, "1": 1}.get(x, x) for x in "".join(row.replace(",", " ").split())]
    entries = list(values.in_order(row, f"row {number}"))
    for entry in entries:
        if isinstance(entry, Iterable) or entry not in (0, 1):
            raise InputError(f"row {number} has the entry {entry!r}; give 0 or 1")
    return [bool(entry == 1) for entry in entries]
