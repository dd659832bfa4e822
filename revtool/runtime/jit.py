"""Mark functions as kernels. Nothing is compiled or loaded until one is called.

A kernel takes numbers, pairs of numbers and the arrays of `arrays.py`, and allocates nothing but
`scratch`. It runs without the GIL, so threads can use several cores.
"""

from collections.abc import Callable
from typing import Generic, ParamSpec, TypeVar

from revtool.runtime import late
from revtool.runtime.declarations import COMMON, Declared

P = ParamSpec("P")
R = TypeVar("R")


class Kernel(Declared, Generic[P, R]):
    def __init__(self, function: Callable[P, R], compiled: Callable[..., R] | None = None) -> None:
        self.function = function
        self.compiled = compiled

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> R:
        if self.compiled is None:
            with late.LOCK:
                from revtool.runtime import loading
            self.compiled = loading.loaded(self.function)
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
