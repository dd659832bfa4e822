"""Mark functions as kernels. Nothing is compiled, and numba is not loaded, until one is called."""

import threading
from collections.abc import Callable
from typing import Generic, ParamSpec, TypeVar

from revtool.runtime import late

P = ParamSpec("P")
R = TypeVar("R")

_LOCK = threading.Lock()


class Kernel(Generic[P, R]):
    def __init__(self, function: Callable[P, R]) -> None:
        self._function = function
        self._compiled: Callable[P, R] | None = None

    def compiled(self) -> Callable[P, R]:
        with _LOCK:  # or two threads would each compile their own
            if self._compiled is None:
                self._compiled = late.compiler.compiled(self._function)
            return self._compiled

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> R:
        return self.compiled()(*arguments, **keywords)


kernel = Kernel


def count_ones(word: int) -> int:
    """The set bits of a 64-bit word. In a kernel this is one instruction."""
    return (int(word) % (1 << 64)).bit_count()


def as_int(value: int) -> int:
    """numba compiles a kernel again for each literal that it gets, but not for one of these."""
    return int(value)
