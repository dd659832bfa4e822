"""Compile kernels with numba. Importing this module imports numba, so import it late."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from numba import njit, types
from numba.core.caching import FunctionCache
from numba.extending import intrinsic

from revtool.model import progress

P = ParamSpec("P")
R = TypeVar("R")


class _Cache(FunctionCache):  # type: ignore[misc]
    """numba's cache on disk, where a damaged or unwritable file only costs a compilation."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            found = super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            found = None
            with suppress(OSError):
                self.flush()
        if found is None:
            progress.notice("compiling kernels on first use; later runs start sooner")
        return found

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, data)


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Kernels release the GIL, so that threads can use several cores."""
    compiled = njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # nowhere to write a cache, so compile on every run
        compiled._cache = _Cache(function)
    return cast(Callable[P, R], compiled)


def _popcount(context: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, values: builder.ctpop(values[0])


# The set bits of a 64-bit word, as one instruction. For use in kernels only.
count_ones = cast(Callable[[int], int], intrinsic(_popcount))

# numba compiles a kernel again for each literal that it is called with, but not for one of these.
as_int = cast(Callable[[int], int], np.int64)


@kernel
def below(bound: int) -> int:
    """A random number from 0 to bound - 1. The generator belongs to the thread: seed it first."""
    return int(np.random.random() * bound)


@kernel
def any_bit(mask: int) -> int:
    """One of the mask's bits, at random."""
    for _ in range(below(count_ones(mask))):
        mask &= mask - 1
    return mask & -mask


@kernel
def accepts(rise: float, temperature: float) -> bool:
    """Metropolis' rule."""
    return rise <= 0 or np.random.random() < np.exp(-rise / temperature)
