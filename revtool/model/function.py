"""Boolean functions with named inputs and outputs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from revtool.model import limits
from revtool.model.bits import counting_signals, ones
from revtool.model.circuit import Line
from revtool.model.cover import Cover
from revtool.model.errors import LimitError
from revtool.model.table import Table


@dataclass(frozen=True)
class Function:
    """A function that may be irreversible and may have don't-cares.

    When `lines` is set, as for a `.spec`, column i is pinned to line i at both ends.
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    definition: Table | Cover
    lines: tuple[Line, ...] | None = None

    @classmethod
    def on_lines(cls, lines: Sequence[Line], table: Table) -> Self:
        inputs = tuple(line.input for line in lines)
        return cls(inputs, tuple(line.output for line in lines), table, tuple(lines))

    @cached_property
    def table(self) -> Table:
        """The truth table as written."""
        if isinstance(self.definition, Table):
            return self.definition
        inputs, outputs = len(self.inputs), len(self.outputs)
        if inputs > limits.TABLE_INPUTS or outputs << inputs > limits.TABLE_BITS:
            raise LimitError(
                f"{inputs} inputs and {outputs} outputs are too many for a truth table; the limit "
                f"is {limits.TABLE_INPUTS} inputs and {limits.TABLE_BITS:,} entries"
            )
        return self.definition.tabulate()

    @cached_property
    def required(self) -> Table:
        """What a circuit must match: rows against a constant, and garbage columns, are free."""
        if self.lines is None:
            return self.table
        reachable = ones(1 << len(self.lines))
        for line, signal in zip(self.lines, counting_signals(len(self.lines)), strict=True):
            if line.constant is not None:
                reachable &= signal if line.constant else ~signal
        care = tuple(
            0 if line.garbage else known & reachable
            for line, known in zip(self.lines, self.table.care, strict=True)
        )
        on = tuple(a & b for a, b in zip(self.table.on, care, strict=True))
        return Table(self.table.inputs, on, care)
