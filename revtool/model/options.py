"""The choices that a user makes about synthesis."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, Literal

from revtool.model import values
from revtool.model.errors import InputError

LineLimit = int | Literal["min", "max"] | None


class Library(StrEnum):
    MPMCT = "mpmct"  # negative controls allowed
    MCT = "mct"  # positive controls only


class Method(StrEnum):
    AUTO = "auto"
    BSSSN = "bsssn"
    BENES = "benes"
    ESOP = "esop"
    SEARCH = "search"
    EXACT = "exact"


class Objective(StrEnum):
    GATES = "gates"
    QUANTUM_COST = "quantum-cost"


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
    lines: LineLimit = None  # None leaves it to the function's size
    objective: Objective = Objective.GATES
    oracle: bool = False
    share: float = 1  # the part of the effort's steps that one piece of a larger job may take

    @property
    def sets_bsssn(self) -> bool:
        return bool(self.select or self.direction or not self.reduce_controls)

    def shared_among(self, parts: float) -> "SynthOptions":
        return replace(self, share=self.share / parts)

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


def checked_options(**given: Any) -> SynthOptions:
    """Options from a user's words and numbers."""
    given = {name: value for name, value in given.items() if value is not None or name in _FLAGS}
    for name, value in given.items():
        if choices := _CHOICES.get(name):
            if not isinstance(value, str) or value not in list(choices):
                raise InputError(f"{name} cannot be {value!r}; use {', '.join(choices)}")
            given[name] = choices(value)
        elif name in _FLAGS:
            given[name] = values.flag(value, name)
        elif name in ("effort", "seed"):
            given[name] = values.integer(value, name)
    given["lines"] = _line_limit(given.get("lines"))
    options = SynthOptions(**given)
    if options.effort not in range(4):
        raise InputError(f"effort cannot be {options.effort!r}; give 0, 1, 2 or 3")
    if options.seed < 0:
        raise InputError(f"seed cannot be {options.seed!r}; give a whole number from 0 up")
    if options.sets_bsssn and options.method not in (Method.AUTO, Method.BSSSN):
        raise InputError(f"{options.method} takes none of bsssn's options; leave them out")
    return options


_FLAGS = ("optimize", "oracle", "reduce_controls")
_CHOICES: dict[str, type[StrEnum]] = {
    kind.__name__.lower(): kind for kind in (Method, Library, Objective, Select, Direction)
}


def _line_limit(value: str | int | None) -> LineLimit:
    if value is None:
        return None
    word = str(value).lower()
    if word in ("min", "max"):
        return "min" if word == "min" else "max"
    if word.isdecimal() and len(word) < 10 and int(word):
        return int(word)
    raise InputError(f"lines cannot be {value!r}; give min, max or a number above 0")
