"""What every picture shows: the labels at the two ends, and a column of marks for each gate."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from revtool.model import limits
from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.gate import Gate, Kind
from revtool.model.line import GARBAGE_LABEL


class Mark(Enum):
    POSITIVE = auto()
    NEGATIVE = auto()
    TARGET = auto()
    SWAP = auto()
    V = auto()
    V_INVERSE = auto()
    PERES = auto()  # on the control that a Peres gate also flips
    PERES_INVERSE = auto()


class End(NamedTuple):
    text: str
    is_special: bool = False  # a constant at the start, or garbage at the end


class Diagram(NamedTuple):
    names: Sequence[str]
    starts: Sequence[End]
    ends: Sequence[End]
    columns: Sequence[dict[int, Mark]]  # by line, from the top down
    numbers: Sequence[int]  # of each column's gate, from 0

    def folded(self, width: int) -> list["Diagram"]:
        """In rows of so many columns. Where a row breaks off, the lines carry their names.

        A single row keeps no numbers, since its gates are easily counted.
        """
        cut, count = [End(name) for name in self.names], len(self.columns)
        return [
            Diagram(
                self.names,
                cut if start else self.starts,
                cut if start + width < count else self.ends,
                self.columns[start : start + width],
                self.numbers[start : start + width] if count > width else (),
            )
            for start in range(0, max(count, 1), width)
        ]

    def labels(self, digits: int) -> dict[int, str]:
        """The gate numbers to print, by column. A column has room for `digits` digits.

        If the numbers are longer than that, columns are skipped so that no two overlap.
        """
        step = len(str(max(self.numbers, default=0))) // (digits + 1) + 1
        return {at: str(self.numbers[at]) for at in range(0, len(self.numbers), step)}


def diagram_of(circuit: Circuit, part: slice = slice(None)) -> Diagram:
    lines, shown = circuit.lines, range(len(circuit.gates))[part]
    if len(shown) * len(lines) > limits.DRAWN_CELLS:
        raise LimitError(
            f"gates times lines is over the limit of {limits.DRAWN_CELLS:,} for a picture; "
            "choose a part with --gates"
        )
    cut = [End(line.name) for line in lines]
    starts = [
        End(line.input) if line.constant is None else End(str(line.constant), True)
        for line in lines
    ]
    ends = [End(_end_text(line.output, line.garbage), line.garbage) for line in lines]
    return Diagram(
        [line.name for line in lines],
        cut if shown.start else starts,
        cut if shown.stop < len(circuit.gates) else ends,
        [_marks(gate) for gate in circuit.gates[part]],
        list(shown),
    )


def _end_text(label: str, garbage: bool) -> str:
    if not garbage:
        return label
    return "garbage" if label in (GARBAGE_LABEL, "garbage") else f"{label} (garbage)"


def _marks(gate: Gate) -> dict[int, Mark]:
    kinds = {Kind.V: Mark.V, Kind.V_INVERSE: Mark.V_INVERSE, Kind.Z: Mark.POSITIVE}
    target = kinds.get(gate.kind, Mark.SWAP if gate.is_fredkin else Mark.TARGET)
    roles = (
        (gate.positive ^ gate.middle, Mark.POSITIVE),
        (gate.negative, Mark.NEGATIVE),
        (gate.middle, Mark.PERES if gate.kind is Kind.PERES else Mark.PERES_INVERSE),
        (gate.targets, target),
    )
    return dict(sorted((line, mark) for mask, mark in roles for line in members(mask)))
