"""What a program passes to the public functions, as the values that they need."""

import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from revtool.formats.informal.lists import from_values
from revtool.model import limits, values
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, InputWarning
from revtool.model.function import Function
from revtool.model.hints import NO_HINTS, Hints
from revtool.model.options import ADDED_A_LINE
from revtool.words.compiling import compiled

# `read` may give either, so the other functions take either, and refuse the wrong one.
Item = Circuit | Function
Source = Item | Sequence[int] | Callable[..., object]  # or a list of values, or a Python function
Path = str | os.PathLike[str]


def as_function(given: Source, hints: Hints) -> Function:
    if isinstance(item := as_item(given, hints), Circuit):
        raise InputError("this is a circuit, but a function is needed; optimize takes circuits")
    return item


def as_item(given: Source, hints: Hints = NO_HINTS) -> Item:
    def warn(cause: str, _: int | None) -> None:
        warnings.warn(InputWarning(cause), stacklevel=2)

    if callable(given) and not isinstance(given, Function | Iterable):
        given = compiled(given)
    if isinstance(given, Circuit | Function):
        for name in hints.flags():
            raise InputError(f"{name} is for a list of integers; for a file, give it to read")
        return given
    if isinstance(given, str | os.PathLike):
        raise InputError(
            "give a function, or a list of integers; read opens a file, and expression a text"
        )
    # One value past the limit is enough to refuse a list, even an endless one.
    images = islice(values.in_order(given, "the function"), (1 << limits.TABLE_INPUTS) + 1)
    return from_values([values.integer(x, "a value of the function") for x in images], warn, hints)


def as_path(path: Path) -> str:
    with suppress(TypeError):
        if "\0" not in (name := os.fsdecode(path)):
            return name
    raise InputError(f"the path cannot be {path!r}; give a file's name")


def as_circuit(item: Item) -> Circuit:
    if not isinstance(item, Circuit):
        raise InputError("a circuit is needed; synthesize makes one, and read opens one")
    return item


def without_clifford_t(circuit: Circuit) -> Circuit:
    return replace(circuit, clifford_t=None) if circuit.clifford_t else circuit


def warn_of_a_line(is_added: bool) -> None:
    if is_added:
        warnings.warn(InputWarning(ADDED_A_LINE), stacklevel=4)
