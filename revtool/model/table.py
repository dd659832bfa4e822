"""Truth tables with don't-cares."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Self

from revtool.model import limits
from revtool.model.bits import ones
from revtool.model.errors import LimitError

_CHEAP_INPUTS = 12  # any method takes only seconds on so small a table
_SPARSE = 16  # rows for each given one, from which a filled-in table is mostly noise


@dataclass(frozen=True)
class Table:
    """One signal per output over all 2^inputs rows. `on` is 0 wherever `care` is."""

    inputs: int
    on: tuple[int, ...]
    care: tuple[int, ...]

    @classmethod
    def from_rows(cls, rows: Sequence[str]) -> Self:
        """From 2^n equally long words of `0`, `1` and `-`."""
        width = len(rows[0])
        text = "".join(rows)
        columns = [text[j::width][::-1] for j in range(width)]
        return cls(
            len(rows).bit_length() - 1,
            tuple(int(column.replace("-", "0"), 2) for column in columns),
            tuple(int(column.replace("0", "1").replace("-", "0"), 2) for column in columns),
        )

    @classmethod
    def complete(cls, inputs: int, signals: Sequence[int]) -> Self:
        return cls(inputs, tuple(signals), (ones(1 << inputs),) * len(signals))

    @property
    def is_complete(self) -> bool:
        return all(care == ones(1 << self.inputs) for care in self.care)

    @property
    def given(self) -> int:
        """The signal of the rows in which some output matters."""
        return reduce(or_, self.care, 0)

    @property
    def is_sparse(self) -> bool:
        """Whether work on every row would be costly, and nearly all wasted."""
        return self.inputs > _CHEAP_INPUTS and self.given.bit_count() * _SPARSE <= 1 << self.inputs

    def rows(self) -> list[str]:
        count = 1 << self.inputs
        check_table_size(self.inputs, self.inputs + len(self.on), limits.WRITTEN_BITS)
        columns = []
        for on, care in zip(self.on, self.care, strict=True):
            # Read as hexadecimal, each bit has a digit to itself, so the two can be added.
            digits = int(f"{on:b}", 16) + int(f"{care:b}", 16)
            columns.append(f"{digits:0{count}x}".translate(_SYMBOLS)[::-1])
        return ["".join(row) for row in zip(*columns, strict=True)]

    def fixing(self, column: int, value: int) -> "Table":
        """The rows in which one input has this value, without that input."""
        count, run = 1 << self.inputs, 1 << (self.inputs - 1 - column)

        def halved(signal: int) -> int:
            bits = f"{signal:0{count}b}"
            starts = range(0 if value else run, count, 2 * run)
            return int("".join(bits[start : start + run] for start in starts), 2)

        return Table(self.inputs - 1, tuple(map(halved, self.on)), tuple(map(halved, self.care)))


_SYMBOLS = str.maketrans("012", "-01")


def joined(blocks: Sequence[Sequence[int]], block_inputs: int) -> tuple[int, ...]:
    """Each output's whole signal, from its signals in consecutive blocks of rows."""
    size = max(1, (1 << block_inputs) // 8)
    return tuple(
        int.from_bytes(b"".join(part.to_bytes(size, "little") for part in column), "little")
        for column in zip(*blocks, strict=True)
    )


def with_bits_reversed(rows: Sequence[str]) -> list[str]:
    """The 2^n rows of the function whose inputs and outputs both run the other way."""
    order = [0]
    while len(order) < len(rows):
        order = [2 * row + bit for bit in (0, 1) for row in order]
    return [rows[row][::-1] for row in order]


def check_table_size(inputs: int, columns: int, most_bits: int = limits.TABLE_BITS) -> None:
    if inputs > limits.TABLE_INPUTS or columns << inputs > most_bits:
        raise LimitError(
            f"a truth table of 2^{inputs} rows and {columns} columns is over the limit of "
            f"{limits.TABLE_INPUTS} inputs and {most_bits:,} entries"
        )
