"""Matrices over GF(2). Row i marks the inputs that output i adds up."""

import re
from dataclasses import replace
from itertools import groupby

from lark import Token

from revtool.formats.informal.summary import described
from revtool.formats.syntax import counted, line_of, parse, shown
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.matrix import matrix_of
from revtool.model.xag import Xag

_FLOAT = re.compile(r"(?<![^\s,])([01])\.0*(?:[eE][+-]0+)?(?![^\s,])")


def read(text: str) -> Function:
    rows = _without_size(_rows(parse("matrix", text)))
    if not rows:
        raise InputError("the matrix has no rows", 1)
    bits = [_bits(row) for row in rows]
    for row, own in zip(rows, bits, strict=True):
        if len(own) != len(bits[0]):
            cause = f"this row has {counted(len(own), 'bit')}, and the first has {len(bits[0])}"
            raise InputError(f"{cause}; give each row one for each input", line_of(row[0]))
    function = Function.from_xag(matrix_of([int(row[::-1], 2) for row in bits], len(bits[0])))
    remark = "row i marks the inputs that output i adds up"
    return replace(function, read_as=described(function, "a matrix over GF(2)", [remark], None))


def write(function: Function, graph: Xag) -> bytes:
    if graph.ands or any(graph.evaluate([0] * graph.inputs, 1)[0]):
        raise InputError("a .matrix holds only XORs of inputs; write a .blif or a .pla")
    return "".join(f"{row:0{graph.inputs}b}"[::-1] + "\n" for row in graph.matrix()).encode()


def _rows(tokens: list[Token]) -> list[list[Token]]:
    brackets = sum(token.type == "CLOSE" for token in tokens)
    if brackets > 1:  # A row in its own brackets may run over several lines, as numpy prints it.
        tokens = [token for token in tokens if token.type != "NL"]
    elif not brackets and len({token.line for token in tokens if token.type == "CELLS"}) > 1:
        tokens = [token for token in tokens if token.type != "SEMICOLON"]  # as in a spreadsheet
    return [list(row) for is_row, row in groupby(tokens, lambda x: x.type == "CELLS") if is_row]


def _cells(row: list[Token]) -> list[str]:
    """numpy writes a bit as 1. or 1.000e+00."""
    text = " ".join(row).replace('"', "")
    if re.search(r",\s*,", text):
        raise InputError("this row has an empty entry; give 0 or 1", line_of(row[0]))
    return _FLOAT.sub(r"\1", text).replace(",", " ").split()


def _without_size(rows: list[list[Token]]) -> list[list[Token]]:
    """The rows and columns may be stated first, and before those, that the file has one matrix."""
    first = int(len(rows) > 2 and _cells(rows[0]) == ["1"] and len(_cells(rows[1])) == 2)
    size, rest = _cells(rows[first]) if rows else [], rows[first + 1 :]
    if len(size) != 2 or not rest:
        return rows
    actual = [str(len(rest)), str(len("".join(_cells(rest[0]))))]
    if size == actual:
        return rest
    if re.search("[2-9]", "".join(size)) and not re.search("[2-9]", "".join(rest[0])):
        cause = f"the size is stated as {shown(' '.join(size))}, but it is {' '.join(actual)}"
        raise InputError(f"{cause}; mend the rows, or leave this line out", line_of(rows[first][0]))
    return rows


def _bits(row: list[Token]) -> str:
    for cell in _cells(row):
        if cell.strip("01"):
            cause = f"{shown(cell)} is no entry of a matrix over GF(2); give only 0 and 1"
            raise InputError(cause, line_of(row[0]))
    return "".join(_cells(row))
