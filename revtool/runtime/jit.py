"""Mark functions as kernels. Nothing is compiled or loaded until one is called.

A kernel takes numbers, pairs of numbers and the arrays of `arrays.py`, and allocates nothing but
`scratch`. It runs without the GIL, so threads can use several cores.
"""

from collections.abc import Callable
from inspect import get_annotations
from typing import Any, Generic, ParamSpec, TypeVar

from revtool.runtime import late
from revtool.runtime.arrays import Grid

P = ParamSpec("P")
R = TypeVar("R")

COMMON: list[Callable[..., Any]] = []


class Kernel(Generic[P, R]):
    def __init__(self, function: Callable[P, R], compiled: Callable[..., R] | None = None) -> None:
        self.function = function
        self.compiled = compiled

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> R:
        self.compiled = self.compiled or late.loading.loaded(self.function)
        return self.compiled(*arguments, **keywords)


def kernel(function: Callable[P, R]) -> Kernel[P, R]:
    """One that Python calls. It returns an integer or nothing."""
    return Kernel(function)


def common_kernel(function: Callable[P, R]) -> Kernel[P, R]:
    """One that nearly every synthesis calls, so that a first run compiles it ahead."""
    COMMON.append(function)
    return Kernel(function)


def inner(function: Callable[P, R]) -> Kernel[P, R]:
    """One that only other kernels call. Called from Python, it is not compiled."""
    return Kernel(function, function)


def parameter_types(function: Callable[..., Any]) -> list[Any]:
    return [kind for name, kind in get_annotations(function).items() if name != "return"]


def count_ones(word: int) -> int:
    """The set bits of a 64-bit word. In a kernel this is one instruction."""
    return (int(word) % (1 << 64)).bit_count()


def scratch(*shape: int) -> Grid:
    """In a kernel, a small array of a constant shape on the stack, with any contents."""
    return late.numpy.empty(shape, "int64")
