"""What the loaders and the compiler know of a kernel: its Python function, and the types there."""

from collections.abc import Callable
from inspect import get_annotations
from typing import Any

COMMON: list[Callable[..., Any]] = []  # the kernels that a first run compiles ahead


class Declared:
    function: Callable[..., Any]


def parameter_types(function: Callable[..., Any]) -> list[Any]:
    return [kind for name, kind in get_annotations(function).items() if name != "return"]
