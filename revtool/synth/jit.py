"""Compile kernels with numba. Importing this module imports numba, so import it late."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

from numba import njit

P = ParamSpec("P")
R = TypeVar("R")


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    try:
        compiled = njit(cache=True)(function)
    except RuntimeError:  # nowhere to write a cache, so compile on every run
        compiled = njit(function)
    return cast(Callable[P, R], compiled)
