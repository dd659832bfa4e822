"""Compile kernels with numba, and cache them on disk. Only `late` imports this module."""

import hashlib
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from numba import njit, types
from numba.core.caching import FunctionCache, IndexDataCacheFile, NullCache
from numba.extending import lower_builtin, type_callable, typeof_impl

from revtool.runtime import progress
from revtool.runtime.jit import Kernel, as_int, count_ones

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


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Kernels release the GIL, so that threads can use several cores."""
    dispatcher = njit(nogil=True, error_model="numpy")(function)
    try:
        dispatcher._cache = _Cache(function)
    except RuntimeError:  # numba found no folder that it can write
        dispatcher._cache = _NoCache()
    return cast(Callable[P, R], dispatcher)


@cache
def _sources_digest() -> str:
    """Of this module and each that has a kernel, and of all that those import from the package."""
    texts = {path: path.read_bytes() for path in _PACKAGE.rglob("*.py") if path.is_file()}
    found = [path for path, text in texts.items() if b"@kernel" in text]  # this one too
    for path in found:  # which grows
        for module, names in _IMPORT.findall(texts[path]):
            place = _PACKAGE.joinpath(*module.decode().split("."))
            for name in re.findall(r"\w+", names.decode()):
                homes = (place / f"{name}.py", place.with_suffix(".py"), place / "__init__.py")
                home = next((each for each in homes if each in texts), path)
                found += [home] * (home not in found)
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


@typeof_impl.register(Kernel)  # type: ignore[untyped-decorator]
def _type_of_kernel(callee: Kernel[..., Any], context: Any) -> Any:
    """Lets one kernel call another."""
    return typeof_impl(callee.compiled(), context)


def _define(function: Callable[[int], int], emit: Callable[[Any, Any], Any]) -> None:
    """In kernels, replace the function by the instructions that `emit` builds on a 64-bit word."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, context.cast(builder, values[0], signature.args[0], types.int64))

    type_callable(function)(lambda _: lambda word: types.int64)
    lower_builtin(function, types.Integer)(lower)


_define(count_ones, lambda builder, word: builder.ctpop(word))
_define(as_int, lambda _, word: word)
