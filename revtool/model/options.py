"""The choices that a user makes about synthesis."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal, NamedTuple, cast

from revtool.model.circuit import EMBED_NAME, PHASE_NAME
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.hints import NO_HINTS, Hints

LineRule = int | Literal["min", "max", "any"] | None

Callback = Callable[[Any], object]  # a user's own method or pass

AUTO = "auto"  # in place of a method: all that suit
NETWORK = "network"  # the one method that works towards few Toffoli gates by itself

ADDED_A_LINE = (
    "one work line was added, since small gates cannot make an odd permutation without it"
)


def line_rule(value: str | int) -> LineRule:
    word = str(value).lower()
    if word in ("min", "max", "any"):
        return cast(LineRule, word)
    if word.isdecimal() and len(word) < 10 and int(word):
        return int(word)
    raise InputError(f"lines cannot be {value!r}; give min, max, any or a number above 0")


def library_for(asked: Library | None, measure: bool, qasm: int | None) -> Library | None:
    """OpenQASM 2 has no gate beyond the Toffoli gate, so it narrows any wider library."""
    if qasm not in (None, 2, 3):
        raise InputError(f"qasm cannot be {qasm!r}; give 2 or 3")
    if measure and asked is not Library.CLIFFORD_T:
        raise InputError("--measure is for Clifford+T circuits; give --library clifford+t")
    return Library.NCT if qasm == 2 and not (asked and asked.is_small) else asked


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
class Inverse:
    function: Function
    source: str = ""  # as the command line names it

    def __str__(self) -> str:
        return self.source


@dataclass(frozen=True)
class SynthOptions:
    """A results file records `command`, and a run resumes only while that reads the same."""

    method: str | Callback = AUTO
    library: Library = Library.MPMCT
    objective: str = "gates"
    lines: LineRule = None  # None leaves it to the function's size
    effort: int = 1
    seed: int = 0
    contract: str = EMBED_NAME
    controls: int | None = None
    inverse: Inverse | None = None
    any_order: bool = False
    measure: bool = False
    qasm: int | None = None  # the version, if one was asked for
    optimize: bool = True
    passes: tuple[str | Callback, ...] | None = None  # None leaves them to the effort
    plugin: tuple[str, ...] = ()  # the modules whose functions those two may name
    bsssn: BsssnChoices = ANY_FORM
    hints: Hints = NO_HINTS  # for reading the function

    @property
    def needs_qasm(self) -> bool:
        is_quantum = self.library is Library.CLIFFORD_T or self.contract == PHASE_NAME
        return is_quantum or self.qasm is not None

    @property
    def suffix(self) -> str:
        """Of a circuit's file, where revtool chooses the name."""
        return "qasm" if self.needs_qasm else "real"

    def command(self) -> str:
        """The command line that gives these options, less its files."""
        words, flags, defaults = ["synth"], [], SynthOptions()._flattened()
        for name, value in self._flattened().items():
            option = name.replace("_", "-")
            if name == "contract":
                flags += [f"--{value}"] * (value != EMBED_NAME)
            elif name == "plugin":
                flags += (f"--plugin {module}" for module in self.plugin)
            elif isinstance(value, bool):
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
