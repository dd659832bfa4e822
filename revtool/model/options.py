"""The choices that a user makes about synthesis."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

LineLimit = int | Literal["min", "max"] | None

AUTO = "auto"  # in place of a method: all that suit


class Library(StrEnum):
    MPMCT = "mpmct"  # negative controls allowed
    MCT = "mct"  # positive controls only


class Objective(StrEnum):
    GATES = "gates"
    QUANTUM_COST = "quantum-cost"


class Goal(NamedTuple):
    """The gates that a circuit may have, and what it should have little of."""

    library: Library = Library.MPMCT
    objective: Objective = Objective.GATES


class Select(StrEnum):
    """Which value BSSSN brings home next."""

    FIRST = "first"  # the one at the first misplaced index
    LOWEST = "lowest"
    RANDOM = "random"


class Direction(StrEnum):
    """The end of the circuit at which BSSSN adds its gates."""

    OUTPUT = "output"
    INPUT = "input"
    BOTH = "both"


class BsssnChoices(NamedTuple):
    """A choice left as None is searched: every value is tried."""

    select: Select | None = None
    direction: Direction | None = None
    reduce_controls: bool = True


@dataclass(frozen=True)
class SynthOptions:
    method: str = AUTO
    library: Library = Library.MPMCT
    effort: int = 1
    seed: int = 0
    optimize: bool = True
    select: Select | None = None
    direction: Direction | None = None
    reduce_controls: bool = True
    lines: LineLimit = None  # None leaves it to the function's size
    objective: Objective = Objective.GATES
    oracle: bool = False

    @property
    def goal(self) -> Goal:
        return Goal(self.library, self.objective)

    @property
    def bsssn(self) -> BsssnChoices:
        return BsssnChoices(self.select, self.direction, self.reduce_controls)

    def command(self) -> str:
        """The command line that gives these options, less its files."""
        named = ("method", "library", "objective", "lines", "effort", "seed", "select", "direction")
        values = {name: getattr(self, name) for name in named}
        flags = {
            "oracle": self.oracle,
            "no-optimize": not self.optimize,
            "no-reduce-controls": not self.reduce_controls,
        }
        return " ".join(
            [
                "synth",
                *(f"--{name} {value}" for name, value in values.items() if value is not None),
                *(f"--{name}" for name, given in flags.items() if given),
            ]
        )
