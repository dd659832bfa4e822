"""Compile kernels with plain numba, in this process and through its documented interface alone.

This is the reference that the quick loader must agree with, and the fallback for it. `scratch` is
an ordinary allocation here.
"""

import threading
from collections.abc import Callable
from functools import cache
from pickle import UnpicklingError
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.extending import intrinsic, overload

from revtool.runtime import progress, store
from revtool.runtime.intrinsics import count_ones, scratch
from revtool.runtime.numba_types import allow_calls, signature

_LOCK = threading.RLock()
_OPTIONS = {"nogil": True, "error_model": "numpy"}  # The latter omits tests for a division by 0.


def loaded(function: Callable[..., Any]) -> Callable[..., Any]:
    with _LOCK:
        # A kernel relies on 64-bit arithmetic, so the interpreter would give other results.
        was_disabled, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, False
        try:
            compiled = _compiled(function)
        finally:
            numba.config.DISABLE_JIT = was_disabled
    return lambda *arguments: compiled(*map(_writable, arguments))


@cache
def _compiled(function: Callable[..., Any]) -> Any:
    try:
        dispatcher = numba.njit(cache=True, **_OPTIONS)(_renamed(function))
        try:
            dispatcher.compile(signature(function))
        except (EOFError, UnpicklingError):
            dispatcher.recompile()  # This empties the damaged cache.
            dispatcher.compile(signature(function))
    except (OSError, RuntimeError):  # numba found no folder that it can write.
        store.warn_of_no_cache()
        return numba.njit([signature(function)], **_OPTIONS)(function)
    dispatcher.disable_compile()
    return dispatcher


def _renamed(function: Callable[..., Any]) -> Callable[..., Any]:
    """numba's cache watches a kernel's own file only. This name also follows what that imports."""
    copy = FunctionType(function.__code__, function.__globals__)
    copy.__qualname__ = f"{function.__name__}_{store.sources_digest(function.__module__)}"
    return copy


def _compiled_callee(function: Callable[..., Any]) -> Any:
    progress.notice(store.COMPILING)  # A kernel that comes from the cache asks for no callee.
    return _compiled(function)


def _writable(argument: Any) -> Any:
    """To numba, an array that is read-only has another type."""
    is_read_only = isinstance(argument, np.ndarray) and not argument.flags.writeable
    return argument.copy() if is_read_only else argument


@intrinsic  # type: ignore[untyped-decorator]
def _population_count(context: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, values: builder.ctpop(values[0])


allow_calls(_compiled_callee)
overload(count_ones, strict=False)(lambda word: lambda word: _population_count(np.int64(word)))
overload(scratch, strict=False)(lambda *shape: lambda *shape: np.empty(shape, np.int64))
