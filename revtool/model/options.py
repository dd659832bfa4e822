"""The choices that a user makes about synthesis."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

from revtool.model.hints import NO_HINTS, Hints

LineLimit = int | Literal["min", "max", "any"] | None

AUTO = "auto"  # in place of a method: all that suit
NETWORK = "network"  # the one method that has every library and objective


class Library(StrEnum):
    MPMCT = "mpmct"  # negative controls allowed
    MCT = "mct"  # positive controls only
    NCT = "nct"  # and at most two of them


class Objective(StrEnum):
    GATES = "gates"
    QUANTUM_COST = "quantum-cost"
    TOFFOLI = "toffoli"


class Goal(NamedTuple):
    """The gates that a circuit may have, and what it should have little of."""

    library: Library = Library.MPMCT
    objective: Objective = Objective.GATES

    @property
    def for_passes(self) -> "Goal":
        """The nearest goal that the passes and the other methods can work towards."""
        library = Library.MCT if self.library is Library.NCT else self.library
        is_toffoli = self.objective is Objective.TOFFOLI
        return Goal(library, Objective.QUANTUM_COST if is_toffoli else self.objective)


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


ANY_FORM = BsssnChoices()


@dataclass(frozen=True)
class SynthOptions:
    """A results file records `command`, and a run resumes only while that reads the same."""

    method: str = AUTO
    library: Library = Library.MPMCT
    objective: Objective = Objective.GATES
    lines: LineLimit = None  # None leaves it to the function's size
    effort: int = 1
    seed: int = 0
    oracle: bool = False
    optimize: bool = True
    passes: tuple[str, ...] | None = None  # None leaves them to the driver and the effort
    bsssn: BsssnChoices = ANY_FORM
    hints: Hints = NO_HINTS  # for reading the function

    @property
    def goal(self) -> Goal:
        return Goal(self.library, self.objective)

    @property
    def needs_network(self) -> bool:
        return self.method == NETWORK or self.goal != self.goal.for_passes

    def command(self) -> str:
        """The command line that gives these options, less its files."""
        words, flags, defaults = ["synth"], [], SynthOptions()._flattened()
        for name, value in self._flattened().items():
            option = name.replace("_", "-")
            if isinstance(value, bool):
                flags += [f"--{option}" if value else f"--no-{option}"] * (value != defaults[name])
            elif value is not None:
                words += [
                    f"--{option}",
                    ",".join(value) if isinstance(value, tuple) else str(value),
                ]
        return " ".join([*words, *flags, *self.hints.flags().values()])

    def _flattened(self) -> dict[str, object]:
        own = {name: value for name, value in vars(self).items() if name not in ("bsssn", "hints")}
        return own | self.bsssn._asdict()
