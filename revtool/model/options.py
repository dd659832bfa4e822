"""The choices that a user makes about synthesis."""

from dataclasses import dataclass
from enum import StrEnum


class Library(StrEnum):
    MPMCT = "mpmct"  # negative controls allowed
    MCT = "mct"  # positive controls only


class Method(StrEnum):
    AUTO = "auto"
    BSSSN = "bsssn"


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


@dataclass(frozen=True)
class SynthOptions:
    """An option left as None is searched: every value is tried."""

    method: Method = Method.AUTO
    library: Library = Library.MPMCT
    effort: int = 1
    seed: int = 0
    optimize: bool = True
    select: Select | None = None
    direction: Direction | None = None
    reduce_controls: bool = True
