"""Gates, lines and circuits."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

from revtool.model.bits import mask_of

GARBAGE_LABEL = "g"


class Gate(NamedTuple):
    """A Toffoli gate flips its one target; a Fredkin gate swaps its two.

    Each field is a mask in which bit i stands for line i. The gate fires when its positive
    controls are all 1 and its negative controls all 0.
    """

    targets: int
    positive: int = 0
    negative: int = 0

    @property
    def controls(self) -> int:
        return self.positive | self.negative

    @property
    def size(self) -> int:
        return (self.targets | self.controls).bit_count()

    @property
    def is_fredkin(self) -> bool:
        return self.targets.bit_count() == 2

    @property
    def reads(self) -> int:
        """The lines that decide whether the gate changes anything."""
        targets, positive, negative = self
        return positive | negative | (targets if targets & (targets - 1) else 0)


class Line(NamedTuple):
    """A wire: its name, the labels at its two ends, and what is promised about each end."""

    name: str
    input: str
    output: str
    constant: int | None = None
    garbage: bool = False


@dataclass(frozen=True)
class Circuit:
    """Gates in order of application. Line 0 is the most significant bit."""

    lines: tuple[Line, ...]
    gates: tuple[Gate, ...]

    def __post_init__(self) -> None:
        for gate in self.gates:
            targets, positive, negative = gate
            if (
                targets.bit_count() not in (1, 2)
                or targets & (positive | negative)
                or positive & negative
                or (targets | positive | negative) >> len(self.lines)
            ):
                raise ValueError(f"{gate} is not a gate on {len(self.lines)} lines")

    def with_gates(self, gates: Iterable[Gate]) -> Self:
        return type(self)(self.lines, tuple(gates))

    @property
    def constants(self) -> int:
        """The mask of the lines that start at a known value."""
        return mask_of(i for i, line in enumerate(self.lines) if line.constant is not None)

    @property
    def garbage(self) -> int:
        """The mask of the lines whose final value is discarded."""
        return mask_of(i for i, line in enumerate(self.lines) if line.garbage)

    @property
    def has_negative_controls(self) -> bool:
        return any(gate.negative for gate in self.gates)
