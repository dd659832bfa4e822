"""Options that settle how a file is read, where its content leaves that open."""

from collections import Counter
from enum import StrEnum
from shlex import quote
from typing import Any, NamedTuple

from revtool.model import limits, values
from revtool.model.errors import InputError


class BitOrder(StrEnum):
    """Which end of an integer the first line is."""

    MSB = "msb"
    LSB = "lsb"


class Hints(NamedTuple):
    inputs: int | None = None
    outputs: int | None = None
    bit_order: BitOrder = BitOrder.MSB
    cycles: bool = False
    top: str | None = None  # the module of a Verilog design
    variables: tuple[str, ...] | None = None  # the inputs of expressions, in order
    matrix: bool = False

    def flags(self) -> dict[str, str]:
        """As on the command line, for each hint that is not at its default."""
        return {
            name: f"--{name.replace('_', '-')}" + ("" if value is True else f" {_typed(value)}")
            for name, value in self._asdict().items()
            if value != self._field_defaults[name]
        }


NO_HINTS = Hints()


def checked_hints(
    inputs: Any = None,
    outputs: Any = None,
    bit_order: Any = None,
    cycles: Any = False,
    top: Any = None,
    variables: Any = None,
    matrix: Any = False,
) -> Hints:
    return Hints(
        _width(inputs, "inputs"),
        _width(outputs, "outputs"),
        BitOrder.LSB if is_lsb_first(bit_order) else BitOrder.MSB,
        values.flag(cycles, "cycles"),
        None if top is None else values.text(top, "top"),
        None if variables is None else _names(variables),
        values.flag(matrix, "matrix"),
    )


def is_lsb_first(bit_order: Any) -> bool:
    return bit_order is not None and values.one_of([*BitOrder], "bit_order", bit_order) == "lsb"


def _typed(value: object) -> str:
    return quote(",".join(value) if isinstance(value, tuple) else str(value))


def _names(given: Any) -> tuple[str, ...]:
    """From a list of names, or from one text with commas or spaces between them."""
    items = [given] if isinstance(given, str) else values.in_order(given, "variables")
    names = " ".join(values.text(x, "a variable") for x in items).replace(",", " ").split()
    if not names:
        raise InputError("--variables is empty; list the inputs, as in a,b,c")
    for name, times in Counter(names).most_common(1):
        if times > 1:
            raise InputError(f"--variables has {name!r} twice; keep one")
    return tuple(names)


def _width(value: Any, name: str) -> int | None:
    if value is None:
        return None
    if not 1 <= (width := values.integer(value, name)) <= limits.COLUMNS:
        raise InputError(f"{name} cannot be {value!r}; give 1 to {limits.COLUMNS}")
    return width
