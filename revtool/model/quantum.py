"""Circuits of Clifford and T gates."""

from collections.abc import Sequence
from typing import NamedTuple

from revtool.model.circuit import Circuit
from revtool.model.depth import longest_path

# The phase gates, by the eighths of a turn that they give to a 1.
EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}

# Until the gates have been checked, a large gate is one operation on the lines of its ladder.
LARGE = "mcx"

# Turns on the seven sums of three lines, which are given by their places.
SPELLED_CCZ = (
    *(("t", (0,)), ("t", (1,)), ("t", (2,)), ("cx", (0, 1)), ("tdg", (1,)), ("cx", (1, 2))),
    *(("t", (2,)), ("cx", (0, 2)), ("tdg", (2,)), ("cx", (1, 2)), ("tdg", (2,))),
    *(("cx", (0, 2)), ("cx", (0, 1))),
)


class Operation(NamedTuple):
    name: str  # as in OpenQASM
    lines: tuple[int, ...]
    bit: int | None = None  # where a measurement goes; for a gate, the one that it waits for

    @property
    def is_t(self) -> bool:
        return self.name in ("t", "tdg")

    @property
    def wires(self) -> tuple[int, ...]:
        """Its lines, and its bit as a negative number."""
        return self.lines if self.bit is None else (*self.lines, ~self.bit)


class CliffordT(NamedTuple):
    source: Circuit  # the Toffoli gates that it stands for, on the same lines
    operations: Sequence[Operation]

    @property
    def bits(self) -> int:
        return 1 + max((each.bit for each in self.operations if each.bit is not None), default=-1)

    @property
    def t_gates(self) -> int:
        return sum(each.is_t for each in self.operations)

    @property
    def depth(self) -> int:
        return longest_path((each.wires, 1) for each in self.operations)

    @property
    def t_depth(self) -> int:
        return longest_path((each.wires, each.is_t) for each in self.operations)
