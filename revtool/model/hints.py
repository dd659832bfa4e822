"""Options that settle how a file is read, where its content leaves that open."""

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

    def flags(self) -> dict[str, str]:
        """As on the command line, for each hint that is not at its default."""
        return {
            name: f"--{name.replace('_', '-')}" + ("" if value is True else f" {quote(str(value))}")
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
) -> Hints:
    return Hints(
        _width(inputs, "inputs"),
        _width(outputs, "outputs"),
        BitOrder.LSB if is_lsb_first(bit_order) else BitOrder.MSB,
        values.flag(cycles, "cycles"),
        None if top is None else values.text(top, "top"),
    )


def is_lsb_first(bit_order: Any) -> bool:
    return bit_order is not None and values.one_of([*BitOrder], "bit_order", bit_order) == "lsb"


def _width(value: Any, name: str) -> int | None:
    if value is None:
        return None
    if not 1 <= (width := values.integer(value, name)) <= limits.COLUMNS:
        raise InputError(f"{name} cannot be {value!r}; give 1 to {limits.COLUMNS}")
    return width
