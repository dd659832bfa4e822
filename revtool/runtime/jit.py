"""Compile kernels with numba. Importing this module imports numba, so import it late."""

import hashlib
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from numba import njit, types
from numba.core.caching import FunctionCache, IndexDataCacheFile, NullCache
from numba.extending import intrinsic

from revtool.runtime import progress

P = ParamSpec("P")
R = TypeVar("R")

_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(rb"^from revtool([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


class _Cache(FunctionCache):  # type: ignore[misc]
    """numba's cache on disk, where a damaged or unwritable file only costs a compilation.

    A compiled kernel holds copies of the kernels and constants that it uses, but numba watches only
    the kernel's own file. So here the files are named after all the sources.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        name = f"{self._impl.filename_base}.{_sources_digest()}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, _sources_digest())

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
        try:
            super().save_overload(signature, data)
        except Exception:
            _warn_of_no_cache()
        _remove_stale(self.cache_path)


class _NoCache(NullCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> None:
        _warn_of_no_cache()


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Kernels release the GIL, so that threads can use several cores."""
    compiled = njit(nogil=True, error_model="numpy")(function)
    try:
        compiled._cache = _Cache(function)
    except RuntimeError:  # numba found no folder that it can write
        compiled._cache = _NoCache()
    return cast(Callable[P, R], compiled)


@cache
def _sources_digest() -> str:
    """Of each module that has a kernel, and of all that those import from the package."""
    texts = {path: path.read_bytes() for path in _PACKAGE.rglob("*.py") if path.is_file()}
    found = [path for path, text in texts.items() if b"@kernel" in text]
    for path in found:  # which grows
        for module, names in _IMPORT.findall(texts[path]):
            place = _PACKAGE.joinpath(*module.decode().split("."))
            modules = [place, *(place / name for name in re.findall(r"\w+", names.decode()))]
            found += {each.with_suffix(".py") for each in modules} & texts.keys() - set(found)
    return hashlib.sha256(b"\0".join(texts[path] for path in sorted(found))).hexdigest()[:16]


@cache
def _remove_stale(folder: str) -> None:
    """numba gives each folder of sources a cache folder of its own, so these are all ours."""
    with suppress(OSError):
        for path in Path(folder).glob("*.nb[ci]"):
            if _sources_digest() not in path.name:
                path.unlink(missing_ok=True)


@cache
def _warn_of_no_cache() -> None:
    warnings.warn(
        "the kernels cannot be cached, so every run compiles them; "
        "set NUMBA_CACHE_DIR to a folder that you can write",
        RuntimeWarning,
        stacklevel=2,
    )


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
