"""The lines of a circuit, their roles, and the registers that they form."""

import re
from collections.abc import Iterable
from enum import StrEnum
from typing import Any, NamedTuple, Self

from revtool.model import values
from revtool.model.errors import InputError

GARBAGE_LABEL = "g"

_WORK_NAME = re.compile(r"anc[0-9]+_*")
_PLAIN_TYPES = {(str, str, str, constant, bool) for constant in (int, type(None))}


class Role(StrEnum):
    INPUT = "input"  # It starts with an input, whatever it ends with.
    OUTPUT = "output"  # It starts at a constant, and ends with an output.
    GARBAGE = "garbage"  # It starts at a constant, and its end is discarded.
    WORK = "work"  # It starts and ends at 0: a clean ancilla.


class _Columns(NamedTuple):
    name: str
    input: str
    output: str
    constant: int | None = None
    garbage: bool = False


class Line(_Columns):
    """A wire: its name, the labels at its two ends, and what is promised about each end.

    As a tuple it is the five values that a RevLib header has for it, so `work` goes by keyword.
    Where that is left as None, the circuit that takes the line settles it.
    """

    work: bool | None = None

    def __new__(
        cls,
        name: str,
        input: str,
        output: str,
        constant: int | None = None,
        garbage: bool = False,
        *,
        work: bool | None = None,
    ) -> Self:
        line = super().__new__(cls, name, input, output, constant, garbage)
        if work is not None:
            vars(line)["work"] = values.flag(work, "a line's work")
        return line

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a line cannot be changed; _replace gives a changed copy")

    def __repr__(self) -> str:
        return super().__repr__()[:-1] + ", work=True" * bool(self.work) + ")"

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**{**self._asdict(), "work": self.work, **changes})

    @property
    def role(self) -> Role:
        if self.constant is None:
            return Role.INPUT
        return Role.WORK if self.work else Role.GARBAGE if self.garbage else Role.OUTPUT

    @property
    def returns_to_zero(self) -> bool:
        """Whether its marks and its labels say that it is 0 at both ends."""
        return self[1:] == ("0", "0", 0, False)


class Register(NamedTuple):
    """Lines that make up a number at one end of a circuit, the least significant first."""

    name: str
    lines: tuple[int, ...]
    is_output: bool


def unnamed_lines(width: int) -> tuple[Line, ...]:
    """The lines x0, x1, ..., with no constant and no garbage."""
    return tuple(Line(name, name, name) for name in (f"x{i}" for i in range(width)))


def settled_lines(given: Iterable[Line]) -> tuple[Line, ...]:
    """The lines with plain values, and with `work` true on just the work lines.

    Those are the last lines, and return to 0. Older files and programs do not say which they are,
    and tell them from outputs that are labelled 0 by the names anc0, anc1 and so on.
    """
    lines, may_be_work = list(map(_plain, values.in_order(given, "the lines"))), True
    for i in reversed(range(len(lines))):
        line = lines[i]
        if not (line.work or line.returns_to_zero):
            may_be_work = False
            continue
        claims = bool(_WORK_NAME.fullmatch(line.name)) if line.work is None else line.work
        may_be_work = may_be_work and claims and line.returns_to_zero and i > 0
        if line.work is not may_be_work:
            lines[i] = line._replace(work=may_be_work)
    return tuple(lines)


def _plain(line: Line) -> Line:
    if not isinstance(line, Line):
        raise InputError(f"{line!r} is no line; give a Line")
    name, start, end, constant, garbage = line
    if tuple(map(type, line)) not in _PLAIN_TYPES:
        name, start, end = (values.text(x, "a line's name or label") for x in (name, start, end))
        number = None if constant is None else values.integer(constant, "a line's constant")
        line = Line(
            name, start, end, number, values.flag(garbage, "a line's garbage"), work=line.work
        )
    if line.constant not in (None, 0, 1):
        raise InputError(f"a line's constant cannot be {constant!r}; give 0, 1 or None")
    return line
