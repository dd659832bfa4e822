"""Benchmark functions, written from their definitions."""

from collections.abc import Sequence

from revtool.model.circuit import Line
from revtool.model.function import Function
from revtool.model.table import Table


def hidden_weighted_bit(width: int) -> list[int]:
    """hwb: each word is rotated left by the number of its ones."""
    size = 1 << width
    return [(word * size + word >> width - word.bit_count()) % size for word in range(size)]


def as_function(values: Sequence[int]) -> Function:
    width = len(values).bit_length() - 1
    lines = [Line(name, name, name) for name in (f"x{i}" for i in range(width))]
    return Function.on_lines(lines, Table.from_rows([f"{value:0{width}b}" for value in values]))
