"""Values from a program, as plain Python ones. What is clear is accepted, and the rest refused."""

import operator
from collections.abc import Collection, Iterable, Mapping, Set
from contextlib import suppress
from typing import Any

from revtool.model.errors import InputError


def integer(value: Any, name: str) -> int:
    """From any kind of integer or boolean, numpy's included."""
    if getattr(getattr(value, "dtype", None), "kind", "") == "b" and value.shape == ():
        return int(value)  # numpy's booleans are no indices
    try:
        return int(operator.index(value))
    except TypeError:
        raise InputError(f"{name} cannot be {value!r}; give a whole number") from None


def flag(value: Any, name: str) -> bool:
    with suppress(InputError):
        if value is None or integer(value, name) in (0, 1):
            return bool(value)
    raise InputError(f"{name} cannot be {value!r}; give True or False")


def text(value: Any, name: str) -> str:
    """A number is its digits, as in the label of a constant."""
    with suppress(InputError):
        return str(value if isinstance(value, str) else integer(value, name))
    raise InputError(f"{name} cannot be {value!r}; give a string")


def in_order(items: Any, name: str) -> Iterable[Any]:
    """The items of a sequence, or the values of a mapping from 0, 1, 2, ..."""
    if isinstance(items, Mapping):
        if set(items) != set(range(len(items))):
            raise InputError(f"the keys of {name} must be 0 to {len(items) - 1}")
        return [items[key] for key in range(len(items))]
    # A set has no order, and a table of rows and columns would give its rows or its headings.
    if not isinstance(items, str | Set) and getattr(items, "ndim", 1) == 1:
        with suppress(TypeError):
            found: Iterable[Any] = iter(items)
            return found
    raise InputError(f"{name} cannot be of type {type(items).__name__}; give a flat list")


def one_of(choices: Collection[str], name: str, value: Any) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} cannot be {value!r}; use {', '.join(choices)}")
    return str(value)
